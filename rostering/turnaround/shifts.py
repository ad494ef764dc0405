"""Chooses shifts of trains by an integer program, in which each train comes in several timings."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from rostering.data.timetable import DAY_MIN, Leg, Train
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.stop import Stop
from rostering.turnaround.connections import connections
from rostering.turnaround.model import Model, build_model
from rostering.turnaround.network import Network
from rostering.turnaround.program import Program
from rostering.turnaround.records import NO_LIMIT, PLAIN
from rostering.turnaround.relax import relax_by_flow, relax_by_program, whole_network

MAX_TIMINGS = 2400  # runs of shifted trains in one program
MAX_FREE_DUTIES = 100  # with more, the plan's light runs are kept as they are
MAX_EXACT_TIMINGS, MAX_STEPPED_TIMINGS = 1500, 400  # while they are free, which makes the program harder

Shifts = dict[str, int]  # minutes by train number; negative is earlier


@dataclass(frozen=True)
class Choice:
    shifts: Shifts
    is_fewest: bool


def with_shifts(problem: TurnaroundProblem, shifts: Mapping[str, int]) -> TurnaroundProblem:
    return _with_trains(problem, [_moved(t, shifts.get(t.number, 0)) for t in problem.timetable.trains])


def least_fleet(problem: TurnaroundProblem, stop: Stop) -> int:
    """A bound, with servicing left out; `NO_LIMIT` if stopped, or if some train cannot be hauled."""
    model = build_model(problem)
    relaxed = relax_by_flow(model, stop)
    bound = relaxed and relax_by_program(model, relaxed, stop).bound
    return bound.fleet if bound and not bound.unhauled else NO_LIMIT


def _with_trains(problem: TurnaroundProblem, trains: list[Train]) -> TurnaroundProblem:
    return replace(problem, timetable=replace(problem.timetable, trains=tuple(trains)))


def _moved(train: Train, shift: int) -> Train:
    return replace(train, legs=tuple(leg.shifted(shift) for leg in train.legs)) if shift else train


class ShiftProgram:
    """Leaves out servicing, the given links and, where trains are unhauled, the limits of the fleet.

    With `counts_servicing`, each series must have about as many stands fit for servicing as its fleet needs.
    """

    def __init__(
        self,
        problem: TurnaroundProblem,
        plan: Turnaround,
        tolerances: Mapping[str, int],
        stop: Stop,
        counts_servicing: bool = False,
    ) -> None:
        self._stop = stop
        self.relaxed = replace(problem, servicing=None, links=())
        if plan.unhauled:
            classes = tuple(replace(series, fleet_cap=None) for series in problem.classes)
            self.relaxed = replace(self.relaxed, classes=classes, locomotives=(), repairs=())
        timetable = problem.timetable
        samples = {train.days: train for train in timetable.trains}
        counts = {days: len(timetable.start_days(train)) for days, train in samples.items()}
        runs = {train.number: counts[train.days] for train in timetable.trains}
        movable = [train for train in timetable.trains if tolerances.get(train.number) and runs[train.number]]
        self._is_complete = True
        if sum(runs.values()) > MAX_FREE_DUTIES:
            self.relaxed, self._is_complete = _with_light_runs_fixed(self.relaxed, plan), False
        self.fleet = least_fleet(self.relaxed, stop)
        self.fleet_bound = 0 if movable else plan.fleet_bound

        self._timings = [(train, 0) for train in self.relaxed.timetable.trains]
        self._timings += self._shifted_timings(plan, movable, tolerances, runs)
        variants = [
            replace(_moved(train, shift), number=str(i)) for i, (train, shift) in enumerate(self._timings)
        ]
        servicing = problem.servicing if counts_servicing else None
        model = build_model(replace(_with_trains(self.relaxed, variants), servicing=servicing))
        network = whole_network(model, counts_servicing)
        self._program = Program(model, network)
        if counts_servicing:
            self._require_servicings(model, network)
        columns = defaultdict(set)
        for duty in model.duties:
            if duty.train:
                columns[int(duty.number)].add(self._program.arc_count + duty.run)
        self._column = {timing: min(own) for timing, own in columns.items()}  # 0 if the timing is chosen
        self._choose_one_timing(columns)

    def _shifted_timings(
        self, plan: Turnaround, movable: list[Train], tolerances: Mapping[str, int], runs: dict[str, int]
    ) -> list[tuple[Train, int]]:
        """Minute by minute where that is affordable; else in steps, and for the tightest trains only."""
        if 2 * sum(runs[train.number] for train in movable) > MAX_TIMINGS:
            slack: dict[str, int] = defaultdict(lambda: NO_LIMIT)
            for item in connections(self.relaxed, plan):
                for task in (item.arriving, item.departing):
                    if task and item.slack_min is not None:
                        slack[task.number] = min(slack[task.number], item.slack_min)
            movable = sorted(movable, key=lambda train: slack[train.number])
            movable = movable[
                : np.searchsorted(2 * np.cumsum([runs[t.number] for t in movable]), MAX_TIMINGS, "right")
            ]
            self._is_complete = False
        budget = MAX_TIMINGS
        if self.relaxed.light_runs:
            exact = sum(2 * runs[train.number] * tolerances[train.number] for train in movable)
            budget = NO_LIMIT if exact <= MAX_EXACT_TIMINGS else MAX_STEPPED_TIMINGS
        steps = max(1, budget // max(1, 2 * sum(runs[train.number] for train in movable)))
        steps = min(steps, max((tolerances[train.number] for train in movable), default=1))
        self.step_min = math.ceil(max((tolerances[train.number] for train in movable), default=1) / steps)
        timetable = self.relaxed.timetable
        wraps = timetable.horizon == "cyclic" and timetable.period_min == DAY_MIN
        timings = []
        for train in movable:
            tolerance = tolerances[train.number]
            self._is_complete &= tolerance <= steps
            sizes = {math.ceil(tolerance * step / steps) for step in range(1, steps + 1)}
            earliest = -tolerance if wraps else -train.legs[0].departure_min  # not into the day before
            shifts = {*sizes, *(max(-size, earliest) for size in sizes)} - {0}
            timings += [(train, shift) for shift in sorted(shifts)]
        return timings

    def _require_servicings(self, model: Model, network: Network) -> None:
        arcs, rules = network.arcs, model.tables.rules[0]
        covered_min = (arcs["mode"] > PLAIN) * (rules["interval_min"] + rules["service_min"])
        uncovered = arcs["locomotives"] - covered_min / model.period
        for pool in range(len(model.pools)):
            weights = np.zeros(self._program.size)
            weights[: len(arcs)] = uncovered * (arcs["pool"] == pool)
            self._program.limit(weights, 0)
        self._is_complete = False

    def _choose_one_timing(self, columns: dict[int, set[int]]) -> None:
        rows: list[tuple[dict[int, float], float]] = []
        by_train = defaultdict(list)
        for timing, first in self._column.items():
            by_train[self._timings[timing][0].number].append(first)
            rows += [({first: 1, other: -1}, 0) for other in sorted(columns[timing] - {first})]
        rows += [(dict.fromkeys(firsts, 1), len(firsts) - 1) for firsts in by_train.values()]
        self._program.require(rows)

    def fewest_shifts(self, fleet: int) -> Choice | None:
        """`fleet` may only fall from call to call."""
        program = self._program
        program.limit(program.fleet, fleet)
        sizes = np.zeros(program.size)
        for timing, column in self._column.items():
            sizes[column] = abs(self._timings[timing][1])
        solution = program.minimise(-np.sign(sizes), self._stop, whole=True)
        if solution is None or solution.bound == math.inf:
            if solution and self._is_complete:
                self.fleet_bound = fleet + 1
            return None
        shifts = {
            self._timings[timing][0].number: self._timings[timing][1]
            for timing, column in self._column.items()
            if sizes[column] and solution.values[column] < 0.5
        }
        fewest = solution.bound + int(np.count_nonzero(sizes))
        return Choice(shifts, len(shifts) == 1 or (self._is_complete and len(shifts) < fewest + 0.999))

    def rule_out(self, shifts: Shifts) -> None:
        """No later choice moves all of these trains the same way."""
        weights = np.zeros(self._program.size)
        for timing, column in self._column.items():
            train, shift = self._timings[timing]
            weights[column] = -(shift * shifts.get(train.number, 0) > 0)
        self._program.limit(weights, len(shifts) - 1 + weights.sum())
        self._is_complete = False


def _with_light_runs_fixed(problem: TurnaroundProblem, plan: Turnaround) -> TurnaroundProblem:
    """The plan's light runs as trains that cannot move, and no others."""
    timetable = problem.timetable
    if timetable.horizon == "open" or plan.unhauled:
        return problem
    trains, period = list(timetable.trains), timetable.period_min
    for rotation in plan.rotations:
        for task in (task for task in rotation.tasks if task.kind == "light"):
            day, minute = divmod(task.start_min % period, DAY_MIN)
            leg = Leg(task.origin, task.destination, minute, minute + task.end_min - task.start_min)
            days = (day + 1,) if period > DAY_MIN else ()
            trains.append(Train(f"\0{len(trains)}", (leg,), days, (rotation.locomotive_class,)))
    return replace(_with_trains(problem, trains), light_runs=False)
