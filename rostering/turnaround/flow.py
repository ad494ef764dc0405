"""The cheapest circulation of locomotives through a network."""

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from rostering.jit import IS_COMPILED
from rostering.stop import Stop
from rostering.turnaround.augment import augment_flow
from rostering.turnaround.model import Model
from rostering.turnaround.network import Network
from rostering.turnaround.records import HAUL, NONE, REPAIR, Ints

# OR-Tools cannot be interrupted, and holds up every other thread; beyond this it would do so for seconds.
MAX_ORTOOLS_ARCS = 25_000
LIGHT_MIN_PER_LOCOMOTIVE = 10**7
LOCOMOTIVES_PER_TRAIN = 100


def skip_costs(model: Model) -> Ints:
    """What leaving each duty undone is worth, in light minutes."""
    kinds = model.tables.duties["kind"]
    train = LOCOMOTIVES_PER_TRAIN * LIGHT_MIN_PER_LOCOMOTIVE
    return np.select([kinds == HAUL, kinds == REPAIR], [train, 50 * train], 0)


def cheapest_flow(network: Network, skipping: Ints, stop: Stop) -> Ints | None:
    """The flow on each arc: least in undone duties, locomotives, light minutes, changes. None if stopped.

    Each duty must have one arc at most.
    """
    arcs = network.arcs
    light_weight = 1 + len(np.unique(arcs["tail"][arcs["changes"] > 0]))
    cost = arcs["locomotives"].astype(np.int64) * LIGHT_MIN_PER_LOCOMOTIVE + arcs["light"]
    is_duty = arcs["duty"] != NONE
    cost[is_duty] -= skipping[arcs["duty"][is_duty]]
    cost = cost * light_weight + arcs["changes"]

    # A duty that pays is taken as done, and its arc turned round: a flow on it then means leaving it undone.
    done = is_duty & (cost < 0)
    tail = np.where(done, arcs["head"], arcs["tail"])
    head = np.where(done, arcs["tail"], arcs["head"])
    supply = np.bincount(tail[done], minlength=network.node_count)
    supply -= np.bincount(head[done], minlength=network.node_count)
    problem = tail, head, np.where(is_duty, 1, is_duty.sum()), np.where(done, -cost, cost), supply
    flow = (
        augment_flow(*problem, stop)
        if IS_COMPILED and len(arcs) > MAX_ORTOOLS_ARCS
        else ortools_flow(*problem)
    )
    return None if flow is None else np.where(done, 1 - flow, flow)


def ortools_flow(tail: Ints, head: Ints, capacity: Ints, cost: Ints, supply: Ints) -> Ints:
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tail, head, capacity, cost)
    solver.set_nodes_supplies(np.arange(len(supply)), supply)
    status = solver.solve()
    if status != solver.OPTIMAL:
        raise ArithmeticError(f"the min-cost flow ended with {status}")
    return np.asarray(solver.flows(arcs), dtype=np.int64)
