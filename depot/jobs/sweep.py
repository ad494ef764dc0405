"""Mends what a dead worker or a lost message has left behind."""

from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.jobs.queue import finish, log, requeue, wake
from depot.models import Job
from depot.store import locked

MAX_WORKERS_LOST = 3


def recover_orphans(silent_s: float) -> None:
    recover(Job.objects.filter(heartbeat_at__lte=timezone.now() - timedelta(seconds=silent_s)))


def recover(jobs: QuerySet[Job]) -> None:
    """Those of `jobs` that are running have lost their workers, perhaps through their own doing."""
    _for_each_running(jobs, _retry_or_give_up)


def hand_back(jobs: QuerySet[Job]) -> None:
    """Their workers were stopped on purpose, which is not held against them."""
    _for_each_running(jobs, _start_again)


def _for_each_running(jobs: QuerySet[Job], mend: Callable[[Job], None]) -> None:
    running = jobs.filter(state=Job.State.RUNNING)
    for job_id, depot_id in list(running.values_list("pk", "depot_id")):
        with locked(depot_id):
            if job := running.filter(pk=job_id).first():
                mend(job)


def _retry_or_give_up(job: Job) -> None:
    Job.objects.filter(pk=job.pk).update(workers_lost=job.workers_lost + 1)
    if job.workers_lost + 1 < MAX_WORKERS_LOST:
        _start_again(job)
    else:
        finish(job, Job.State.FAILED, _given_up)


def _given_up() -> list[str]:
    text = _("The job has lost its worker {count} times and is given up. It may need more memory.")
    return [text.format(count=MAX_WORKERS_LOST)]


def _start_again(job: Job) -> None:
    Job.objects.filter(pk=job.pk).update(stage="", fraction=0.0, best={})
    log(job, lambda: _("The worker has stopped. The job starts again."))
    requeue(job)


@transaction.atomic
def repeat_wake_ups(waited_s: float) -> None:
    """The broker may have lost the first message; a second one does no harm."""
    now = timezone.now()
    waiting = Job.objects.filter(state=Job.State.QUEUED, woken_at__lte=now - timedelta(seconds=waited_s))
    job_ids = list(waiting.select_for_update(skip_locked=True).order_by("pk").values_list("pk", flat=True))
    Job.objects.filter(pk__in=job_ids).update(woken_at=now)
    wake(*job_ids)
