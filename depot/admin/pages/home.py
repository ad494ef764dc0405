"""The home page: where each depot stands, and what to do next."""

from dataclasses import dataclass

from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from depot import reading
from depot.admin.frame import Visit, show
from depot.admin.navigation import plans_somewhere
from depot.admin.pages.jobs import MAX_JOBS_FOLLOWED, running_jobs
from depot.document import Figure, Figures
from depot.models import Depot, Job, PlanRecord, Role, ScenarioRecord

MAX_FIGURES = 5
LEFT_TO_THE_PLAN = ("light_min", "uncovered", "violations")  # the verdict under the figures covers two


@dataclass(frozen=True)
class Standing:
    """`plan` is the one in force, else the latest; `draft` is a later one that awaits approval."""

    depot: Depot
    scenario: ScenarioRecord | None
    plan: PlanRecord | None
    draft: PlanRecord | None
    figures: tuple[Figure, ...]
    is_planning: bool
    may_plan: bool
    may_approve: bool

    @property
    def subject(self) -> PlanRecord | None:
        return self.draft or self.plan

    @property
    def next_step(self) -> str:
        plan, scenario = self.subject, self.scenario
        if self.is_planning:
            return "wait"
        if not self.may_plan:
            return ""
        if plan is None:
            return "plan" if scenario else "upload"
        if plan.is_stale:
            return "replan"
        if not plan.is_sound:
            return "mend"
        if not plan.is_approved:
            return "approve" if self.may_approve else "await_approval"
        return "print"


def _first(rows: QuerySet) -> Subquery:
    return Subquery(rows.filter(depot=OuterRef("pk")).values("pk")[:1])


def _main_figures(headlines: Figures) -> tuple[Figure, ...]:
    return tuple(figure for figure in headlines.figures if figure.key not in LEFT_TO_THE_PLAN)[:MAX_FIGURES]


def _standings(request: Visit, running: list[Job]) -> list[Standing]:
    monthly = PlanRecord.objects.filter(first_day=None)
    in_force = monthly.filter(is_current=True)
    depots = Depot.objects.visible_to(request.user)
    marks = {
        "scenario": _first(ScenarioRecord.objects.all()),
        "this_month": _first(in_force.filter(month=f"{timezone.localdate():%Y-%m}")),
        "approved": _first(in_force.order_by("-month")),
        "latest": _first(monthly),
        "dated": _first(PlanRecord.objects.all()),
    }
    found = {row["pk"]: row for row in depots.values("pk", **marks)}
    plan_ids = {row[key] for row in found.values() for key in marks if key != "scenario"}
    plans = PlanRecord.objects.select_related("scenario").in_bulk(plan_ids)
    scenarios = ScenarioRecord.objects.in_bulk({row["scenario"] for row in found.values()})
    planned, approved = (
        set(depots.visible_to(request.user, role).values_list("pk", flat=True))
        for role in (Role.PLANNER, Role.APPROVER)
    )
    headlines = reading.headlines_of(request.user, list(plans.values()))
    planning = {job.depot_id for job in running if job.kind != Job.Kind.CALCULATION}

    def standing(depot: Depot) -> Standing:
        ids = found[depot.pk]
        latest = plans.get(ids["latest"] or ids["dated"])
        plan = plans.get(ids["this_month"] or ids["approved"], latest)
        is_draft = latest and plan and latest.pk > plan.pk and not latest.is_approved
        return Standing(
            depot,
            scenarios.get(ids["scenario"]),
            plan,
            latest if is_draft else None,
            figures=_main_figures(headlines[plan.pk]) if plan else (),
            is_planning=depot.pk in planning,
            may_plan=depot.pk in planned,
            may_approve=depot.pk in approved,
        )

    return [standing(depot) for depot in depots.filter(pk__in=found)]


def home(request: Visit) -> HttpResponse:
    running = list(running_jobs(request))
    standings = _standings(request, running)
    return show(
        request,
        "home",
        _("Home page"),
        standings=standings,
        is_first_run=not any(standing.scenario or standing.plan for standing in standings),
        running=running[:MAX_JOBS_FOLLOWED],
        troubles=reading.scheduled_troubles(request.user),
        planned_depots={standing.depot.pk for standing in standings if standing.may_plan},
        may_upload=plans_somewhere(request),
    )
