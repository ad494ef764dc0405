import pytest
from django.core.exceptions import PermissionDenied

from depot import actions, limits
from depot.models import Job, PlanRecord
from depot.pipeline import PlanOptions
from depot.scenario import Change


@pytest.fixture
def second_version(plan_record, planner):
    trip = plan_record.plan.roster.trips[0]
    return actions.reassign_trip(planner, plan_record, trip.code, trip.crew)


def test_approval_records_who_and_when_and_freezes(plan_record, planner, approver):
    with pytest.raises(PermissionDenied):
        actions.approve_plan(planner, plan_record)
    approved = actions.approve_plan(approver, plan_record)
    assert (approved.is_current, approved.is_approved, approved.approver_name) == (True, True, "approver")
    with pytest.raises(actions.Conflict, match="already approved"):
        actions.approve_plan(approver, plan_record)
    with pytest.raises(actions.Refused, match="cannot be deleted"):
        actions.delete_plan(approver, plan_record)


def test_an_approval_replaces_only_the_plan_that_the_approver_saw(plan_record, second_version, approver):
    actions.approve_plan(approver, plan_record)
    with pytest.raises(actions.Conflict, match="is in force"):
        actions.approve_plan(approver, second_version)
    actions.approve_plan(approver, second_version, replaces=plan_record.pk)
    states = [(plan.version, plan.is_current, plan.is_approved) for plan in PlanRecord.objects.all()]
    assert states == [(2, True, True), (1, False, True)]


def test_a_version_number_is_never_given_twice(plan_record, second_version, planner):
    actions.delete_plan(planner, second_version)
    trip = plan_record.plan.roster.trips[0]
    assert actions.reassign_trip(planner, plan_record, trip.code, trip.crew).version == 3


def test_next_month_starts_from_the_approved_plan(run_jobs, plan_record, scenario_record, approver):
    april = actions.edit_scenario(
        approver, scenario_record, [Change("set", "settings", {"key": "month"}, {"value": "2027-04"})], 1
    )
    assert actions.cancel_job(approver, actions.start_plan(approver, april)).handover_from is None
    actions.approve_plan(approver, plan_record)
    actions.start_plan(approver, april)
    run_jobs()

    record = PlanRecord.objects.get(month="2027-04")
    assert (record.handover_from, record.is_sound) == (plan_record, True)
    worked = {trip.crew for trip in plan_record.plan.roster.trips}
    assert worked <= {crew.crew for crew in record.plan.crew_problem.handover.crews}


@pytest.mark.parametrize("time_limit_s", [0, float("nan"), limits.MAX_TIME_LIMIT_S + 1])
def test_the_solver_time_is_limited(scenario_record, planner, time_limit_s):
    with pytest.raises(actions.Refused, match="time limit"):
        actions.start_plan(planner, scenario_record, PlanOptions(time_limit_s=time_limit_s))


def test_the_queue_is_limited(scenario_record, planner, monkeypatch):
    monkeypatch.setattr(limits, "MAX_QUEUED_JOBS", 2)
    first, _second = (actions.start_plan(planner, scenario_record) for _ in range(2))
    with pytest.raises(actions.TooBusy):
        actions.start_plan(planner, scenario_record)
    actions.cancel_job(planner, first)
    assert actions.start_plan(planner, scenario_record).state == Job.State.QUEUED
