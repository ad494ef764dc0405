"""Jobs: their list, their progress, and ending them early."""

from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from depot import actions
from depot.admin.frame import Visit, page_of, planned_depots, refusals_as_messages, rights, show, url
from depot.models import Job

LONG_WAIT = timedelta(seconds=45)
MAX_JOBS_FOLLOWED = 3  # on one page, since each asks for its progress every second


def _jobs(request: Visit) -> QuerySet[Job]:
    jobs = Job.objects.visible_to(request.user).filter(parent=None)
    return jobs.select_related("depot", "scenario", "plan", "created_by").defer("parameters", "output")


def running_jobs(request: Visit) -> QuerySet[Job]:
    return _jobs(request).filter(state__in=Job.UNFINISHED).order_by("pk")


def job_list(request: Visit) -> HttpResponse:
    return show(
        request,
        "jobs",
        _("Jobs"),
        running=running_jobs(request)[:MAX_JOBS_FOLLOWED],
        page=page_of(request, _jobs(request)),
        planned_depots=planned_depots(request),
    )


def _outcome_url(job: Job, may_plan: bool) -> str:
    if job.plan and job.plan.parent_id:
        return url("plan_changes", job.plan.pk)
    if job.plan:
        return url("plan", job.plan.pk)
    result = getattr(job, "result", None) if may_plan else None
    return url("result", result.pk) if result else ""


def _progress(request: Visit, job: Job) -> dict[str, Any]:
    is_kept_waiting = job.state == Job.State.QUEUED and timezone.now() - job.created_at > LONG_WAIT
    return {"job": job, "is_kept_waiting": is_kept_waiting, **rights(request, job.depot_id)}


def job_page(request: Visit, pk: int) -> HttpResponse:
    job = get_object_or_404(_jobs(request), pk=pk)
    context = _progress(request, job)
    return show(
        request,
        "job",
        job.title if context["may_plan"] else str(job),
        [(_("Jobs"), url("jobs"))],
        outcome_url=_outcome_url(job, context["may_plan"]),
        **context,
    )


def progress(request: Visit, pk: int) -> HttpResponse:
    job = get_object_or_404(_jobs(request), pk=pk)
    if job.is_finished:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(request, "oborot/parts/job_details.html", _progress(request, job))


def outcome(request: Visit, pk: int) -> HttpResponse:
    """Where whoever watched the job goes when it ends."""
    job = get_object_or_404(_jobs(request), pk=pk)
    return redirect(_outcome_url(job, rights(request, job.depot_id)["may_plan"]) or url("job", pk))


def _press(request: Visit, pk: int, action: Callable[[User, Job], Job]) -> None:
    with refusals_as_messages(request):
        action(request.user, get_object_or_404(_jobs(request), pk=pk))


@require_POST
def cancel(request: Visit, pk: int) -> HttpResponse:
    _press(request, pk, actions.cancel_job)
    return redirect(url("job", pk))


@require_POST
def stop(request: Visit, pk: int) -> HttpResponse:
    _press(request, pk, actions.stop_job)
    return redirect(url("job_outcome", pk))


@require_POST
def dismiss(request: Visit, pk: int) -> HttpResponse:
    _press(request, pk, actions.dismiss_job)
    return redirect(url("index"))
