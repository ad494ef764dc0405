"""How many crews a month's trips take: by the norm, and at the very least."""

import math
from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rostering.crews.month import Span, month_days_off, month_min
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
    each = (_bounds(problem, own) for own in by_base.values()) if len(by_base) > 1 else ()
    apart = sum(max(bound.result for bound in own) for own in each)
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
    busy_min = sum(max(0, min(s.next_sign_on_min, length) - max(s.sign_on_min, 0)) for s in sheets)
    month_h, days_off = (length + max(cuts, default=0)) / 60, month_days_off(problem)
    by_time = _round_up(busy_min / 60 / max(1, month_h - 24 * days_off))
    times = {"B": busy_min / 60, "M": month_h, "D": days_off}

    spans = [(s.sign_on_min, s.next_sign_on_min - cut) for s, cut in zip(sheets, cuts, strict=True)]
    busy_at = _busy_counts(spans, length)
    peak = max(busy_at.values())
    busy, moments = _hardest_moments(busy_at, length, days_off, peak)
    by_moments = _round_up(busy / max(1, moments - days_off))
    return (
        Working("crew_bound_hours", "N₁", "⌈W / (F + O)⌉", hours, by_hours, ""),
        Working("crew_bound_time", "N₂", "⌈B / (M − 24 · D)⌉", times, by_time, ""),
        Working("crew_bound_peak", "N₃", "P", {"P": peak}, peak, ""),
        Working(
            "crew_bound_moments",
            "N₄",
            "⌈S / (m − D)⌉",
            {"S": busy, "m": moments, "D": days_off},
            by_moments,
            "",
        ),
    )


def _busy_counts(spans: Sequence[Span], length: int) -> dict[int, int]:
    """How many of the spans hold each sign-on of the month, and each of its full hours."""
    starts, ends = sorted(start for start, _ in spans), sorted(end for _, end in spans)
    minutes = sorted({*range(0, length, 60), *(start for start in starts if 0 <= start < length)})
    return {minute: bisect_right(starts, minute) - bisect_right(ends, minute) for minute in minutes}


def _hardest_moments(busy_at: dict[int, int], length: int, days_off: int, peak: int) -> tuple[int, int]:
    """The busy crews, in all, at moments no more than 24 h apart; and how many moments those are.

    Each day off holds one of the moments, so a crew is busy at no more than the rest of them. The moments
    that make this bite hardest are found by raising a trial number of crews until no choice exceeds it.
    """
    best, crews = (0, days_off + 1), max(0, peak - 1)
    while True:
        paths = deque([(-1, 0, 0)])  # the last moment, busy crews and moments, by falling excess over `crews`
        for minute, busy in busy_at.items():
            while minute - paths[0][0] > DAY_MIN:
                paths.popleft()
            total, moments = paths[0][1] + busy, paths[0][2] + 1
            while paths and paths[-1][1] - crews * paths[-1][2] <= total - crews * moments:
                paths.pop()
            paths.append((minute, total, moments))
        _, total, moments = next(path for path in paths if length - path[0] <= DAY_MIN)
        if moments <= days_off or total <= crews * (moments - days_off):
            return best
        best, crews = (total, moments), _round_up(total / (moments - days_off))
