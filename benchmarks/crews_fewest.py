"""`crews=fewest` beside the best rosters known before, and the lower bound. Takes up to 5 minutes a row.

python benchmarks/crews_fewest.py [SECONDS]
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from crews_cases import compile_search, shared_problem
from measuring import print_table

from rostering.audit import audit_roster
from rostering.crews import solve_roster
from rostering.stop import Progress, Stop

CASES = (
    ("depot-12", date(2027, 3, 1), 51),
    ("depot-12", date(2027, 2, 1), "—"),
    ("depot-60", date(2027, 3, 1), 254),
)


def row(name: str, month: date, known: object, limit_s: float) -> tuple[object, ...]:
    problem = replace(shared_problem(name), month=month, crew_count="fewest")
    started, reached_s = time.perf_counter(), dict[float, float]()

    def note(progress: Progress) -> None:
        if progress.best.get("uncovered") == 0:
            reached_s.setdefault(progress.best["crews"], time.perf_counter() - started)

    roster = solve_roster(problem, Stop(listener=note).within(limit_s))
    crews, seconds = len(roster.crews), time.perf_counter() - started
    faults = len(roster.uncovered) + len(audit_roster(problem, roster))
    above = 100 * (crews / roster.crew_bound - 1)
    return (
        name,
        f"{month:%Y-%m}",
        known,
        crews,
        roster.crew_bound,
        above,
        reached_s.get(crews, "—"),
        seconds,
        faults,
    )


def rows(limit_s: float) -> Iterator[tuple[object, ...]]:
    return (row(*case, limit_s) for case in CASES)


if __name__ == "__main__":
    compile_search()
    counts = ("known before", "crews", "bound", "above it, %")
    headings = ("scenario", "month", *counts, "reached at, s", "ended at, s", "uncovered and violations")
    print_table(headings, rows(float(sys.argv[1]) if sys.argv[1:] else 300))
