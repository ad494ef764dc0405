"""The turnaround with the fewest locomotives.

A flow that leaves servicing out gives a bound and a first plan. A search then mends the plan; if it ends
above the bound, programs that know of servicing raise the bound and give better plans to search from:
one over the stretches between servicings, and one over layers.
"""

import time
from collections.abc import Iterator
from dataclasses import replace

from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.findings import Finding, PlanningError
from rostering.stop import Stop
from rostering.turnaround.consistency import check_consistency
from rostering.turnaround.diving import can_dive, search_by_diving
from rostering.turnaround.layers import cautious_network, hopeful_network
from rostering.turnaround.linking import Linking
from rostering.turnaround.mend import mended
from rostering.turnaround.model import Model, build_model
from rostering.turnaround.obstacles import beyond_servicing, why_not_circulating
from rostering.turnaround.records import HAUL, REPAIR, Score
from rostering.turnaround.relax import relax_by_flow, relax_by_program
from rostering.turnaround.rounding import round_program, solve_program
from rostering.turnaround.search import Search
from rostering.turnaround.tasks import build_rotations
from rostering.turnaround.tidy import drop_needless_servicing, join_rotations, loosen

FIRST_PLAN_GRACE_S = 0.5
JOINING_TRIES = 3
MAX_LAYERED_DUTIES = 300  # with more, the layers are too coarse to add to what the stretches have shown


def solve_turnaround(
    problem: TurnaroundProblem, stop: Stop | None = None, seed: int = 0, previous: Turnaround | None = None
) -> Turnaround:
    """Aims, in order: most trains hauled, fewest locomotives, fewest light minutes, most links of `previous`
    kept, fewest rotations, most slack on the tightest links.

    The first flow is finished whatever the deadline, so that there is a plan to return.

    Raises:
        PlanningError: the data is inconsistent, or no number of locomotives could haul every train.
    """
    stop = stop or Stop()
    check_consistency(problem)
    model = build_model(problem, previous)
    if obstacles := beyond_servicing(model):
        raise PlanningError(obstacles)
    start, bounds = _relax(model, stop)
    search = Search(start, bounds[-1], stop.covering(0.2, 0.9), seed)
    _search(start, search, seed)
    bounds.append(search.bound)
    was_cut_short = stop.is_due()
    plan = search.best or mended(search.nearest)
    _check_repairs(plan)
    plan = _tidy(search, plan, stop.covering(0.9, 1))

    bound = max((bound for bound in bounds if not bound.unhauled), default=None) or _unlimited_bound(
        model, stop
    )
    unhauled = tuple(_unhauled(plan, bounds[-1], was_cut_short))
    turnaround = Turnaround(build_rotations(plan), bound.fleet, unhauled, bound.light_min)
    stop.report(
        "turnaround", 1, fleet=turnaround.fleet, fleet_bound=bound.fleet, light_min=turnaround.light_min
    )
    return turnaround


def _relax(model: Model, stop: Stop) -> tuple[Linking, list[Score]]:
    """A plan to start from, and ever better bounds."""
    by_flow = relax_by_flow(model, _with_grace(stop))
    if by_flow is None or by_flow.linking is None:
        raise PlanningError([Finding("stopped_before_a_plan")])
    stop.report("turnaround", 0.1, fleet_bound=by_flow.bound.fleet)
    relaxed = relax_by_program(model, by_flow, stop)
    start = relaxed.linking or by_flow.linking
    if relaxed.bound.unhauled and not model.is_limited:
        raise PlanningError(why_not_circulating(start))
    _check_repairs(start)
    return start, [by_flow.bound, relaxed.bound]


def _with_grace(stop: Stop) -> Stop:
    """No deadline, and a request that takes effect a little late."""
    asked: list[float] = []

    def requested() -> bool:
        if not asked and stop.requested():
            asked.append(time.monotonic())
        return bool(asked) and time.monotonic() > asked[0] + FIRST_PLAN_GRACE_S

    return Stop(requested=requested)


def _check_repairs(linking: Linking) -> None:
    findings = []
    for repair in (duty.repair for duty in linking.undone(REPAIR) if duty.repair):
        when = {"start_min": repair.start_min, "day_number": repair.start_min // DAY_MIN + 1}
        findings.append(
            Finding("repair_out_of_reach", repair.locomotive, details={"station": repair.station, **when})
        )
    if findings:
        raise PlanningError(findings)


def _search(start: Linking, search: Search, seed: int) -> None:
    dives = can_dive(start.model) and not search.bound.unhauled
    if search.first_try(start) or not dives:
        search.try_bound(start)
    if dives and not search.is_over:
        search.buy_validity(search.nearest.copy())
        guide = search_by_diving(search, seed)
        if start.tables.berths.any():
            search.haul_more()
        if not search.is_near_bound:
            search.climb(guide or start)
    if not search.is_over and (not dives or len(start.links) <= MAX_LAYERED_DUTIES):
        guide = _search_by_layers(start.model, search)
        if not dives or not search.is_near_bound:
            search.climb(guide if guide and guide.score.fleet <= search.bound.fleet else start)
    search.descend()


def _search_by_layers(model: Model, search: Search) -> Linking | None:
    """May raise the bound. Returns the plan that gives it, which need not be valid."""
    stop = search.stop
    if model.problem.servicing is None or (network := hopeful_network(model, stop)) is None:
        return None
    hopeful = solve_program(model, network, stop, search.bound, search.best.score if search.best else None)
    search.bound, guide = max(search.bound, hopeful.bound), hopeful.linking
    if guide is not None:
        search.touch_up(guide)
        guides = [guide, search.best] if search.best else [guide]
        network = None if search.is_over else cautious_network(model, guides, stop)
        if network and (cautious := round_program(model, network, stop)):
            search.touch_up(cautious)
    return guide


def _tidy(search: Search, plan: Linking, stop: Stop) -> Linking:
    """Servicing can stand in the way of joining rotations, but seldom in each of several equal plans."""
    stop.report("turnaround", 0, fleet=plan.score.fleet, light_min=plan.score.light_min)
    tidied: list[tuple[int, Linking]] = []
    while len(tidied) < JOINING_TRIES:
        if search.is_compiled:
            plan = search.polished(plan)
        loosen(plan, stop)
        join_rotations(plan, stop)
        tidied.append((sum(1 for _ in plan.rotations()), plan))
        if not search.is_compiled or not plan.model.period or tidied[-1][0] <= len(plan.model.pools):
            break
    plan = min(tidied, key=lambda item: (item[1].ledger.totals[:4].tolist(), item[0]))[1]
    drop_needless_servicing(plan, stop)
    return plan


def _unlimited_bound(model: Model, stop: Stop) -> Score:
    """What hauling every train would take, were there locomotives to be had."""
    classes = tuple(replace(series, fleet_cap=None) for series in model.problem.classes)
    unlimited = build_model(replace(model.problem, classes=classes, locomotives=(), repairs=()))
    relaxed = relax_by_flow(unlimited, _with_grace(stop))
    if relaxed and relaxed.linking and relaxed.bound.unhauled:
        raise PlanningError(why_not_circulating(relaxed.linking))
    return relaxed.bound if relaxed else Score(0, 0, 0)


def _unhauled(plan: Linking, bound: Score, was_cut_short: bool) -> Iterator[Finding]:
    rule = "train_unhauled" if plan.model.is_limited else "train_unhauled_by_rules"
    if was_cut_short and not bound.unhauled:
        rule = "train_unhauled_in_time"
    for number, day in dict.fromkeys((duty.number, duty.day) for duty in plan.undone(HAUL)):
        yield Finding(rule, number, details={"day": day, "day_number": day + 1})
