"""Networks through which locomotives circulate, and the links that a flow through one stands for."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rostering.turnaround.linking import NATURAL, Step
from rostering.turnaround.model import Model
from rostering.turnaround.records import ANCHOR, NONE, Ints, Records, record_type

# An arc with a `duty` carries the one locomotive that does it; any other carries any number.
ARC = record_type("tail head locomotives light changes duty pool mode", np.int32)


@dataclass(frozen=True)
class Network:
    node_count: int
    arcs: Records


class NetworkBuilder:
    def __init__(self) -> None:
        self.node_count = 0
        self._arcs: list[Records] = [np.zeros(0, dtype=ARC)]

    def add_nodes(self, count: int) -> Ints:
        self.node_count += count
        return np.arange(self.node_count - count, self.node_count)

    def add_arcs(self, tail: ArrayLike, head: ArrayLike, pool: int, **fields: ArrayLike) -> None:
        arcs = np.zeros(np.broadcast(tail, head).size, dtype=ARC)
        for name, values in {
            "tail": tail,
            "head": head,
            "pool": pool,
            "duty": NONE,
            "mode": NATURAL,
            **fields,
        }.items():
            arcs[name] = values
        self._arcs.append(arcs)

    def build(self) -> Network:
        return Network(self.node_count, np.concatenate(self._arcs, dtype=ARC))


def without_dead_ends(network: Network) -> Network:
    """Only the arcs that lie on some cycle."""
    arcs, size = network.arcs, network.node_count
    graph = coo_array((np.ones(len(arcs)), (arcs["tail"], arcs["head"])), shape=(size, size))
    _, component = connected_components(graph, connection="strong")
    return Network(size, arcs[component[arcs["tail"]] == component[arcs["head"]]])


def follow_flow(model: Model, network: Network, flow: Ints) -> list[Step]:
    """Trace each locomotive from the end of a duty to the start of another."""
    arcs = network.arcs[flow > 0]
    left = flow[flow > 0].tolist()
    tails, heads, duties, pools, modes = (
        arcs[name].tolist() for name in ("tail", "head", "duty", "pool", "mode")
    )
    exits = defaultdict(list)
    # Duties go last, to be taken first: that keeps the walks short.
    for arc in np.argsort(arcs["duty"] != NONE, kind="stable").tolist():
        exits[tails[arc]].append(arc)

    steps = []
    for start in np.flatnonzero(arcs["duty"] != NONE).tolist():
        arc, mode = start, NATURAL
        while True:
            choices = exits[heads[arc]]
            arc = choices[-1]
            left[arc] -= 1
            if not left[arc]:
                choices.pop()
            if duties[arc] != NONE:
                break
            mode = max(mode, modes[arc])
        following = duties[arc]
        steps.append(
            (
                duties[start],
                following,
                pools[start],
                NATURAL if model.duties[following].kind == ANCHOR else mode,
            )
        )
    return steps
