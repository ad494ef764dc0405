"""Saving a plan as a new version."""

import math
from typing import Any

from django.contrib.auth.models import User
from django.db.models import F
from django.utils.translation import gettext as _

from depot.celery import send_on_commit
from depot.models import PlanRecord, ScenarioRecord
from depot.models.plans import PlanContent
from depot.pipeline import Plan, dump_plan
from depot.store.history import record_history
from depot.store.scenarios import month_of


def add_plan(
    user: User | None,
    depot_id: int,
    scenario: ScenarioRecord | None,
    plan: Plan,
    reasons: dict[str, str],
    **fields: Any,
) -> PlanRecord:
    settings = plan.scenario.settings
    record = PlanRecord.objects.create(
        depot_id=depot_id,
        scenario=scenario,
        name=settings.name[:200] or "—",
        version=_next_version(scenario, fields.get("parent")),
        month=f"{plan.crew_problem.month:%Y-%m}" if plan.crew_problem else month_of(plan.scenario),
        first_day=settings.first_day if settings.horizon == "open" else None,
        summary=_finite(plan.summary()),
        reasons=reasons,
        created_by=user,
        **fields,
    )
    PlanContent.objects.create(record=record, data=dump_plan(plan))
    record_history(
        user,
        record,
        "plan_made",
        lambda: _("Plan “{plan}” made: {reason}").format(plan=record, reason=record.reason),
    )
    send_on_commit("oborot.draw_plan", [record.pk])
    return record


def _next_version(scenario: ScenarioRecord | None, parent: PlanRecord | None) -> int:
    """A number is never given twice, even after its plan is deleted."""
    if scenario is None:
        return parent.version + 1 if parent else 1
    counter = ScenarioRecord.objects.filter(pk=scenario.pk)
    counter.update(last_version=F("last_version") + 1)
    return counter.values_list("last_version", flat=True).get()


def _finite(value: Any) -> Any:
    """JSON has no word for infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
