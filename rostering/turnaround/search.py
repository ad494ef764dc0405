"""Searches for a plan that keeps every rule, as near to the bound as it can.

Faults have a fixed price. The fleet is held at an allowance, which grows until a valid plan turns up, and
the price of light running rises while plans are valid and falls while they are not.
"""

from dataclasses import dataclass

import numpy as np

from rostering.stop import Stop
from rostering.turnaround.anneal import anneal
from rostering.turnaround.background import unless_stopped
from rostering.turnaround.linking import Linking
from rostering.turnaround.moves import Dice, make_dice
from rostering.turnaround.records import (
    ANCHOR,
    CHANGES,
    FAULTS,
    FLEET,
    LIGHT,
    NO_LIMIT,
    TIGHTNESS,
    UNHAULED,
    Score,
)

TRIES_PER_CALL = 4000
FAULT_PRICE = 0.04
PROHIBITIVE = 1e7
DEAREST_LIGHT, CHEAPEST_LIGHT = 0.3, 0.01
DEAREST_TRAIN, CHEAPEST_TRAIN = 2000.0, 1.0
ROUNDS_PER_FLEET = 60


@dataclass
class Search:
    """`best` is the best valid plan so far. `effort` scales every round."""

    bound: Score
    stop: Stop
    dice: Dice
    best: Linking | None = None
    effort: int = 1

    @classmethod
    def start(cls, linking: Linking, bound: Score, stop: Stop, seed: int) -> "Search":
        search = cls(bound, stop, make_dice(linking.tables, seed))
        search.offer(linking)
        return search

    @property
    def is_over(self) -> bool:
        return (self.best is not None and self.best.score <= self.bound) or self.stop.is_due()

    def offer(self, linking: Linking, depth: int = CHANGES + 1) -> bool:
        """Keep a valid plan whose first `depth` totals are better."""
        if linking.faults or linking.ledger.totals[:depth].tolist() >= self._record(depth).tolist():
            return False
        self.best = linking.copy()
        return True

    def _record(self, depth: int) -> np.ndarray:
        return self.best.ledger.totals[:depth].copy() if self.best else np.full(depth, NO_LIMIT)

    def _round(self, linking: Linking, prices: np.ndarray, free_fleet: int, depth: int = LIGHT + 1) -> None:
        tables, ledger = linking.tables, linking.ledger
        duties = np.count_nonzero(tables.duties["kind"] != ANCHOR)
        tries = self.effort * int(np.clip(100 * duties, 1000, 400_000))
        while tries > 0 and not (self.is_over if depth <= LIGHT + 1 else self.stop.is_due()):
            batch = min(tries, TRIES_PER_CALL)
            tries -= batch - anneal(tables, ledger, self.dice, prices, free_fleet, self._record(depth), batch)
            self.offer(linking, depth)

    def _is_compiled(self, linking: Linking) -> bool:
        arguments = linking.tables, linking.ledger, self.dice, _prices(0, 0), 0, self._record(1), 0
        return not self.stop.is_due() and unless_stopped(lambda: anneal(*arguments), self.stop) is not None

    def climb(self, start: Linking) -> None:
        """From a plan with too few locomotives to be valid, up to the least fleet at which one is found."""
        if self.is_over or not self._is_compiled(start):
            return
        failed, too_few, step = start.copy(), self.bound.fleet - 1, 1
        enough = NO_LIMIT
        while too_few + 1 < enough and not self.is_over:
            fleet = min(too_few + step, (too_few + enough) // 2)
            linking = failed.copy()
            if self._settle(linking, fleet):
                enough = fleet
            elif linking.score.fleet < fleet - step or fleet > len(linking.links) * 8:
                break  # more locomotives are of no use, or there are none
            else:
                failed, too_few, step = linking, fleet, step + (step + 1) // 2
        if self.best is None or self.best.score.unhauled > self.bound.unhauled:
            self._shed(failed)

    def _settle(self, linking: Linking, fleet: int) -> bool:
        """Whether a valid plan was found within `fleet`. Goes on for as long as it gets better."""
        prices = _prices(DEAREST_TRAIN, DEAREST_LIGHT)
        found, least_faults, idle = False, NO_LIMIT, 0
        while idle < ROUNDS_PER_FLEET and not self.is_over:
            before = self.best
            self._round(linking, prices, fleet)
            valid = not linking.faults
            found = found or self.best is not before or valid
            prices[LIGHT] = np.clip(prices[LIGHT] * (1.3 if valid else 0.85), CHEAPEST_LIGHT, DEAREST_LIGHT)
            prices[CHANGES] = 10 * prices[LIGHT]
            idle = 0 if self.best is not before or linking.faults < 0.9 * least_faults else idle + 1
            least_faults = min(least_faults, linking.faults)
        return found

    def _shed(self, linking: Linking) -> None:
        """Leave trains unhauled until the plan is valid, and take them back while it is."""
        prices = _prices(DEAREST_TRAIN, CHEAPEST_LIGHT)
        idle = 0
        while idle < 2 * ROUNDS_PER_FLEET and not self.is_over:
            before = self.best
            self._round(linking, prices, NO_LIMIT)
            factor = 0.8 if linking.faults else 1.15
            prices[UNHAULED] = np.clip(prices[UNHAULED] * factor, CHEAPEST_TRAIN, DEAREST_TRAIN)
            idle = 0 if self.best is not before else idle + 1

    def polish(self) -> None:
        """Among plans as good as the best: the fewest changed links, then slack on the tightest ones."""
        if self.best is None or not self._is_compiled(self.best):
            return
        linking = self.best.copy()
        prices = np.zeros(FAULTS + 1)
        prices[[UNHAULED, FLEET, LIGHT, FAULTS]] = 1e12, 1e9, 1e5, 1e14
        for temperature in np.geomspace(5000, 5, 30):
            prices[CHANGES], prices[TIGHTNESS] = 1e3, 1 / temperature
            self._round(linking, prices, 0, TIGHTNESS + 1)


def _prices(train: float, light: float) -> np.ndarray:
    prices = np.zeros(FAULTS + 1)
    prices[[UNHAULED, FLEET, LIGHT, CHANGES, FAULTS]] = train, PROHIBITIVE, light, 10 * light, FAULT_PRICE
    return prices
