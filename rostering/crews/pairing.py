"""Joins legs into chains by an assignment at each crew point, from the farthest point to the bases."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from rostering.crews.journeys import MAX_WAIT_MIN, UNDRIVEN_PRICE, Chain, Journeys
from rostering.crews.month import Span
from rostering.crews.sheet import measure_duty, rest_owed_min
from rostering.data.timetable import DAY_MIN
from rostering.stop import Stop

MAX_ROUNDS = 4
LEAST_GAIN = 0.0005  # of a round, for another to follow
HURRIED_REACH = 3


@dataclass
class Pairing:
    """Legs that leave within `required` must be driven; others may be. Those before `from_min` stay."""

    journeys: Journeys
    required: Span
    from_min: float = -math.inf
    stop: Stop = field(default_factory=Stop)

    def pair(self, chains: Sequence[Chain]) -> list[Chain]:
        chains, bases = list(chains), self.journeys.bases
        arms = {(leg.origin, leg.destination) for chain in chains for leg in chain}
        stations = sorted({end for arm in arms for end in arm}, key=lambda code: (-self._depth(code), code))
        # Where each leg has a base at one end, a station's assignment depends on no other's.
        entangled = {end for arm in arms if not set(arm) & set(bases) for end in arm}
        for station in stations:
            chains = self._rejoin(chains, station, 0)
        for turn in range(MAX_ROUNDS - 1 if entangled else 0):
            before = self._total(chains)
            for station in stations:
                if station in entangled and not self.stop.is_due():
                    chains = min(chains, self._rejoin(chains, station, turn), key=self._total)
            if before - self._total(chains) <= LEAST_GAIN * abs(before):
                break
        return [chain for chain in chains if self._count_required(chain)]

    def _depth(self, station: str) -> int:
        return min((hops[station] for hops in self.journeys.hops.values() if station in hops), default=1)

    def _count_required(self, chain: Chain) -> int:
        first, last = self.required
        return sum(first <= leg.departure_min < last or leg.sign_on_min < self.from_min for leg in chain)

    def _price(self, chain: Chain) -> int:
        required = self._count_required(chain)
        price = self.journeys.price(chain) if required else None
        return required * UNDRIVEN_PRICE if price is None else price

    def _joined_price(self, head: Chain, tail: Chain) -> int | None:
        return self.journeys.price(head + tail) if len(head) + len(tail) <= self._max_legs else None

    @cached_property
    def _max_legs(self) -> int:
        """Out to the farthest point and back, and one more round on the way: then a crew goes home."""
        return (
            2 * max((self._depth(code) for hops in self.journeys.hops.values() for code in hops), default=1)
            + 2
        )

    def _total(self, chains: Sequence[Chain]) -> int:
        return sum(map(self._price, chains))

    def _rejoin(self, chains: Sequence[Chain], station: str, turn: int) -> list[Chain]:
        """Cut each chain once where it passes the station, and join the pieces anew."""
        is_base = station in self.journeys.bases
        pieces = (
            list(chains)
            if is_base
            else [part for chain in chains for part in self._cut(chain, station, turn)]
        )
        loose = [index for index, piece in enumerate(pieces) if not self.journeys.is_closed(piece)]
        heads = [index for index in loose if pieces[index][-1].destination == station]
        tails = [
            i for i in loose if pieces[i][0].origin == station and pieces[i][0].sign_on_min >= self.from_min
        ]
        if is_base:
            heads = self._visitors(pieces, heads, station)
        prices = {index: self._price(pieces[index]) for index in {*heads, *tails}}
        following = _assign(list(self._offers(pieces, heads, tails, prices)), len(pieces))
        return list(self._follow(pieces, following))

    def _cut(self, chain: Chain, station: str, turn: int) -> tuple[Chain, ...]:
        cuts = [
            index
            for index, leg in enumerate(chain)
            if index and leg.origin == station and leg.sign_on_min >= self.from_min
        ]
        if not cuts:
            return (chain,)
        cut = cuts[turn % len(cuts)]
        return chain[:cut], chain[cut:]

    def _visitors(self, pieces: Sequence[Chain], heads: Sequence[int], station: str) -> list[int]:
        """The arrivals from other bases whose crews turn round here. The rest fall to this base's crews."""
        chosen = []
        for other in self.journeys.bases:
            arrivals = [index for index in heads if pieces[index][0].origin == other]
            arrivals.sort(key=lambda index: pieces[index][0].departure_min)
            # The later of two bases takes what the earlier one has left.
            share = self._share(pieces, other, station) if other > station else 1.0
            for count, index in enumerate(arrivals):
                booked = self.journeys.booked_crews(pieces[index])
                if booked[0].base == other if booked else int((count + 1) * share) > int(count * share):
                    chosen.append(index)
        return chosen

    def _share(self, pieces: Sequence[Chain], visitor: str, host: str) -> float:
        """The visitor's part of the work between two bases, such that named crews at both get a like load."""
        staff = {base: sum(crew.base == base for crew in self.journeys.crews) for base in (visitor, host)}
        work: dict[frozenset[str], int] = defaultdict(int)
        for piece in pieces:
            ends = frozenset((piece[0].origin, piece[-1].destination)).intersection(self.journeys.bases)
            work[ends] += sum(leg.sign_off_min - leg.sign_on_min for leg in piece)
        own, hosts, shared = (work[frozenset(ends)] for ends in ([visitor], [host], [visitor, host]))
        if not shared or not staff[visitor] + staff[host]:
            return 0.5
        due = (own + hosts + shared) * staff[visitor] / (staff[visitor] + staff[host])
        return min(1.0, max(0.0, (due - own) / shared))

    def _offers(
        self, pieces: Sequence[Chain], heads: Sequence[int], tails: Sequence[int], prices: dict[int, int]
    ) -> Iterator[tuple[int, int, int]]:
        """Each head and tail that are cheaper joined than apart, with the saving."""
        queues = defaultdict(list)
        for index in sorted(tails, key=lambda index: pieces[index][0].sign_on_min):
            legs = pieces[index]
            crews = tuple(crew.code for crew in self.journeys.booked_crews(legs))
            queues[legs[0].destination, legs[-1].destination, legs[0].locomotive_class, crews].append(index)
        for queue in queues.values():
            calls = [pieces[index][0].sign_on_min for index in queue]
            daily = len(calls) / (1 + (calls[-1] - calls[0]) / DAY_MIN)
            for head in heads:
                reach = HURRIED_REACH if self.stop.is_due() else round(4 + 1.5 * math.sqrt(daily))
                for tail in (queue[place] for place in self._in_reach(pieces[head], calls, reach)):
                    apart = prices[head] + prices[tail]
                    joined = self._joined_price(pieces[head], pieces[tail]) if apart else None
                    if joined is not None and joined < apart:
                        yield head, tail, apart - joined

    def _in_reach(self, head: Chain, calls: Sequence[int], reach: int) -> list[int]:
        """The first departures that the crew could take without a rest, and the first after one."""
        rules = self.journeys.rules
        start, end = measure_duty(rules, self.journeys.places, head).stretches[-1]
        first, last = bisect_left(calls, end), bisect_left(calls, end + MAX_WAIT_MIN)
        can_rest = head[-1].destination in self.journeys.places
        rested = bisect_left(calls, end + rest_owed_min(rules, end - start)) if can_rest else last
        tired = bisect_left(calls, start + rules.max_work_min)
        return [*range(first, min(rested, tired, first + reach)), *range(rested, min(last, rested + reach))]

    def _follow(self, pieces: Sequence[Chain], following: dict[int, int]) -> Iterator[Chain]:
        """A piece may be both a tail and a head. Joins were priced in twos, so a third is checked again."""
        led = set(following.values())
        for first in (index for index in range(len(pieces)) if index not in led):
            chain, index = pieces[first], first
            while index in following:
                is_priced = chain is pieces[index]
                index = following[index]
                tail = pieces[index]
                joined = None if is_priced else self._joined_price(chain, tail)
                if is_priced or (joined is not None and joined < self._price(chain) + self._price(tail)):
                    chain += tail
                else:
                    yield chain
                    chain = tail
            yield chain


def _assign(offers: Sequence[tuple[int, int, int]], count: int) -> dict[int, int]:
    """The tail for each head that gives the greatest total saving. A head may stay alone."""
    if not offers:
        return {}
    heads, tails, savings = np.array(offers, dtype=np.int64).T
    flow, sink = SimpleMinCostFlow(), 2 * count
    arcs = flow.add_arcs_with_capacity_and_unit_cost(heads, count + tails, np.ones_like(heads), -savings)
    nodes = np.arange(sink)
    flow.add_arcs_with_capacity_and_unit_cost(nodes, np.full(sink, sink), np.ones_like(nodes), 0 * nodes)
    flow.set_nodes_supplies(nodes[:count], np.ones(count, dtype=np.int64))
    flow.set_node_supply(sink, -count)
    if flow.solve() != flow.OPTIMAL:
        raise RuntimeError("the assignment of crew legs has no solution")
    used = flow.flows(arcs) > 0
    return dict(zip(heads[used].tolist(), tails[used].tolist(), strict=True))
