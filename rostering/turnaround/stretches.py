"""A cyclic problem as a graph whose paths are *stretches*: the work between one servicing and the next.

A *job* is a duty as one pool does it. Between stretches a locomotive waits in the *ring* of its pool and
servicing station, which has a node at each moment that matters. Berths, caps, pins and forbids are left out.
"""

from typing import NamedTuple

import numpy as np

from rostering.turnaround.model import Model
from rostering.turnaround.records import NEVER, NO_LIMIT, NONE, PLAIN, Ints, Records, record_type

# A `line` is the jobs of one pool from one station; `wait` is the time since the one before in it.
JOB = record_type("duty pool line wait span minutes metres")

# From the end of a job to the start of another, or between a job and a ring's node, in `span` minutes.
# Of those, `minutes` count towards servicing.
HOP = record_type("source span light minutes metres")


class Graph(NamedTuple):
    """Rows are the duties, then the nodes of the rings."""

    jobs: Records  # by departure
    hops: Records  # each to the first job that it can reach in a line; `source` is a job
    first_hop: Ints  # those to job `j` run from `first_hop[j]` to `first_hop[j + 1]`
    starts: Records  # by job and servicing station; `source` is a row, or NONE
    ends: Records  # likewise
    limits: Ints  # minutes and metres


class Ring(NamedTuple):
    pool: int
    mode: int
    rows: Ints
    minutes: Ints


def stretch_graph(model: Model) -> tuple[Graph, list[Ring]]:
    tables, period = model.tables, model.period
    chosen = np.argwhere(tables.allowed)
    duty, pool = chosen[np.argsort(tables.duties["departure"][chosen[:, 0]], kind="stable")].T
    duties = tables.duties[duty]
    jobs = np.zeros(len(duty), dtype=JOB)
    jobs["duty"], jobs["pool"], jobs["span"] = duty, pool, duties["arrival"] - duties["departure"]
    jobs["minutes"], jobs["metres"] = duties["minutes"], duties["metres"]
    jobs["line"] = np.unique(pool * tables.ways.shape[2] + duties["origin"], return_inverse=True)[1]

    hops, targets = [], []
    for line in range(jobs["line"].max() + 1):
        leaving = np.flatnonzero(jobs["line"] == line)
        minutes, first = duties["departure"][leaving], leaving[0]
        jobs["wait"][leaving] = np.diff(minutes, prepend=minutes[-1] - period)
        table = tables.pools["table"][pool[first]]
        ways = tables.ways[table, duties["destination"], duties["origin"][first], PLAIN]
        source = np.flatnonzero((pool == pool[first]) & (ways["need"] < NEVER))
        way = ways[source]
        position, wait = _next_moments(minutes, duties["arrival"][source] + way["need"], period)
        hops.append(_hops(source, way["need"] + wait, way["light"], way["need"] + wait, way["before_m"]))
        targets.append(leaving[position])
    target = np.concatenate(targets)
    first_hop = np.concatenate([[0], np.bincount(target, minlength=len(jobs)).cumsum()])
    starts, ends, rings = _rings(model, duties, pool)
    limits = np.array(tables.rules[["interval_min", "interval_m"]][0].tolist())
    graph = Graph(
        jobs, np.concatenate(hops)[np.argsort(target, kind="stable")], first_hop, starts, ends, limits
    )
    for name, limit in zip(("minutes", "metres"), limits, strict=True):
        for records in (graph.jobs, graph.hops, starts, ends):
            records[name] *= limit < NO_LIMIT  # so that it tells no two paths apart
    return graph, rings


def _rings(model: Model, duties: Records, pools: Ints) -> tuple[Records, Records, list[Ring]]:
    """A node is needed only where a start is the first that some end can reach."""
    tables, period, places = model.tables, model.period, model.places
    starts = np.zeros((len(duties), len(places.servicing)), dtype=HOP)
    starts["source"] = NONE
    ends, rings, row = starts.copy(), [], len(tables.duties)
    for pool, site in np.ndindex(len(tables.pools), len(places.servicing)):
        ways = tables.ways[tables.pools[pool]["table"], :, :, 1 + site]
        at = places.index[places.servicing[site].code]
        outward, inward = ways[at, duties["origin"]], ways[duties["destination"], at]
        leaving, coming = (np.flatnonzero((pools == pool) & (w["need"] < NEVER)) for w in (outward, inward))
        if not len(leaving) or not len(coming):
            continue
        outward, inward = outward[leaving], inward[coming]
        left = duties["departure"][leaving] - outward["after_min"]
        ready = duties["arrival"][coming] + inward["need"]
        moments = np.unique(left % period)
        moments = moments[np.unique(_next_moments(moments, ready, period)[0])]

        node, wait = _next_moments(moments, ready, period)
        ends[coming, site] = _hops(
            row + node, inward["need"] + wait, inward["light"], inward["before_min"], inward["before_m"]
        )
        node = (np.searchsorted(moments, left % period, side="right") - 1) % len(moments)
        span = (left - moments[node]) % period + outward["after_min"]
        starts[leaving, site] = _hops(
            row + node, span, outward["light"], outward["after_min"], outward["after_m"]
        )
        rings.append(Ring(pool, 1 + site, row + np.arange(len(moments)), moments))
        row += len(moments)
    return starts, ends, rings


def _next_moments(moments: Ints, ready: Ints, period: int) -> tuple[Ints, Ints]:
    """For each time of `ready`, the position of the first of `moments` to come round, and the wait for it."""
    position = np.searchsorted(moments, ready % period) % len(moments)
    return position, (moments[position] - ready) % period


def _hops(*fields: Ints) -> Records:
    hops = np.zeros(len(fields[0]), dtype=HOP)
    for name, values in zip(HOP.names or (), fields, strict=True):
        hops[name] = values
    return hops
