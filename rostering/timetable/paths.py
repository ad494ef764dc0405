"""Evenly spaced trains from a freight task, placed so as to need the fewest locomotives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rostering.data.timetable import DAY_MIN, Leg, Station, Train
from rostering.findings import Finding, PlanningError
from rostering.timetable.numbering import Category
from rostering.working import Working

MARGIN_MIN = 10  # of offsets that need as many locomotives, prefer those that bear this much delay
OUTWARD_PHASES = 12
PASSES = 3

Counts = NDArray[np.int32]


@dataclass(frozen=True)
class FreightTask:
    """Daily pairs of trains on one arm. None leaves either end within the maintenance window."""

    origin: str
    destination: str
    pairs: int
    out_min: int
    back_min: int
    category: Category
    window_start_min: int = 0
    window_min: int = 0
    classes: tuple[str, ...] = ("",)
    mass_t: float | None = None
    length_km: float | None = None

    @property
    def interval_min(self) -> float:
        """The day is shared evenly, unless the window is too long to fit between two trains."""
        even = DAY_MIN / self.pairs
        return even if self.window_min < even else (DAY_MIN - self.window_min) / self.pairs

    @property
    def phases(self) -> range:
        """The minutes after the window at which the first train may leave."""
        return range(DAY_MIN - self.window_min - math.floor((self.pairs - 1) * self.interval_min))

    def departures(self, phase: int) -> list[int]:
        first = self.window_start_min + self.window_min + phase
        return sorted(
            (first + math.floor(index * self.interval_min)) % DAY_MIN for index in range(self.pairs)
        )


def pairs_a_day(annual_mtkm: float, unevenness: float, mass_t: float, length_km: float) -> Working:
    exact = annual_mtkm * 1e6 * unevenness / (2 * 365 * mass_t * length_km)
    values = {"A": annual_mtkm, "k": unevenness, "Q": mass_t, "L": length_km}
    return Working("task_pairs", "N", "⌈A·10⁶·k / (2·365·Q·L)⌉", values, math.ceil(round(exact, 9)), "")


def generate_trains(
    tasks: Sequence[FreightTask], stations: Iterable[Station], others: Sequence[Train] = ()
) -> tuple[tuple[Train, ...], ...]:
    """Each task's trains: outward with odd numbers, back with even ones. `others` are already timetabled."""
    taken = {train.number for train in others}
    turns = {station.code: station.turn_min for station in stations}
    generated = []
    for task, (out_phase, back_phase) in zip(tasks, _best_phases(tasks, turns, others), strict=True):
        numbers = list(task.category.free_pairs(taken))[: task.pairs]
        if len(numbers) < task.pairs:
            details: dict[str, str | int | float] = {"origin": task.origin, "destination": task.destination}
            raise PlanningError([Finding("numbers_run_out", "", len(numbers), task.pairs, details)])
        legs = zip(_legs(task, out_phase, back=False), _legs(task, back_phase, back=True), strict=True)
        trains = tuple(
            Train(number, (leg,), classes=task.classes, mass_t=task.mass_t, passenger=_is_passenger(task))
            for pair in zip(numbers, legs, strict=True)
            for number, leg in zip(*pair, strict=True)
        )
        taken |= {train.number for train in trains}
        generated.append(trains)
    return tuple(generated)


def _is_passenger(task: FreightTask) -> bool:
    return task.category.group in ("passenger", "suburban")


def _legs(task: FreightTask, phase: int, back: bool) -> list[Leg]:
    ends = (task.destination, task.origin) if back else (task.origin, task.destination)
    minutes = task.back_min if back else task.out_min
    return [Leg(*ends, minute, minute + minutes, task.length_km) for minute in task.departures(phase)]


def _best_phases(
    tasks: Sequence[FreightTask], turns: dict[str, int], others: Sequence[Train]
) -> list[tuple[int, int]]:
    """Arm by arm, against the trains placed so far that could share its locomotives."""
    daily = [train for train in others if len(train.days) in (0, 7)]
    chosen: dict[int, tuple[int, int]] = {}
    for _ in range(PASSES if len(tasks) > 1 else 1):
        for index, task in enumerate(tasks):
            fixed = [_whole_run(train) for train in daily if set(train.classes) & set(task.classes)]
            for other, (out_phase, back_phase) in chosen.items():
                if other != index and set(tasks[other].classes) & set(task.classes):
                    fixed += _legs(tasks[other], out_phase, False) + _legs(tasks[other], back_phase, True)
            outward_phases = [*_outward_phases(task, fixed, turns), *chosen.get(index, ())[:1]]
            fleets = _fleets(task, outward_phases, fixed, turns, 0) * 10_000
            fleets += _fleets(task, outward_phases, fixed, turns, MARGIN_MIN)
            row, back_phase = divmod(int(fleets.argmin()), len(task.phases))
            chosen[index] = outward_phases[row], back_phase
    return list(chosen.values())


def _outward_phases(task: FreightTask, fixed: list[Leg], turns: dict[str, int]) -> list[int]:
    """A spread of them, and those at which a train takes a locomotive that has just come in."""
    first = task.window_start_min + task.window_min
    ready = (leg.arrival_min + turns[task.origin] for leg in fixed if leg.destination == task.origin)
    prompt = {math.ceil((minute - first) % DAY_MIN % task.interval_min) for minute in ready}
    fitting = [phase for phase in sorted(prompt) if phase in task.phases]
    spread = task.phases[:: math.ceil(len(task.phases) / OUTWARD_PHASES)]
    return [*spread, *fitting[:OUTWARD_PHASES]]


def _whole_run(train: Train) -> Leg:
    first, last = train.legs[0], train.legs[-1]
    return Leg(first.origin, last.destination, first.departure_min, last.arrival_min)


def _fleets(
    task: FreightTask, outward: list[int], fixed: list[Leg], turns: dict[str, int], margin: int
) -> Counts:
    """The locomotives that the arm's two ends need, by outward and return phase."""
    fleets = np.zeros((len(outward), len(task.phases)), dtype=np.int32)
    for station in (task.origin, task.destination):
        turn = turns[station] + margin
        back = np.stack([_demand(_legs(task, phase, True), station, turn) for phase in task.phases])
        back += _demand(fixed, station, turn)
        for row, phase in enumerate(outward):
            fleets[row] += (back + _demand(_legs(task, phase, False), station, turn)).max(axis=1)
    return fleets


def _demand(legs: list[Leg], station: str, turn_min: int) -> Counts:
    """By each minute: departures less locomotives made ready, plus those that midnight finds on their way."""
    change = np.zeros(DAY_MIN, dtype=np.int32)
    for leg in legs:
        days, departure = divmod(leg.departure_min, DAY_MIN)
        if leg.origin == station:
            change[departure] += 1
        if leg.destination == station:
            midnights, ready = divmod(leg.arrival_min + turn_min, DAY_MIN)
            change[0] += midnights - days
            change[ready] -= 1
    return np.cumsum(change, dtype=np.int32)
