"""Putting a job in the queue, and ending it. All but `wake` run inside `locked(depot)`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.celery import send_on_commit
from depot.jobs.notices import send_notice
from depot.language import in_each_language
from depot.models import Job
from depot.models.jobs import JobLogLine
from depot.store import Words


def wake(*job_ids: int) -> None:
    send_on_commit("oborot.run_job", job_ids)


def enqueue(title: Words, **fields: Any) -> Job:
    job = Job.objects.create(titles=in_each_language(title), **fields)
    log(job, lambda: _("Queued."))
    wake(job.pk)
    return job


def requeue(job: Job) -> None:
    Job.objects.filter(pk=job.pk).update(state=Job.State.QUEUED, woken_at=timezone.now())
    wake(job.pk)


def log(job: Job, words: Words) -> None:
    JobLogLine.objects.create(job=job, texts=in_each_language(words))


def finish(job: Job, state: Job.State, errors: Callable[[], list[str]] = list, **fields: Any) -> None:
    """End an unfinished job, with its parts. The last part to end hands its calculation back to a worker."""
    worded = in_each_language(errors)
    ending = {"finished_at": timezone.now(), "content": None}
    if state == Job.State.DONE:
        fields["fraction"] = 1.0
    jobs = Job.objects.filter(state__in=Job.UNFINISHED)
    if not jobs.filter(pk=job.pk).update(state=state, worded_errors=worded, **ending, **fields):
        return
    jobs.filter(parent=job).update(state=Job.State.CANCELLED, **ending)
    job.parts.update(output=None)
    log(job, lambda: " ".join([f"{state.label}.", *errors()[:1]]))
    if job.parent_id:
        _part_ended(Job.objects.get(pk=job.parent_id), state, errors)
    elif job.schedule_id:
        transaction.on_commit(partial(send_notice, job.pk), robust=True)


def _part_ended(whole: Job, state: Job.State, errors: Callable[[], list[str]]) -> None:
    if state != Job.State.DONE:
        finish(whole, state, errors)
        return
    total, left = whole.parts.count(), whole.parts.filter(state__in=Job.UNFINISHED).count()
    Job.objects.filter(pk=whole.pk).update(fraction=(total - left) / (total + 1))
    if not left and whole.state == Job.State.WAITING:
        requeue(whole)
