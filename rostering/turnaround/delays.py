"""Runs a turnaround through random delays, to find its weak connections and the worth of a spare."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.findings import Finding, PlanningError
from rostering.stop import Stop
from rostering.turnaround.connections import Connection, rotation_connections

SPARE_PLACES = 8  # tried: those where most time is lost
WARM_UP_MIN = 2 * DAY_MIN

Place = tuple[str, str]  # a station and a series


@dataclass(frozen=True)
class Delays:
    """A `share` of trains lose time on the way: an exponentially distributed `mean_min` on average."""

    share: float = 0.3
    mean_min: float = 20.0
    runs: int = 500
    seed: int = 0


@dataclass(frozen=True)
class Risk:
    """How often the locomotive is not ready for its train, and by how much on average when it is not."""

    connection: Connection
    probability: float
    mean_wait_min: float


@dataclass(frozen=True)
class Losses:
    """Trains held for want of a locomotive, and the minutes that they wait: means for one period."""

    held_trains: float
    held_min: float


@dataclass(frozen=True)
class DelayTest:
    risks: tuple[Risk, ...]  # the likeliest first
    losses: Losses
    with_spare: dict[Place, Losses]  # the best place first


@dataclass(frozen=True)
class _Call:
    """A locomotive is due to leave. It came with the call `before`, if any."""

    connection: Connection
    key: tuple[int, int, int]
    before: tuple[int, int, int] | None
    counts: bool


def run_delay_test(
    problem: TurnaroundProblem, turnaround: Turnaround, delays: Delays | None = None, stop: Stop | None = None
) -> DelayTest:
    """Links are kept, so a late locomotive holds its next train, and no time is made up on the way.

    A spare takes a train that would be held, and the late locomotive becomes the spare. It meets the same
    delays as the plan without it.
    """
    delays, stop = delays or Delays(), stop or Stop()
    departures = _departures(problem, turnaround)
    risks, (losses,) = _simulate(departures, [None], delays, stop)
    lost: Counter[Place] = Counter()
    for risk in risks:
        lost[_place(risk.connection)] += round(1000 * risk.probability * risk.mean_wait_min)
    places = [place for place, _ in lost.most_common(SPARE_PLACES)]
    spared = zip(places, _simulate(departures, places, delays, stop)[1], strict=True)
    return DelayTest(
        tuple(sorted(risks, key=lambda risk: -risk.probability)),
        losses,
        dict(sorted(spared, key=lambda item: item[1].held_min)),
    )


def _place(connection: Connection) -> Place:
    return connection.station, connection.locomotive_class


def _departures(problem: TurnaroundProblem, turnaround: Turnaround) -> list[tuple[int, list[_Call]]]:
    """In order of time, each with the locomotives that leave together. A cyclic plan first warms up."""
    period = problem.timetable.period_min if problem.timetable.horizon == "cyclic" else 0
    laps = range(-(-WARM_UP_MIN // period) + 1 if period else 1)
    calls = defaultdict(list)
    for rotation, found in enumerate(rotation_connections(problem, turnaround)):
        for index, connection in enumerate(found):
            if (task := connection.departing) is None:
                continue
            shift = task.start_min // period if period else 0
            came = connection.arriving.start_min // period - shift if period and connection.arriving else 0
            for lap in laps:
                before = (rotation, (index - 1) % len(found), lap + came) if connection.arriving else None
                minute = task.start_min + (lap - shift) * period
                together = task.number if task.kind in ("train", "dead") else f"{rotation} {index}"
                calls[minute, together].append(
                    _Call(connection, (rotation, index, lap), before, lap == laps[-1])
                )
    return [(minute, together) for (minute, _), together in sorted(calls.items(), key=lambda item: item[0])]


def _simulate(
    departures: list[tuple[int, list[_Call]]], spares: Sequence[Place | None], delays: Delays, stop: Stop
) -> tuple[list[Risk], list[Losses]]:
    """Arrays have a row for each place of the spare, and a column for each run."""
    random = np.random.default_rng(delays.seed)
    on_time = np.zeros((len(spares), delays.runs))
    spare_ready = np.full_like(on_time, -np.inf)
    held_trains, held_min = np.zeros(len(spares)), np.zeros(len(spares))
    lateness: dict[tuple[int, int, int] | None, np.ndarray] = {}
    risks = []
    for minute, calls in departures if spares else ():
        if stop.is_due():
            raise PlanningError([Finding("delay_test_stopped")])
        is_train = any(
            call.connection.departing and call.connection.departing.kind == "train" for call in calls
        )
        held = on_time
        for call in calls:
            wait = np.maximum(lateness.pop(call.before, on_time) - (call.connection.slack_min or 0), 0)
            if is_train and _place(call.connection) in spares:
                row = spares.index(_place(call.connection))
                spare_wait = np.maximum(spare_ready[row] - minute, 0)
                spare_ready[row] = np.where(spare_wait < wait[row], minute + wait[row], spare_ready[row])
                wait[row] = np.minimum(wait[row], spare_wait)
            if is_train and call.counts and (late := wait[0][wait[0] > 0]).size:
                risks.append(Risk(call.connection, late.size / delays.runs, float(late.mean())))
            held = np.maximum(held, wait)
        if is_train:
            if calls[0].counts:
                held_trains += (held > 0).mean(axis=1)
                held_min += held.mean(axis=1)
            held = held + random.exponential(delays.mean_min, delays.runs) * (
                random.random(delays.runs) < delays.share
            )
        lateness |= {call.key: held for call in calls}
    return risks, [Losses(*pair) for pair in zip(held_trains.tolist(), held_min.tolist(), strict=True)]
