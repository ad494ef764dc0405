"""The turnaround with the fewest locomotives."""

import numpy as np

from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.findings import Finding, PlanningError
from rostering.stop import Stop
from rostering.turnaround.flow import cheapest_flow, skip_costs
from rostering.turnaround.linking import Linking
from rostering.turnaround.model import build_model
from rostering.turnaround.network import follow_flow
from rostering.turnaround.records import HAUL, SKIPPED
from rostering.turnaround.search import Search
from rostering.turnaround.tasks import build_rotations
from rostering.turnaround.timespace import timespace_network


def solve_turnaround(
    problem: TurnaroundProblem,
    stop: Stop | None = None,
    seed: int = 0,
    previous: Turnaround | None = None,
) -> Turnaround:
    stop = stop or Stop()
    model = build_model(problem, previous)
    allowed = model.tables.allowed
    pool_of = np.where(allowed.any(axis=1), allowed.argmax(axis=1), -1)
    network = timespace_network(
        model, {pool: np.flatnonzero(pool_of == pool) for pool in range(len(model.pools))}
    )
    flow = cheapest_flow(network, skip_costs(model), Stop())
    assert flow is not None
    relaxed = Linking.of(model, follow_flow(model, network, flow))
    search = Search.start(relaxed, relaxed.score, stop, seed)
    search.climb(relaxed)
    if search.best is None:
        raise PlanningError([Finding("stopped_before_a_plan")])
    skipped = (model.duties[index] for index in np.flatnonzero(search.best.links["mode"] == SKIPPED))
    unhauled = tuple(
        Finding("train_unhauled", d.number, details={"day": d.day, "day_number": d.day + 1})
        for d in skipped
        if d.kind == HAUL
    )
    return Turnaround(build_rotations(search.best), relaxed.score.fleet, unhauled, relaxed.score.light_min)
