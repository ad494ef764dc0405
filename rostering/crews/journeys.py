"""Makes a chain of legs into a trip from a base and back, with rides where needed, and prices it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rostering.crews.legs import bases_of, repeats
from rostering.crews.month import is_qualified
from rostering.crews.sheet import Duty, measure_duty, night_days, rest_owed_min, rest_points
from rostering.data.crews import Crew, CrewProblem, LabourRules
from rostering.data.roster import TripLeg
from rostering.data.timetable import DAY_MIN

Chain = tuple[TripLeg, ...]

MAX_WAIT_MIN = 4 * DAY_MIN
MAX_WAYS = 6  # ways of riding out, or home, that are tried for one chain
# Prices rank trips by the time that they take from crews, then by work, then by over-rest.
TIME_PRICE, WORK_PRICE, RIDE_PRICE = 10_000, 100, 1_000
UNDRIVEN_PRICE = 100_000 * TIME_PRICE
SAME_CREW_REWARD = UNDRIVEN_PRICE // 10


class Journey(NamedTuple):
    price: int
    legs: Chain


def time_taken_min(rules: LabourRules, duty: Duty) -> float:
    """The span and the home rest, unrounded, so that rounding decides no pairing."""
    earned = rules.home_rest_factor * duty.work_min - duty.rest_min
    return duty.work_min + duty.rest_min + max(earned, rules.min_home_rest_min)


def is_workable(rules: LabourRules, legs: Chain, duty: Duty) -> bool:
    """Whether a rested crew with nothing else to do could work the trip."""
    span_min = legs[-1].sign_off_min - legs[0].sign_on_min
    if span_min > rules.max_between_days_off_min or any(
        b - a > rules.max_work_min for a, b in duty.stretches
    ):
        return False
    limit = rules.max_nights_running
    if rules.night_rule == "trips" or span_min <= (limit - 1) * DAY_MIN:
        return True
    nights = night_days(rules, legs, duty.stretches)
    return all(later - earlier > limit for earlier, later in zip(nights, nights[limit:], strict=False))


def needs_of(legs: Chain) -> frozenset[tuple[str, str, str]]:
    """The sections and series that a crew must know."""
    return frozenset(
        (leg.origin, leg.destination, leg.locomotive_class) for leg in legs if leg.role == "drive"
    )


class Journeys:
    """`booked` legs are tied to a crew, and so to its base."""

    def __init__(
        self, problem: CrewProblem, rides: Sequence[TripLeg], booked: Mapping[TripLeg, Crew]
    ) -> None:
        self.rules, self.places = problem.rules, rest_points(problem)
        self.crews = problem.crews
        staffed = {crew.base for crew in problem.crews}
        self.bases = [base for base in bases_of(problem) if base in staffed] or bases_of(problem)
        self._is_selective = any(crew.sections or crew.classes for crew in problem.crews)
        self._leaving: dict[tuple[str, str], list[TripLeg]] = defaultdict(list)
        for ride in sorted(rides, key=lambda leg: leg.sign_on_min):
            self._leaving[ride.origin, ride.destination].append(ride)
        self._arriving = {
            arm: sorted(legs, key=lambda leg: leg.sign_off_min) for arm, legs in self._leaving.items()
        }
        self.hops = {base: self._count_hops(base) for base in self.bases}
        self._ways: dict[tuple[bool, str, str, int, int], list[Chain]] = {}
        self._shares: dict[tuple[str, frozenset[tuple[str, str, str]]], float] = {}
        self._period_min = problem.timetable.period_min
        # Between these, the same chain has the same rides to choose from in every period.
        has_pattern = bool(rides) and repeats(problem)
        self._steady = (
            (rides[0].sign_on_min + MAX_WAIT_MIN, rides[-1].sign_on_min - MAX_WAIT_MIN)
            if has_pattern
            else (0, 0)
        )
        self._prices: dict[tuple[tuple[str, str, int], ...], int | None] = {}
        self.booked = dict(booked)
        # A leg that its crew cannot reach is better driven by another crew than by none.
        self.booked = {leg: crew for leg, crew in booked.items() if self.close((leg,))}

    def is_closed(self, chain: Chain) -> bool:
        return chain[0].origin == chain[-1].destination and chain[0].origin in self.bases

    def booked_crews(self, chain: Chain) -> list[Crew]:
        return [self.booked[leg] for leg in chain if leg in self.booked] if self.booked else []

    def close(self, chain: Chain) -> Journey | None:
        """The cheapest lawful trip that holds the chain."""
        crews = self.booked_crews(chain)
        if crews and (len(set(crews)) > 1 or not all(is_qualified(crews[0], leg) for leg in chain)):
            return None
        best = None
        for base in [crews[0].base] if crews else [chain[0].origin] if self.is_closed(chain) else self.bases:
            for legs in self._completions(chain, base):
                duty = measure_duty(self.rules, self.places, legs)
                if is_workable(self.rules, legs, duty):
                    price = self._trip_price(legs, duty) + RIDE_PRICE * (len(legs) - len(chain))
                    price -= SAME_CREW_REWARD * max(0, len(crews) - 1)
                    if best is None or price < best.price:
                        best = Journey(price, legs)
        return best

    def price(self, chain: Chain) -> int | None:
        """That of `close`, found once for all the periods in which the chain recurs."""
        start = chain[0].sign_on_min
        recurs = (
            self._steady[0] < start
            and chain[-1].sign_off_min < self._steady[1]
            and not self.booked_crews(chain)
        )
        shift = start - start % self._period_min
        key = tuple((leg.number, leg.origin, leg.departure_min - shift) for leg in chain) if recurs else ()
        if not key or key not in self._prices:
            journey = self.close(chain)
            self._prices[key] = journey.price if journey else None
        return self._prices[key]

    def _trip_price(self, legs: Chain, duty: Duty) -> int:
        price = (
            TIME_PRICE * time_taken_min(self.rules, duty) + WORK_PRICE * duty.work_min + duty.over_rest_min
        )
        if self._is_selective:
            # Legs that few crews may drive are best kept together, and those that none may drive, apart.
            share = self._qualified_share(legs)
            driven = sum(leg.role == "drive" for leg in legs)
            price += TIME_PRICE * (1 - share) * duty.work_min if share else UNDRIVEN_PRICE // 2 * driven
        return round(price)

    def _qualified_share(self, legs: Chain) -> float:
        key = (legs[0].origin, needs_of(legs))
        if key not in self._shares:
            own = [crew for crew in self.crews if crew.base == legs[0].origin]
            able = sum(all(is_qualified(crew, leg) for leg in legs) for crew in own)
            self._shares[key] = able / max(1, len(own))
        return self._shares[key]

    def _completions(self, chain: Chain, base: str) -> Iterator[Chain]:
        first, last = chain[0], chain[-1]
        for out in self._rides(True, base, first.origin, first.sign_on_min, 0):
            worked_min = last.sign_off_min - last.sign_on_min
            for home in self._rides(False, base, last.destination, last.sign_off_min, worked_min):
                yield out + chain + home

    def _rides(self, is_outward: bool, base: str, station: str, minute: int, worked_min: int) -> list[Chain]:
        """Ways from the base that reach `station` by `minute`, or ways home from it after `minute`."""
        if station == base:
            return [()]
        key = (is_outward, base, station, minute, worked_min)
        if key not in self._ways:
            hops = self.hops.get(base, {})
            nearer = [other for other, count in hops.items() if count == hops.get(station, 0) - 1]
            ways = []
            for other in nearer:
                if is_outward:
                    for ride in self._last_rides(other, station, minute):
                        ways += [(*way, ride) for way in self._rides(True, base, other, ride.sign_on_min, 0)]
                else:
                    for ride in self._first_rides(station, other, minute, worked_min):
                        work = ride.sign_off_min - ride.sign_on_min
                        ways += [
                            (ride, *way) for way in self._rides(False, base, other, ride.sign_off_min, work)
                        ]
            self._ways[key] = ways[:MAX_WAYS]
        return self._ways[key]

    def _waits(self, station: str, worked_min: int) -> list[int]:
        """No rest; the rest that one leg earns; and a rest that is enough after any stretch."""
        if station not in self.places:
            return [0]
        return [rest_owed_min(self.rules, worked_min), 0, rest_owed_min(self.rules, self.rules.max_work_min)]

    def _first_rides(self, origin: str, destination: str, minute: int, worked_min: int) -> list[TripLeg]:
        rides = self._leaving.get((origin, destination), [])
        found = dict.fromkeys(
            bisect_left(rides, minute + wait, key=lambda leg: leg.sign_on_min)
            for wait in self._waits(origin, worked_min)
        )
        return [rides[i] for i in found if i < len(rides) and rides[i].sign_on_min - minute <= MAX_WAIT_MIN]

    def _last_rides(self, origin: str, destination: str, minute: int) -> list[TripLeg]:
        rides = self._arriving.get((origin, destination), [])
        latest = bisect_right(rides, minute, key=lambda leg: leg.sign_off_min) - 1
        if latest < 0:
            return []
        found = dict.fromkeys(
            bisect_right(rides, minute - wait, key=lambda leg: leg.sign_off_min) - 1
            for wait in self._waits(destination, rides[latest].sign_off_min - rides[latest].sign_on_min)
        )
        return [rides[i] for i in found if i >= 0 and minute - rides[i].sign_off_min <= MAX_WAIT_MIN]

    def _count_hops(self, base: str) -> dict[str, int]:
        hops, queue = {base: 0}, [base]
        for station in queue:
            for arm in self._leaving:
                other = arm[1] if arm[0] == station else arm[0]
                if station in arm and other not in hops:
                    hops[other] = hops[station] + 1
                    queue.append(other)
        return hops
