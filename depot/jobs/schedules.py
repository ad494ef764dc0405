"""Scheduled runs. Beat's tick and the sweep both only ask what is due, so each run starts once."""

from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.jobs.orders import plan_in_force, queue_days, queue_month, queue_replan
from depot.jobs.queue import finish
from depot.language import in_each_language
from depot.models import Job, PlanRecord, Schedule
from depot.store import locked
from depot.store.scenarios import month_after
from depot.wording.errors import INPUT_ERRORS, describe_error


def run_due_schedules(now: datetime | None = None) -> None:
    now = now or timezone.now()
    due = Schedule.objects.filter(enabled=True, next_run_at__lte=now)
    for schedule_id, depot_id in list(due.values_list("pk", "depot_id")):
        with locked(depot_id):
            schedule = due.filter(pk=schedule_id).first()
            if schedule is None or schedule.next_run_at is None:
                continue
            due_at = schedule.next_run_at
            while (following := schedule.run_after(due_at)) <= now:  # of several missed runs, only the last
                due_at = following
            Schedule.objects.filter(pk=schedule_id).update(next_run_at=following)
            start_scheduled_job(schedule, due_at, schedule.updated_by)


def start_scheduled_job(schedule: Schedule, due_at: datetime, user: User | None) -> Job:
    """A run that cannot even be queued leaves a failed job, so that it shows like any other failure."""
    today = due_at.astimezone(ZoneInfo(schedule.timezone)).date()
    start = _plan_next_month if schedule.kind == Schedule.Kind.NEXT_MONTH else _plan_next_days
    tick = {"schedule": schedule, "due_at": due_at}
    try:
        with locked(schedule.depot_id):
            return start(user, schedule, today, tick)
    except INPUT_ERRORS as error:
        job = Job.objects.create(
            depot_id=schedule.depot_id,
            scenario=schedule.scenario,
            kind=Job.Kind.PLAN,
            titles=in_each_language(schedule.__str__),
            created_by=user,
            **tick,
        )
        finish(job, Job.State.FAILED, partial(describe_error, error))
        return job


def _plan_next_month(user: User | None, schedule: Schedule, today: date, tick: dict[str, Any]) -> Job:
    month = f"{month_after(today):%Y-%m}"
    return queue_month(user, schedule.scenario, lambda: _("By schedule: next month's roster."), month, **tick)


def _plan_next_days(user: User | None, schedule: Schedule, today: date, tick: dict[str, Any]) -> Job:
    """The locomotives get a dated plan. The crews' month is repaired too, if the scenario has changed."""
    tomorrow = today + timedelta(days=1)
    approved = plan_in_force(schedule.depot_id, f"{tomorrow:%Y-%m}")
    job = queue_days(
        user,
        schedule.scenario,
        lambda: _("By schedule: the locomotives for the next days."),
        tomorrow,
        schedule.day_count,
        **tick,
    )
    if approved and _needs_repair(approved, schedule):
        since = datetime.combine(tomorrow, time())
        queue_replan(user, approved, lambda: _("By schedule: the roster from tomorrow on."), since, **tick)
    return job


def _needs_repair(approved: PlanRecord, schedule: Schedule) -> bool:
    scenario = schedule.scenario
    is_up_to_date = scenario.plans.filter(
        month=approved.month, first_day=None, scenario_fingerprint=scenario.fingerprint, pk__gte=approved.pk
    ).exists()
    same_month = "month" in approved.overrides or scenario.scenario.settings.month is None
    return (
        approved.scenario_id == scenario.pk
        and bool(approved.summary["crews"])
        and (same_month or scenario.month == approved.month)
        and not is_up_to_date
    )
