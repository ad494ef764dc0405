"""The cheapest stretch that ends with each job, when every duty pays a prize.

A *label* is a stretch so far. One that is no cheaper than another, and no fresher in time or distance, is
dropped. A stretch may hold a duty twice, on different days, which no plan does; that only weakens a bound.
"""

from typing import NamedTuple

import numpy as np

from rostering.jit import jit, jitable
from rostering.turnaround.program import Floats
from rostering.turnaround.records import NO_LIMIT, NONE, Ints, Record, Records
from rostering.turnaround.stretches import Graph

# `cost` is net of prizes. `parent` is the label before, or for a first job -1 - the row that it starts from.
# `sibling` is the job's previous label.
LABEL = np.dtype(
    [("cost", np.float64), ("minutes", np.int64), ("metres", np.int64)]
    + [(name, np.int32) for name in ("span", "light", "parent", "job", "sibling")],
    align=True,
)
MAX_LABELS, MAX_WAITING, MAX_LAPS = 1_500_000, 1000, 30


class Labels(NamedTuple):
    made: Records  # at the ends of jobs
    waiting: Records  # by line; the last of each is the one on offer
    waiting_count: Ints
    latest: Ints  # by job: its last label
    lap_start: Ints  # by job: the first label of its latest lap
    best: Records  # by job: its cheapest stretch, whose `parent` is its last label and `job` its last row


def make_labels(graph: Graph) -> Labels:
    jobs, lines = len(graph.jobs), graph.jobs["line"].max() + 1
    made, waiting, best = (np.zeros(shape, LABEL) for shape in (MAX_LABELS, (lines, MAX_WAITING + 1), jobs))
    waiting_count, latest, lap_start = (np.zeros(size, np.int64) for size in (lines, jobs, jobs))
    return Labels(made, waiting, waiting_count, latest, lap_start, best)


@jit
def find_stretches(graph: Graph, labels: Labels, prizes: Floats, light_price: float, margin: float) -> bool:
    """Fills in `labels.best`, with costs in minutes. False if there were too many labels to try them all.

    `prizes` are by row; a duty with one of -inf is closed. A label must be cheaper than a fresher one by
    `margin` to be kept, so only a margin of 0 is exact.
    """
    for job in range(len(graph.jobs)):
        labels.latest[job], labels.lap_start[job], labels.best[job]["cost"] = NONE, 0, np.inf
    labels.waiting_count[:] = 0
    count, idle_laps, is_complete = 0, 0, True
    for lap in range(MAX_LAPS):
        before = count
        for job in range(len(graph.jobs)):
            if count + MAX_WAITING > len(labels.made):
                return False
            is_complete &= _gather(graph, labels, prizes, light_price, margin, job, lap == 0)
            labels.lap_start[job] = count
            if prizes[graph.jobs[job]["duty"]] > -np.inf:
                count = _extend(graph, labels, prizes, light_price, margin, job, count)
        # A label made in one lap may join a line late in the next, and meet its early jobs in the third.
        idle_laps = idle_laps + 1 if count == before else 0
        if idle_laps == 2:
            return is_complete
    return False


@jitable
def _add(target: Record, label: Record, hop: Record, light_price: float) -> None:
    target["cost"] = label["cost"] + hop["span"] + light_price * hop["light"]
    target["minutes"] = label["minutes"] + hop["minutes"]
    target["metres"] = label["metres"] + hop["metres"]
    target["span"] = label["span"] + hop["span"]
    target["light"] = label["light"] + hop["light"]


@jitable
def _outdoes(one: Record, other: Record, margin: float) -> bool:
    return (
        (one["cost"] <= other["cost"] + margin)
        & (one["minutes"] <= other["minutes"])
        & (one["metres"] <= other["metres"])
    )


@jitable
def _gather(
    graph: Graph, labels: Labels, prizes: Floats, light_price: float, margin: float, job: int, starts: bool
) -> bool:
    """Brings the job's line up to its departure. False if the line is full."""
    line, wait = graph.jobs[job]["line"], graph.jobs[job]["wait"]
    waiting, count = labels.waiting[line], 0
    for index in range(labels.waiting_count[line]):
        label = waiting[index]
        label["cost"] += wait
        label["span"] += wait
        label["minutes"] += wait if graph.limits[0] < NO_LIMIT else 0
        if label["minutes"] <= graph.limits[0]:
            waiting[count] = label
            count += 1
    offer = waiting[MAX_WAITING]
    for site in range(graph.starts.shape[1] if starts else 0):
        start = graph.starts[job, site]
        if start["source"] != NONE:
            offer["cost"], offer["parent"] = prizes[start["source"]], -1 - start["source"]
            offer["minutes"] = offer["metres"] = offer["span"] = offer["light"] = 0
            _add(offer, offer, start, light_price)
            count = _admit(waiting, count, graph.limits, margin)
    for index in range(graph.first_hop[job], graph.first_hop[job + 1]):
        hop = graph.hops[index]
        for parent in range(labels.lap_start[hop["source"]], labels.latest[hop["source"]] + 1):
            _add(offer, labels.made[parent], hop, light_price)
            offer["parent"] = parent
            count = _admit(waiting, count, graph.limits, margin)
    labels.waiting_count[line] = count
    return count < MAX_WAITING


@jitable
def _admit(waiting: Records, count: int, limits: Ints, margin: float) -> int:
    """The offer joins the first `count` labels, if it is worth keeping. Returns how many there are then."""
    offer = waiting[MAX_WAITING]
    if offer["minutes"] > limits[0] or offer["metres"] > limits[1] or count == MAX_WAITING:
        return count
    for index in range(count - 1, -1, -1):
        if _outdoes(waiting[index], offer, margin):
            return count
    kept = 0
    for index in range(count):
        if not _outdoes(offer, waiting[index], 0.0):
            waiting[kept] = waiting[index]
            kept += 1
    waiting[kept] = offer
    return kept + 1


@jitable
def _extend(
    graph: Graph, labels: Labels, prizes: Floats, light_price: float, margin: float, job: int, count: int
) -> int:
    """Each label of the line does the job. Returns the number of labels made so far."""
    record, best, earlier = graph.jobs[job], labels.best[job], labels.latest[job]
    for index in range(labels.waiting_count[record["line"]]):
        labels.made[count] = labels.waiting[record["line"], index]
        label = labels.made[count]
        label["cost"] += record["span"] - prizes[record["duty"]]
        label["span"] += record["span"]
        label["minutes"] += record["minutes"]
        label["metres"] += record["metres"]
        if label["minutes"] > graph.limits[0] or label["metres"] > graph.limits[1]:
            continue
        rival = earlier
        while rival != NONE and not _outdoes(labels.made[rival], label, margin):
            rival = labels.made[rival]["sibling"]
        if rival != NONE:
            continue
        label["job"], label["sibling"], labels.latest[job] = job, labels.latest[job], count
        for site in range(graph.ends.shape[1]):
            end = graph.ends[job, site]
            cost = label["cost"] + end["span"] + light_price * end["light"] - prizes[end["source"]]
            if (
                end["source"] != NONE
                and cost < best["cost"]
                and label["minutes"] + end["minutes"] <= graph.limits[0]
                and label["metres"] + end["metres"] <= graph.limits[1]
            ):
                _add(best, label, end, light_price)
                best["cost"], best["parent"], best["job"] = cost, count, end["source"]
        count += 1
    return count


def trace(graph: Graph, labels: Labels, stretches: Records) -> tuple[Ints, Ints]:
    """The rows of some of `labels.best`, one stretch after another and each backwards; and their counts."""
    steps, at = [stretches["job"]], stretches["parent"]
    is_open = np.ones(len(at), dtype=bool)
    while is_open.any():
        label = labels.made[np.maximum(at, 0)]
        steps.append(np.where(is_open, np.where(at < 0, -1 - at, graph.jobs["duty"][label["job"]]), NONE))
        is_open &= at >= 0
        at = label["parent"]
    rows = np.column_stack(steps)
    return rows[rows != NONE], (rows != NONE).sum(axis=1)
