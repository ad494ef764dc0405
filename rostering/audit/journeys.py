"""Everything that a crew can work or ride: trains, light runs and shifts, in the month's local minutes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from rostering.audit.network import Network
from rostering.data.crews import CrewProblem, Shift
from rostering.data.timetable import DAY_MIN, WEEK_MIN, Train
from rostering.data.turnaround import Task


class Call(NamedTuple):
    station: str
    arrival_min: int
    departure_min: int


@dataclass(frozen=True, eq=False)
class Journey:
    """Its calls recur every `period_min`, or never if that is None. `series` are those that may work it."""

    kind: Literal["train", "light", "shift"]
    number: str
    calls: tuple[Call, ...]
    period_min: int | None
    series: tuple[str, ...]
    crews: int = 1

    def offsets(self, start_min: int, end_min: int) -> range:
        """How far each repeat that touches this time lies from `calls`."""
        if self.period_min is None:
            return range(1)
        first = -((self.calls[-1].arrival_min - start_min) // self.period_min)
        return range(first * self.period_min, end_min - self.calls[0].departure_min + 1, self.period_min)


class Stage(NamedTuple):
    """The part of one repeat of a journey between two of its calls."""

    journey: Journey
    offset_min: int
    first: int
    last: int

    @property
    def departure_min(self) -> int:
        return self.journey.calls[self.first].departure_min + self.offset_min

    @property
    def arrival_min(self) -> int:
        return self.journey.calls[self.last].arrival_min + self.offset_min

    @property
    def stations(self) -> list[str]:
        return [call.station for call in self.journey.calls[self.first : self.last + 1]]

    @property
    def hops(self) -> list[tuple[Journey, int, int]]:
        """A key for each step from one call to the next."""
        return [(self.journey, self.offset_min, index) for index in range(self.first, self.last)]

    def goes_on_as(self, other: "Stage") -> bool:
        return (self.journey, self.offset_min, self.last) == (other.journey, other.offset_min, other.first)


def list_journeys(problem: CrewProblem, network: Network) -> list[Journey]:
    clock = _Clock(problem)
    journeys = [*_trains(problem, clock), *_light_runs(problem, clock, network)]
    for shift in problem.shifts:
        journeys += _shifts(problem, shift)
    return journeys


def light_calls(network: Network, origin: str, destination: str, start_min: int, end_min: int) -> list[Call]:
    """A light run passes the stations of its quickest path, if it takes that path's time."""
    path = network.light_path(origin, destination)
    if path is None or path.minutes[-1] != end_min - start_min or origin == destination:
        return [Call(origin, start_min, start_min), Call(destination, end_min, end_min)]
    passes = zip(path.stations, path.minutes, strict=True)
    return [Call(station, start_min + minutes, start_min + minutes) for station, minutes in passes]


class _Clock:
    """`zero_min` is the month's minute at which one of the timetable's periods begins."""

    def __init__(self, problem: CrewProblem) -> None:
        timetable = problem.timetable
        self.period_min: int | None = timetable.period_min
        first_day = -problem.month.weekday()
        if timetable.horizon == "open" and timetable.first_day:
            self.period_min, first_day = None, (timetable.first_day - problem.month).days
        self.zero_min = first_day * DAY_MIN + problem.clock_shift_min

    def in_period(self, minute: int) -> int:
        return minute % self.period_min if self.period_min else minute


def _trains(problem: CrewProblem, clock: _Clock) -> Iterator[Journey]:
    hauling: dict[tuple[str, str, int], list[str]] = defaultdict(list)
    for rotation in problem.turnaround.rotations:
        for task in rotation.tasks:
            if task.kind == "train" and task.role == "lead":
                hauling[task.number, task.origin, clock.in_period(task.start_min)].append(
                    rotation.locomotive_class
                )
    unhauled = {(finding.subject, finding.details.get("day")) for finding in problem.turnaround.unhauled}
    for train in problem.timetable.trains:
        for day in problem.timetable.start_days(train):
            start = (
                train.number,
                train.legs[0].origin,
                clock.in_period(day * DAY_MIN + train.legs[0].departure_min),
            )
            series = tuple(name for name in hauling[start] if name in train.classes) or train.classes
            calls = _train_calls(train, clock.zero_min + day * DAY_MIN)
            crews = int((train.number, day) not in unhauled)
            yield Journey("train", train.number, calls, clock.period_min, series, crews)


def _train_calls(train: Train, zero_min: int) -> tuple[Call, ...]:
    first, last = train.legs[0], train.legs[-1]
    calls = [
        (first.origin, first.departure_min, first.departure_min),
        *((leg.origin, before.arrival_min, leg.departure_min) for before, leg in pairwise(train.legs)),
        (last.destination, last.arrival_min, last.arrival_min),
    ]
    return tuple(
        Call(station, zero_min + arrival, zero_min + departure) for station, arrival, departure in calls
    )


def _light_runs(problem: CrewProblem, clock: _Clock, network: Network) -> Iterator[Journey]:
    for rotation in problem.turnaround.rotations:
        runs: list[tuple[Task, list[Call]]] = []
        for task in rotation.tasks:
            if task.kind != "light":
                continue
            times = (clock.zero_min + task.start_min, clock.zero_min + task.end_min)
            calls = light_calls(network, task.origin, task.destination, *times)
            if runs and runs[-1][0].number == task.number and runs[-1][1][-1] == calls[0]:
                runs[-1][1].extend(calls[1:])
            else:
                runs.append((task, calls))
        for task, calls in runs:
            yield Journey("light", task.number, tuple(calls), clock.period_min, (rotation.locomotive_class,))


def _shifts(problem: CrewProblem, shift: Shift) -> Iterator[Journey]:
    for weekday in shift.days or range(1, 8):
        start_min = (weekday - 1 - problem.month.weekday()) * DAY_MIN + shift.start_min
        calls = tuple(
            Call(shift.station, minute, minute) for minute in (start_min, start_min + shift.duration_min)
        )
        yield Journey("shift", shift.name, calls, WEEK_MIN, (shift.locomotive_class,), shift.crews)
