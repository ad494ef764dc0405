"""Compiled: simulated annealing over who works which trip, and the search for a crew for one trip."""

import math

import numpy as np

from rostering.crews.moves import State, adopt, draft_insertion, draw, exchange_returns, exchange_trips
from rostering.crews.penalty import TOUCH, breach_min, unfairness
from rostering.crews.tables import NOBODY, ROWS_PER_SLOT, Tables
from rostering.jit import jit, jitable

REFOCUS_MOVES = 512
# The settings of a run.
TEMPERATURE, BREACH_PRICE, OPEN_PRICE, FOCUS_SHARE, RETURN_SHARE, ENDS_WHEN_COVERED, WITHIN_SHARE = range(7)


@jitable
def _try_insertion(
    t: Tables, s: State, weights: np.ndarray, run: np.ndarray, slot: int, slack: float
) -> None:
    crew = draw(s, len(s.counts))
    dropped = draw(s, 3 * s.counts[crew] + 1)
    length = draft_insertion(t, s, crew, slot, int(draw(s, 2) * run[OPEN_PRICE] / run[BREACH_PRICE]), dropped)
    if length < s.counts[crew]:
        return
    breach, cost = breach_min(t, crew, s.drafts[0], length), unfairness(t, weights, crew, s.drafts[0], length)
    gain = run[OPEN_PRICE] * (length - s.counts[crew]) + run[BREACH_PRICE] * (s.breaches[crew] - breach)
    if gain + s.costs[crew] - cost + slack > 0:
        for index in range(s.counts[crew]):
            s.owners[s.rows[crew, index] // ROWS_PER_SLOT] = NOBODY
        adopt(t, s, crew, 0, length, breach, cost)


@jitable
def _refocus(s: State, weights: np.ndarray) -> tuple[int, int, bool]:
    """List the crews that break a rule or that a repair has touched, and the open slots."""
    crews = slots = breach = 0
    for crew in range(len(s.counts)):
        breach += s.breaches[crew]
        if s.breaches[crew] or 0 < weights[TOUCH] <= s.costs[crew]:
            s.focus[0, crews] = crew
            crews += 1
    for slot in range(len(s.owners)):
        if s.owners[slot] == NOBODY and not s.fixed[slot]:
            s.focus[1, slots] = slot
            slots += 1
    return crews, slots, breach == 0 and slots == 0


@jit
def anneal(t: Tables, s: State, weights: np.ndarray, run: np.ndarray, moves: int) -> None:
    price, focused, opened = run[BREACH_PRICE], 0, 0
    is_weighed = False
    for index in range(len(weights)):
        is_weighed |= weights[index] != 0
    for move in range(moves):
        if move % REFOCUS_MOVES == 0:
            focused, opened, is_covered = _refocus(s, weights)
            if is_covered and run[ENDS_WHEN_COVERED]:
                return
        slack = -run[TEMPERATURE] * math.log((1 + draw(s, 2**20)) / 2**20)
        if opened and draw(s, 4) == 0:
            slot = s.focus[1, draw(s, opened)]
            if s.owners[slot] == NOBODY:
                _try_insertion(t, s, weights, run, slot, slack)
            continue
        slot = draw(s, len(s.owners))
        if focused and draw(s, 100) < 100 * run[FOCUS_SHARE]:
            crew = s.focus[0, draw(s, focused)]
            slot = s.rows[crew, draw(s, s.counts[crew])] // ROWS_PER_SLOT if s.counts[crew] else slot
        crew = s.owners[slot]
        if crew == NOBODY:
            continue
        if draw(s, 100) < 100 * run[RETURN_SHARE]:
            other, my_count, their_count = exchange_returns(t, s, slot)
        else:
            is_within = focused and draw(s, 100) < 100 * run[WITHIN_SHARE]
            partner = s.focus[0, draw(s, focused)] if is_within else NOBODY
            other, my_count, their_count = exchange_trips(t, s, slot, partner, slack, price)
        if other == NOBODY:
            continue
        slack += price * (s.breaches[crew] + s.breaches[other]) + s.costs[crew] + s.costs[other]
        my_cost = unfairness(t, weights, crew, s.drafts[0], my_count) if is_weighed else 0.0
        their_cost = unfairness(t, weights, other, s.drafts[1], their_count) if is_weighed else 0.0
        slack -= my_cost + their_cost
        my_breach = breach_min(t, crew, s.drafts[0], my_count) if slack >= 0 else 0
        if price * my_breach <= slack:
            their_breach = breach_min(t, other, s.drafts[1], their_count)
            if price * (my_breach + their_breach) <= slack:
                adopt(t, s, crew, 0, my_count, my_breach, my_cost)
                adopt(t, s, other, 1, their_count, their_breach, their_cost)


@jit
def list_offers(
    t: Tables, s: State, weights: np.ndarray, slot: int, may_drop: np.int64, offers: np.ndarray
) -> int:
    """Write each lawful way to take the slot as (crew, the slot that it gives up or NOBODY, rise in cost)."""
    found = 0
    for crew in range(len(s.counts)):
        count = s.counts[crew]
        is_clear = draft_insertion(t, s, crew, slot, 0, NOBODY) > count
        for dropped in range(NOBODY, count if is_clear and may_drop else 0):
            length = draft_insertion(t, s, crew, slot, 0, dropped)
            if (
                length + may_drop <= count
                or crew == s.owners[slot]
                or breach_min(t, crew, s.drafts[0], length)
            ):
                continue
            given_up = slot if length == count else NOBODY  # then the two months' slots differ by that one
            for index in range(count if length == count else 0):
                given_up += s.rows[crew, index] // ROWS_PER_SLOT - s.drafts[0, index] // ROWS_PER_SLOT
            offers[found, 0], offers[found, 1] = crew, given_up
            offers[found, 2] = unfairness(t, weights, crew, s.drafts[0], length) - s.costs[crew]
            found += 1
            if length > count:
                break
    return found


@jit
def fill_open_slots(t: Tables, s: State, weights: np.ndarray, offers: np.ndarray) -> None:
    """Give each open slot, in order of time, to the crew that can take it lawfully at the least cost."""
    for slot in range(len(s.owners)):
        if s.owners[slot] != NOBODY or s.fixed[slot]:
            continue
        found, best = list_offers(t, s, weights, slot, np.int64(0), offers), 0
        for index in range(found):
            best = index if offers[index, 2] < offers[best, 2] else best
        if found:
            crew = int(offers[best, 0])
            length = draft_insertion(t, s, crew, slot, 0, NOBODY)
            adopt(t, s, crew, 0, length, 0, s.costs[crew] + offers[best, 2])
