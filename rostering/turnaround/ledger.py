"""Changes the links of a plan, and keeps its totals.

A broken rule is a number of *faults*, roughly the minutes by which it is broken, so that a search can tell
a nearly valid plan from a hopeless one. A valid plan has none.
"""

from rostering.jit import jitable
from rostering.turnaround.records import (
    ANCHOR,
    CHANGES,
    DEAD,
    FAULTS,
    FLEET,
    HAUL,
    LIGHT,
    NEVER,
    NONE,
    PLAIN,
    REPAIR,
    SKIPPED,
    TIGHTNESS,
    UNHAULED,
    Ledger,
    Record,
    Tables,
)

BREACH = 600  # faults for a rule that is either kept or not
OVERRUN = 30  # for any overrun of the servicing interval, on top of its size
BERTH_MINUTE = 2
TIGHT_SLACK_MIN = 240  # more slack than this is worth no more


@jitable
def draft_link(
    tables: Tables, link: Record, duty: int, following: int, pool: int, mode: int, wait: int
) -> bool:
    """Fill `link` in. False if there is no such link."""
    link["duty"] = duty
    link["next"] = following
    link["pool"] = pool
    link["mode"] = mode
    link["wait"] = wait
    if mode == SKIPPED:
        return True
    before, after = tables.duties[duty], tables.duties[following]
    way = tables.ways[tables.pools[pool]["table"], before["destination"], after["origin"], mode]
    gap = after["departure"] - before["arrival"]
    short = way["need"] + wait - gap
    period = tables.rules[0]["period"]
    if way["need"] >= NEVER or not tables.allowed[duty, pool] or (period == 0 and short > 0):
        return False
    if period:
        link["locomotives"] = (short + period - 1) // period
        gap += link["locomotives"] * period
    else:
        link["locomotives"] = 1 if before["kind"] == ANCHOR and after["kind"] != ANCHOR else 0
    link["gap"] = gap
    link["slack"] = gap - way["need"]
    link["light"] = way["light"]
    link["resets"] = way["resets"]
    link["before_min"] = way["before_min"]
    link["before_m"] = way["before_m"]
    link["after_min"] = way["after_min"]
    link["after_m"] = way["after_m"]
    link["site"] = way["site"]
    return True


@jitable
def tightness(slack: int) -> int:
    """Steep, so that one tight connection outweighs many that are less so."""
    return 1_000_000 // (min(slack, TIGHT_SLACK_MIN) + 4) ** 2


@jitable
def breaks_instruction(tables: Tables, duty: int, following: int) -> bool:
    before = tables.duties[duty]
    if before["pinned"] != NONE:
        return before["pinned"] != following
    return tables.forbidden[before["forbids"], tables.duties[following]["train"]]


@jitable
def is_half_crewed(tables: Tables, ledger: Ledger, run: int) -> bool:
    """Whether locomotives are given to a run that has too few to leave."""
    hauling = ledger.crewed[run, HAUL]
    return hauling < tables.run_sizes[run] and hauling + ledger.crewed[run, DEAD] > 0


@jitable
def book(tables: Tables, ledger: Ledger, link: Record, sign: int) -> None:
    """Add a link to the totals, or with a `sign` of -1 take it off. Servicing intervals are counted apart."""
    totals, duty = ledger.totals, tables.duties[link["duty"]]
    if duty["approved"] != NONE and (link["mode"] == SKIPPED or duty["approved"] != link["next"]):
        totals[CHANGES] += sign
    if link["mode"] == SKIPPED:
        if duty["kind"] == REPAIR:
            totals[FAULTS] += sign * 100 * BREACH
        return
    totals[FLEET] += sign * link["locomotives"]
    totals[LIGHT] += sign * link["light"]
    totals[TIGHTNESS] += sign * tightness(link["slack"])
    if duty["kind"] == DEAD:
        totals[CHANGES] += sign
    if breaks_instruction(tables, link["duty"], link["next"]):
        totals[FAULTS] += sign * BREACH

    series = tables.pools[link["pool"]]["series"]
    excess = max(0, ledger.fleets[series] - tables.caps[series])
    ledger.fleets[series] += sign * link["locomotives"]
    totals[FAULTS] += 10 * BREACH * (max(0, ledger.fleets[series] - tables.caps[series]) - excess)

    run = duty["run"]
    if run != NONE:
        was_hauled = ledger.crewed[run, HAUL] == tables.run_sizes[run]
        totals[FAULTS] -= BREACH * is_half_crewed(tables, ledger, run)
        ledger.crewed[run, duty["kind"]] += sign
        totals[FAULTS] += BREACH * is_half_crewed(tables, ledger, run)
        totals[UNHAULED] += int(was_hauled) - int(ledger.crewed[run, HAUL] == tables.run_sizes[run])

    site = link["site"]
    if site != NONE:
        length = ledger.occupied.shape[1]
        minute = (duty["arrival"] + link["before_min"] + link["wait"]) % length
        for _ in range(tables.rules[0]["service_min"]):
            if ledger.occupied[site, minute] + max(sign, 0) > tables.berths[site]:
                totals[FAULTS] += sign * BERTH_MINUTE
            ledger.occupied[site, minute] += sign
            minute = minute + 1 if minute + 1 < length else 0


@jitable
def overrun(tables: Tables, ledger: Ledger, duty: int) -> int:
    """The faults of the stretch between servicings that holds `duty`, unless this visit has counted it."""
    links, visits = ledger.links, ledger.visits
    visit = visits[-1]
    if visits[duty] == visit or links[duty]["mode"] == SKIPPED:
        return 0
    first, unserviced = duty, False
    while not unserviced and not links[ledger.previous[first]]["resets"]:
        first = ledger.previous[first]
        unserviced = first == duty
    minutes, metres = links[ledger.previous[first]]["after_min"], links[ledger.previous[first]]["after_m"]
    while visits[first] != visit:
        visits[first] = visit
        link = links[first]
        minutes += tables.duties[first]["minutes"] + (link["before_min"] if link["resets"] else link["gap"])
        metres += tables.duties[first]["metres"] + link["before_m"]
        if not link["resets"]:
            first = link["next"]
    rules = tables.rules[0]
    # A rotation with no servicing must cost more than the overrun that joining it to another would cause.
    faults = minutes + BREACH if unserviced else max(0, minutes - rules["interval_min"])
    if metres > rules["interval_m"]:
        faults += 1 + (metres - rules["interval_m"]) // rules["metres_per_fault"]
    return faults + OVERRUN if faults else 0


@jitable
def drafted_overruns(tables: Tables, ledger: Ledger, count: int) -> int:
    """Of every stretch that the first `count` drafts touch."""
    faults = 0
    if tables.rules[0]["service_min"]:
        ledger.visits[-1] += 1
        for index in range(count):
            faults += overrun(tables, ledger, ledger.drafts[index]["duty"])
            faults += overrun(tables, ledger, ledger.drafts[index]["next"])
    return faults


@jitable
def swap_drafts(tables: Tables, ledger: Ledger, count: int) -> None:
    """Put the first `count` drafts into the plan, and the links that they replace in their place."""
    links, drafts = ledger.links, ledger.drafts
    for index in range(count):
        duty = drafts[index]["duty"]
        book(tables, ledger, links[duty], -1)
        drafts[-1] = links[duty]
        links[duty] = drafts[index]
        drafts[index] = drafts[-1]
        book(tables, ledger, links[duty], 1)
        ledger.previous[links[duty]["next"]] = duty


@jitable
def exchange(tables: Tables, ledger: Ledger, count: int) -> None:
    """`swap_drafts` with all the totals kept. Doing it twice undoes it."""
    before = drafted_overruns(tables, ledger, count)
    swap_drafts(tables, ledger, count)
    ledger.totals[FAULTS] += drafted_overruns(tables, ledger, count) - before


@jitable
def handy_mode(tables: Tables, duty: int, following: int, pool: int) -> int:
    row, column = tables.duties[duty]["destination"], tables.duties[following]["origin"]
    return int(tables.ways[tables.pools[pool]["table"], row, column, PLAIN]["handy"])


@jitable
def draft_natural_link(tables: Tables, link: Record, duty: int, following: int, pool: int) -> bool:
    """The cheapest link, with a servicing if that costs nothing."""
    if not draft_link(tables, link, duty, following, pool, PLAIN, 0):
        return False
    mode = handy_mode(tables, duty, following, pool)
    if mode != PLAIN:
        row, column = tables.duties[duty]["destination"], tables.duties[following]["origin"]
        way = tables.ways[tables.pools[pool]["table"], row, column, mode]
        if way["light"] == link["light"] and way["need"] <= link["gap"]:
            draft_link(tables, link, duty, following, pool, mode, 0)
    return True
