"""What forces the fleet: the moment at which most locomotives are busy, and each station's last spare."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rostering.data.turnaround import Task, Turnaround, TurnaroundProblem
from rostering.turnaround.connections import Connection, rotation_connections

Activity = Literal["train", "light", "dead", "repair", "service", "turn", "waiting", "idle"]
ACTIVITIES: tuple[Activity, ...] = ("train", "light", "dead", "repair", "service", "turn", "waiting", "idle")


@dataclass(frozen=True)
class Engagement:
    """What a locomotive does between two minutes. `task` is its movement, or the one that it stands for.

    It is `idle` before and after its work in an open plan.
    """

    activity: Activity
    rotation: int
    station: str
    task: Task | None
    start_min: int
    end_min: int


@dataclass(frozen=True)
class EmptyStation:
    """`task` takes the series' last spare locomotive at `minute`, and none is ready for `duration_min`."""

    station: str
    locomotive_class: str
    minute: int
    duration_min: int
    task: Task


@dataclass(frozen=True)
class Peak:
    """`engagements` has every locomotive at `minute`; `counts`, those at each activity in each minute."""

    minute: int
    engagements: tuple[Engagement, ...]
    counts: dict[Activity, tuple[int, ...]]
    empty_stations: tuple[EmptyStation, ...]

    @property
    def busy(self) -> int:
        return sum(item.activity not in ("waiting", "idle") for item in self.engagements)


def find_peak(problem: TurnaroundProblem, turnaround: Turnaround) -> Peak:
    cyclic = problem.timetable.horizon == "cyclic"
    ends = (rotation.tasks[-1].end_min for rotation in turnaround.rotations)
    span = problem.timetable.period_min if cyclic else max(ends, default=0) + 1
    spells = [
        spell
        for rotation in rotation_connections(problem, turnaround)
        for connection in rotation
        for spell in _spells(connection, span)
        if spell.end_min > spell.start_min
    ]
    counts = {name: _count([s for s in spells if s.activity == name], span) for name in ACTIVITIES}
    minute = int((counts["waiting"] + counts["idle"]).argmin())
    engagements = [
        spell
        for spell in spells
        for _ in range(spell.start_min + (minute - spell.start_min) % span, spell.end_min, span)
    ]
    engagements.sort(key=lambda item: (ACTIVITIES.index(item.activity), item.station, item.start_min % span))
    return Peak(
        minute,
        tuple(engagements),
        {name: tuple(count.tolist()) for name, count in counts.items()},
        tuple(_empty_stations(turnaround, spells, span)) if cyclic else (),
    )


def _spells(connection: Connection, span: int) -> Iterator[Engagement]:
    arriving, departing, where = (
        connection.arriving,
        connection.departing,
        (connection.rotation, connection.station),
    )
    if arriving and departing:
        ready = departing.start_min - (connection.slack_min or 0)
        yield Engagement(
            "service" if connection.serviced else "turn", *where, departing, arriving.end_min, ready
        )
        yield Engagement("waiting", *where, departing, ready, departing.start_min)
    else:
        start, end = arriving.end_min if arriving else 0, departing.start_min if departing else span
        yield Engagement("idle", *where, departing, start, end)
    if departing:
        yield Engagement(departing.kind, *where, departing, departing.start_min, departing.end_min)


def _count(spells: list[Engagement], span: int) -> np.ndarray:
    """For each minute of the period; a spell longer than the period counts several times."""
    change = np.zeros(span, dtype=np.int64)
    for spell in spells:
        change[0] += spell.end_min // span - spell.start_min // span
        change[spell.start_min % span] += 1
        change[spell.end_min % span] -= 1
    return np.cumsum(change)


def _empty_stations(turnaround: Turnaround, spells: list[Engagement], span: int) -> Iterator[EmptyStation]:
    """The first such moment at each station that has one."""
    places = defaultdict(list)
    for spell in spells:
        places[spell.station, turnaround.rotations[spell.rotation].locomotive_class].append(spell)
    for (station, series), here in sorted(places.items()):
        spare = _count([spell for spell in here if spell.activity == "waiting"], span)
        leaving = (s for s in here if s.task and s.activity == s.task.kind and not spare[s.start_min % span])
        if (last := min(leaving, key=lambda spell: spell.start_min % span, default=None)) and last.task:
            minute = last.start_min % span
            duration = int(np.append(np.roll(spare, -minute), 1).nonzero()[0][0])
            yield EmptyStation(station, series, minute, duration, last.task)
