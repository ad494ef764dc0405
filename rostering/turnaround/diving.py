"""A bound and plans for a cyclic problem with servicing, from its program over stretches."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from rostering.turnaround.columns import Columns
from rostering.turnaround.linking import Linking, Step
from rostering.turnaround.model import Model
from rostering.turnaround.queues import requeued
from rostering.turnaround.records import HAUL, NEVER, NONE, PLAIN, Ints, Score
from rostering.turnaround.search import FEW_FAULTS, Search

MAX_JOBS, MAX_HOPS = 8000, 400_000
ROOT_ROUNDS, REPRICING_ROUNDS = 200, 30
CLOSE = 0.4  # of a locomotive: near enough to the optimum
QUICK, CAREFUL = (0.04, 3), (0.02, 10)  # the part of the stretches settled in a step, and the rounds after it
LIGHT_PRICES = (0.1, 0.3, 0.1, 1.0, 0.03, 0.3)  # in minutes of a locomotive's time, dive by dive
PATIENCE = 2  # dives with no progress
TOLERANCE = 1e-6


def can_dive(model: Model) -> bool:
    jobs = int(model.tables.allowed.sum())
    is_small = 0 < jobs <= MAX_JOBS and jobs * len(model.places.stations) <= MAX_HOPS
    return bool(model.period and model.problem.servicing) and is_small


def search_by_diving(search: Search, seed: int) -> Linking | None:
    """Raises the search's bound, and offers it plans. Returns the last, which need not be valid."""
    root, random = Columns(search.nearest.model, search.stop), np.random.default_rng(seed % 2**63)
    _converge(root, ROOT_ROUNDS)
    _raise_bound(search, root)
    idle, plan = 0, None
    for index, root.light_price in enumerate(LIGHT_PRICES):
        if search.is_over or idle == PATIENCE:
            break
        _converge(root, REPRICING_ROUNDS)
        _raise_bound(search, root)
        before = search.best
        if plan := _dive(root, *(CAREFUL if index else QUICK), random):
            search.offer_serviced(plan)
            search.touch_up(plan)
        idle = idle + 1 if search.best is before else 0
        if idle and plan and plan.faults > FEW_FAULTS * len(plan.links):
            break  # a rule that the stretches leave out, such as the berths, is what matters
    return plan


def _converge(columns: Columns, rounds: int) -> None:
    for _ in range(rounds):
        if columns.stop.is_due() or columns.improve() < CLOSE * columns.model.period:
            return


def _raise_bound(search: Search, columns: Columns) -> None:
    """On the fleet while light running is free, else on the light minutes of the bound's fleet."""
    period, fleet = columns.model.period, search.bound.fleet
    if not columns.hauls_all or (cost := columns.least_cost()) == -math.inf:
        return
    if columns.light_price:
        bound = Score(0, fleet, math.ceil((cost - fleet * period) / columns.light_price - TOLERANCE * period))
    else:
        bound = Score(0, math.ceil(cost / period - TOLERANCE), 0)
    search.bound = max(search.bound, bound)


def _dive(root: Columns, part: float, rounds: int, random: np.random.Generator) -> Linking | None:
    """Settle a few stretches at a time, and let the rest adapt. Once stopped, settle all that fit."""
    columns = root.copy()
    while not columns.stop.is_due() and columns.settle(part, random):
        _converge(columns, rounds)
    columns.settle(math.inf, random)
    return _linked(columns, columns.settled + _lone_stretches(columns))


def _lone_stretches(columns: Columns) -> list[Ints]:
    """One for each duty that is left over, from the nearest servicing station and back to it."""
    graph, done = columns.graph, {row for rows in columns.settled for row in rows.tolist()}
    starts, ends = graph.starts, graph.ends
    fits = (starts["source"] != NONE) & (ends["source"] != NONE)
    for name, limit in zip(("minutes", "metres"), graph.limits, strict=True):
        fits &= starts[name] + graph.jobs[name][:, None] + ends[name] <= limit
    sites = np.where(fits, starts["light"] + ends["light"], NEVER).argmin(axis=1)
    stretches = []
    for job, duty in enumerate(graph.jobs["duty"].tolist()):
        if duty not in done and fits[job].any() and columns.model.duties[duty].kind == HAUL:
            done.add(duty)
            stretches.append(
                np.array([starts["source"][job, sites[job]], duty, ends["source"][job, sites[job]]])
            )
    return stretches


def _linked(columns: Columns, stretches: list[Ints]) -> Linking | None:
    """Where a station has more ends than starts, some links lead to another, and may overrun the interval."""
    model, tables = columns.model, columns.model.tables
    place = {row: (ring.pool, ring.mode) for ring in columns.rings for row in ring.rows.tolist()}
    steps: list[Step] = []
    firsts, lasts = defaultdict(list), defaultdict(list)
    for start, *duties, end in (rows.tolist() for rows in stretches):
        steps += [(*pair, place[start][0], PLAIN) for pair in pairwise(duties)]
        firsts[place[start]].append(duties[0])
        lasts[place[end]].append(duties[-1])
    for key in lasts:
        while lasts[key] and firsts[key]:
            steps.append((lasts[key].pop(), firsts[key].pop(), *key))
    spare = [(pool, first) for (pool, _), duties in firsts.items() for first in duties]
    for pool, mode, last in ((*key, last) for key, duties in lasts.items() for last in duties):
        ways = tables.ways[tables.pools[pool]["table"], tables.duties[last]["destination"], :, mode]
        need, first = min((ways["need"][tables.duties[d]["origin"]], d) for own, d in spare if own == pool)
        if need >= NEVER:
            return None
        spare.remove((pool, first))
        steps.append((last, first, pool, mode))
    return requeued(model, steps)
