"""A linear program over stretches, which are generated as their prices call for them.

It asks for each duty in one stretch, and for as many locomotives out of each ring's node as into it. Its cost
is the locomotives' time, which is the fleet times the period, and `light_price` for each light minute.
"""

import copy
import math
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from rostering.stop import Stop
from rostering.turnaround.background import unless_stopped
from rostering.turnaround.labels import find_stretches, make_labels, trace
from rostering.turnaround.model import Model
from rostering.turnaround.program import Floats
from rostering.turnaround.records import HAUL, Ints
from rostering.turnaround.saddle import approach
from rostering.turnaround.stretches import stretch_graph

STEPS = 100  # towards the optimum, between two searches for stretches
IDLE_PER_DUTY = 8  # stretches kept though they are not in use
MARGIN_MIN = 5.0
UNHAULED_PERIODS = 3.0  # what leaving a train out costs
SHRINKINGS = (1.0, 0.999, 0.996)  # prizes a little too low often prove more than prizes a little too high
SLOWEST, QUICKEST, PACE_STEP = 3.0, 1000.0, 1.2
SHORT_MIN = 400.0  # what a row that is short by one is taken to be worth
SURE, UNUSED = 0.9, 0.01  # shares of a locomotive


class Columns:
    """Each is a row of the matrix: the node that it ends at, its duties backwards, the node that it leaves.

    The first ones have no duties, and wait from one node of a ring to the next.
    """

    def __init__(self, model: Model, stop: Stop) -> None:
        self.model, self.stop = model, stop
        self.graph, self.rings = stretch_graph(model)
        self.light_price, self._pace = 0.0, SLOWEST
        self.settled: list[Ints] = []  # the rows of each, from its start to its end
        duties = model.tables.duties
        nodes = sum(len(ring.rows) for ring in self.rings)
        self._labels = make_labels(self.graph)
        self._is_duty = np.arange(len(duties) + nodes) < len(duties)
        self._wanted = self._is_duty.astype(float)
        ceilings = np.where(duties["kind"] == HAUL, UNHAULED_PERIODS * model.period, 0)
        self._ceilings = np.concatenate([ceilings, np.full(nodes, np.inf)])
        self._prizes = np.concatenate([np.minimum(1.5 * duties["minutes"], ceilings), np.zeros(nodes)])
        self._hashes = np.random.default_rng(0).integers(1, 2**40, len(self._wanted)).astype(float)
        self._matrix = csr_array((0, len(self._wanted)))
        self._shares, self._span, self._light = np.zeros((3, 0))
        for ring in self.rings:
            waits = np.diff(ring.minutes, append=ring.minutes[0] + model.period)
            rows = np.column_stack([np.roll(ring.rows, -1), ring.rows]).ravel()
            self._add(rows, np.full(len(waits), 2), waits, np.zeros_like(waits))
        self._waits = len(self._shares)

    def copy(self) -> "Columns":
        twin = copy.copy(self)
        twin._wanted, twin.settled = self._wanted.copy(), self.settled.copy()
        return twin

    @property
    def value(self) -> float:
        """The cost, as the prizes have it."""
        return float(self._wanted @ self._prizes)

    @property
    def hauls_all(self) -> bool:
        return not ((self._prizes >= self._ceilings) & (self._ceilings > 0)).any()

    def improve(self) -> float:
        """One round. Returns how far the program still is from its optimum, roughly, in minutes."""
        saving = self._generate(self._prizes, MARGIN_MIN)[0]
        costs = self._span + self.light_price * self._light
        program = self._matrix, costs, self._wanted, self._ceilings
        if moved := unless_stopped(
            partial(approach, *program, self._shares, self._prizes, STEPS, self._pace), self.stop
        ):
            self._shares, self._prizes = moved
            reduced = np.where(self._shares > 0, -np.inf, costs - self._matrix @ self._prizes)
            room = np.count_nonzero(self._shares) + IDLE_PER_DUTY * int(self._wanted[self._is_duty].sum())
            if room < len(reduced):
                self._keep(reduced <= np.partition(reduced, room)[room])
        short = np.abs(self._wanted - self._shares @ self._matrix)[self._prizes < self._ceilings].sum()
        # Slow prizes find better stretches; quick ones get the duties covered.
        self._pace *= PACE_STEP if saving < SHORT_MIN * short else 1 / PACE_STEP
        self._pace = min(max(self._pace, SLOWEST), QUICKEST)
        return saving + SHORT_MIN * short

    def least_cost(self) -> float:
        """Proven for every plan that hauls all the trains, however rough the prizes are.

        A plan costs the sum of the prizes and of its stretches' costs net of them, and no two of its
        stretches end with the same job.
        """
        least = -math.inf
        for shrinking in SHRINKINGS:
            saving, is_exact = self._generate(shrinking * self._prizes, 0.0)
            if not is_exact:
                break
            least = max(least, shrinking * self.value - saving)
        return least

    def settle(self, part: float, random: np.random.Generator) -> bool:
        """Take this part of the stretches for good, the surest first. False if there are none to take."""
        shares, first = self._shares[self._waits :], self._matrix.indptr[self._waits :]
        before = len(self.settled)
        enough = before + part * max(shares.sum(), 1)
        used = np.flatnonzero(shares > UNUSED)
        for column in used[np.argsort(-shares[used] * random.uniform(0.9, 1, len(used)))].tolist():
            if len(self.settled) >= enough and shares[column] < SURE:
                break
            rows = self._matrix.indices[first[column] : first[column + 1]]
            if self._wanted[rows[1:-1]].all() and len(set(rows[1:-1].tolist())) == len(rows) - 2:
                self._wanted[rows[:-1]] -= 1
                self._wanted[rows[-1]] += 1
                self.settled.append(rows[::-1].copy())
        self._keep(self._matrix @ self._is_closed.astype(float) == 0)
        return len(self.settled) > before

    @property
    def _is_closed(self) -> NDArray[np.bool_]:
        return self._is_duty & (self._wanted == 0)

    def _generate(self, prizes: Floats, margin_min: float) -> tuple[float, bool]:
        """Adds the stretches that cost less than their prizes. Returns by how much, and whether exact."""
        prizes = np.where(self._is_closed, -np.inf, prizes)
        for ring in self.rings:  # waiting in a ring must never pay
            minutes = np.concatenate([ring.minutes - self.model.period, ring.minutes])
            lowest = np.minimum.accumulate(np.tile(prizes[ring.rows], 2) - minutes) + minutes
            prizes[ring.rows] = lowest[len(ring.rows) :]
        search = partial(find_stretches, self.graph, self._labels, prizes, self.light_price, margin_min)
        is_complete = unless_stopped(search, self.stop)
        if is_complete is None:
            return math.inf, False
        found = self._labels.best[self._labels.best["cost"] < 0]
        self._add(*trace(self.graph, self._labels, found), found["span"], found["light"])
        return -float(found["cost"].sum()), is_complete

    def _add(self, rows: Ints, sizes: Ints, span: Ints, light: Ints) -> None:
        first, signs = np.concatenate([[0], sizes.cumsum()]), np.ones(len(rows))
        signs[first[1:] - 1] = -1
        added = csr_array((signs, rows, first), shape=(len(sizes), len(self._wanted)))
        new = np.flatnonzero(~np.isin(added @ self._hashes + span, self._matrix @ self._hashes + self._span))
        self._matrix = vstack([self._matrix, added[new]], format="csr")
        self._shares = np.concatenate([self._shares, np.zeros(len(new))])
        self._span, self._light = np.append(self._span, span[new]), np.append(self._light, light[new])

    def _keep(self, kept: NDArray[np.bool_]) -> None:
        kept[: self._waits] = True
        self._matrix = self._matrix[np.flatnonzero(kept)]
        self._shares, self._span, self._light = self._shares[kept], self._span[kept], self._light[kept]
