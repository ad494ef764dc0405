"""The best plan with servicing left out: a lower bound, and the place from which a search starts."""

from collections import defaultdict

import numpy as np

from rostering.stop import Stop
from rostering.turnaround.flow import LIGHT_MIN_PER_LOCOMOTIVE, cheapest_flow, skip_costs
from rostering.turnaround.linking import NATURAL, Linking, Step
from rostering.turnaround.model import Model
from rostering.turnaround.network import Network, follow_flow
from rostering.turnaround.queues import free_duties, in_turn
from rostering.turnaround.records import ANCHOR, HAUL, NONE, PLAIN, Ints, Score
from rostering.turnaround.rounding import Relaxed, solve_program
from rostering.turnaround.timespace import merged_network, timespace_network

MAX_PROGRAM_ARCS = 80_000


def relax_by_flow(model: Model, stop: Stop) -> Relaxed | None:
    """Exact where each duty is open to one pool, and no cap binds. None if stopped."""
    if (model.tables.allowed.sum(axis=1) <= 1).all():
        network = whole_network(model)
        flow = cheapest_flow(network, skip_costs(model), stop)
        steps = None if flow is None else follow_flow(model, network, flow)
    else:
        network = merged_network(model)
        flow = cheapest_flow(network, skip_costs(model), stop)
        steps = _pool_by_pool(model, stop)
    if flow is None or steps is None:
        return None
    return Relaxed(_bound(model, network, flow), Linking.of(model, _first_in_first_out(model, steps)))


def relax_by_program(model: Model, relaxed: Relaxed, stop: Stop) -> Relaxed:
    """Improves on the flow where that was not exact, if the network is not too large."""
    start = relaxed.linking
    if start is not None and start.score <= relaxed.bound and start.is_within_fleet():
        return relaxed
    network = whole_network(model)
    if len(network.arcs) > MAX_PROGRAM_ARCS:
        return relaxed
    better = solve_program(model, network, stop, relaxed.bound)
    plans = [plan for plan in (better.linking, start) if plan is not None]
    best = min(plans, key=lambda plan: (not plan.is_within_fleet(), plan.score), default=None)
    return Relaxed(max(relaxed.bound, better.bound), best)


def whole_network(model: Model, with_servicing: bool = False) -> Network:
    allowed = model.tables.allowed
    return timespace_network(
        model, {pool: np.flatnonzero(allowed[:, pool]) for pool in range(len(model.pools))}, with_servicing
    )


def _bound(model: Model, network: Network, flow: Ints) -> Score:
    arcs, sizes = network.arcs, model.tables.run_sizes
    done = arcs["duty"][(flow > 0) & (arcs["duty"] != NONE)]
    undone = int(sizes.sum() - np.count_nonzero(model.tables.duties["kind"][done] == HAUL))
    if undone and sizes.max() > 1:  # the flow counts locomotives, not trains
        return Score(-(-undone // int(sizes.max())), 0, 0)
    return Score(undone, int(flow @ arcs["locomotives"]), int(flow @ arcs["light"]))


def _pool_by_pool(model: Model, stop: Stop) -> list[Step] | None:
    """The most restricted pool first. It takes what a later one could do only if that fills its time."""
    duties, open_to = model.tables.duties, model.tables.allowed.copy()
    required = skip_costs(model)
    span = model.problem.timetable.period_min
    filling = np.where(duties["kind"] == HAUL, 1 + duties["minutes"] * (LIGHT_MIN_PER_LOCOMOTIVE // span), 0)
    steps: list[Step] = []
    for pool in np.argsort(open_to.sum(axis=0), kind="stable").tolist():
        network = timespace_network(model, {pool: np.flatnonzero(open_to[:, pool])})
        open_to[:, pool] = False
        flow = cheapest_flow(network, np.where(open_to.any(axis=1), filling, required), stop)
        if flow is None:
            return None
        taken = follow_flow(model, network, flow)
        open_to[[step[0] for step in taken]] = False
        steps += taken
    return steps


def _first_in_first_out(model: Model, steps: list[Step]) -> list[Step]:
    """At each station, whoever is ready first leaves first, which spreads the slack most evenly."""
    duties, is_free = model.tables.duties, free_duties(model).tolist()
    origins = duties["origin"].tolist()
    queues, relinked = defaultdict(list), []
    for step in steps:
        if is_free[step[0]] and model.duties[step[1]].kind != ANCHOR:
            queues[step[2], origins[step[1]]].append(step[:2])
        else:
            relinked.append(step)
    for (pool, column), pairs in queues.items():
        arriving, departing = np.array(pairs).T
        need = model.tables.ways["need"][model.tables.pools[pool]["table"], :, column, PLAIN]
        ready = duties["arrival"][arriving] + need[duties["destination"][arriving]]
        first, second = in_turn(ready, duties["departure"][departing], model.period)
        linked = zip(arriving[first].tolist(), departing[second].tolist(), strict=True)
        relinked += [(*pair, pool, NATURAL) for pair in linked]
    return relinked
