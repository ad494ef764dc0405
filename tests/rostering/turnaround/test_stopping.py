import random
from dataclasses import replace

import pytest

from rostering.data.turnaround import LocomotiveClass, ServicingRule
from rostering.findings import PlanningError
from rostering.stop import Stop
from tests.rostering.turnaround.problems import shuttle, solved, tangled_problem

SERVICED = shuttle(20, servicing=ServicingRule(180, 1440))


@pytest.mark.parametrize(
    "stop", [Stop(deadline=0), Stop(requested=lambda: True)], ids=["time limit", "request"]
)
def test_with_no_time_at_all_the_plan_is_valid_and_has_its_gap(stop):
    plan = solved(SERVICED, stop=stop)
    assert not plan.unhauled
    assert plan.fleet > plan.fleet_bound == solved(replace(SERVICED, servicing=None)).fleet
    assert not plan.optimal


def test_a_request_ends_the_search_at_its_next_step():
    searching = []

    def listen(progress):
        if 0.2 <= progress.fraction < 0.9:
            searching.append(progress)

    solved(SERVICED, stop=Stop(requested=lambda: len(searching) >= 3, listener=listen))
    assert len(searching) <= 4


def test_with_no_time_a_cap_is_kept_and_most_trains_are_hauled():
    plan = solved(shuttle(20, classes=(LocomotiveClass("", fleet_cap=10),)), stop=Stop(deadline=0))
    assert plan.fleet == 10
    assert 0 < len(plan.unhauled) < 15


def test_with_no_time_every_kind_of_constraint_is_still_kept():
    planned = 0
    for seed in range(40):
        try:
            solved(tangled_problem(random.Random(seed), pairs=6), stop=Stop(deadline=0))
        except PlanningError:
            continue
        planned += 1
    assert planned > 20
