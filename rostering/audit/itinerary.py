"""A rotation's rows, read against the timetable as movements with stands between them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from rostering.audit.network import Network
from rostering.data.timetable import DAY_MIN, Train
from rostering.data.turnaround import Rotation, Task, TurnaroundProblem
from rostering.findings import Finding

# An open plan's first and last stands have no other end.
FOREVER_MIN = 10**9
STANDING_KINDS = ("service", "repair")


class Run(NamedTuple):
    """The timetable's train at index `train`, starting on the period's `day`."""

    train: int
    day: int


@dataclass(frozen=True, slots=True)
class Move:
    """An unbroken movement. It covers `legs` of a `run`, unless it is light or is not in the timetable."""

    kind: str
    number: str
    origin: str
    destination: str
    start_min: int
    end_min: int
    length_km: float = 0.0
    run: Run | None = None
    legs: range = range(0)


@dataclass(frozen=True, slots=True)
class Stand:
    station: str
    start_min: int
    end_min: int

    @property
    def duration_min(self) -> int:
        return self.end_min - self.start_min

    def holds(self, station: str, start_min: int, end_min: int) -> bool:
        return station == self.station and self.start_min <= start_min and end_min <= self.end_min


@dataclass(frozen=True)
class Itinerary:
    """`stands[i]` comes before `moves[i]`. An open plan has one more stand, after the last move."""

    name: str
    rotation: Rotation
    cycle_min: int | None  # None in an open plan
    moves: tuple[Move, ...]
    stands: tuple[Stand, ...]

    def stand_of(self, station: str, start_min: int, end_min: int) -> int | None:
        """The index of the stand that holds this time at this station."""
        shifts = (0, -self.cycle_min, self.cycle_min) if self.cycle_min else (0,)
        for shift in shifts:
            for index, stand in enumerate(self.stands):
                if stand.holds(station, start_min + shift, end_min + shift):
                    return index
        return None


class Engine(NamedTuple):
    """A locomotive in a train: the move at `position` in its itinerary."""

    itinerary: Itinerary
    position: int

    @property
    def move(self) -> Move:
        return self.itinerary.moves[self.position]

    @property
    def series(self) -> str:
        return self.itinerary.rotation.locomotive_class

    @property
    def is_called_pusher(self) -> bool:
        tasks = self.itinerary.rotation.tasks
        return any(task.role == "pusher" and task.start_min == self.move.start_min for task in tasks)


def fault(
    rule: str,
    subject: str,
    minute: int,
    /,
    limit: float | None = None,
    actual: float | None = None,
    **details: str | int | float,
) -> Finding:
    """A finding at a minute of the turnaround, whose days people count from 1."""
    return Finding(rule, subject, limit, actual, {"day": minute // DAY_MIN + 1, "minute": minute, **details})


class Context:
    """A problem's data, indexed for the checks."""

    def __init__(self, problem: TurnaroundProblem) -> None:
        timetable = problem.timetable
        self.problem = problem
        self.trains = timetable.trains
        self.period_min = timetable.period_min
        self.cyclic = timetable.horizon == "cyclic"
        self.stations = {station.code: station for station in timetable.stations}
        self.supply = {series.name: series.supply for series in problem.classes}
        self.network = Network(timetable.sections)
        self.runs = [
            Run(index, day) for index, train in enumerate(self.trains) for day in timetable.start_days(train)
        ]
        self._departures: dict[tuple[str, str, int], list[tuple[Run, int]]] = defaultdict(list)
        for run in self.runs:
            train = self.trains[run.train]
            for index, leg in enumerate(train.legs):
                minute = self._in_period(run.day * DAY_MIN + leg.departure_min)
                self._departures[train.number, leg.origin, minute].append((run, index))

    def turn_min(self, station: str) -> int:
        return self.stations[station].turn_min if station in self.stations else 0

    def itinerary(self, name: str, rotation: Rotation) -> Itinerary:
        cycle_min = rotation.locomotives * self.period_min if self.cyclic else None
        supply = self.supply.get(rotation.locomotive_class)
        moves: list[Move] = []
        for task in rotation.tasks:
            if task.kind in STANDING_KINDS:
                continue
            move = self._read_move(task, supply)
            if moves and move.kind == moves[-1].kind and self.goes_on(moves[-1], move):
                move = _join(moves.pop(), move)
            moves.append(move)
        if cycle_min is not None and len(moves) > 1:
            # A rotation may be written from any row, even from the middle of a train.
            before = shifted(moves[-1], -cycle_min)
            if before.kind == moves[0].kind and self.goes_on(before, moves[0]):
                moves = [*moves[1:-1], shifted(_join(before, moves[0]), cycle_min)]
        return Itinerary(name, rotation, cycle_min, tuple(moves), _stands(rotation, moves, cycle_min))

    def goes_on(self, first: Move, second: Move) -> bool:
        """Whether `second` is the same train or light run going on, which needs no turn."""
        wait_min = second.start_min - first.end_min
        if first.kind == second.kind == "light":
            onward = first.destination == second.origin and second.destination != first.origin
            return onward and wait_min == 0
        if first.run is None or first.run != second.run or first.legs.stop != second.legs.start:
            return False
        legs = self.trains[first.run.train].legs
        return wait_min == legs[second.legs.start].departure_min - legs[first.legs[-1]].arrival_min

    def _in_period(self, minute: int) -> int:
        return minute % self.period_min if self.cyclic else minute

    def _read_move(self, task: Task, supply: str | None) -> Move:
        row = (task.kind, task.number, task.origin, task.destination, task.start_min, task.end_min)
        if task.kind == "light":
            path = self.network.light_path(task.origin, task.destination, supply)
            return Move(*row, (path.length_km or 0.0) if path else 0.0)
        for run, first in self._departures.get(
            (task.number, task.origin, self._in_period(task.start_min)), ()
        ):
            train = self.trains[run.train]
            if legs := _legs_of_row(train, first, task):
                length_km = sum(train.legs[index].length_km or 0.0 for index in legs)
                return Move(*row, length_km, run, legs)
        return Move(*row)


def shifted(move: Move, minutes: int) -> Move:
    return replace(move, start_min=move.start_min + minutes, end_min=move.end_min + minutes)


def _legs_of_row(train: Train, first: int, task: Task) -> range:
    """A row may hold one leg of a train, or several at once."""
    arrival_min = train.legs[first].departure_min + task.end_min - task.start_min
    for last in range(first, len(train.legs)):
        if (train.legs[last].destination, train.legs[last].arrival_min) == (task.destination, arrival_min):
            return range(first, last + 1)
    return range(0)


def _join(first: Move, second: Move) -> Move:
    return replace(
        first,
        destination=second.destination,
        end_min=second.end_min,
        length_km=first.length_km + second.length_km,
        legs=range(first.legs.start, second.legs.stop),
    )


def _stands(rotation: Rotation, moves: list[Move], cycle_min: int | None) -> tuple[Stand, ...]:
    if not moves:
        return tuple(Stand(task.origin, -FOREVER_MIN, FOREVER_MIN) for task in rotation.tasks[:1])
    first, last = moves[0], moves[-1]
    between = [Stand(one.destination, one.end_min, other.start_min) for one, other in pairwise(moves)]
    if cycle_min is not None:
        return (Stand(last.destination, last.end_min - cycle_min, first.start_min), *between)
    before = Stand(first.origin, -FOREVER_MIN, first.start_min)
    return (before, *between, Stand(last.destination, last.end_min, FOREVER_MIN))
