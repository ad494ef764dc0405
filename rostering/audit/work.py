"""A trip as stretches of work with rests between them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from rostering.data.crews import LabourRules
from rostering.data.roster import Trip
from rostering.data.timetable import DAY_MIN

Span = tuple[int, int]


def whole_minutes(minutes: float) -> int:
    """Rounded up, but not for the last binary digit of a product such as 2.6 × 855."""
    return math.ceil(round(minutes, 6))


def overlap_min(one: Span, other: Span) -> int:
    return max(0, min(one[1], other[1]) - max(one[0], other[0]))


def daily_overlaps(span: Span, start_min: int, end_min: int) -> Iterator[tuple[int, int]]:
    """The minutes that `span` shares with each day's window. One across midnight ends on its day."""
    if start_min > end_min:
        start_min -= DAY_MIN
    for day in range(span[0] // DAY_MIN, span[1] // DAY_MIN + 2):
        if minutes := overlap_min(span, (day * DAY_MIN + start_min, day * DAY_MIN + end_min)):
            yield day, minutes


@dataclass(frozen=True)
class Wait:
    """Time between two legs at a place where a crew can rest, in the stretch with index `stretch`."""

    station: str
    start_min: int
    duration_min: int
    work_before_min: int
    owed_min: int
    stretch: int

    @property
    def is_rest(self) -> bool:
        return self.duration_min >= self.owed_min


@dataclass(frozen=True)
class TripWork:
    """`trip` has the times that count: the timesheet's where there are any."""

    trip: Trip
    stretches: tuple[Span, ...]
    waits: tuple[Wait, ...]
    night_days: frozenset[int]
    home_rest_min: int  # what the trip earns

    @property
    def start_min(self) -> int:
        return self.stretches[0][0]

    @property
    def end_min(self) -> int:
        return self.stretches[-1][1]

    @property
    def work_min(self) -> int:
        return sum(end - start for start, end in self.stretches)

    @property
    def over_rest_min(self) -> int:
        return sum(max(0, wait.duration_min - wait.work_before_min) for wait in self.waits if wait.is_rest)


def measure_trip(trip: Trip, rules: LabourRules, crew_points: Mapping[str, str]) -> TripWork:
    stretches = [(trip.legs[0].sign_on_min, trip.legs[0].sign_off_min)]
    waits = []
    for before, leg in pairwise(trip.legs):
        start_min, end_min = stretches[-1]
        station, work_min = before.destination, end_min - start_min
        if crew_points.get(station) in ("base", "rest") and station != trip.legs[0].origin:
            owed_min = max(
                whole_minutes(rules.turnaround_rest_share * work_min), rules.min_turnaround_rest_min
            )
            waits.append(
                Wait(station, end_min, leg.sign_on_min - end_min, work_min, owed_min, len(stretches) - 1)
            )
            if waits[-1].is_rest:
                stretches.append((leg.sign_on_min, leg.sign_off_min))
                continue
        stretches[-1] = (start_min, max(end_min, leg.sign_off_min))

    work_min = sum(end - start for start, end in stretches)
    rest_min = sum(wait.duration_min for wait in waits if wait.is_rest)
    home_rest_min = max(whole_minutes(rules.home_rest_factor * work_min - rest_min), rules.min_home_rest_min)
    return TripWork(trip, tuple(stretches), tuple(waits), _night_days(trip, stretches, rules), home_rest_min)


def _night_days(trip: Trip, stretches: list[Span], rules: LabourRules) -> frozenset[int]:
    """What follows the last driven leg is the ride home, which does not count."""
    done_min = max((leg.sign_off_min for leg in trip.legs if leg.role == "drive"), default=stretches[0][0])
    return frozenset(
        day
        for start, end in stretches
        for day, _ in daily_overlaps((start, min(end, done_min)), rules.night_start_min, rules.night_end_min)
    )
