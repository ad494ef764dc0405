from datetime import timedelta

import pytest
from django.utils import timezone, translation

from depot import actions
from depot.jobs import lifecycle, monitor
from depot.jobs.sweep import MAX_WORKERS_LOST, hand_back, recover, recover_orphans
from depot.models import Job, PlanRecord
from depot.scenario import Change
from tests.site import wait_for


@pytest.fixture
def job(transactional_db, scenario_record, planner):
    return actions.start_plan(planner, scenario_record)


@pytest.fixture
def meanwhile(monkeypatch):
    """Have something happen between a job's solving and its saving."""
    monkeypatch.setattr(monitor, "BEAT_S", 0.02)
    work = lifecycle.WORK[Job.Kind.PLAN]

    def arrange(happen):
        def slowed(job, stop):
            save = work(job, stop)
            monkeypatch.setitem(lifecycle.WORK, Job.Kind.PLAN, work)
            happen(job, stop)
            return save

        monkeypatch.setitem(lifecycle.WORK, Job.Kind.PLAN, slowed)

    return arrange


def now(job):
    return Job.objects.get(pk=job.pk)


def test_a_task_delivered_twice_makes_one_plan_with_a_log_in_both_languages(job, small_plan):
    lifecycle.run_job(job.pk)
    lifecycle.run_job(job.pk)
    job = now(job)
    assert (job.state, job.attempts, job.fraction, job.plan) == (
        Job.State.DONE,
        1,
        1.0,
        PlanRecord.objects.get(),
    )
    assert job.plan.summary["fleet"] == small_plan.turnaround.fleet == 2
    texts = [text for _at, text in job.log]
    assert texts[:3] + texts[-1:] == ["Queued.", "Running times…", "Locomotive turnaround…", "Done."]
    with translation.override("ru"):
        assert job.log[-1][1] == "Готово."


def test_a_job_plans_the_scenario_as_it_was_asked_for(job, scenario_record, planner, small_scenario):
    actions.edit_scenario(planner, scenario_record, [Change("remove", "absences")], revision=1)
    lifecycle.run_job(job.pk)
    assert (now(job).plan.plan.scenario, now(job).plan.is_stale) == (small_scenario, True)


def test_progress_reaches_the_row_and_stopping_keeps_the_best(job, planner, meanwhile):
    def happen(job, stop):
        stop.report("roster", 0.99, crews=9)
        wait_for(
            lambda: (now(job).stage, now(job).fraction, now(job).best.get("crews")) == ("roster", 0.99, 9)
        )
        actions.stop_job(planner, job)
        wait_for(stop.is_due)

    meanwhile(happen)
    lifecycle.run_job(job.pk)
    assert (now(job).state, now(job).plan) == (Job.State.DONE, PlanRecord.objects.get())


def test_cancelling_stops_the_solver_and_keeps_nothing(job, planner, meanwhile):
    stopped = []
    meanwhile(lambda job, stop: actions.cancel_job(planner, job) and stopped.append(wait_for(stop.is_due)))
    lifecycle.run_job(job.pk)
    assert (stopped, now(job).state, PlanRecord.objects.count()) == ([True], Job.State.CANCELLED, 0)
    with pytest.raises(actions.Conflict):
        actions.cancel_job(planner, job)


def test_a_worker_that_was_taken_for_dead_does_not_save_a_second_plan(job, meanwhile):
    def happen(job, _stop):
        recover(Job.objects.all())
        lifecycle.run_job(job.pk)

    meanwhile(happen)
    lifecycle.run_job(job.pk)
    assert (now(job).state, now(job).attempts, PlanRecord.objects.count()) == (Job.State.DONE, 2, 1)


def test_a_fault_of_ours_fails_the_job_without_showing_its_insides(job, meanwhile):
    meanwhile(lambda _job, _stop: {}["secret"])
    lifecycle.run_job(job.pk)
    assert now(job).state == Job.State.FAILED
    assert now(job).errors == ["An internal error (KeyError). The server's log has the details."]


def test_only_a_silent_job_is_an_orphan_and_it_is_given_up_in_the_end(job):
    for _loss in range(MAX_WORKERS_LOST):
        assert lifecycle.claim(job.pk)
        assert lifecycle.claim(job.pk) is None
        recover_orphans(60)
        assert now(job).state == Job.State.RUNNING
        Job.objects.update(heartbeat_at=timezone.now() - timedelta(seconds=61))
        recover_orphans(60)
    assert now(job).state == Job.State.FAILED
    assert "lost its worker 3 times" in now(job).errors[0]


def test_a_shutdown_is_not_held_against_the_job(job):
    lifecycle.claim(job.pk)
    hand_back(Job.objects.all())
    assert (now(job).state, now(job).workers_lost) == (Job.State.QUEUED, 0)
