"""Mends what a dead worker or a lost message has left behind."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.jobs.queue import finish, log, requeue, wake
from depot.models import Job
from depot.store import locked

MAX_ATTEMPTS = 3


def recover_orphans(silent_s: float) -> None:
    """Requeue the running jobs whose workers have been silent for so long."""
    silent_since = timezone.now() - timedelta(seconds=silent_s)
    orphans = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lte=silent_since)
    for job_id, depot_id in list(orphans.values_list("pk", "depot_id")):
        with locked(depot_id):
            if job := orphans.filter(pk=job_id).first():
                _recover(job)


def _recover(job: Job) -> None:
    Job.objects.filter(pk=job.pk).update(workers_lost=job.workers_lost + 1, stage="", fraction=0.0, best={})
    if job.workers_lost + 1 < MAX_ATTEMPTS:
        log(job, lambda: _("The worker has stopped. The job starts again."))
        requeue(job)
        return
    finish(
        job,
        Job.State.FAILED,
        lambda: [
            _("The job has lost its worker {count} times and is given up. It may need more memory.").format(
                count=MAX_ATTEMPTS
            )
        ],
    )


@transaction.atomic
def repeat_wake_ups() -> None:
    """The broker may have lost the first message; a second one does no harm."""
    now = timezone.now()
    waiting = Job.objects.filter(
        state=Job.State.QUEUED, woken_at__lte=now - timedelta(seconds=settings.JOB_SWEEP_S)
    )
    job_ids = list(waiting.select_for_update(skip_locked=True).order_by("pk").values_list("pk", flat=True))
    Job.objects.filter(pk__in=job_ids).update(woken_at=now)
    wake(*job_ids)
