import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rostering.audit import audit_turnaround
from rostering.data.turnaround import ServicingRule, Turnaround
from rostering.findings import PlanningError
from rostering.stop import Stop
from rostering.turnaround.columns import Columns
from rostering.turnaround.diving import search_by_diving
from rostering.turnaround.linking import Linking
from rostering.turnaround.model import build_model
from rostering.turnaround.queues import requeued
from rostering.turnaround.records import PLAIN
from rostering.turnaround.relax import relax_by_flow
from rostering.turnaround.search import Search
from rostering.turnaround.tasks import build_rotations
from tests.rostering.turnaround.brute_force import DAY, least_fleet_and_light
from tests.rostering.turnaround.problems import (
    problem,
    shuttle,
    solved,
    tangled_problem,
    tiny_problem,
    train,
    with_timetable,
)

TIGHT = shuttle(30, servicing=ServicingRule(300, 1200, 1000))


def least_costs(task, light_price, rounds):
    """The bound after each round."""
    columns = Columns(build_model(task), Stop())
    columns.light_price = light_price
    for _ in range(rounds):
        columns.improve()
        yield columns.least_cost()


def audited(task, linking):
    assert audit_turnaround(task, Turnaround(build_rotations(linking))) == ()
    return linking.score


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 4), st.sampled_from((0.0, 0.3)))
def test_the_bound_never_passes_brute_force_however_rough_the_prizes(seed, count, light_price):
    task = with_timetable(tiny_problem(random.Random(seed), count, servicing=True), horizon="cyclic")
    fleet, light_min = least_fleet_and_light(task)
    assert (
        max(least_costs(task, light_price, rounds=8))
        <= fleet * DAY + light_price * min(light_min, 1e9) + 1e-6
    )


def test_the_bound_holds_with_several_series_dead_runs_and_weekly_trains():
    checked = 0
    for seed in range(40):
        task = replace(tangled_problem(random.Random(seed), pairs=3), links=())
        if task.servicing is None or task.timetable.horizon != "cyclic":
            continue
        try:
            plan = solved(task)
        except PlanningError:
            continue
        if not plan.unhauled:
            checked += 1
            assert max(least_costs(task, 0.0, rounds=10)) <= plan.fleet * task.timetable.period_min + 1e-6
    assert checked >= 5


def test_diving_raises_the_bound_and_reaches_it():
    relaxed = relax_by_flow(build_model(TIGHT), Stop())
    search = Search(relaxed.linking, relaxed.bound, Stop(), seed=0)
    search_by_diving(search, seed=0)
    assert relaxed.bound.fleet < search.bound.fleet == audited(TIGHT, search.best).fleet


@pytest.mark.parametrize("polls", [0, 10, 40, 100, 200])
def test_a_stop_at_any_point_leaves_a_true_bound_and_a_valid_plan(polls):
    relaxed, answers = relax_by_flow(build_model(TIGHT), Stop()), iter([False] * polls)
    search = Search(relaxed.linking, relaxed.bound, Stop(requested=lambda: next(answers, True)), seed=0)
    search.offer_serviced(relaxed.linking)
    search_by_diving(search, seed=0)
    assert search.bound <= audited(TIGHT, search.best)


def test_serviced_locomotives_leave_in_turn_so_that_none_waits_a_day():
    trains = [train(1, "A 00:00 B 09:00"), train(2, "B 10:00 A 19:00")]
    trains += [train(3, "A 12:00 B 21:00"), train(4, "B 22:00 A 31:00")]
    task = problem(*trains, servicing=ServicingRule(360, 1440))
    model = build_model(task)
    steps = [(0, 1, 0, PLAIN), (1, 0, 0, 1), (2, 3, 0, PLAIN), (3, 2, 0, 1)]
    assert (Linking.of(model, steps).score.fleet, audited(task, requeued(model, steps)).fleet) == (4, 3)
