"""The home page: where each depot stands, and what to do next."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from depot import reading
from depot.admin.frame import Visit, show
from depot.admin.navigation import plans_somewhere
from depot.admin.pages.jobs import MAX_JOBS_FOLLOWED, running_jobs
from depot.admin.standings import standings_for


def home(request: Visit) -> HttpResponse:
    running = list(running_jobs(request))
    standings = standings_for(request.user, running)
    return show(
        request,
        "home",
        _("Home page"),
        standings=standings,
        is_first_run=not any(
            standing.scenario or standing.plan for standing in standings if not standing.is_demo
        ),
        running=running[:MAX_JOBS_FOLLOWED],
        troubles=reading.scheduled_troubles(request.user),
        planned_depots={standing.depot.pk for standing in standings if standing.may_plan},
        may_upload=plans_somewhere(request),
    )
