"""Mends the servicing of a large weekly plan by cutting it at one moment after another.

At a cut, the work that each locomotive has done is matched afresh with the work that lies ahead of each.
An assignment changes hundreds of links at once, where annealing changes four. Its costs are exact while
no stretch between servicings meets the cut twice, so it does not suit a daily plan. Berths are left out.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from rostering.stop import Stop
from rostering.turnaround.linking import Linking
from rostering.turnaround.queues import free_duties
from rostering.turnaround.records import NEVER, NO_LIMIT, PLAIN, SKIPPED, Ints

Floats = NDArray[np.float64]

CUTS_PER_LINK = 2  # in one sweep
DOUBLINGS = 7  # a stretch between servicings is followed for 2 ** this many duties
MAX_MATCHED = 400  # links in one assignment

PATIENCE = 3  # sweeps with no progress, while there are overruns
OVERRUNS_PER_LOCOMOTIVE, FASTEST_GROWTH = 10, 0.03  # how the fleet grows from sweep to sweep
LEAST_GAIN = 0.001  # of the light minutes, for a sweep to count as progress
ANY_OVERRUN = 0.1  # on top of its size, as a share of the interval

# In light minutes.
RISING, DEAR = (1e3, 3e3, 1e4, 3e4), 1e5  # prices of an overrun by a whole interval
WEAR_PRICE = 30.0  # of a whole interval, squared: it takes free servicings, and evens the stretches out
NOISE = 3.0
CHEAPEST_LOCOMOTIVE, PROHIBITIVE = 1e3, 1e9


def rematched(start: Linking, stop: Stop, seed: int) -> Iterator[Linking]:
    """Plans that get better: with as few overruns as its fleet allows, with none, with less light running.

    Ends early where more locomotives do not cure the overruns.
    """
    plan, fleet = _Rematching(start, seed), start.score.fleet
    for price in RISING:
        if plan.overruns:
            plan.sweep(price, fleet, stop)
    yield plan.linking()
    least, idle = (plan.overruns, plan.light_min), 0
    while idle < (PATIENCE if least[0] else 1) and not stop.is_due():
        growth = min(plan.overruns / OVERRUNS_PER_LOCOMOTIVE, FASTEST_GROWTH * fleet)
        plan.sweep(DEAR, plan.fleet + math.ceil(growth), stop)
        reached = plan.overruns, plan.light_min
        has_gained = reached[0] < 0.9 * least[0] or (
            not reached[0] and reached[1] < (1 - LEAST_GAIN) * least[1]
        )
        idle = 0 if has_gained else idle + 1
        if reached < least:
            least = reached
            yield plan.linking()


class _Rematching:
    """Wear is time and distance since servicing, each as a share of its interval."""

    def __init__(self, start: Linking, seed: int) -> None:
        self._model, self._tables = start.model, start.tables
        self._links = start.links.copy()
        self._random = np.random.default_rng(seed % 2**63)
        self._fleet_price = 10 * CHEAPEST_LOCOMOTIVE
        duties, rules = self._tables.duties, self._tables.rules[0]
        intervals = int(rules["interval_min"]), int(rules["interval_m"])
        self._limits = [(kind, limit) for kind, limit in enumerate(intervals) if limit < NO_LIMIT]
        self._work = self._wear(duties["minutes"], duties["metres"])
        self._is_done = self._links["mode"] != SKIPPED
        self._is_free = self._is_done & free_duties(self._model)

    def linking(self) -> Linking:
        return Linking.of(self._model, self._links[["duty", "next", "pool", "mode"]].tolist())

    @property
    def fleet(self) -> int:
        return int(self._links["locomotives"].sum())

    @property
    def light_min(self) -> int:
        return int(self._links["light"].sum())

    @property
    def overruns(self) -> int:
        """The duties that end overdue for servicing."""
        links = self._links
        behind, _ = self._stretches()
        worn = behind + self._wear(links["before_min"], links["before_m"])
        return int(np.count_nonzero((worn > 1 + 1e-9).any(axis=0) & self._is_done))

    def sweep(self, overrun_price: float, fleet: int, stop: Stop) -> None:
        """Once round the period. `overrun_price` is that of a whole interval."""
        links, duties, period = self._links, self._tables.duties, self._model.period
        cuts = max(1, CUTS_PER_LINK * int(self._is_done.sum()) // max(1, self.fleet))
        for minute in (np.arange(cuts) + self._random.random()) * period / cuts:
            if stop.is_due():
                return
            is_cut = (minute - duties["departure"]) % period < duties["minutes"] + links["gap"]
            for pool in range(len(self._model.pools)):
                cut = self._random.permutation(
                    np.flatnonzero(is_cut & self._is_free & (links["pool"] == pool))
                )
                for part in np.array_split(cut, 1 + len(cut) // MAX_MATCHED):
                    if len(part) and not stop.is_due():
                        self._match(part, pool, overrun_price, fleet)

    def _wear(self, minutes: Ints, metres: Ints) -> Floats:
        return np.stack([(minutes, metres)[kind] / limit for kind, limit in self._limits])

    def _stretches(self) -> tuple[Floats, Floats]:
        """The wear at the end of each duty, and that from its start to the next servicing."""
        links = self._links
        resets, previous = links["resets"] > 0, np.argsort(links["next"])
        leaving = self._wear(np.where(resets, links["before_min"], links["gap"]), links["before_m"])
        entering = np.where(resets, self._wear(links["after_min"], links["after_m"]), leaving)
        behind = _summed(self._work + entering[:, previous], previous, resets[previous])
        return behind, _summed(self._work + leaving, links["next"], resets)

    def _match(self, cut: Ints, pool: int, overrun_price: float, fleet: int) -> None:
        links, duties, period = self._links, self._tables.duties, self._model.period
        following = links["next"][cut]
        behind, ahead = self._stretches()
        behind, ahead = behind[:, cut, None], ahead[:, None, following]
        ways = self._tables.ways[self._tables.pools[pool]["table"]]
        rows, columns = duties["destination"][cut, None], duties["origin"][None, following]
        apart = duties["departure"][None, following] - duties["arrival"][cut, None]

        def price(wear: Floats) -> Floats:
            overrun = np.maximum(wear - 1, 0) + ANY_OVERRUN * (wear > 1)
            return (overrun_price * overrun + WEAR_PRICE * np.minimum(wear, 3) ** 2).sum(axis=0)

        places = (rows * ways.shape[1] + columns) * ways.shape[2]
        plain = ways.take(places + PLAIN)
        serviced = ways.take(places + plain["handy"])
        laps = np.stack([-((apart - way["need"]) // period) for way in (plain, serviced)])
        unbroken = behind + self._wear(apart + laps[0] * period, plain["before_m"]) + ahead
        by_plain = np.where(plain["need"] < NEVER, plain["light"], np.inf) + price(unbroken)
        by_servicing = np.where(serviced["resets"], serviced["light"], np.inf)
        by_servicing += price(behind + self._wear(serviced["before_min"], serviced["before_m"]))
        by_servicing += price(ahead + self._wear(serviced["after_min"], serviced["after_m"]))
        costs = np.stack([by_plain, by_servicing]) + NOISE * self._random.random(by_plain.shape)
        chosen = self._assign(costs, laps, fleet - self.fleet + int(links["locomotives"][cut].sum()))

        modes = np.where(chosen[0], plain["handy"][chosen[1:]], PLAIN)
        way = ways[rows[:, 0], columns[0, chosen[2]], modes]
        links["next"][cut], links["mode"][cut] = following[chosen[2]], modes
        links["locomotives"][cut], links["gap"][cut] = laps[chosen], apart[chosen[1:]] + laps[chosen] * period
        for name in ("light", "resets", "before_min", "before_m", "after_min", "after_m"):
            links[name][cut] = way[name]

    def _assign(self, costs: Floats, laps: Ints, most_laps: int) -> tuple[Ints, Ints, Ints]:
        """Whether serviced, row and column. Locomotives are priced so as to use all that are allowed."""
        while True:
            priced = costs + self._fleet_price * laps
            rows, columns = linear_sum_assignment(priced.min(axis=0))
            chosen = priced[:, rows, columns].argmin(axis=0), rows, columns
            unused = most_laps - laps[chosen].sum()
            if unused >= 0 or self._fleet_price > PROHIBITIVE:
                self._fleet_price = max(self._fleet_price * (0.7 if unused > 0 else 1), CHEAPEST_LOCOMOTIVE)
                return chosen
            self._fleet_price *= 1.5


def _summed(values: Floats, pointers: Ints, is_last: NDArray[np.bool_]) -> Floats:
    """Each value with all those that its pointers lead to, up to a last one."""
    for _ in range(DOUBLINGS):
        if is_last.all():
            break
        values = values + np.where(is_last, 0, values[:, pointers])
        is_last, pointers = is_last | is_last[pointers], pointers[pointers]
    return values
