from datetime import date
from itertools import pairwise

import pytest

from depot import actions
from depot.models import Job, PlanRecord, ScenarioRecord
from depot.scenario import Change
from rostering.findings import PlanningError


@pytest.fixture
def outcome(run_jobs):
    def run(job):
        run_jobs()
        job.refresh_from_db()
        assert job.errors == []
        return job.plan

    return run


def links_of(record):
    return {
        (first.number, second.number)
        for rotation in record.plan.turnaround.rotations
        for first, second in pairwise((*rotation.tasks, rotation.tasks[0]))
    }


def stored_links():
    return [(row.arriving, row.departing, row.kind) for row in ScenarioRecord.objects.get().scenario.links]


def test_each_change_of_a_link_makes_a_version_and_goes_into_the_scenario(
    outcome, plan_record, planner, small_plan
):
    crossed = outcome(actions.pin_link(planner, plan_record, "2001", "2004"))
    assert ("2001", "2004") in links_of(crossed)
    assert (crossed.version, crossed.parent, crossed.reason) == (2, plan_record, "Link 2001 → 2004 pinned.")
    assert [(plan.version, plan.is_stale) for plan in PlanRecord.objects.all()] == [(2, False), (1, True)]

    repinned = outcome(actions.pin_link(planner, crossed, "2001", "2002"))
    assert stored_links() == [("2001", "2002", "pin")]

    forbidden = outcome(actions.forbid_link(planner, repinned, "2001", "2002"))
    assert ("2001", "2002") not in links_of(forbidden)
    assert stored_links() == [("2001", "2002", "forbid")]

    released = outcome(actions.release_link(planner, forbidden, "2001", "2002"))
    assert (stored_links(), links_of(released)) == ([], links_of(forbidden))
    assert PlanRecord.objects.get(version=1).plan == small_plan


def test_a_pin_that_no_plan_can_meet_fails_with_its_reason_and_spoils_nothing(run_jobs, plan_record, planner):
    no_light_runs = Change("set", "settings", {"key": "light_runs"}, {"value": "no"})
    actions.edit_scenario(planner, plan_record.scenario, [no_light_runs], revision=1)
    actions.replan(planner, plan_record)
    run_jobs()
    job = actions.pin_link(planner, PlanRecord.objects.first(), "2001", "2003")
    run_jobs()
    job.refresh_from_db()
    assert (job.state, job.plan, stored_links()) == (Job.State.FAILED, None, [])
    assert "2003" in job.errors[0]


def test_a_sick_crew_is_taken_off_and_the_past_stays(outcome, plan_record, planner):
    start, end = 14 * 1440, 18 * 1440
    before = plan_record.plan.roster.trips
    crew = next(trip.crew for trip in before if start <= trip.legs[0].sign_on_min < end)

    repaired = outcome(
        actions.report_sickness(planner, plan_record, crew, date(2027, 3, 15), date(2027, 3, 18))
    )

    after = repaired.plan.roster.trips
    assert repaired.is_sound
    assert not [trip for trip in after if trip.crew == crew and start <= trip.legs[0].sign_on_min < end]
    past = [trip for trip in before if trip.legs[-1].sign_off_min < start]
    assert list(after[: len(past)]) == past
    assert ScenarioRecord.objects.get().scenario.absences[-1].kind == "sickness"


def test_a_sickness_needs_a_crew_and_days_of_the_plan(plan_record, planner):
    with pytest.raises(PlanningError):
        actions.report_sickness(planner, plan_record, "nobody", date(2027, 3, 1), date(2027, 3, 2))
    with pytest.raises(actions.Refused, match="outside"):
        actions.report_sickness(planner, plan_record, "K1", date(2027, 5, 1), date(2027, 5, 2))


def test_a_trip_given_to_a_crew_on_leave_gets_the_auditors_verdict_at_once(plan_record, planner):
    trip = next(trip for trip in plan_record.plan.roster.trips if trip.legs[0].sign_on_min > 8 * 1440)
    version = actions.reassign_trip(planner, plan_record, trip.code, "K7")
    assert (version.parent, version.is_stale, version.is_sound) == (plan_record, False, False)
    assert "K7" in {finding.subject for finding in version.plan.violations}


def test_an_adjustment_overwrites_no_edit_and_replanning_takes_both(
    outcome, plan_record, scenario_record, planner
):
    job = actions.pin_link(planner, plan_record, "2001", "2004")
    actions.edit_scenario(
        planner, scenario_record, [Change("set", "trains", {"number": "2001"}, {"departure": "06:10"})], 1
    )
    pinned = outcome(job)
    assert pinned.is_stale

    replanned = outcome(actions.replan(planner, pinned))
    assert not replanned.is_stale
    assert ("2001", "2004") in links_of(replanned)
    assert replanned.plan.scenario.trains[0].departure_min == 370


def test_a_pinned_trip_moves_the_crews_own_until_the_crew_falls_ill(outcome, plan_record, planner):
    trip, rival = [trip for trip in plan_record.plan.roster.trips if trip.legs[0].sign_on_min // 1440 == 19]

    pinned = outcome(actions.pin_trip(planner, plan_record, trip.code, rival.crew))
    crews = {each.legs: each.crew for each in pinned.plan.roster.trips}
    assert (pinned.is_sound, crews[trip.legs], crews[rival.legs] == rival.crew) == (True, rival.crew, False)

    repaired = outcome(
        actions.report_sickness(planner, pinned, rival.crew, date(2027, 3, 20), date(2027, 3, 21))
    )
    assert (repaired.is_sound, ScenarioRecord.objects.get().scenario.pinned_trips) == (True, ())


def test_a_crew_that_the_scenario_does_not_name_can_fall_ill_too(outcome, scenario_record, planner):
    count = Change("set", "settings", {"key": "crews"}, {"value": 6})
    actions.edit_scenario(
        planner, scenario_record, [Change("remove", "absences"), Change("remove", "crews"), count], 1
    )
    plan = outcome(actions.start_plan(planner, scenario_record))
    crew = plan.plan.roster.trips[0].crew
    repaired = outcome(actions.report_sickness(planner, plan, crew, date(2027, 3, 1), date(2027, 3, 3)))
    assert (repaired.is_sound, repaired.plan.roster.trips[0].crew == crew) == (True, False)
