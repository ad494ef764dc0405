import gzip
import json
from datetime import datetime

import pytest

from depot.demo import demo_scenario
from depot.pipeline import (
    PlanOptions,
    dump_plan,
    load_plan,
    next_handover,
    plan_depot,
    reassign_trip,
    replan,
)
from depot.scenario import Change, apply_changes, read_scenario
from rostering.findings import PlanningError
from rostering.stop import Stop
from tests.depot.small_depot import small_depot

CREWS = [{"crew": f"K{number}", "base": "A"} for number in range(1, 10)]


@pytest.fixture(scope="module")
def plan():
    return plan_depot(small_depot(crews=CREWS))


def rules_of(refusal):
    return [finding.rule for finding in refusal.value.findings]


def in_month(scenario, month):
    return apply_changes(scenario, [Change("set", "settings", {"key": "month"}, {"value": month})])


def test_one_locomotive_shuttles_and_every_train_has_a_crew(plan):
    summary = plan.summary()
    assert (summary["fleet"], summary["fleet_bound"], summary["light_min"]) == (1, 1, 0)
    assert [leg.role for trip in plan.roster.trips for leg in trip.legs] == ["drive"] * 8 * 31
    assert plan.is_sound


def test_only_turnaround_leaves_the_crews_out():
    plan = plan_depot(small_depot(), PlanOptions(only="turnaround"))
    assert (plan.roster, plan.summary()["crews"], plan.summary()["fleet"]) == (None, 0, 1)


def test_progress_never_goes_back():
    fractions = []
    plan_depot(small_depot(), stop=Stop(listener=lambda progress: fractions.append(progress.fraction)))
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, pytest.approx(0.95))


def test_a_stored_plan_opens_whole(plan):
    assert load_plan(dump_plan(plan)) == plan


def test_a_plan_of_a_later_format_is_refused():
    with pytest.raises(PlanningError) as refusal:
        load_plan(gzip.compress(json.dumps({"format": 99}).encode()))
    assert rules_of(refusal) == ["plan_format_newer"]


def test_a_damaged_plan_is_refused(plan):
    for data in (b"", b"not a plan", dump_plan(plan)[:-40], gzip.compress(b'{"format": 1}')):
        with pytest.raises(PlanningError) as refusal:
            load_plan(data)
        assert rules_of(refusal) == ["plan_unreadable"]


def test_a_sickness_leaves_the_links_and_the_past_alone(plan):
    from_min = plan.minute_of(datetime(2027, 3, 10))
    crew = next(trip.crew for trip in plan.roster.trips if trip.legs[0].sign_on_min > from_min + 720)
    absence = {"crew": crew, "first_day": "2027-03-10", "last_day": "2027-03-12", "kind": "sickness"}
    after = replan(plan, apply_changes(plan.scenario, [Change("add", "absences", values=absence)]), from_min)

    def past(roster):
        return [trip for trip in roster.trips if trip.legs[0].sign_on_min < from_min]

    assert from_min == 9 * 1440
    assert after.turnaround == plan.turnaround
    assert past(after.roster) == past(plan.roster)
    assert after.roster.trips != plan.roster.trips
    assert after.is_sound


def test_a_new_way_to_count_crews_is_followed_unless_the_month_has_begun():
    def counted(crews):
        return apply_changes(small_depot(), [Change("set", "settings", {"key": "crews"}, {"value": crews})])

    roomy = plan_depot(counted("12"))
    assert plan_depot(counted("norm"), previous=roomy).roster == plan_depot(counted("norm")).roster
    assert len(plan_depot(counted("norm"), previous=roomy, from_min=1440).roster.crews) == 12


def test_a_trip_given_to_a_resting_crew_is_faulted_at_once(plan):
    first, second = plan.roster.trips[:2]
    after = reassign_trip(plan, second.code, first.crew)
    assert [trip.crew for trip in after.roster.trips[:2]] == [first.crew] * 2
    assert {finding.subject for finding in after.violations} == {first.crew}
    assert reassign_trip(after, second.code, second.crew) == plan


def test_an_unknown_trip_or_crew_is_refused(plan):
    for trip, crew, rule in (
        ("nothing", "K1", "no_such_trip_in_plan"),
        ("1", "nobody", "no_such_crew_in_plan"),
    ):
        with pytest.raises(PlanningError) as refusal:
            reassign_trip(plan, trip, crew)
        assert rules_of(refusal) == [rule]


def test_a_month_hands_over_only_to_the_next(plan):
    april = in_month(plan.scenario, "2027-04")
    following = plan_depot(april, handover=next_handover(plan, april))
    assert following.crew_problem.handover.crews
    assert following.is_sound
    with pytest.raises(PlanningError) as refusal:
        next_handover(plan, in_month(plan.scenario, "2027-05"))
    assert rules_of(refusal) == ["handover_from_other_month"]


def test_the_demo_plans_soundly_from_traction():
    plan = plan_depot(demo_scenario())
    assert plan.is_sound
    assert all(minutes for legs in plan.running_min.values() for minutes in legs)
    assert [section.length_km for section in plan.timetable.sections] == [228, 264]


def test_a_real_profile_plans_through_to_a_roster(shared):
    plan = plan_depot(read_scenario(shared / "scenarios" / "saxony"))
    assert plan.running_min["2001"] + plan.running_min["2002"] == pytest.approx((84.06, 83.28), rel=0.002)
    assert plan.roster.trips
    assert plan.is_sound


def test_a_depot_with_known_answers(shared):
    summary = plan_depot(read_scenario(shared / "scenarios" / "depot-12")).summary()
    figures = {key: summary[key] for key in ("fleet", "light_min", "crews", "uncovered", "violations")}
    assert figures == {"fleet": 15, "light_min": 0, "crews": 55, "uncovered": 0, "violations": 0}
