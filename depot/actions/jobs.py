"""Ending jobs early, and the limit on starting them."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _

from depot import limits
from depot.access import require_role
from depot.jobs.queue import finish, log
from depot.models import Job, Role
from depot.models.depots import name_of
from depot.refusals import Conflict, TooBusy
from depot.store import locked, reloaded


@contextmanager
def queueing(user: User, depot_id: int) -> Iterator[None]:
    """The depot's lock, for a planner who is about to add a job."""
    require_role(user, depot_id, Role.PLANNER)
    with locked(depot_id):
        unfinished = Job.objects.filter(depot_id=depot_id, state__in=Job.UNFINISHED, parent=None)
        if unfinished.count() >= limits.MAX_QUEUED_JOBS:
            raise TooBusy(
                _("The depot already has {count} unfinished jobs. Wait for them, or cancel some.").format(
                    count=limits.MAX_QUEUED_JOBS
                )
            )
        yield


def cancel_job(user: User, job: Job) -> Job:
    """The job ends at once and leaves nothing. Its worker is free a moment later."""
    require_role(user, job.depot_id, Role.PLANNER)
    with locked(job.depot_id):
        _require_unfinished(job)
        log(job, lambda: _("{who} cancelled the job.").format(who=name_of(user)))
        finish(job, Job.State.CANCELLED)
    return reloaded(job)


def stop_job(user: User, job: Job) -> Job:
    """Stop searching, and keep the best result so far."""
    require_role(user, job.depot_id, Role.PLANNER)
    with locked(job.depot_id):
        _require_unfinished(job)
        Job.objects.filter(Q(pk=job.pk) | Q(parent=job)).update(stop_requested=True)
        log(job, lambda: _("{who} asked to stop and keep the best result.").format(who=name_of(user)))
    return reloaded(job)


def dismiss_job(user: User, job: Job) -> Job:
    """Take a finished job's trouble off the home page."""
    require_role(user, job.depot_id, Role.PLANNER)
    Job.objects.filter(pk=job.pk).exclude(state__in=Job.UNFINISHED).update(dismissed=True)
    return reloaded(job)


def _require_unfinished(job: Job) -> None:
    if reloaded(job).is_finished:
        raise Conflict(_("The job has already ended."))
