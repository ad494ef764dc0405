"""The month's calendar, and the terms on which each crew works it."""

from calendar import SUNDAY, monthrange
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from rostering.data.crews import Crew, CrewHandover, CrewProblem
from rostering.data.roster import TripLeg
from rostering.data.timetable import DAY_MIN

Span = tuple[int, int]


def month_min(problem: CrewProblem) -> int:
    return monthrange(problem.month.year, problem.month.month)[1] * DAY_MIN


def date_at(problem: CrewProblem, minute: int) -> date:
    return problem.month + timedelta(days=minute // DAY_MIN)


def moment_at(problem: CrewProblem, minute: int) -> str:
    return (datetime.combine(problem.month, time()) + timedelta(minutes=minute)).isoformat(timespec="minutes")


def month_days_off(problem: CrewProblem) -> int:
    """How many days off a crew that is never absent must get."""
    days = [date_at(problem, minute) for minute in range(0, month_min(problem), DAY_MIN)]
    if problem.rules.days_off_rule == "non_working":
        return len(set(days) & set(problem.non_working_days))
    return sum(day.weekday() == SUNDAY for day in days)


def merge_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return tuple(merged)


def spans_outside(start: int, end: int, holes: Iterable[Span]) -> Iterator[Span]:
    """What is left of `start` to `end` once the sorted `holes` are taken out."""
    for hole_start, hole_end in holes:
        if start < min(hole_start, end):
            yield start, min(hole_start, end)
        start = max(start, hole_end)
    if start < end:
        yield start, end


def is_qualified(crew: Crew, leg: TripLeg) -> bool:
    return knows_section(crew, leg) and knows_class(crew, leg)


def knows_section(crew: Crew, leg: TripLeg) -> bool:
    if leg.role == "ride" or not crew.sections or leg.origin == leg.destination:
        return True
    return (leg.origin, leg.destination) in crew.sections or (leg.destination, leg.origin) in crew.sections


def knows_class(crew: Crew, leg: TripLeg) -> bool:
    return leg.role == "ride" or not crew.classes or leg.locomotive_class in ("", *crew.classes)


@dataclass(frozen=True)
class CrewTerms:
    """What the month asks of one crew, and allows it, once its absences are taken off."""

    crew: Crew
    absences: tuple[Span, ...]
    norm_min: int
    max_work_min: int
    days_off_owed: int
    wished_days: tuple[int, ...]
    brought: CrewHandover
    is_fresh: bool  # nothing was handed over: it is rested, even for a sign-on just before the 1st


def crew_terms(problem: CrewProblem, crews: Iterable[Crew]) -> list[CrewTerms]:
    length, days_off, rules = month_min(problem), month_days_off(problem), problem.rules
    handed = {item.crew: item for item in problem.handover.crews} if problem.handover else {}
    terms = []
    for crew in crews:
        absences = merge_spans((a.start_min, a.end_min) for a in problem.absences if a.crew == crew.code)
        brought = handed.get(crew.code, CrewHandover(crew.code))
        present_min = sum(end - start for start, end in spans_outside(0, length, absences))
        idle = spans_outside(max(0, brought.rested_min), length, absences)
        norm_min = round(problem.norm_min * present_min / length)
        year_left_min = max(0, rules.max_year_overtime_min - overtime_brought(problem, brought))
        wished = {(wish.day - problem.month).days for wish in problem.wishes if wish.crew == crew.code}
        terms.append(
            CrewTerms(
                crew=crew,
                absences=absences,
                norm_min=norm_min,
                max_work_min=norm_min + min(rules.max_month_overtime_min, year_left_min),
                days_off_owed=min(
                    -(-days_off * present_min // length), sum((end - start) // DAY_MIN for start, end in idle)
                ),
                wished_days=tuple(sorted(day for day in wished if 0 <= day < length // DAY_MIN)),
                brought=brought,
                is_fresh=crew.code not in handed,
            )
        )
    return terms


def overtime_brought(problem: CrewProblem, brought: CrewHandover) -> int:
    return 0 if problem.month.month == 1 else brought.year_overtime_min
