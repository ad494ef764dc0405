"""Compiled: the search's state, and its moves. A move drafts new months for one or two crews."""

from typing import NamedTuple

import numpy as np

from rostering.crews import tables as col
from rostering.crews.tables import NOBODY, PAIRED, ROWS_PER_SLOT, Tables
from rostering.jit import jitable

MAX_TRIPS = 128  # of one crew in a month
MODULUS = 2**31 - 1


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
def draw(s: State, below: int) -> int:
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
def adopt(t: Tables, s: State, crew: int, draft: int, count: int, breach: int, cost: float) -> None:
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
def exchange_trips(
    t: Tables, s: State, slot: int, partner: int, slack: float, price: float
) -> tuple[int, int, int]:
    """Two crews exchange all their trips within a window, one end of which is at `slot`."""
    slots, crew, kind = len(s.owners), s.owners[slot], draw(s, 16)
    hours = 2 if kind < 8 else 8 if kind < 11 else 36
    reach = 2 + slots * hours * 60 // t.rules[col.MONTH]
    near = min(slots - 1, max(0, slot - reach + draw(s, 2 * reach + 1)))
    is_near = kind < 15 and partner == NOBODY
    other = s.owners[near] if is_near else draw(s, len(s.counts)) if partner == NOBODY else partner
    if other in (NOBODY, crew):
        return NOBODY, 0, 0
    cut = min(slot, near) if is_near else slot + draw(s, 2)
    mine, theirs = _position(s, crew, cut), _position(s, other, cut)
    guide, at = (crew, mine) if draw(s, 2) else (other, theirs)
    steps = 1 + draw(s, 1 + draw(s, s.counts[guide] + 1))
    at += steps - draw(s, 2) if draw(s, 2) else -steps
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
def exchange_returns(t: Tables, s: State, slot: int) -> tuple[int, int, int]:
    """Two crews at a turnaround point take each other's trains home."""
    rank = t.trips[s.slot_rows[slot], col.RETURN]
    other_rank = rank + (1 + draw(s, 1 + draw(s, PAIRED))) * (2 * draw(s, 2) - 1)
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
def draft_insertion(t: Tables, s: State, crew: int, slot: int, tolerance_min: int, dropped: int) -> int:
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
