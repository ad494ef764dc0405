"""How many crews a month's trips take: by the norm, and at the very least."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rostering.crews.month import month_days_off, month_min
from rostering.crews.schedule import allowed_cut_min
from rostering.crews.sheet import ROUNDING_SLACK, TripSheet, trip_sheet
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster, Trip
from rostering.data.timetable import DAY_MIN
from rostering.working import Working


@dataclass(frozen=True)
class Strength:
    """`crew_bound` holds for these trips: no lawful roster covers them with fewer crews."""

    work_min: int
    trips: int
    attendance: int
    listed: int
    crew_bound: int
    workings: tuple[Working, ...]


def roster_strength(problem: CrewProblem, roster: Roster) -> Strength:
    return trips_strength(problem, (*roster.trips, *(item.trip for item in roster.uncovered)))


def trips_strength(problem: CrewProblem, trips: Iterable[Trip]) -> Strength:
    sheets = [trip_sheet(problem, trip) for trip in trips]
    work_min = sum(sheet.work_min for sheet in sheets)
    attendance = _round_up(work_min / problem.norm_min)
    listed = _round_up(attendance * problem.replacement_factor)
    hours = {"W": work_min / 60, "F": problem.norm_min / 60}
    staffing = {"Na": attendance, "k": problem.replacement_factor}
    bounds = _bounds(problem, sheets)
    by_base = defaultdict(list)
    for sheet in sheets:
        if sheet.trip.legs[0].origin == sheet.trip.legs[-1].destination:
            by_base[sheet.trip.legs[0].origin].append(sheet)
    apart = sum(max(bound.result for bound in _bounds(problem, own)) for own in by_base.values())
    return Strength(
        work_min=work_min,
        trips=len(sheets),
        attendance=attendance,
        listed=listed,
        crew_bound=int(max(apart, *(bound.result for bound in bounds))),
        workings=(
            Working("crew_attendance", "Na", "⌈W / F⌉", hours, attendance, ""),
            Working("crew_listed", "Nl", "⌈Na · k⌉", staffing, listed, ""),
            *bounds,
        ),
    )


def _round_up(value: float) -> int:
    return math.ceil(value - ROUNDING_SLACK)


def _bounds(problem: CrewProblem, sheets: Sequence[TripSheet]) -> tuple[Working, ...]:
    rules, length = problem.rules, month_min(problem)
    work_min = sum(sheet.work_min for sheet in sheets)
    by_hours = _round_up(work_min / (problem.norm_min + rules.max_month_overtime_min))
    hours = {"W": work_min / 60, "F": problem.norm_min / 60, "O": rules.max_month_overtime_min / 60}

    # A cut rest is made up after the next trip, so at most one cut a crew is still open at the month's end.
    cuts = [allowed_cut_min(rules, sheet.home_rest_min) for sheet in sheets]
    busy = [(sheet.sign_on_min, sheet.next_sign_on_min) for sheet in sheets]
    busy_min = sum(max(0, min(end, length) - max(start, 0)) for start, end in busy)
    # A sign-on in the first 24 h, or a rest that ends in the last 24 h, leaves less than a day off outside it.
    idle_min = 0 if problem.handover or any(cuts) else _idle_at_edges_min(busy, length)
    month_h, days_off = (length + max(cuts, default=0)) / 60, month_days_off(problem)
    by_time = _round_up((busy_min + idle_min) / 60 / max(1, month_h - 24 * days_off))
    times = {"B": busy_min / 60, "I": idle_min / 60, "M": month_h, "D": days_off}

    peak = _peak([(start, end - cut) for (start, end), cut in zip(busy, cuts, strict=True)])
    return (
        Working("crew_bound_hours", "N₁", "⌈W / (F + O)⌉", hours, by_hours, ""),
        Working("crew_bound_time", "N₂", "⌈(B + I) / (M − 24 · D)⌉", times, by_time, ""),
        Working("crew_bound_peak", "N₃", "P", {"P": peak}, peak, ""),
    )


def _idle_at_edges_min(busy: Sequence[tuple[int, int]], length: int) -> int:
    """Only trips that no other can precede, or follow, are counted."""
    if not busy:
        return 0
    first_free, last_call = min(end for _, end in busy), max(start for start, _ in busy)
    opening = sum(start % DAY_MIN for start, _ in busy if 0 < start < first_free)
    return opening + sum((length - end) % DAY_MIN for _, end in busy if last_call < end < length)


def _peak(spans: Sequence[tuple[int, int]]) -> int:
    at_once = most = 0
    for _, step in sorted(event for start, end in spans for event in ((start, 1), (end, -1))):
        at_once += step
        most = max(most, at_once)
    return most
