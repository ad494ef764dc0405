"""Locomotives that wait at one place leave in the order in which they became ready."""

import numpy as np
from numpy.typing import NDArray

from rostering.turnaround.linking import Linking, Step
from rostering.turnaround.model import Model
from rostering.turnaround.records import NONE, PLAIN, Ints


def free_duties(model: Model) -> NDArray[np.bool_]:
    """Those with no pin, forbid or approved link."""
    duties = model.tables.duties
    return (duties["pinned"] == NONE) & (duties["approved"] == NONE) & (duties["forbids"] == 0)


def in_turn(ready: Ints, leaving: Ints, period: int) -> tuple[Ints, Ints]:
    """Positions in `ready`, and in `leaving` the departure that each takes, with the least waiting in all."""
    ready, leaving = (ready % period, leaving % period) if period else (ready, leaving)
    first, second = np.argsort(ready, kind="stable"), np.argsort(leaving, kind="stable")
    missed = np.searchsorted(leaving[second], ready[first]) - np.arange(len(ready))
    return first, np.roll(second, -missed.max())


def requeued(model: Model, steps: list[Step], waits: Ints | None = None) -> Linking:
    """A cyclic plan with the fewest locomotives that its servicings allow; the work between them stays."""
    tables = model.tables
    duty, following, pool, mode = np.array(steps, dtype=np.int64).reshape(-1, 4).T
    before, after = tables.duties[duty], tables.duties[following]
    way = tables.ways[tables.pools["table"][pool], before["destination"], after["origin"], mode.clip(PLAIN)]
    ready = before["arrival"] + way["need"] - way["after_min"] + (0 if waits is None else waits[duty])
    leaving = after["departure"] - way["after_min"]
    queue = np.where((mode > PLAIN) & free_duties(model)[duty], pool * tables.ways.shape[3] + mode, NONE)
    for members in (np.flatnonzero(queue == key) for key in np.unique(queue[queue != NONE])):
        first, second = in_turn(ready[members], leaving[members], model.period)
        following[members[first]] = following[members[second]]
    return Linking.of(
        model, zip(*(part.tolist() for part in (duty, following, pool, mode)), strict=True), waits
    )
