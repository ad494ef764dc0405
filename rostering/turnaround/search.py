"""Searches for a plan that keeps every rule, as near to the bound as it can.

Faults are made dearer and dearer, again and again. The fleet is held at an allowance, which grows until a
valid plan turns up. The price of light running rises while plans come out valid, and falls while they do not.
"""

from collections.abc import Callable

import numpy as np

from rostering.data.timetable import DAY_MIN
from rostering.stop import Stop
from rostering.turnaround.anneal import Prices, anneal
from rostering.turnaround.background import unless_stopped
from rostering.turnaround.linking import Linking
from rostering.turnaround.mend import mended, serviced_in_time
from rostering.turnaround.moves import make_dice
from rostering.turnaround.records import (
    ANCHOR,
    CHANGES,
    FAULTS,
    FLEET,
    LIGHT,
    NO_LIMIT,
    TIGHTNESS,
    UNHAULED,
    Ints,
    Score,
)
from rostering.turnaround.rematch import rematched

TRIES_PER_CALL = 4000
PATIENCE = 4  # coolings with no progress
FIRST_COOLINGS = 5
NEAR = 1.05  # times the bound's fleet: from there it is quicker to come down than to climb up
FEW_FAULTS = 10  # for each duty
FEW_DUTIES = 300  # with no more, a whole cooling is quick enough for the first try
MANY_DUTIES = 3000  # with more, the first coolings take too long to go without a valid plan
SHEDDING_PATIENCE = 100  # rounds

# In units of the temperature.
FAULT_PRICE = 0.04
MELTING, GENTLE = np.geomspace(0.002, 0.1, 25), np.geomspace(0.03, 1, 15)  # prices of a fault, in turn
THOROUGH = np.geomspace(0.004, 0.5, 40)
TAKING_BACK, TAKING_BACK_TRAINS = np.geomspace(0.02, 3, 40), np.geomspace(100, 5, PATIENCE)
PROHIBITIVE = 1e7
DEAREST_LIGHT, GENTLE_LIGHT, CHEAPEST_LIGHT = 0.1, 0.015, 0.001
DEAREST_TRAIN, CHEAPEST_TRAIN = 2000.0, 1.0

UNBEATABLE = np.zeros(0, dtype=np.int64)


class Search:
    """`best` is the best valid plan so far. Until there is one, `nearest` is the likeliest to be mended."""

    def __init__(self, start: Linking, bound: Score, stop: Stop, seed: int) -> None:
        self.bound = bound
        self.stop = stop
        self.best: Linking | None = None
        self.nearest = start
        self._cooled = start.copy()
        self.is_compiled = False
        self._seed = seed
        self._dice = make_dice(start.tables, seed)
        duties = int(np.count_nonzero(start.tables.duties["kind"] != ANCHOR))
        self._round_tries = min(max(100 * duties, min(5000, 15 * duties**2)), 200_000)
        self._rounds = 0
        self.offer(start)

    @property
    def is_over(self) -> bool:
        return (self.best is not None and self.best.score <= self.bound) or self.stop.is_due()

    @property
    def is_near_bound(self) -> bool:
        return self.best is not None and self.best.score[:2] <= (0, NEAR * self.bound.fleet)

    @property
    def _leaves_trains(self) -> bool:
        return self.best is None or self.best.score.unhauled > self.bound.unhauled

    def offer(self, linking: Linking) -> None:
        if not linking.faults and linking.score < tuple(self._record().tolist()):
            self.best = linking.copy()

    def offer_serviced(self, linking: Linking) -> None:
        """The plan with the servicings that it lacks: far from the best, but there at once."""
        if linking.faults and not (self.best and self.best.score <= linking.score):
            self.offer(serviced_in_time(linking))

    def first_try(self, start: Linking) -> bool:
        """A quick one. Whether it came so near to the bound that annealing alone may well reach it."""
        if not self._can_run(start):
            return False
        linking = self.nearest = start.copy()
        is_large = len(linking.links) > MANY_DUTIES
        light, schedule = (GENTLE_LIGHT, MELTING[::2]) if is_large else (DEAREST_LIGHT, MELTING[::3])
        if len(linking.links) <= FEW_DUTIES:
            schedule = MELTING
        self._cool(linking, _prices(light), self.bound.fleet, schedule)
        if is_large:
            self._rematch(linking)
        self.offer_serviced(self.nearest)
        if self.best is None and is_large and not start.tables.berths.any():
            self.offer(mended(self.nearest))  # at this size, sooner and better than by annealing
        if is_large:
            self.buy_validity(self.nearest.copy())
        self._cooled = linking
        return linking.faults < FEW_FAULTS * len(linking.links)

    def try_bound(self, start: Linking) -> None:
        """Seek a plan with the bound's fleet; failing that, any valid one, so that there is one to return."""
        self._settle(self._cooled, self.bound.fleet, FIRST_COOLINGS)
        self.buy_validity(self._cooled)
        self._restart(start)

    def _restart(self, start: Linking) -> None:
        """Where only the light minutes are above the bound. A light run once added is hard to be rid of."""
        idle = 0
        while idle < PATIENCE and self.best and self.best.score[:2] == self.bound[:2] and not self.is_over:
            before, linking = self.best, start.copy()
            self._cool(linking, _prices(DEAREST_LIGHT / 2), self.bound.fleet, THOROUGH)
            self._rematch(linking)
            idle = 0 if self.best is not before else idle + 1

    def _rematch(self, start: Linking) -> None:
        is_large_weekly = len(start.links) > MANY_DUTIES and start.model.period > DAY_MIN
        if is_large_weekly and start.model.problem.servicing and start.faults and not self.is_over:
            for plan in rematched(start, self.stop, self._seed):
                self.nearest = plan
                self.offer(plan)
                self._report()

    def buy_validity(self, linking: Linking) -> None:
        """Any valid plan, so that there is one to return."""
        self._cheapen(linking, lambda: self.best is not None)

    def _cheapen(self, linking: Linking, is_enough: Callable[[], bool]) -> None:
        """Make locomotives, and then trains, ever cheaper."""
        prices = _prices(GENTLE_LIGHT)
        for price in np.geomspace(200, 0.1, 40):
            if is_enough() or self.is_over:
                return
            prices[FLEET], prices[UNHAULED] = price, 20 * price
            prices[FAULTS] *= 1.1
            self._round(linking, prices, 0)

    def haul_more(self) -> None:
        """Where the berths leave trains unhauled. Each locomotive needs a berth, so the fleet starts low."""
        linking, idle = self._cooled, 0
        while idle < PATIENCE and self._leaves_trains and self._can_run(linking):
            before = self.best
            self._cool(linking, _prices(GENTLE_LIGHT), self.bound.fleet, MELTING)
            self._buy_anew(linking.copy())
            self._take_back(TAKING_BACK_TRAINS[idle])
            idle = 0 if self.best is not before else idle + 1
        if self._leaves_trains and self._can_run(linking):
            self._shed(linking.copy())

    def _buy_anew(self, linking: Linking) -> None:
        self._cheapen(linking, lambda: not linking.faults)

    def _take_back(self, train_price: float) -> None:
        """The best plan takes its unhauled trains back while faults are cheap, and keeps what it can."""
        if self.best and self._leaves_trains:
            prices = _prices(CHEAPEST_LIGHT)
            prices[FLEET], prices[UNHAULED] = train_price / 20, train_price
            self._cool(self.best.copy(), prices, 0, TAKING_BACK)

    def touch_up(self, plan: Linking) -> None:
        """Offer a plan that is valid or nearly so, and what gentle changes make of it."""
        self.offer(plan)
        if self._can_run(plan):
            self._cool(plan.copy(), _prices(GENTLE_LIGHT), max(plan.score.fleet, self.bound.fleet), GENTLE)

    def climb(self, start: Linking) -> None:
        """From a plan with too few locomotives to be valid, up to the least fleet at which one is found."""
        if not self._can_run(start):
            return
        failed, too_few = start.copy(), max(self.bound.fleet, start.score.fleet) - 1
        hauls_all = not self._leaves_trains
        enough = self.best.score.fleet if self.best and hauls_all else 2 * too_few + 10
        step = max(1, (enough - too_few) // 8) if hauls_all else 1
        while too_few + 1 < enough and not self.is_over:
            fleet = min(too_few + step, (too_few + enough) // 2)
            linking = failed.copy()
            if self._cool(linking, _prices(GENTLE_LIGHT), fleet, GENTLE) == 0 or self._settle(
                linking.copy(), fleet
            ):
                enough = fleet
            elif not hauls_all and linking.score.fleet <= too_few:
                break  # there are no more locomotives to be had
            else:
                failed, too_few, step = linking, fleet, step + step // 2 + (fleet > self.bound.fleet)
        if self._leaves_trains:
            self._shed(failed)

    def descend(self) -> None:
        """From the best plan: one locomotive fewer at a time, then less light running."""
        while self.best and self.best.score[:2] > self.bound[:2] and self._can_run(self.best):
            before, fleet = self.best.score, self.best.score.fleet - 1
            self._cool(self.best.copy(), _prices(GENTLE_LIGHT), fleet, GENTLE)
            if self.best.score[:2] == before[:2]:
                self._settle(self.best.copy(), fleet, FIRST_COOLINGS)
            if self.best.score[:2] == before[:2]:
                break
        self._cut_light_running()

    def _cut_light_running(self) -> None:
        """From the best plan: gently first, then by melting it, for as long as either helps."""
        before = None
        while self.best is not None and self.best is not before and not self.is_over:
            before, fleet = self.best, self.best.score.fleet
            for light in (DEAREST_LIGHT, GENTLE_LIGHT):
                self._cool(self.best.copy(), _prices(light), fleet, GENTLE)
            if self.best is before:
                linking = self.best.copy()
                for light in (GENTLE_LIGHT, GENTLE_LIGHT / 3):
                    self._cool(linking, _prices(light), fleet, np.concatenate([MELTING, GENTLE[5:]]))

    def polished(self, plan: Linking) -> Linking:
        """Among plans as good as this one: the fewest changed links, then slack on the tightest ones."""
        linking, best = plan.copy(), plan
        prices = np.zeros(FAULTS + 1)
        prices[[UNHAULED, FLEET, LIGHT, CHANGES, FAULTS]] = 1e12, 1e9, 1e5, 1e3, 1e13
        for temperature in np.geomspace(5000, 10, 20):
            prices[TIGHTNESS] = 1 / temperature
            for done in range(0, self._round_tries, TRIES_PER_CALL):
                if self.stop.is_due():
                    return best
                tries = min(TRIES_PER_CALL, self._round_tries - done)
                anneal(linking.tables, linking.ledger, self._dice, prices, 0, UNBEATABLE, tries)
            if not linking.faults and linking.ledger.totals.tolist() < best.ledger.totals.tolist():
                best = linking.copy()
        return best

    def _can_run(self, linking: Linking) -> bool:
        if not self.is_over and not self.is_compiled:
            arguments = linking.tables, linking.ledger, self._dice, _prices(0), 0, UNBEATABLE, 0
            self.is_compiled = unless_stopped(lambda: anneal(*arguments), self.stop) is not None
        return not self.is_over

    def _record(self) -> Ints:
        return np.array(self.best.score if self.best else [NO_LIMIT], dtype=np.int64)

    def _round(self, linking: Linking, prices: Prices, free_fleet: int) -> bool:
        """Whether the best plan was beaten."""
        before, tries = self.best, self._round_tries
        while tries > 0 and not self.is_over:
            batch = min(tries, TRIES_PER_CALL)
            left = anneal(
                linking.tables, linking.ledger, self._dice, prices, free_fleet, self._record(), batch
            )
            tries -= batch - left
            self.offer(linking)
        self._report()
        return self.best is not before

    def _report(self) -> None:
        self._rounds += 1
        score = self.best.score if self.best else None
        found = {"fleet": score.fleet, "light_min": score.light_min} if score else {}
        self.stop.report(
            "turnaround", self._rounds / (self._rounds + 300), fleet_bound=self.bound.fleet, **found
        )

    def _cool(self, linking: Linking, prices: Prices, free_fleet: int, schedule: Prices) -> int:
        """From cheap faults to dear ones. Returns the fewest that a round ended with."""
        least = NO_LIMIT
        for prices[FAULTS] in schedule:
            if self.is_over:
                break
            self._round(linking, prices, free_fleet)
            least = min(least, linking.faults)
        return least

    def _settle(self, linking: Linking, fleet: int, coolings: int = NO_LIMIT) -> bool:
        """Whether a valid plan is known within `fleet`. Goes on for as long as it makes progress."""
        light, least_faults, idle = DEAREST_LIGHT, NO_LIMIT, 0
        while idle < PATIENCE and coolings and not self.is_over:
            coolings -= 1
            before, faults = self.best, self._cool(linking, _prices(light), fleet, MELTING)
            light = float(np.clip(light * (0.3 if faults else 2), CHEAPEST_LIGHT, DEAREST_LIGHT))
            idle = 0 if self.best is not before or faults < 0.7 * least_faults else idle + 1
            least_faults = min(least_faults, faults)
        return self.best is not None and self.best.score[:2] <= (linking.score.unhauled, fleet)

    def _shed(self, linking: Linking) -> None:
        """Leave trains unhauled until the plan is valid, and take them back while it is."""
        prices = _prices(CHEAPEST_LIGHT)
        prices[FLEET] = CHEAPEST_TRAIN / 2
        idle = 0
        while idle < SHEDDING_PATIENCE and not self.is_over:
            idle = 0 if self._round(linking, prices, 0) else idle + 1
            train = prices[UNHAULED] * (0.8 if linking.faults else 1.15)
            prices[UNHAULED] = np.clip(train, CHEAPEST_TRAIN, DEAREST_TRAIN)


def _prices(light: float) -> Prices:
    prices = np.zeros(FAULTS + 1)
    prices[[UNHAULED, FLEET, FAULTS]] = DEAREST_TRAIN, PROHIBITIVE, FAULT_PRICE
    prices[[LIGHT, CHANGES]] = light, 20 * light
    return prices
