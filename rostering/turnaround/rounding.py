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
from rostering.turnaround.records import HAUL, NONE, Ints, Score

MAX_BRANCHING_ARCS = 4000
BOLD_SHARE, CAREFUL_SHARE = 0.25, 0.05  # of the undecided duties, settled in one step of a dive
MAX_RETREATS = 5
MANY_ARCS = 22_000  # above this a step also settles the duties that are whole already, to save time


@dataclass(frozen=True)
class Relaxed:
    """No valid plan is better than `bound`. `linking` may break the rules that the network leaves out."""

    bound: Score
    linking: Linking | None


def solve_program(
    model: Model, network: Network, stop: Stop, floor: Score, known: Score | None = None
) -> Relaxed:
    """One aim after another. `floor` is a bound already proven, and `known` a valid plan's score."""
    program = Program(model, network)
    whole = len(network.arcs) <= MAX_BRANCHING_ARCS
    bounds, values = [0, 0, 0], None
    for position, aim in enumerate((program.unhauled, program.fleet, program.light)):
        if known is not None and known[: position + 1] == floor[: position + 1]:
            bounds[position] = reached = known[position]
        else:
            solution = program.minimise(aim, stop, whole)
            if solution is None or solution.bound == math.inf:
                break
            bounds[position], values = whole_bound(solution), solution.values
            reached = round(aim @ values) if whole else 0
        program.limit(aim, max(bounds[position], reached))
    bound = Score(*bounds)
    if values is None or (known is not None and known <= bound):
        return Relaxed(bound, None)
    if program.changes.any() and (solution := program.minimise(_blend(model, program), stop, whole)):
        values = solution.values if len(solution.values) else values
    return Relaxed(bound, _dive(model, network, values[: program.arc_count], stop))


def round_program(model: Model, network: Network, stop: Stop) -> Linking | None:
    """A good plan from the network, with no bound."""
    flow = _fractional_flow(model, network, stop)
    return None if flow is None else _dive(model, network, flow, stop)


def _fractional_flow(model: Model, network: Network, stop: Stop) -> Floats | None:
    program = Program(model, network)
    solution = program.minimise(_blend(model, program), stop, whole=False)
    return None if solution is None or solution.bound == math.inf else solution.values[: program.arc_count]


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
    """Settle the duties some at a time on the arcs that carry most of them, and solve again.

    A bold step that costs a locomotive or a train is taken back for a smaller one.
    """
    retreats = MAX_RETREATS
    while len(_split_arcs(network, flow)):
        for bold in (True, False):
            narrowed = _narrowed(network, flow, bold)
            solved = _fractional_flow(model, narrowed, stop)
            if solved is not None and _cost(model, narrowed, solved) <= _cost(model, network, flow):
                break
            if not retreats:
                break
            retreats -= bold
        if solved is None:
            return None
        network, flow = narrowed, solved
    network = Network(network.node_count, network.arcs[(network.arcs["duty"] == NONE) | (flow > 0.5)])
    final = cheapest_flow(network, skip_costs(model), stop)
    return None if final is None else Linking.of(model, follow_flow(model, network, final))


def _cost(model: Model, network: Network, flow: Floats) -> tuple[int, int]:
    """The duties done, negated, and the fleet: the best that a whole flow could still come to."""
    duty = network.arcs["duty"]
    hauled = flow[(duty != NONE) & (model.tables.duties["kind"][duty] == HAUL)].sum()
    return -math.floor(hauled + TOLERANCE), math.ceil(flow @ network.arcs["locomotives"] - TOLERANCE)


def _split_arcs(network: Network, flow: Floats) -> Ints:
    return np.flatnonzero((network.arcs["duty"] != NONE) & (flow > TOLERANCE) & (flow < 1 - TOLERANCE))


def _narrowed(network: Network, flow: Floats, bold: bool) -> Network:
    duty, split = network.arcs["duty"], _split_arcs(network, flow)
    split = split[np.argsort(-flow[split], kind="stable")]
    leading = split[np.sort(np.unique(duty[split], return_index=True)[1])]
    settled = leading[: math.ceil((BOLD_SHARE if bold else CAREFUL_SHARE) * len(leading))]
    keep = ~np.isin(duty, duty[settled])
    keep[settled] = True
    if keep.all():  # only whether to haul them is open
        keep[leading[-len(settled) :]] = False
    if bold and len(network.arcs) > MANY_ARCS:
        whole = (duty != NONE) & (flow > 1 - TOLERANCE)
        keep &= whole | ~np.isin(duty, duty[whole])
    return without_dead_ends(Network(network.node_count, network.arcs[keep]))
