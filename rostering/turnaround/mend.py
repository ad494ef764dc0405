"""Makes a plan valid at any price, for when the search has had no time to."""

from collections.abc import Iterator

import numpy as np

from rostering.turnaround.ledger import breaks_instruction, handy_mode, is_half_crewed, overrun
from rostering.turnaround.linking import NATURAL, Linking, Step
from rostering.turnaround.records import ANCHOR, NONE, PLAIN, REPAIR, SKIPPED

LOOK_AHEAD = 12  # duties


def mend(linking: Linking) -> None:
    """Add servicings, and where they do not help leave trains unhauled. A missed repair stays missed."""
    while linking.faults:
        before = linking.faults
        for duty in range(len(linking.links)):
            if linking.faults and _is_suspect(linking, duty) and not _add_servicing(linking, duty):
                any(_lessens_faults(linking, steps) for steps in _ways_to_drop(linking, duty))
        if linking.faults == before and not _drop_rotation(linking):
            return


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
        yield [*dropped, (before, duty, pool, NATURAL)]


def _drop_rotation(linking: Linking) -> bool:
    suspects = (
        duties for duties in linking.rotations() if any(_is_suspect(linking, duty) for duty in duties)
    )
    duties = min(suspects, key=len, default=None)
    if duties is None:
        return False
    steps = dict(enumerate(linking.steps()))
    last = duties[-1]
    for duty in duties:
        steps[duty] = linking.idle_step(duty)
    if not linking.model.period:  # whoever ended at this anchor ends at the one that this work did
        leader = int(linking.ledger.previous[duties[0]])
        if leader != last:
            steps[leader] = (leader, linking.step(last)[1], *steps[leader][2:])
    waits = linking.links["wait"] * ~np.isin(np.arange(len(steps)), duties)
    for kept, rebuilt in zip(
        linking.ledger, Linking.of(linking.model, steps.values(), waits).ledger, strict=True
    ):
        kept[...] = rebuilt
    return True
