"""Three days' sickness on depot-60, repaired and planned anew; and a year of months on depot-12."""

import random
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from crews_cases import compile_search, shared_problem
from measuring import print_table

from rostering.audit import audit_roster
from rostering.crews import hand_over, repair_roster, roster_changes, solve_roster, time_budgets
from rostering.data.crews import Absence, Crew
from rostering.data.timetable import DAY_MIN
from rostering.stop import Stop

SICK_CALLS = 8
YEAR_CREWS, LEAVE_DAYS = 60, 28


def sick_calls() -> Iterator[tuple[object, ...]]:
    problem, draw = shared_problem("depot-60"), random.Random(0)
    before = solve_roster(problem, Stop.after(60))
    for call in range(SICK_CALLS):
        crew, day = draw.choice(before.crews).code, 2 + 26 * call // (SICK_CALLS - 1)
        start = (day - 1) * DAY_MIN
        changed = replace(problem, absences=(Absence(crew, start, start + 3 * DAY_MIN, "sickness"),))
        for method in ("repair", "planned anew")[: 1 if call else 2]:
            started = time.perf_counter()
            after = repair_roster(changed, before, start) if method == "repair" else solve_roster(changed)
            seconds = time.perf_counter() - started
            others = sum(change.crew != crew for change in roster_changes(before, after))
            yield crew, day, method, seconds, others, len(after.uncovered), len(audit_roster(changed, after))


def year() -> Iterator[tuple[object, ...]]:
    """Each crew has four weeks of leave, and the leaves follow each other through the year."""
    crews = tuple(Crew(f"{number + 1:02}", "A") for number in range(YEAR_CREWS))
    handover = None
    for month in (date(2027, number + 1, 1) for number in range(12)):
        gone = (month - date(2027, 1, 1)).days
        starts = ((n * (365 - LEAVE_DAYS) // (YEAR_CREWS - 1) - gone) * DAY_MIN for n in range(YEAR_CREWS))
        leave = [
            Absence(c.code, start, start + LEAVE_DAYS * DAY_MIN)
            for c, start in zip(crews, starts, strict=True)
        ]
        problem = replace(
            shared_problem("depot-12"), month=month, crews=crews, absences=tuple(leave), handover=handover
        )
        started = time.perf_counter()
        roster = solve_roster(problem, Stop.after(30))
        seconds = time.perf_counter() - started
        overtime_h = max(budget.year_overtime_min for budget in time_budgets(problem, roster)) / 60
        yield f"{month:%Y-%m}", seconds, overtime_h, len(roster.uncovered), len(audit_roster(problem, roster))
        handover = hand_over(problem, roster)


if __name__ == "__main__":
    compile_search()
    faults = ("uncovered", "violations")
    print_table(("sick crew", "from day", "method", "time, s", "other crews touched", *faults), sick_calls())
    print()
    print_table(("month", "time, s", "greatest overtime of the year so far, h", *faults), year())
