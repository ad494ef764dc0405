"""Reads a turnaround or a roster, whoever wrote it. Whether it is lawful is for the auditor to say."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.utils.translation import gettext_lazy as _

from depot.planfiles.rows import RosterRow, TurnaroundRow
from depot.scenario import Issue, ScenarioError, read_table, worded
from depot.scenario.names import name_key
from rostering.audit.month import Month
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster, Trip, TripLeg
from rostering.data.turnaround import Rotation, Task, Turnaround, TurnaroundProblem

Source = Path | bytes | str  # a file, its content, or pasted text
WHOLE_ROTATION = {"locomotives": "locomotives", "class": "locomotive_class", "locomotive": "locomotive"}


@dataclass(frozen=True)
class TurnaroundFile:
    turnaround: Turnaround
    rotation_names: tuple[str, ...]
    warnings: tuple[Issue, ...]


def read_turnaround(source: Source, problem: TurnaroundProblem, name: str = "") -> TurnaroundFile:
    """Raises `ScenarioError`, with each cause by row and column."""
    table = read_table(source, TurnaroundRow, name)
    name = name or (source.name if isinstance(source, Path) else "")
    by_rotation: dict[str, list[tuple[int, TurnaroundRow]]] = defaultdict(list)
    for number, row in table.numbered():
        by_rotation[row.rotation].append((number, row))
    is_cyclic = problem.timetable.horizon == "cyclic"
    if issues := [
        issue for rows in by_rotation.values() for issue in _rotation_issues(name, rows, is_cyclic)
    ]:
        raise ScenarioError(issues)
    maker = _RotationMaker(problem)
    rotations = tuple(maker.make([row for _number, row in rows]) for rows in by_rotation.values())
    return TurnaroundFile(Turnaround(rotations), tuple(by_rotation), table.warnings)


def _rotation_issues(
    name: str, rows: Sequence[tuple[int, TurnaroundRow]], is_cyclic: bool
) -> Iterator[Issue]:
    """What holds for a whole rotation may be given once, but not in two ways."""
    for column, attribute in WHOLE_ROTATION.items():
        given = [
            (number, value) for number, row in rows if (value := getattr(row, attribute)) not in (None, "")
        ]
        if not given and column == "locomotives" and is_cyclic:
            yield Issue(name, rows[0][0], column, _("Give the number of locomotives in this rotation."))
        if other := next((number for number, value in given if value != given[0][1]), None):
            text = _("The same rotation has “{value}” in row {row}.")
            yield Issue(name, other, column, worded(text, value=str(given[0][1]), row=given[0][0]))


class _RotationMaker:
    def __init__(self, problem: TurnaroundProblem) -> None:
        trains = problem.timetable.trains
        self._classes = {train.number: train.classes for train in trains}
        self._own_series = {engine.number: engine.locomotive_class for engine in problem.locomotives}
        self._station = _spelt_as(station.code for station in problem.timetable.stations)
        self._series = _spelt_as(name for train in trains for name in train.classes)

    def make(self, rows: Sequence[TurnaroundRow]) -> Rotation:
        locomotives = next((row.locomotives for row in rows if row.locomotives is not None), 1)
        locomotive = next((row.locomotive for row in rows if row.locomotive), "")
        series = next((self._series(row.locomotive_class) for row in rows if row.locomotive_class), "")
        series = series or self._own_series.get(locomotive) or self._common_series(rows)
        return Rotation(locomotives, series, tuple(map(self._task, rows)), locomotive)

    def _task(self, row: TurnaroundRow) -> Task:
        origin, destination = self._station(row.origin), self._station(row.destination or row.origin)
        return Task(
            row.kind, row.number, origin, destination, row.start_min, row.end_min, row.role, row.berth_min
        )

    def _common_series(self, rows: Sequence[TurnaroundRow]) -> str:
        """Where a rotation names no series, it is the first that all its trains allow."""
        allowed = [self._classes.get(row.number, ("",)) for row in rows if row.kind == "train"]
        named = [classes for classes in allowed if classes != ("",)]
        return next((name for name in named[0] if all(name in other for other in named)), "") if named else ""


def make_roster(rows: Iterable[RosterRow], problem: CrewProblem) -> Roster:
    """Rows may come in any order. Trips are named within a crew, and a name may be used again."""
    month = Month(problem)
    station = _spelt_as(station.code for station in problem.timetable.stations)
    crew = _spelt_as(crew.code for crew in problem.crews)
    legs: dict[tuple[str, str], list[TripLeg]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.sign_on):
        on, off = month.minute(row.sign_on), month.minute(row.sign_off)
        leg = TripLeg(row.role, row.number, station(row.origin), station(row.destination), on, on, off, off)
        legs[crew(row.crew), row.trip].append(leg)
    trips = [
        Trip(name or month.text(part[0].sign_on_min), part, code)
        for (code, name), own_legs in legs.items()
        for part in _split_at_home(own_legs, problem.rules.max_work_min if name else _least_stay_min(problem))
    ]
    return Roster(problem.crews, tuple(sorted(trips, key=lambda trip: trip.legs[0].sign_on_min)))


def _least_stay_min(problem: CrewProblem) -> int:
    """With no trip names, a crew that is home for as long as any rest has ended its trip."""
    return problem.rules.min_turnaround_rest_min


def _split_at_home(legs: Sequence[TripLeg], stay_min: int) -> Iterator[tuple[TripLeg, ...]]:
    trip = [legs[0]]
    for leg in legs[1:]:
        if leg.origin == trip[0].origin and leg.sign_on_min - trip[-1].sign_off_min >= stay_min:
            yield tuple(trip)
            trip = []
        trip.append(leg)
    yield tuple(trip)


def _spelt_as(names: Iterable[str]) -> Callable[[str], str]:
    """Case and Latin look-alikes are forgiven where only one of `names` can be meant."""
    meant: dict[str, set[str]] = defaultdict(set)
    for name in set(names) - {""}:
        meant[name_key(name)].add(name)

    @cache
    def spell(typed: str) -> str:
        candidates = meant.get(name_key(typed), ())
        return next(iter(candidates)) if len(candidates) == 1 else typed

    return spell
