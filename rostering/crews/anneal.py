"""Compiled: simulated annealing over who works which trip. Each move writes new months for two crews."""

import math
from typing import NamedTuple

import numpy as np

from rostering.crews import tables as col
from rostering.crews.penalty import TOUCH, breach_min, unfairness
from rostering.crews.tables import NOBODY, PAIRED, ROWS_PER_SLOT, Tables
from rostering.jit import jit, jitable

MAX_TRIPS = 128  # of one crew in a month
MODULUS = 2**31 - 1
REFOCUS_MOVES = 512
# The settings of a run.
TEMPERATURE, BREACH_PRICE, OPEN_PRICE, FOCUS_SHARE, RETURN_SHARE, ENDS_WHEN_COVERED, WITHIN_SHARE = range(7)


class State(NamedTuple):
    rows: np.ndarray  # crew × position → row, in order of slot
    counts: np.ndarray
    breaches: np.ndarray
    costs: np.ndarray  # each crew's unfairness
    owners: np.ndarray  # slot → crew, or NOBODY while the slot is open
    slot_rows: np.ndarray
    return_slots: np.ndarray  # a return's rank → the slot that has it now
    fixed: np.ndarray  # slots that no move may touch
    drafts: np.ndarray  # the two months that a move proposes
    focus: np.ndarray  # room for the crews, and for the open slots, that need attention
    random: np.ndarray


@jitable
def _draw(s: State, below: int) -> int:
    s.random[0] = s.random[0] * 48271 % MODULUS
    return s.random[0] * below >> 31


@jitable
def _position(s: State, crew: int, slot: int) -> int:
    """How many of the crew's trips come before `slot`."""
    index = 0
    while index < s.counts[crew] and s.rows[crew, index] < slot * ROWS_PER_SLOT:
        index += 1
    return index


@jitable
def _adopt(t: Tables, s: State, crew: int, draft: int, count: int, breach: int, cost: float) -> None:
    for index in range(count):
        row = s.drafts[draft, index]
        slot = row // ROWS_PER_SLOT
        s.rows[crew, index], s.owners[slot], s.slot_rows[slot] = row, crew, row
        if t.trips[row, col.RETURN] != NOBODY:
            s.return_slots[t.trips[row, col.RETURN]] = slot
    s.counts[crew], s.breaches[crew], s.costs[crew] = count, breach, cost


@jitable
def _clash_min(t: Tables, earlier: int, later: int) -> int:
    free = t.trips[earlier, col.OFF] + t.trips[earlier, col.HOME_REST] - t.trips[earlier, col.CUT]
    return max(0, free - t.trips[later, col.ON])


@jitable
def _splice(
    t: Tables,
    s: State,
    draft: int,
    crew: int,
    start: int,
    end: int,
    giver: int,
    first: int,
    last: int,
    most: float,
) -> int:
    """Draft the crew's month with `start:end` replaced by the giver's `first:last`. Gives its length.

    Gives NOBODY if a trip is fixed, or the joints cut into home rest by more than `most` minutes.
    """
    count, clash = s.counts[crew], 0
    if first < last:
        clash += _clash_min(t, s.rows[crew, start - 1], s.rows[giver, first]) if start else 0
        clash += _clash_min(t, s.rows[giver, last - 1], s.rows[crew, end]) if end < count else 0
    length = count - (end - start) + last - first
    if clash > most or length > MAX_TRIPS:
        return NOBODY
    for index in range(first, last):
        if s.fixed[s.rows[giver, index] // ROWS_PER_SLOT]:
            return NOBODY
        s.drafts[draft, start + index - first] = s.rows[giver, index]
    for index in range(start):
        s.drafts[draft, index] = s.rows[crew, index]
    for index in range(end, count):
        s.drafts[draft, length - count + index] = s.rows[crew, index]
    return length


@jitable
def _exchange_trips(
    t: Tables, s: State, slot: int, partner: int, slack: float, price: float
) -> tuple[int, int, int]:
    """Two crews exchange all their trips within a window, one end of which is at `slot`."""
    slots, crew, kind = len(s.owners), s.owners[slot], _draw(s, 16)
    hours = 2 if kind < 8 else 8 if kind < 11 else 36
    reach = 2 + slots * hours * 60 // t.rules[col.MONTH]
    near = min(slots - 1, max(0, slot - reach + _draw(s, 2 * reach + 1)))
    is_near = kind < 15 and partner == NOBODY
    other = s.owners[near] if is_near else _draw(s, len(s.counts)) if partner == NOBODY else partner
    if other in (NOBODY, crew):
        return NOBODY, 0, 0
    cut = min(slot, near) if is_near else slot + _draw(s, 2)
    mine, theirs = _position(s, crew, cut), _position(s, other, cut)
    guide, at = (crew, mine) if _draw(s, 2) else (other, theirs)
    steps = 1 + _draw(s, 1 + _draw(s, s.counts[guide] + 1))
    at += steps - _draw(s, 2) if _draw(s, 2) else -steps
    far = 0 if at < 0 else slots if at >= s.counts[guide] else s.rows[guide, at] // ROWS_PER_SLOT
    my_far, their_far = _position(s, crew, far), _position(s, other, far)
    start, end, first, last = (
        min(mine, my_far),
        max(mine, my_far),
        min(theirs, their_far),
        max(theirs, their_far),
    )
    if start == end and first == last:
        return NOBODY, 0, 0
    most = s.breaches[crew] + s.breaches[other] + (slack + abs(s.costs[crew]) + abs(s.costs[other])) / price
    my_count = _splice(t, s, 0, crew, start, end, other, first, last, most)
    if my_count == NOBODY:
        return NOBODY, 0, 0
    their_count = _splice(t, s, 1, other, first, last, crew, start, end, most)
    return (other if their_count != NOBODY else NOBODY), my_count, their_count


@jitable
def _draft_return(t: Tables, s: State, draft: int, slot: int, rank: int) -> bool:
    crew, offset = s.owners[slot], rank - t.trips[slot * ROWS_PER_SLOT + PAIRED, col.RETURN]
    new = slot * ROWS_PER_SLOT + PAIRED + offset
    if crew == NOBODY or abs(offset) >= PAIRED or not t.trips[new, col.WORK]:
        return False
    for index in range(s.counts[crew]):
        s.drafts[draft, index] = new if s.rows[crew, index] == s.slot_rows[slot] else s.rows[crew, index]
    return True


@jitable
def _exchange_returns(t: Tables, s: State, slot: int) -> tuple[int, int, int]:
    """Two crews at a turnaround point take each other's trains home."""
    rank = t.trips[s.slot_rows[slot], col.RETURN]
    other_rank = rank + (1 + _draw(s, 1 + _draw(s, PAIRED))) * (2 * _draw(s, 2) - 1)
    if rank == NOBODY or not 0 <= other_rank < len(s.return_slots):
        return NOBODY, 0, 0
    other_slot = s.return_slots[other_rank]
    crew, other = s.owners[slot], s.owners[other_slot]
    if (
        other != crew
        and _draft_return(t, s, 0, slot, other_rank)
        and _draft_return(t, s, 1, other_slot, rank)
    ):
        return other, s.counts[crew], s.counts[other]
    return NOBODY, 0, 0


@jitable
def _draft_insertion(t: Tables, s: State, crew: int, slot: int, tolerance_min: int, dropped: int) -> int:
    """Draft the crew's month with the open slot, less the trips in its way and the one at `dropped`."""
    new, place, length = s.slot_rows[slot], _position(s, crew, slot), 0
    if s.counts[crew] == MAX_TRIPS:
        return NOBODY
    for index in range(s.counts[crew] + 1):
        if index == place:
            s.drafts[0, length] = new
            length += 1
        if index < s.counts[crew]:
            row = s.rows[crew, index]
            clash = _clash_min(t, row, new) if index < place else _clash_min(t, new, row)
            if clash <= tolerance_min and index != dropped:
                s.drafts[0, length] = row
                length += 1
            elif s.fixed[row // ROWS_PER_SLOT]:
                return NOBODY
    return length


@jitable
def _try_insertion(
    t: Tables, s: State, weights: np.ndarray, run: np.ndarray, slot: int, slack: float
) -> None:
    crew = _draw(s, len(s.counts))
    dropped = _draw(s, 3 * s.counts[crew] + 1)
    length = _draft_insertion(
        t, s, crew, slot, int(_draw(s, 2) * run[OPEN_PRICE] / run[BREACH_PRICE]), dropped
    )
    if length < s.counts[crew]:
        return
    breach, cost = breach_min(t, crew, s.drafts[0], length), unfairness(t, weights, crew, s.drafts[0], length)
    gain = run[OPEN_PRICE] * (length - s.counts[crew]) + run[BREACH_PRICE] * (s.breaches[crew] - breach)
    if gain + s.costs[crew] - cost + slack > 0:
        for index in range(s.counts[crew]):
            s.owners[s.rows[crew, index] // ROWS_PER_SLOT] = NOBODY
        _adopt(t, s, crew, 0, length, breach, cost)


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
        slack = -run[TEMPERATURE] * math.log((1 + _draw(s, 2**20)) / 2**20)
        if opened and _draw(s, 4) == 0:
            slot = s.focus[1, _draw(s, opened)]
            if s.owners[slot] == NOBODY:
                _try_insertion(t, s, weights, run, slot, slack)
            continue
        slot = _draw(s, len(s.owners))
        if focused and _draw(s, 100) < 100 * run[FOCUS_SHARE]:
            crew = s.focus[0, _draw(s, focused)]
            slot = s.rows[crew, _draw(s, s.counts[crew])] // ROWS_PER_SLOT if s.counts[crew] else slot
        crew = s.owners[slot]
        if crew == NOBODY:
            continue
        if _draw(s, 100) < 100 * run[RETURN_SHARE]:
            other, my_count, their_count = _exchange_returns(t, s, slot)
        else:
            is_within = focused and _draw(s, 100) < 100 * run[WITHIN_SHARE]
            partner = s.focus[0, _draw(s, focused)] if is_within else NOBODY
            other, my_count, their_count = _exchange_trips(t, s, slot, partner, slack, price)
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
                _adopt(t, s, crew, 0, my_count, my_breach, my_cost)
                _adopt(t, s, other, 1, their_count, their_breach, their_cost)


@jit
def list_offers(
    t: Tables, s: State, weights: np.ndarray, slot: int, may_drop: int, offers: np.ndarray
) -> int:
    """Write each lawful way to take the slot as (crew, the slot that it gives up or NOBODY, rise in cost)."""
    found = 0
    for crew in range(len(s.counts)):
        count = s.counts[crew]
        is_clear = _draft_insertion(t, s, crew, slot, 0, NOBODY) > count
        for dropped in range(NOBODY, count if is_clear and may_drop else 0):
            length = _draft_insertion(t, s, crew, slot, 0, dropped)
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
            length = _draft_insertion(t, s, crew, slot, 0, NOBODY)
            _adopt(t, s, crew, 0, length, 0, s.costs[crew] + offers[best, 2])
