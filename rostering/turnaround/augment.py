"""Min-cost flow by successive shortest paths, for networks too large to solve without a pause.

Most locomotives find their train close by, so each search ends at the first node that wants one.
"""

from typing import NamedTuple

import numpy as np

from rostering.jit import jit, jitable
from rostering.stop import Stop
from rostering.turnaround.background import unless_stopped
from rostering.turnaround.records import Ints

SOURCES_PER_CALL = 20
FAR = 2**62


class Residual(NamedTuple):
    """Arcs and their reverses, sorted by tail: those of node `n` run from `first[n]` to `first[n + 1]`."""

    first: Ints
    head: Ints
    cost: Ints
    room: Ints
    reverse: Ints


def augment_flow(tail: Ints, head: Ints, capacity: Ints, cost: Ints, supply: Ints, stop: Stop) -> Ints | None:
    """No cost may be negative, and the supplies must be able to meet the demands. None if stopped."""
    count, nodes = len(tail), len(supply)
    tails = np.concatenate([tail, head])
    order = np.argsort(tails, kind="stable")
    place = np.empty_like(order)
    place[order] = np.arange(2 * count)
    graph = Residual(
        first=np.searchsorted(tails[order], np.arange(nodes + 1)),
        head=np.concatenate([head, tail], dtype=np.int64)[order],
        cost=np.concatenate([cost, -cost])[order],
        room=np.concatenate([capacity, np.zeros_like(capacity)])[order],
        reverse=place[(order + count) % (2 * count)],
    )
    # Taking the sources in their own order would leave all the long searches to one part of the network.
    sources = np.random.default_rng(0).permutation(np.repeat(np.arange(nodes), np.maximum(supply, 0)))
    excess, potential = supply.copy(), np.zeros(nodes, dtype=np.int64)
    labels = np.zeros((3, nodes), dtype=np.int64)
    labels[0] = FAR
    heap = np.zeros((2, 2 * count + 2), dtype=np.int64)

    def send_all() -> Ints | None:
        for start in range(0, len(sources), SOURCES_PER_CALL):
            if stop.is_due():
                return None
            _send(graph, sources[start : start + SOURCES_PER_CALL], excess, potential, labels, heap)
        return graph.room[place[count:]]

    return unless_stopped(send_all, stop)


@jit
def _send(graph: Residual, sources: Ints, excess: Ints, potential: Ints, labels: Ints, heap: Ints) -> None:
    """One unit from each source to the nearest node that wants it, by Dijkstra's method on reduced costs."""
    distance, via, seen = labels[0], labels[1], labels[2]
    for source in sources:
        distance[source], seen[0] = 0, source
        heap[0, 1], heap[1, 1] = 0, source
        size = seen_count = 1
        node, nearest = source, FAR
        while excess[node] >= 0:
            reached, node = heap[0, 1], heap[1, 1]
            size = _pop(heap, size)
            if reached > distance[node] or excess[node] < 0:
                continue
            reached += potential[node]
            for arc in range(graph.first[node], graph.first[node + 1]):
                if graph.room[arc]:
                    head = graph.head[arc]
                    through = reached + graph.cost[arc] - potential[head]
                    if through < nearest and through < distance[head]:
                        if distance[head] == FAR:
                            seen[seen_count] = head
                            seen_count += 1
                        if excess[head] < 0:
                            nearest = through
                        distance[head], via[head] = through, arc
                        size = _push(heap, size, through, head)
        for index in range(seen_count):
            potential[seen[index]] += min(distance[seen[index]] - nearest, 0)
            distance[seen[index]] = FAR
        excess[source] -= 1
        excess[node] += 1
        while node != source:
            back = graph.reverse[via[node]]
            graph.room[via[node]] -= 1
            graph.room[back] += 1
            node = graph.head[back]


@jitable
def _push(heap: Ints, size: int, key: int, node: int) -> int:
    at = size + 1
    while at > 1 and heap[0, at // 2] >= key:
        heap[0, at], heap[1, at] = heap[0, at // 2], heap[1, at // 2]
        at //= 2
    heap[0, at], heap[1, at] = key, node
    return size + 1


@jitable
def _pop(heap: Ints, size: int) -> int:
    key, node = heap[0, size], heap[1, size]
    at = 1
    while 2 * at < size:
        child = 2 * at
        if child + 1 < size and heap[0, child + 1] < heap[0, child]:
            child += 1
        if heap[0, child] >= key:
            break
        heap[0, at], heap[1, at] = heap[0, child], heap[1, child]
        at = child
    heap[0, at], heap[1, at] = key, node
    return size - 1
