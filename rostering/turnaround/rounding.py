"""Bounds and plans from a network's integer program."""

import math
from dataclasses import dataclass

import numpy as np

from rostering.stop import Stop
from rostering.turnaround.flow import cheapest_flow, skip_costs
from rostering.turnaround.linking import Linking
from rostering.turnaround.model import Model
from rostering.turnaround.network import Network, follow_flow, without_dead_ends
from rostering.turnaround.program import TOLERANCE, Floats, Program, whole_bound
from rostering.turnaround.records import NONE, Score

MAX_BRANCHING_ARCS = 4000
FIXED_SHARE = 0.25  # of the undecided duties, in one step of a dive


@dataclass(frozen=True)
class Relaxed:
    """No valid plan is better than `bound`. `linking` may break the rules that the network leaves out."""

    bound: Score
    linking: Linking | None


def solve_program(model: Model, network: Network, stop: Stop, known: Score | None = None) -> Relaxed:
    """One aim after another. With a `known` plan that meets the bound, no other is sought."""
    program = Program(model, network)
    whole = len(network.arcs) <= MAX_BRANCHING_ARCS
    bounds, values = [0, 0, 0], None
    for position, aim in enumerate((program.unhauled, program.fleet, program.light)):
        if position or known is None or known.unhauled:
            solution = program.minimise(aim, stop, whole)
            if solution is None or solution.bound == math.inf:
                break
            bounds[position], values = whole_bound(solution), solution.values
        reached = round(aim @ values) if whole and values is not None else 0
        program.limit(aim, max(bounds[position], reached))
    bound = Score(*bounds)
    if values is None or (known is not None and known <= bound):
        return Relaxed(bound, None)
    if program.changes.any() and (solution := program.minimise(_blend(model, program), stop, whole)):
        values = solution.values if len(solution.values) else values
    return Relaxed(bound, _dive(model, network, values[: program.arc_count], stop))


def _blend(model: Model, program: Program) -> Floats:
    """All aims at once, with weights that a solver in floating point can still tell apart."""
    locomotive = 20.0 * (model.period or 1440)
    return (
        30 * locomotive * program.unhauled
        + locomotive * program.fleet
        + program.light
        + program.changes / 100
    )


def _dive(model: Model, network: Network, flow: Floats, stop: Stop) -> Linking | None:
    """Settle the duties a few at a time on the arcs that carry most of them, and solve again."""
    while True:
        duty = network.arcs["duty"]
        split = np.flatnonzero((duty != NONE) & (flow > TOLERANCE) & (flow < 1 - TOLERANCE))
        if not len(split):
            break
        split = split[np.argsort(-flow[split], kind="stable")]
        leading = split[np.sort(np.unique(duty[split], return_index=True)[1])]
        settled = leading[: math.ceil(FIXED_SHARE * len(leading))]
        keep = ~np.isin(duty, duty[settled])
        keep[settled] = True
        if keep.all():  # only whether to haul them is open
            keep[leading[-len(settled) :]] = False
        network = without_dead_ends(Network(network.node_count, network.arcs[keep]))
        program = Program(model, network)
        solution = program.minimise(_blend(model, program), stop, whole=False)
        if solution is None or solution.bound == math.inf:
            return None
        flow = solution.values[: program.arc_count]
    network = Network(network.node_count, network.arcs[(duty == NONE) | (flow > 0.5)])
    whole = cheapest_flow(network, skip_costs(model), stop)
    return None if whole is None else Linking.of(model, follow_flow(model, network, whole))
