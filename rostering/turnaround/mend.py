"""Makes a plan valid at any price, for when the search has had no time to."""

from collections.abc import Iterator

import numpy as np

from rostering.turnaround.ledger import breaks_instruction, handy_mode, is_half_crewed, overrun
from rostering.turnaround.linking import NATURAL, Linking, Step
from rostering.turnaround.queues import requeued
from rostering.turnaround.records import ANCHOR, NO_LIMIT, NONE, PLAIN, REPAIR, SKIPPED

LOOK_AHEAD = 12  # duties


def mended(start: Linking) -> Linking:
    """Add servicings, and where they do not help leave trains unhauled. A missed repair stays missed."""
    linking = serviced_in_time(start)
    while linking.faults:
        before = linking.faults
        for duty in _suspects(linking):
            if linking.faults and _is_suspect(linking, duty) and not _add_servicing(linking, duty):
                any(_lessens_faults(linking, steps) for steps in _ways_to_drop(linking, duty))
        if linking.faults == before:
            if (smaller := _without_a_rotation(linking)) is None:
                break
            linking = smaller
    return linking


def serviced_in_time(linking: Linking) -> Linking:
    """In one pass round each cycle: a servicing wherever the next chance of one would come too late."""
    if not linking.model.period or linking.model.problem.servicing is None:
        return linking.copy()
    tables, links = linking.tables, linking.links
    duties, rules = tables.duties, tables.rules[0]
    place = tables.pools["table"][links["pool"]], duties["destination"], duties["origin"][links["next"]]
    modes = np.where(links["resets"], links["mode"], tables.ways["handy"][*place, PLAIN]).tolist()
    chance = tables.ways[*place, modes][["before_min", "before_m", "after_min", "after_m"]].tolist()
    plain = links[["resets", "gap", "before_m"]].tolist()
    work = duties[["minutes", "metres"]].tolist()
    interval_min, interval_m = int(rules["interval_min"]), int(rules["interval_m"])
    steps = linking.steps()
    for rotation in linking.rotations():
        first = next((index for index, duty in enumerate(rotation) if plain[duty][0]), 0)
        minutes, metres = NO_LIMIT, NO_LIMIT
        for duty in rotation[first:] + rotation[:first]:
            following = steps[duty][1]
            resets, gap, light_m = plain[duty]
            minutes, metres = minutes + gap + work[following][0], metres + light_m + work[following][1]
            is_due = (
                minutes + chance[following][0] > interval_min or metres + chance[following][1] > interval_m
            )
            if resets or (is_due and modes[duty] != PLAIN):
                steps[duty] = (*steps[duty][:3], modes[duty])
                minutes, metres = chance[duty][2] + work[following][0], chance[duty][3] + work[following][1]
    return requeued(linking.model, steps, links["wait"])


def _suspects(linking: Linking) -> Iterator[int]:
    """Every duty; but where only servicing is at fault, one of each stretch that overruns it."""
    duties = range(len(linking.links))
    if linking.model.problem.servicing:
        linking.ledger.visits[-1] += 1
        overruns = [overrun(linking.tables, linking.ledger, duty) for duty in duties]
        if sum(overruns) == linking.faults:
            return (duty for duty in duties if overruns[duty])
    return iter(duties)


def _overruns(linking: Linking, duty: int) -> bool:
    if linking.model.problem.servicing is None:
        return False
    linking.ledger.visits[-1] += 1
    return overrun(linking.tables, linking.ledger, duty) > 0


def _is_suspect(linking: Linking, duty: int) -> bool:
    tables, ledger, link = linking.tables, linking.ledger, linking.links[duty]
    series, run, site = tables.pools[link["pool"]]["series"], tables.duties[duty]["run"], link["site"]
    return link["mode"] != SKIPPED and bool(
        ledger.fleets[series] > tables.caps[series]
        or breaks_instruction(tables, duty, link["next"])
        or (run != NONE and is_half_crewed(tables, ledger, run))
        or (site != NONE and ledger.occupied[site].max() > tables.berths[site])
        or _overruns(linking, duty)
    )


def _lessens_faults(linking: Linking, steps: list[Step]) -> bool:
    faults = linking.faults
    return linking.attempt(steps, lambda: linking.faults < faults)


def _add_servicing(linking: Linking, duty: int) -> bool:
    """On the link near by where it cures most. A servicing that finds no berth is taken off instead."""
    if linking.links[duty]["site"] != NONE and _lessens_faults(linking, [(*linking.step(duty)[:3], PLAIN)]):
        return True
    if not _overruns(linking, duty):
        return False
    for _ in range(LOOK_AHEAD // 2):
        if not linking.links[before := int(linking.ledger.previous[duty])]["resets"]:
            duty = before
    options = []
    for _ in range(LOOK_AHEAD):
        if linking.links[duty]["resets"]:
            break
        link = linking.step(duty)[:3]
        step = (*link, handy_mode(linking.tables, *link))
        if linking.draft([step]):
            linking.exchange(1)
            options.append((linking.faults, linking.score, step))
            linking.exchange(1)
        duty = link[1]
    return bool(options) and _lessens_faults(linking, [min(options)[2]])


def _ways_to_drop(linking: Linking, duty: int) -> Iterator[list[Step]]:
    """Ever longer runs of duties from this one on, with a link round them."""
    before, pool = int(linking.ledger.previous[duty]), linking.step(duty)[2]
    dropped: list[Step] = []
    while len(dropped) < LOOK_AHEAD and linking.model.duties[duty].kind not in (ANCHOR, REPAIR):
        dropped.append(linking.idle_step(duty))
        if duty == before:
            yield dropped
            return
        duty = linking.step(duty)[1]
        for mode in dict.fromkeys((NATURAL, handy_mode(linking.tables, before, duty, pool) or NATURAL)):
            yield [*dropped, (before, duty, pool, mode)]


def _without_a_rotation(linking: Linking) -> Linking | None:
    suspects = (
        duties for duties in linking.rotations() if any(_is_suspect(linking, duty) for duty in duties)
    )
    duties = min(suspects, key=len, default=None)
    if duties is None:
        return None
    steps = dict(enumerate(linking.steps()))
    last = duties[-1]
    for duty in duties:
        steps[duty] = linking.idle_step(duty)
    if not linking.model.period:  # whoever ended at this anchor ends at the one that this work did
        leader = int(linking.ledger.previous[duties[0]])
        if leader != last:
            steps[leader] = (leader, linking.step(last)[1], *steps[leader][2:])
    waits = linking.links["wait"] * ~np.isin(np.arange(len(steps)), duties)
    return Linking.of(linking.model, steps.values(), waits)
