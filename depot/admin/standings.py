"""Where each depot stands, found with the same few queries however many depots there are."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, QuerySet, Subquery
from django.utils import timezone

from depot import reading
from depot.document import Figure, Figures
from depot.models import Depot, HistoryEntry, Job, PlanRecord, Role, ScenarioRecord

MAX_FIGURES = 5
LEFT_TO_THE_PLAN = (
    "light_min",
    "uncovered",
    "violations",
)  # the verdict under the figures tells the last two
PLANNING = (Job.Kind.PLAN, Job.Kind.REPLAN)


@dataclass(frozen=True)
class Standing:
    """`plan` is the one in force, else the latest. `dated` is the latest for a few dated days."""

    depot: Depot
    scenario: ScenarioRecord | None
    plan: PlanRecord | None
    later: PlanRecord | None
    dated: PlanRecord | None
    figures: tuple[Figure, ...]
    failed_job: int | None
    has_new_scenario: bool
    is_planning: bool
    is_demo: bool
    may_plan: bool
    may_approve: bool

    @property
    def subject(self) -> PlanRecord | None:
        return self.later or self.plan

    @property
    def next_step(self) -> str:
        plan = self.subject
        if self.is_planning or not self.may_plan:
            return ""
        if self.failed_job:
            return "failed"
        if plan is None or self.has_new_scenario:
            return "plan" if self.scenario else "upload"
        if plan.is_stale:
            return "replan"
        if not plan.is_sound:
            return "mend"
        if not plan.is_approved:
            return "approve" if self.may_approve else "await_approval"
        return "print"


def demo_mark() -> Exists:
    """True for the depot that the demo was loaded into."""
    return Exists(HistoryEntry.objects.filter(depot=OuterRef("pk"), action=HistoryEntry.DEMO_LOADED))


def _first(rows: QuerySet[Any]) -> Subquery:
    return Subquery(rows.filter(depot=OuterRef("pk")).values("pk")[:1])


def _plan_marks() -> dict[str, Subquery]:
    monthly = PlanRecord.objects.filter(first_day=None)
    in_force = monthly.filter(is_current=True)
    return {
        "this_month": _first(in_force.filter(month=f"{timezone.localdate():%Y-%m}")),
        "approved": _first(in_force.order_by("-month")),
        "latest": _first(monthly),
        "dated": _first(PlanRecord.objects.exclude(first_day=None)),
    }


def _main_figures(headlines: Figures) -> tuple[Figure, ...]:
    return tuple(figure for figure in headlines.figures if figure.key not in LEFT_TO_THE_PLAN)[:MAX_FIGURES]


def _failures(job_ids: set[int]) -> set[int]:
    """Those that failed on a scenario that has not been mended since."""
    failed = Job.objects.filter(pk__in=job_ids, state=Job.State.FAILED, dismissed=False)
    return set(failed.filter(scenario__updated_at__lte=F("created_at")).values_list("pk", flat=True))


def standings_for(user: User, running: list[Job]) -> list[Standing]:
    plan_marks = _plan_marks()
    depots: list[Any] = list(
        Depot.objects.visible_to(user).annotate(
            last_scenario=_first(ScenarioRecord.objects.all()),
            last_job=_first(Job.objects.filter(kind__in=PLANNING, schedule=None)),
            is_demo=demo_mark(),
            **plan_marks,
        )
    )
    plan_ids = {getattr(depot, mark) for depot in depots for mark in plan_marks}
    plans = PlanRecord.objects.select_related("scenario").in_bulk(plan_ids)
    headlines = reading.headlines_of(user, list(plans.values()))
    scenarios = ScenarioRecord.objects.in_bulk({depot.last_scenario for depot in depots})
    failures = _failures({depot.last_job for depot in depots})
    planned, approved = (
        set(Depot.objects.visible_to(user, role).values_list("pk", flat=True))
        for role in (Role.PLANNER, Role.APPROVER)
    )

    def standing(depot: Any) -> Standing:
        scenario, latest = scenarios.get(depot.last_scenario), plans.get(depot.latest or depot.dated)
        plan = plans.get(depot.this_month or depot.approved, latest)
        return Standing(
            depot,
            scenario,
            plan,
            later=latest if latest and plan and latest.pk > plan.pk else None,
            dated=plans.get(depot.dated) if depot.latest else None,
            figures=_main_figures(headlines[plan.pk]) if plan else (),
            failed_job=depot.last_job if depot.last_job in failures else None,
            has_new_scenario=bool(
                scenario and latest and scenario.created_at > latest.created_at and not scenario.last_version
            ),
            is_planning=any(job.depot_id == depot.pk and job.kind in PLANNING for job in running),
            is_demo=depot.is_demo,
            may_plan=depot.pk in planned,
            may_approve=depot.pk in approved,
        )

    return sorted(map(standing, depots), key=lambda standing: standing.is_demo)
