"""A network as an integer program, for what a plain flow cannot say.

That is: a duty open to several arcs, a cap on a series, and the locomotives of one train going together.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, linprog, milp
from scipy.sparse import coo_array, csr_array, vstack

from rostering.stop import Stop
from rostering.turnaround.background import unless_stopped
from rostering.turnaround.model import Model
from rostering.turnaround.network import Network
from rostering.turnaround.records import HAUL, NO_LIMIT, NONE, REPAIR

Floats = NDArray[np.float64]

BRANCHING_NODES = 200  # a limit of work, not of time, so that the result can be repeated
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Solution:
    values: Floats
    bound: float  # on the objective


class Program:
    """A column for each arc, then one for each run of a train that is 1 if the run is left unhauled."""

    def __init__(self, model: Model, network: Network) -> None:
        tables, arcs = model.tables, network.arcs
        self.arc_count, runs = len(arcs), len(tables.run_sizes)
        self.size = self.arc_count + runs
        every, working = np.arange(self.arc_count), np.flatnonzero(arcs["duty"] != NONE)
        of_trains = np.flatnonzero(tables.duties["run"] != NONE)

        balance = self._rows(network.node_count, arcs["tail"], every) - self._rows(
            network.node_count, arcs["head"], every
        )
        cover = self._rows(len(tables.duties), arcs["duty"][working], working)
        cover += self._rows(len(tables.duties), of_trains, self.arc_count + tables.duties["run"][of_trains])
        required = np.isin(tables.duties["kind"], (HAUL, REPAIR))
        fleets = self._rows(
            len(tables.caps), tables.pools["series"][arcs["pool"]], every, arcs["locomotives"]
        )
        capped = tables.caps < NO_LIMIT

        self.equal = vstack([balance, cover[required]], format="csr")
        self.equal_to = np.concatenate([np.zeros(network.node_count), np.ones(required.sum())])
        self.within = vstack([cover[~required], fleets[capped]], format="csr")
        self.within_limit = np.concatenate([np.ones((~required).sum()), tables.caps[capped]])
        self.upper = np.concatenate([np.where(arcs["duty"] == NONE, len(tables.duties), 1), np.ones(runs)])
        # With these whole, the rest is a plain flow, which comes out whole by itself.
        self.is_whole = np.concatenate([(arcs["duty"] != NONE) | (arcs["locomotives"] != 0), np.ones(runs)])

        self.unhauled = np.concatenate([np.zeros(self.arc_count), np.ones(runs)])
        self.fleet, self.light, self.changes = (
            np.concatenate([arcs[name], np.zeros(runs)]) for name in ("locomotives", "light", "changes")
        )

    def _rows(
        self, count: int, rows: np.ndarray, columns: np.ndarray, values: np.ndarray | None = None
    ) -> csr_array:
        data = np.ones(len(rows)) if values is None else values.astype(float)
        return coo_array((data, (rows, columns)), shape=(count, self.size)).tocsr()

    def limit(self, weights: Floats, most: float) -> None:
        self.within = vstack([self.within, csr_array(weights[None, :])], format="csr")
        self.within_limit = np.append(self.within_limit, most)

    def require(self, equations: list[tuple[dict[int, float], float]]) -> None:
        """Each is the weights by column, and what their sum must be."""
        cells = [(row, *cell) for row, (weights, _) in enumerate(equations) for cell in weights.items()]
        rows, columns, values = np.array(cells).reshape(-1, 3).T
        added = self._rows(len(equations), rows.astype(int), columns.astype(int), values)
        self.equal = vstack([self.equal, added], format="csr")
        self.equal_to = np.append(self.equal_to, [total for _, total in equations])

    def minimise(self, objective: Floats, stop: Stop, whole: bool) -> Solution | None:
        """In `whole` numbers or in fractions. None if stopped with nothing; no values if there are none."""
        if stop.is_due():
            return None
        options = {"time_limit": min(stop.remaining_s, 1e6)}
        solve = self._branch if whole else self._relax
        result = unless_stopped(lambda: solve(objective, options), stop, linger=True)
        if result is not None and result.status == 2:
            return Solution(np.zeros(0), math.inf)
        if result is None or result.x is None or (not whole and result.status != 0):
            return None
        return Solution(result.x, result.mip_dual_bound if whole else result.fun)

    def _relax(self, objective: Floats, options: dict[str, float]) -> OptimizeResult:
        bounds = np.column_stack([np.zeros(self.size), self.upper])
        arguments = self.within, self.within_limit, self.equal, self.equal_to, bounds
        return linprog(objective, *arguments, method="highs-ipm", options=options)

    def _branch(self, objective: Floats, options: dict[str, float]) -> OptimizeResult:
        rows = [LinearConstraint(self.equal, self.equal_to, self.equal_to)]
        if len(self.within_limit):
            rows.append(LinearConstraint(self.within, -np.inf, self.within_limit))
        options = {**options, "node_limit": BRANCHING_NODES, "mip_rel_gap": 0}
        return milp(
            objective,
            constraints=rows,
            integrality=self.is_whole,
            bounds=Bounds(0, self.upper),
            options=options,
        )


def whole_bound(solution: Solution) -> int:
    return math.ceil(solution.bound - TOLERANCE * max(1, abs(solution.bound) / 100))
