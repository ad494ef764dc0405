"""Improves a valid plan at no cost: slack on tight links, fewer rotations, no needless servicing."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from rostering.stop import Stop
from rostering.turnaround.ledger import TIGHT_SLACK_MIN, handy_mode, tightness
from rostering.turnaround.linking import NATURAL, Linking, Step
from rostering.turnaround.records import CHANGES, NEVER, NONE, PLAIN, SKIPPED, TIGHTNESS, Ints, Records

EFFORT = 6_000_000  # pairs of links looked at, for each of the aims
MAX_TRADES = 60  # tried for one rotation
TIGHTNESS_OF = np.array([tightness(slack) for slack in range(TIGHT_SLACK_MIN + 1)])


def loosen(linking: Linking, stop: Stop) -> None:
    """Let the tightest links trade places with others, for as long as that helps."""
    swaps, totals = _Swaps(linking), linking.ledger.totals
    budget = EFFORT // max(len(linking.links), 2000)
    while True:
        start = least = totals[TIGHTNESS]
        working = np.flatnonzero(
            (linking.links["mode"] != SKIPPED) & (linking.links["slack"] < TIGHT_SLACK_MIN)
        )
        for duty in working[np.argsort(linking.links["slack"][working], kind="stable")].tolist():
            budget -= 1
            if budget < 0 or stop.is_due():
                return
            partners, harm = swaps.open_to(duty)
            if len(harm) and harm.min() < 0:
                swaps.make(duty, int(partners[harm.argmin()]), below=least)
                least = totals[TIGHTNESS]
        if least == start:
            return


def join_rotations(linking: Linking, stop: Stop) -> None:
    """Two rotations become one when two of their locomotives trade trains. The mildest trade is made."""
    if not linking.model.period:
        return
    swaps = _Swaps(linking)
    rotations = sorted(linking.rotations(), key=len)
    label = np.full(len(linking.links), NONE)
    for index, duties in enumerate(rotations):
        label[duties] = index
    sample = max(20, EFFORT // max(1, len(label) * len(rotations)))
    for index in range(len(rotations) - 1):
        for duty, partner in islice(_trades(swaps, label, index, sample, stop), MAX_TRADES):
            if swaps.make(duty, partner):
                # The later label is kept, so that the joined rotation has its turn too.
                label[np.isin(label, (index, label[partner]))] = max(index, label[partner])
                break


def _trades(swaps: "_Swaps", label: Ints, index: int, sample: int, stop: Stop) -> Iterator[tuple[int, int]]:
    """With other rotations. Links with most slack have most partners, so they are looked at first."""
    members = np.flatnonzero(label == index)
    members = members[np.argsort(-swaps.linking.links["slack"][members], kind="stable")].tolist()
    for start in range(0, len(members), sample):
        found = []
        for duty in members[start : start + sample]:
            if stop.is_due():
                return
            partners, harm = swaps.open_to(duty, label != index)
            found += [(harm[i], duty, int(partners[i])) for i in np.argsort(harm, kind="stable")[:8]]
        yield from ((duty, partner) for _, duty, partner in sorted(found))


def drop_needless_servicing(linking: Linking, stop: Stop) -> None:
    for duties in list(linking.rotations()):
        for duty in duties:
            if linking.links[duty]["mode"] > PLAIN and not stop.is_due():
                linking.attempt([(*linking.step(duty)[:3], PLAIN)], lambda: not linking.faults)


class _Swaps:
    """Pairs of links that can trade their next duties at no cost."""

    def __init__(self, linking: Linking) -> None:
        self.linking = linking
        duties = linking.tables.duties
        self.origin, self.destination, self.departure, self.arrival = (
            duties[name].copy() for name in ("origin", "destination", "departure", "arrival")
        )
        self.links = linking.links[["next", "pool", "mode", "locomotives", "light", "slack"]]
        self.need = linking.tables.ways["need"][..., PLAIN].astype(np.int64)
        self.light = linking.tables.ways["light"][..., PLAIN].astype(np.int64)

    def open_to(self, duty: int, among: Records | bool = True) -> tuple[Ints, Ints]:
        """The partners of `duty`, and the tightness that trading with each would add, servicing apart."""
        links, period = self.links, self.linking.model.period
        own = links[duty]
        table = self.linking.tables.pools[own["pool"]]["table"]
        others = np.flatnonzero((links["pool"] == own["pool"]) & (links["mode"] != SKIPPED) & among)
        following = links["next"][others]
        light = self.light[table, self.destination[duty]][self.origin[following]]
        light += self.light[table, :, self.origin[own["next"]]][self.destination[others]]
        others = others[light <= own["light"] + links["light"][others]]

        possible, locomotives, harm = others != duty, 0, 0
        for before, after in ((duty, links["next"][others]), (others, own["next"])):
            need = self.need[table, self.destination[before], self.origin[after]]
            slack = self.departure[after] - self.arrival[before] - need
            possible &= (need < NEVER) & ((slack >= 0) | (period > 0))
            laps, slack = np.divmod(slack, period) if period else (0, slack)
            locomotives = locomotives - laps
            harm = harm + TIGHTNESS_OF[slack.clip(0, TIGHT_SLACK_MIN)]
        possible &= locomotives <= own["locomotives"] + links["locomotives"][others]
        harm = harm - tightness(own["slack"]) - TIGHTNESS_OF[links["slack"][others].clip(0, TIGHT_SLACK_MIN)]
        return others[possible], harm[possible]

    def make(self, one: int, other: int, below: int | None = None) -> bool:
        """If the plan stays valid and no worse, and its tightness comes `below` that figure."""
        linking, totals = self.linking, self.linking.ledger.totals
        limit = totals[: CHANGES + 1].tolist()

        def is_acceptable() -> bool:
            no_worse = not linking.faults and totals[: CHANGES + 1].tolist() <= limit
            return no_worse and (below is None or totals[TIGHTNESS] < below)

        (_, one_next, pool, _), other_next = linking.step(one), linking.step(other)[1]
        was_detour = any(
            linking.links[duty]["light"] and linking.links[duty]["mode"] for duty in (one, other)
        )
        return any(
            linking.attempt([first, second], is_acceptable)
            for first in self._variants(one, other_next, pool, was_detour)
            for second in self._variants(other, one_next, pool, was_detour)
        )

    def _variants(self, duty: int, following: int, pool: int, was_detour: bool) -> list[Step]:
        """A link that made a detour for servicing may do so again. One with no berth may go without."""
        tables, modes = self.linking.tables, [NATURAL]
        if was_detour:
            modes.append(handy_mode(tables, duty, following, pool))
        if tables.berths.any():
            modes.append(PLAIN)
        return [(duty, following, pool, mode) for mode in modes]
