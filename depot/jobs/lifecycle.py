"""The one wrapper around every job: claim it, watch it, and end it exactly once."""

import logging
import os
import socket
from collections.abc import Callable
from contextlib import suppress

from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.jobs.calculating import calculate, calculate_part
from depot.jobs.monitor import Monitor
from depot.jobs.planning import make_plan
from depot.jobs.queue import finish
from depot.models import Job
from depot.refusals import Conflict, Refused
from depot.store import locked
from depot.wording.errors import INPUT_ERRORS, describe_error
from rostering.stop import Stop

logger = logging.getLogger(__name__)

# The work writes nothing. It returns the step that does, to be run in the transaction that ends the job.
WORK: dict[str, Callable[[Job, Stop], Callable[[], None]]] = {
    Job.Kind.PLAN: make_plan,
    Job.Kind.REPLAN: make_plan,
    Job.Kind.CALCULATION: calculate,
    Job.Kind.PART: calculate_part,
}


def run_job(job_id: int) -> None:
    """Does nothing if the job is not waiting for a worker, so a message may come twice."""
    job = claim(job_id)
    if job is None:
        return
    monitor = Monitor(job)
    try:
        with monitor:
            save = WORK[job.kind](job, monitor.stop)
        _conclude(monitor, save)
    except Exception as error:
        _fail(monitor, error)


def claim(job_id: int) -> Job | None:
    job = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).first()
    if job is None:
        return None
    now = timezone.now()
    if not Job.objects.filter(pk=job_id, state=Job.State.QUEUED, attempts=job.attempts).update(
        state=Job.State.RUNNING,
        worker=_worker_name(),
        attempts=job.attempts + 1,
        heartbeat_at=now,
        started_at=job.started_at or now,
    ):
        return None
    job.attempts += 1
    return job


def _worker_name() -> str:
    return os.environ.get("OBOROT_WORKER_NAME") or f"{socket.gethostname()}:{os.getpid()}"


def _conclude(monitor: Monitor, save: Callable[[], None]) -> None:
    job = monitor.job
    connection.close()  # it has stood idle through the solve, and may not have survived it
    with locked(job.depot_id):
        if not monitor.own_row().exists():
            return
        job.refresh_from_db()  # its scenario or its author may have been deleted meanwhile
        save()


def _fail(monitor: Monitor, error: Exception) -> None:
    """If even this cannot be written, the job stays running, and the sweep finds it."""
    job = monitor.job
    if not isinstance(error, (*INPUT_ERRORS, Refused)):
        logger.error("Job %s failed", job.pk, exc_info=error)
    with suppress(Conflict):  # its depot is gone, and the job with it
        _conclude(monitor, lambda: finish(job, Job.State.FAILED, lambda: _explain(error)))


def _explain(error: Exception) -> list[str]:
    if isinstance(error, Refused):
        return [str(error)]
    if isinstance(error, INPUT_ERRORS):
        return describe_error(error)
    if isinstance(error, MemoryError):
        return [_("The worker ran out of memory.")]
    if isinstance(error, DatabaseError | OSError):
        return [_("The result could not be saved: {cause}. Check the free disk space.").format(cause=error)]
    return [
        _("An internal error ({name}). The server's log has the details.").format(name=type(error).__name__)
    ]
