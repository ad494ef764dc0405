import numpy as np
import pytest

from rostering.stop import Stop
from rostering.turnaround.augment import augment_flow
from rostering.turnaround.flow import ortools_flow


def random_network(seed):
    """A ring of roomy arcs makes it feasible."""
    random = np.random.default_rng(seed)
    nodes, arcs = 30, 150
    tail = np.concatenate([np.arange(nodes), random.integers(0, nodes, arcs)])
    head = np.concatenate([(np.arange(nodes) + 1) % nodes, random.integers(0, nodes, arcs)])
    capacity = np.concatenate([np.full(nodes, 1000), random.integers(1, 4, arcs)])
    supply = random.integers(0, 5, nodes)
    return tail, head, capacity, random.integers(0, 20, nodes + arcs), supply - random.permutation(supply)


@pytest.mark.parametrize("seed", range(20))
def test_shortest_paths_give_a_flow_as_cheap_as_or_tools_does(seed):
    tail, head, capacity, cost, supply = network = random_network(seed)
    flow = augment_flow(*network, Stop())
    assert flow @ cost == ortools_flow(*network) @ cost
    assert (np.bincount(tail, flow) - np.bincount(head, flow)).tolist() == supply.tolist()
    assert ((flow >= 0) & (flow <= capacity)).all()


def test_a_stopped_flow_gives_nothing():
    assert augment_flow(*random_network(0), Stop(requested=lambda: True)) is None
