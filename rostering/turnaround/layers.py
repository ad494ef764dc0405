"""The time-space network in layers, one for each time and distance since servicing.

Both are rounded to a grid. Rounded down, every valid plan is a flow in it, so its optimum is a lower bound.
Rounded up, every flow in it keeps the servicing intervals. Berths, pins and forbids are left out.
"""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from rostering.stop import Stop
from rostering.turnaround.linking import NATURAL, Linking
from rostering.turnaround.model import Model
from rostering.turnaround.network import ARC, Network, without_dead_ends
from rostering.turnaround.records import ANCHOR, NEVER, NO_LIMIT, NONE, PLAIN, SKIPPED

# Minutes, each of which divides a day, and steps to the distance allowed between servicings.
GRIDS = ((480, 8), (360, 12), (240, 16), (180, 24), (120, 32), (60, 64), (30, 128), (10, 256), (1, NO_LIMIT))
MAX_ARCS, MAX_FINER_ARCS = 90_000, 30_000


def hopeful_network(model: Model, stop: Stop) -> Network | None:
    """Rounded down. None if even the coarsest grid is too large."""
    return _finest(model, False, stop)


def cautious_network(model: Model, guides: list[Linking], stop: Stop) -> Network | None:
    """Rounded up, with only those light runs that the `guides` make somewhere, which allows a finer grid."""
    tables = model.tables
    used = np.zeros(tables.ways.shape, dtype=bool)
    for links in (guide.links[guide.links["mode"] != SKIPPED] for guide in guides):
        rows, columns = tables.duties["destination"][links["duty"]], tables.duties["origin"][links["next"]]
        used[:, rows, columns, links["mode"]] = True
    ways = tables.ways.copy()
    ways["need"][(ways["light"] > 0) & ~used] = NEVER
    return _finest(replace(model, tables=tables._replace(ways=ways)), True, stop)


def _finest(model: Model, round_up: bool, stop: Stop) -> Network | None:
    finest = None
    for grid in GRIDS:
        network = _Layers(model, *grid, round_up).build(MAX_FINER_ARCS if finest else MAX_ARCS, stop)
        if network is None:
            break
        finest = network
    return finest


class _Layers:
    """Nodes are made as they are reached. Each is a method that adds its arcs, with its arguments."""

    def __init__(self, model: Model, step_min: int, distance_steps: int, round_up: bool) -> None:
        self.round_up = round_up
        self.tables, self.period = model.tables, model.period
        self.interval_min, self.interval_m = model.tables.rules[["interval_min", "interval_m"]][0].tolist()
        self.step_min, self.step_m = step_min, max(1, self.interval_m // distance_steps)
        self.duties = self.tables.duties[["kind", "destination", "arrival", "minutes", "metres"]].tolist()
        self.leaving: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        for duty, pool in np.argwhere(self.tables.allowed).tolist():
            column, minute = self.tables.duties[["origin", "departure"]][duty].tolist()
            self.leaving[pool, column, minute].append(duty)
        self.lines: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for pool, column, minute in sorted(self.leaving):
            self.lines[pool].setdefault(column, []).append(minute)
        self.nodes: dict[tuple[Any, ...], int] = {}
        self.pending: list[tuple[Any, ...]] = []
        self.arcs: list[tuple[int, ...]] = []
        self.tail = self.pool = 0

    def build(self, max_arcs: int, stop: Stop) -> Network | None:
        for duty, pool in np.argwhere(self.tables.allowed).tolist():
            self.pool = pool
            for mode in range(self.tables.ways.shape[3]):
                self._node(self._leave_fresh, duty, mode)
        while self.pending:
            if len(self.arcs) > max_arcs or (len(self.pending) % 64 == 0 and stop.is_due()):
                return None
            key = self.pending.pop()
            self.tail, self.pool = self.nodes[key], key[0]
            key[1](*key[2:])
        return without_dead_ends(Network(len(self.nodes), np.array(self.arcs, dtype=ARC)))

    def _node(self, *state: Any) -> int:
        key = (self.pool, *state)
        if key not in self.nodes:
            self.nodes[key] = len(self.nodes)
            self.pending.append(key)
        return self.nodes[key]

    def _arc(
        self, head: int, locomotives: int = 0, light: int = 0, duty: int = NONE, mode: int = NATURAL
    ) -> None:
        self.arcs.append((self.tail, head, locomotives, light, 0, duty, self.pool, mode))

    def _ways(self, duty: int) -> np.ndarray:
        return self.tables.ways[self.tables.pools[self.pool]["table"], self.duties[duty][1]]

    def _first_departure(self, column: int, ready: int) -> tuple[int, int] | None:
        """Its minute, and the periods that pass before it."""
        minutes = self.lines[self.pool][column]
        laps, ready = divmod(ready, self.period) if self.period else (0, ready)
        position = bisect_left(minutes, ready)
        if position < len(minutes):
            return minutes[position], laps
        return (minutes[0], laps + 1) if self.period else None

    def _stand(self, column: int, minute: int, age: int, metres: int, **arc: int) -> None:
        if age <= self.interval_min and metres <= self.interval_m:
            age = 0 if self.interval_min == NO_LIMIT else age
            metres = 0 if self.interval_m == NO_LIMIT else metres
            metres += -metres % self.step_m if self.round_up else -(metres % self.step_m)
            self._arc(self._node(self._depart, column, minute, age, metres), **arc)

    def _depart(self, column: int, minute: int, age: int, metres: int) -> None:
        for duty in self.leaving[self.pool, column, minute]:
            kind, _, _, minutes, distance = self.duties[duty]
            if age + minutes <= self.interval_min and metres + distance <= self.interval_m:
                arrived = self._node(self._arrive, duty, age + minutes, metres + distance)
                self._arc(arrived, locomotives=int(kind == ANCHOR), duty=duty)
        if later := self._first_departure(column, minute + 1):
            waited = later[0] + later[1] * self.period - minute
            self._stand(column, later[0], age + waited, metres, locomotives=later[1])

    def _arrive(self, duty: int, age: int, metres: int) -> None:
        ways, arrival = self._ways(duty), self.duties[duty][2]
        for column in self.lines[self.pool]:
            need, light, resets, before_min, before_m, *_ = ways[column, PLAIN].tolist()
            if need >= NEVER or not (first := self._first_departure(column, arrival + need)):
                continue
            if not resets:
                gap = first[0] + first[1] * self.period - arrival
                self._stand(column, first[0], age + gap, metres + before_m, locomotives=first[1], light=light)
            elif age + before_min <= self.interval_min and metres + before_m <= self.interval_m:
                self._arc(self._node(self._wait_fresh, column, first[0], 0, 0), light=light)
        for mode in range(1, ways.shape[1]):
            need, _, _, before_min, before_m, *_ = ways[ways["need"][:, mode].argmin(), mode].tolist()
            if (
                need < NEVER
                and age + before_min <= self.interval_min
                and metres + before_m <= self.interval_m
            ):
                self._arc(self._node(self._leave_fresh, duty, mode), mode=mode)

    def _leave_fresh(self, duty: int, mode: int) -> None:
        """From a servicing that follows `duty`, to every station."""
        for column in self.lines[self.pool]:
            need, light, resets, _, _, after_min, after_m, *_ = self._ways(duty)[column, mode].tolist()
            if (
                resets
                and need < NEVER
                and (first := self._first_departure(column, self.duties[duty][2] + need))
            ):
                self._arc(self._node(self._wait_fresh, column, first[0], after_min, after_m), first[1], light)

    def _wait_fresh(self, column: int, minute: int, after_min: int, after_m: int) -> None:
        """The locomotive is still in servicing, so waiting does not age it."""
        left = minute - after_min
        rounding = left % self.step_min if self.round_up else -(-left % self.step_min)
        self._stand(column, minute, after_min + (rounding if minute < NEVER else 0), after_m)
        if later := self._first_departure(column, minute + 1):
            self._arc(self._node(self._wait_fresh, column, later[0], after_min, after_m), later[1])
