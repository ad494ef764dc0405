"""Random small changes to a plan. Each drafts its links, and returns how many: 0 if it came to nothing."""

from typing import NamedTuple

import numpy as np

from rostering.jit import jitable
from rostering.turnaround.ledger import draft_link, draft_natural_link, handy_mode
from rostering.turnaround.records import ANCHOR, NONE, PLAIN, SKIPPED, Ints, Ledger, Tables

MAX_TAIL = 60  # duties that change series together, from each of two locomotives


class Dice(NamedTuple):
    """What random choices are made from."""

    state: Ints  # one number
    order: Ints  # the duties by origin, then departure
    first: Ints  # where each origin starts in `order`


def make_dice(tables: Tables, seed: int) -> Dice:
    order = np.lexsort((tables.duties["departure"], tables.duties["origin"]))
    first = np.searchsorted(tables.duties["origin"][order], np.arange(tables.ways.shape[2] + 1))
    return Dice(np.random.default_rng(seed % 2**63).integers(1, 2**31 - 1, 1), order, first)


@jitable
def roll(dice: Dice, sides: int) -> int:
    """From 0 to `sides` - 1, by Lehmer's generator, which gives the same numbers compiled or not."""
    dice.state[0] = dice.state[0] * 48271 % 2147483647
    return dice.state[0] * sides >> 31


@jitable
def _nearby(tables: Tables, ledger: Ledger, dice: Dice, duty: int) -> int:
    """A duty that might well follow `duty`."""
    before, after = tables.duties[duty], tables.duties[ledger.links[duty]["next"]]
    choice = roll(dice, 10)
    column = after["origin"]
    if choice >= 8:
        column = tables.duties[roll(dice, len(tables.duties))]["origin"]
    elif choice >= 5:
        column = before["destination"]
    first, count = dice.first[column], dice.first[column + 1] - dice.first[column]
    if count == 0 or tables.duties[dice.order[first]]["kind"] == ANCHOR:
        return dice.order[first + roll(dice, count)] if count else duty
    minute = after["departure"]
    if (choice >= 3 or after["kind"] == ANCHOR) and before["arrival"] >= 0:
        minute = before["arrival"] + tables.ways[0, before["destination"], column, PLAIN]["need"]
    if tables.rules[0]["period"]:
        minute %= tables.rules[0]["period"]
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        if tables.duties[dice.order[first + middle]]["departure"] < minute:
            low = middle + 1
        else:
            high = middle
    reach = 2 << roll(dice, 5)
    return dice.order[first + (low + roll(dice, reach + reach // 2) - reach // 2) % count]


@jitable
def _draft(
    tables: Tables, ledger: Ledger, dice: Dice, slot: int, duty: int, following: int, pool: int
) -> bool:
    """Mostly the natural link; now and then one with a servicing that costs something, or with none."""
    link = ledger.drafts[slot]
    if not draft_natural_link(tables, link, duty, following, pool):
        return False
    choice, mode, wait = roll(dice, 20), link["mode"], 0
    if choice < 2:
        mode = handy_mode(tables, duty, following, pool)
    elif choice == 2:
        mode = roll(dice, tables.ways.shape[3])
    elif link["site"] != NONE and choice < 8:
        mode = PLAIN
    if mode != link["mode"] and not draft_link(tables, link, duty, following, pool, mode, 0):
        return False
    if link["site"] != NONE:
        wait = roll(dice, link["slack"] + 1 + (tables.rules[0]["period"] if choice == 0 else 0))
    return wait == 0 or draft_link(tables, link, duty, following, pool, mode, wait)


@jitable
def _is_drafted(ledger: Ledger, count: int, duty: int) -> bool:
    found = False
    for slot in range(count):
        found = found or ledger.drafts[slot]["duty"] == duty
    return found


@jitable
def relink(tables: Tables, ledger: Ledger, dice: Dice, duty: int) -> int:
    """Up to four locomotives of one pool pass their next duties round."""
    links = ledger.links
    freed, pool = links[duty]["next"], links[duty]["pool"]
    choice = roll(dice, 16)
    swaps = (choice > 0) + (choice > 10) + (choice > 14)
    for slot in range(swaps + 1):
        following = _nearby(tables, ledger, dice, duty) if slot < swaps else freed
        loser = ledger.previous[following]
        if slot < swaps and (
            loser == duty or links[loser]["mode"] == SKIPPED or _is_drafted(ledger, slot, loser)
        ):
            return 0
        if slot < swaps and links[loser]["pool"] != pool:
            return 0 if slot else _trade(tables, ledger, dice, duty, loser)
        if not _draft(tables, ledger, dice, slot, duty, following, pool):
            return 0
        duty = loser
    return swaps + 1


@jitable
def _trade(tables: Tables, ledger: Ledger, dice: Dice, one: int, other: int) -> int:
    """Locomotives of two pools trade the duties that follow, for a while or to the horizon's end."""
    links = ledger.links
    whole = tables.rules[0]["period"] == 0 and roll(dice, 2) == 0
    lengths = roll(dice, 5), roll(dice, 5)
    count = 0
    for side in range(2):
        taker, giver = (one, other) if side == 0 else (other, one)
        pool, duty, kept = links[taker]["pool"], taker, links[taker]["next"]
        following = links[giver]["next"]
        for _ in range(MAX_TAIL if whole else lengths[side]):
            if tables.duties[following]["kind"] == ANCHOR:
                break
            if following == giver or not _draft(tables, ledger, dice, count, duty, following, pool):
                return 0
            duty, following, count = following, links[following]["next"], count + 1
        for _ in range(MAX_TAIL if whole else lengths[1 - side]):
            if tables.duties[kept]["kind"] != ANCHOR:
                kept = links[kept]["next"]
        if not _draft(tables, ledger, dice, count, duty, kept, pool):
            return 0
        count += 1
    return count


@jitable
def reselect(tables: Tables, ledger: Ledger, dice: Dice, duty: int) -> int:
    """Leave some duties after `duty` undone, and take on some that are. One that is starts a new rotation."""
    links = ledger.links
    pool, resume, count = links[duty]["pool"], links[duty]["next"], 0
    if links[duty]["mode"] == SKIPPED:
        if tables.rules[0]["period"] == 0:
            return 0
        pool = roll(dice, len(tables.pools))
    else:
        for _ in range(roll(dice, 4)):
            if tables.duties[resume]["kind"] == ANCHOR:
                break
            draft_link(tables, ledger.drafts[count], resume, resume, pool, SKIPPED, 0)
            count += 1
            if resume == duty:
                return count
            resume = links[resume]["next"]
    for _ in range(roll(dice, 4)):
        taken = _nearby(tables, ledger, dice, duty)
        for _ in range(8):
            if links[taken]["mode"] != SKIPPED:
                taken = _nearby(tables, ledger, dice, duty)
        if links[taken]["mode"] != SKIPPED or taken == duty or _is_drafted(ledger, count, taken):
            break
        if not _draft(tables, ledger, dice, count, duty, taken, pool):
            return 0
        duty, count = taken, count + 1
    return count + 1 if _draft(tables, ledger, dice, count, duty, resume, pool) else 0
