from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import pytest
from django_celery_beat.models import PeriodicTask

from depot import actions, reading
from depot.jobs.schedules import run_due_schedules
from depot.models import Job, PlanRecord, Schedule
from depot.scenario import Change


def moscow(*parts):
    return datetime(*parts, tzinfo=ZoneInfo("Europe/Moscow"))


@pytest.fixture
def schedule_from(scenario_record, planner):
    def make(next_run_at, **fields):
        schedule = actions.save_schedule(planner, Schedule(scenario=scenario_record, **fields))
        Schedule.objects.update(next_run_at=next_run_at)
        return schedule

    return make


def test_beat_gets_a_periodic_task_in_the_depots_time_zone(scenario_record, planner):
    zone = Change("set", "settings", {"key": "timezone"}, {"value": "Asia/Irkutsk"})
    record = actions.edit_scenario(planner, scenario_record, [zone], revision=1)
    schedule = actions.save_schedule(planner, Schedule(scenario=record, day_of_month=20, time=time(3, 30)))

    task = PeriodicTask.objects.get(name=f"schedule-{schedule.pk}")
    assert str(task.crontab) == "30 3 20 * * (m/h/dM/MY/d) Asia/Irkutsk"
    assert schedule.run_after(moscow(2027, 3, 1)) == moscow(2027, 3, 19, 22, 30)
    schedule.enabled = False
    assert actions.save_schedule(planner, schedule).next_run_at is None
    assert not PeriodicTask.objects.get(pk=task.pk).enabled
    actions.delete_scenario(planner, record)
    assert not PeriodicTask.objects.filter(pk=task.pk).exists()


def test_a_double_tick_rosters_next_month_once(
    run_jobs, schedule_from, plan_record, approver, mailoutbox, settings
):
    settings.MAIL_IS_SET_UP = True
    actions.approve_plan(approver, plan_record)
    schedule_from(moscow(2027, 3, 20, 2))
    run_due_schedules(moscow(2027, 3, 20, 1, 59))
    assert not Job.objects.exists()

    run_due_schedules(moscow(2027, 3, 20, 2))
    run_due_schedules(moscow(2027, 3, 20, 2))
    run_jobs()

    april = Job.objects.get().plan
    assert (april.month, april.handover_from, april.is_sound, april.is_stale) == (
        "2027-04",
        plan_record,
        True,
        False,
    )
    assert Schedule.objects.get().next_run_at == moscow(2027, 4, 20, 2)
    assert (reading.scheduled_troubles(approver), mailoutbox) == ([], [])


def test_of_the_runs_missed_in_downtime_only_the_last_is_made(run_jobs, schedule_from, plan_record, approver):
    actions.approve_plan(approver, plan_record)
    schedule_from(moscow(2027, 3, 2, 22), kind=Schedule.Kind.NEXT_DAYS, time=time(22))
    run_due_schedules(moscow(2027, 3, 10, 9))
    run_jobs()

    dated = Job.objects.get().plan
    assert (dated.first_day, dated.is_sound) == (date(2027, 3, 10), True)
    assert (
        sum(task.kind == "train" for rotation in dated.plan.turnaround.rotations for task in rotation.tasks)
        == 12
    )
    actions.approve_plan(approver, dated)
    assert PlanRecord.objects.filter(is_current=True).count() == 2  # the month's plan stays in force


def test_the_nightly_run_repairs_a_roster_once_after_an_edit(run_jobs, schedule_from, plan_record, approver):
    actions.approve_plan(approver, plan_record)
    leave = Change(
        "add", "absences", values={"crew": "K1", "first_day": "2027-03-20", "last_day": "2027-03-23"}
    )
    actions.edit_scenario(approver, plan_record.scenario, [leave], revision=1)
    schedule_from(moscow(2027, 3, 15, 2), kind=Schedule.Kind.NEXT_DAYS)
    for day in (15, 16):
        run_due_schedules(moscow(2027, 3, day, 2))
        run_jobs()

    repaired = PlanRecord.objects.get(parent=plan_record)
    assert (repaired.is_sound, repaired.is_stale, len(repaired.plan.crew_problem.absences)) == (
        True,
        False,
        2,
    )


def test_uncovered_work_is_shown_and_mailed_to_planners(
    run_jobs, schedule_from, scenario_record, planner, viewer, stranger, depot, mailoutbox, settings
):
    settings.MAIL_IS_SET_UP = True
    type(depot).objects.filter(pk=depot.pk).update(name="Депо\r\nBcc: other@example.org")
    few = [Change("remove", "crews", {"crew": f"K{n}"}) for n in range(1, 7)]
    actions.edit_scenario(planner, scenario_record, few, revision=1)
    job = actions.run_schedule_now(planner, schedule_from(None))
    run_jobs()

    [trouble] = reading.scheduled_troubles(viewer)
    assert (trouble.job, "Uncovered" in trouble.text) == (job, True)
    assert reading.scheduled_troubles(stranger) == []
    [mail] = mailoutbox
    assert (mail.recipients(), mail.message()["Bcc"]) == (["planner@example.org"], None)
    assert f"/{job.pk}/" in mail.body
    actions.dismiss_job(planner, job)
    assert reading.scheduled_troubles(viewer) == []


def test_a_failed_run_is_shown(run_jobs, schedule_from, scenario_record, planner):
    one_way = [Change("remove", "trains", {"number": "2002"}), Change("remove", "sections")]
    actions.edit_scenario(planner, scenario_record, one_way, revision=1)
    actions.run_schedule_now(planner, schedule_from(None))
    run_jobs()
    assert [trouble.text for trouble in reading.scheduled_troubles(planner)] == ["The scheduled run failed."]
