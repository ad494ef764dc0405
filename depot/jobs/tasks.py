"""Celery's tasks. Each only names a function; the database holds all state."""

from django.conf import settings

from depot.celery import app
from depot.jobs import lifecycle, schedules
from depot.jobs.sweep import recover_orphans, repeat_wake_ups
from depot.reading import draw_ahead


@app.task(name="oborot.run_job")
def run_job(job_id: int) -> None:
    lifecycle.run_job(job_id)


@app.task(name="oborot.draw_plan")
def draw_plan(plan_id: int) -> None:
    draw_ahead(plan_id)


@app.task(name="oborot.run_due_schedules")
def run_due_schedules() -> None:
    schedules.run_due_schedules()


@app.task(name="oborot.sweep")
def sweep() -> None:
    recover_orphans(settings.JOB_ORPHAN_S)
    repeat_wake_ups(settings.JOB_SWEEP_S)
    schedules.run_due_schedules()  # a tick is a message too, and may have been lost
