"""A trip's work, rests and nights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rostering.crews.month import Span, date_at
from rostering.data.crews import CrewProblem, LabourRules
from rostering.data.roster import Trip, TripLeg
from rostering.data.timetable import DAY_MIN

# Keeps 2.6 × 855, which floats put a hair over 2,223, from rounding up to the next minute.
ROUNDING_SLACK = 1e-9


class Duty(NamedTuple):
    """A trip's totals. A stretch runs from a sign-on to the sign-off before the next rest."""

    stretches: list[Span]
    work_min: int
    rest_min: int
    over_rest_min: int
    home_rest_min: int


@dataclass(frozen=True)
class SheetLeg:
    """A leg and the wait after it. A wait that is no rest is part of `work_min`."""

    leg: TripLeg
    work_min: int
    rest_owed_min: int | None = None
    earliest_call_min: int | None = None
    wait_min: int = 0
    rest_min: int = 0
    over_rest_min: int = 0


@dataclass(frozen=True)
class TripSheet:
    trip: Trip
    legs: tuple[SheetLeg, ...]
    sign_on_min: int
    sign_off_min: int
    work_min: int
    rest_min: int
    over_rest_min: int
    home_rest_min: int
    next_sign_on_min: int
    night_days: tuple[int, ...]  # 0 is the month's first day
    stretches: tuple[Span, ...]


def rest_points(problem: CrewProblem) -> frozenset[str]:
    """Where a crew from elsewhere can rest. At a change point, any wait is work."""
    return frozenset(s.code for s in problem.timetable.stations if s.crew_point in ("base", "rest"))


def rest_owed_min(rules: LabourRules, work_min: int) -> int:
    share_min = math.ceil(rules.turnaround_rest_share * work_min - ROUNDING_SLACK)
    return max(share_min, rules.min_turnaround_rest_min)


def measure_duty(rules: LabourRules, places: frozenset[str], legs: Sequence[TripLeg]) -> Duty:
    base, start, end = legs[0].origin, legs[0].sign_on_min, legs[0].sign_off_min
    stretches = []
    rest = over_rest = 0
    for leg in legs[1:]:
        wait = leg.sign_on_min - end
        if leg.origin in places and leg.origin != base and wait >= rest_owed_min(rules, end - start):
            stretches.append((start, end))
            rest += wait
            over_rest += max(0, wait - (end - start))
            start = leg.sign_on_min
        end = leg.sign_off_min
    stretches.append((start, end))
    work = end - legs[0].sign_on_min - rest
    earned = math.ceil(rules.home_rest_factor * work - rest - ROUNDING_SLACK)
    return Duty(stretches, work, rest, over_rest, max(earned, rules.min_home_rest_min))


def night_days(rules: LabourRules, legs: Sequence[TripLeg], stretches: Sequence[Span]) -> tuple[int, ...]:
    """A night that starts before midnight belongs to the day on which it ends. Riding home is left out."""
    opens = rules.night_start_min - (DAY_MIN if rules.night_start_min > rules.night_end_min else 0)
    last_driven_min = max((leg.sign_off_min for leg in legs if leg.role == "drive"), default=0)
    days: set[int] = set()
    for start, end in stretches:
        end = min(end, last_driven_min)
        if start < end and opens < rules.night_end_min:
            days.update(range((start - rules.night_end_min) // DAY_MIN + 1, (end - 1 - opens) // DAY_MIN + 1))
    return tuple(sorted(days))


def _as_worked(problem: CrewProblem, trip: Trip) -> Trip:
    legs = list(trip.legs)
    for line in (line for line in problem.actuals if line.crew == trip.crew):
        # A through train may have several legs on one day.
        matches = [
            (abs(leg.sign_on_min - line.sign_on_min), index)
            for index, leg in enumerate(trip.legs)
            if leg.number == line.number and date_at(problem, leg.departure_min) == line.day
        ]
        if matches:
            _, index = min(matches)
            legs[index] = replace(legs[index], sign_on_min=line.sign_on_min, sign_off_min=line.sign_off_min)
    return replace(trip, legs=tuple(legs))


def trip_sheet(problem: CrewProblem, trip: Trip) -> TripSheet:
    """Where the timesheet has the crew's actual sign times, the sheet shows those."""
    trip = _as_worked(problem, trip) if problem.actuals else trip
    duty = measure_duty(problem.rules, rest_points(problem), trip.legs)
    rows = []
    for leg, following in zip(trip.legs, trip.legs[1:], strict=False):
        start = max((s for s, _ in duty.stretches if s <= leg.sign_on_min), default=leg.sign_on_min)
        owed = rest_owed_min(problem.rules, leg.sign_off_min - start)
        wait = following.sign_on_min - leg.sign_off_min
        rest = wait if (start, leg.sign_off_min) in duty.stretches else 0
        work = following.sign_on_min - leg.sign_on_min - rest
        over_rest = max(0, rest - (leg.sign_off_min - start))
        rows.append(SheetLeg(leg, work, owed, leg.sign_off_min + owed, wait, rest, over_rest))
    last = trip.legs[-1]
    return TripSheet(
        trip=trip,
        legs=(*rows, SheetLeg(last, last.sign_off_min - last.sign_on_min)),
        sign_on_min=trip.legs[0].sign_on_min,
        sign_off_min=last.sign_off_min,
        work_min=duty.work_min,
        rest_min=duty.rest_min,
        over_rest_min=duty.over_rest_min,
        home_rest_min=duty.home_rest_min,
        next_sign_on_min=last.sign_off_min + duty.home_rest_min,
        night_days=night_days(problem.rules, trip.legs, duty.stretches),
        stretches=tuple(duty.stretches),
    )
