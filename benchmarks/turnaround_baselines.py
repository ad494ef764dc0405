"""What the turnaround solver is measured against, for cyclic problems of one series with no servicing."""

from collections import Counter

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.sparse.csgraph import shortest_path

from rostering.data.turnaround import TurnaroundProblem

LOCOMOTIVE_COST = 10**6  # light minutes


class Runs:
    """Every run of every train, as arrays."""

    def __init__(self, problem: TurnaroundProblem) -> None:
        timetable = problem.timetable
        self.period = timetable.period_min
        index = {station.code: position for position, station in enumerate(timetable.stations)}
        samples = {train.days: train for train in timetable.trains}
        days = {key: timetable.start_days(train) for key, train in samples.items()}
        runs = [
            (
                index[first.origin],
                index[last.destination],
                1440 * day + first.departure_min,
                1440 * day + last.arrival_min,
            )
            for train in timetable.trains
            for first, last in [(train.legs[0], train.legs[-1])]
            for day in days[train.days]
        ]
        self.origin, self.destination, self.departure, self.arrival = np.array(runs).T
        self.turn = np.array([station.turn_min for station in timetable.stations])
        direct = np.zeros((len(index), len(index)))
        for section in timetable.sections:
            direct[index[section.origin], index[section.destination]] = section.light_run_min
        self.light = shortest_path(direct, directed=False).astype(np.int64)

    def ready_at(self, stations: np.ndarray | int) -> np.ndarray:
        """When each run's locomotive could leave `stations`."""
        light = self.light[self.destination, stations]
        return (
            self.arrival + self.turn[self.destination] + np.where(light > 0, light + self.turn[stations], 0)
        )


def plain_flow(problem: TurnaroundProblem) -> tuple[int, int]:
    """Fleet and light minutes by OR-Tools, with a light run from every arrival to every station."""
    runs = Runs(problem)
    count = len(runs.origin)
    arcs = []
    for station in np.unique(runs.origin):
        leaving = np.flatnonzero(runs.origin == station)
        leaving = leaving[np.argsort(runs.departure[leaving])]
        wraps = np.arange(len(leaving)) == len(leaving) - 1
        arcs.append((count + leaving, count + np.roll(leaving, -1), wraps, 0 * leaving))
        laps, ready = np.divmod(runs.ready_at(station), runs.period)
        more, first = np.divmod(np.searchsorted(runs.departure[leaving], ready), len(leaving))
        arcs.append(
            (np.arange(count), count + leaving[first], laps + more, runs.light[runs.destination, station])
        )
    tail, head, locomotives, light = map(np.concatenate, zip(*arcs, strict=True))
    solver = SimpleMinCostFlow()
    cost = LOCOMOTIVE_COST * locomotives + light
    added = solver.add_arcs_with_capacity_and_unit_cost(tail, head, np.full(len(tail), count), cost)
    solver.set_nodes_supplies(np.arange(2 * count), np.repeat([1, -1], count))
    solver.solve()
    flow = solver.flows(added)
    return int(flow @ locomotives), int(flow @ light)


def first_in_first_out(problem: TurnaroundProblem) -> tuple[int, int]:
    """Fleet and light minutes when each station sends out first the locomotive that came in first.

    A station with more arrivals than departures sends the surplus light, evenly through the period, to the
    nearest stations that are short.
    """
    runs = Runs(problem)
    surplus = Counter(runs.destination.tolist())
    surplus.subtract(runs.origin.tolist())
    targets: dict[int, list[int]] = {station: [] for station in surplus}
    for source, target in sorted(
        ((a, b) for a in surplus for b in surplus), key=lambda pair: runs.light[pair]
    ):
        sent = max(0, min(surplus[source], -surplus[target]))
        targets[source] += [target] * sent
        surplus.update({source: -sent, target: sent})

    next_station = runs.destination.copy()
    random = np.random.default_rng(0)
    for source, sent_to in targets.items():
        arriving = np.flatnonzero(runs.destination == source)
        arriving = arriving[np.argsort(runs.arrival[arriving] % runs.period)]
        evenly = np.linspace(0, len(arriving), len(sent_to), endpoint=False).astype(int)
        next_station[arriving[evenly]] = random.permutation(sent_to)

    laps, ready = np.divmod(runs.ready_at(next_station), runs.period)
    fleet = int(laps.sum())
    for station in np.unique(runs.origin):
        leaving = np.sort(runs.departure[runs.origin == station])
        there = np.searchsorted(np.sort(ready[next_station == station]), leaving, side="right")
        fleet += max(0, int((np.arange(1, len(leaving) + 1) - there).max()))
    return fleet, int(runs.light[runs.destination, next_station].sum())
