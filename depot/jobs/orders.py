"""Ordering a plan: what its job must know, fixed when it is asked for. Runs inside `locked(depot)`."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date, datetime, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from depot.jobs.edits import RowEdit, apply_edits
from depot.jobs.queue import enqueue
from depot.language import in_each_language
from depot.models import Job, PlanRecord, ScenarioRecord
from depot.pipeline import PlanOptions
from depot.scenario import Scenario
from depot.store import Words
from depot.store.scenarios import month_of, store_content, with_settings


def plan_in_force(depot_id: int, month: str) -> PlanRecord | None:
    return PlanRecord.objects.filter(depot_id=depot_id, month=month, first_day=None, is_current=True).first()


def plan_of_month_before(depot_id: int, month: str) -> PlanRecord | None:
    last_day = date.fromisoformat(f"{month}-01") - timedelta(days=1)
    return plan_in_force(depot_id, f"{last_day:%Y-%m}")


def queue_plan(
    user: User | None,
    record: ScenarioRecord,
    reason: Words,
    options: PlanOptions,
    overrides: dict[str, Any] | None = None,
    hand_over: bool = True,
    **fields: Any,
) -> Job:
    """Plan the scenario afresh, with `overrides` laid over its settings. A `base_plan` lends its links."""
    scenario = with_settings(record.scenario, **(overrides or {}))
    return _queue(
        Job.Kind.PLAN,
        scenario,
        reason,
        {"options": asdict(options), "overrides": overrides or {}, "fingerprint": record.fingerprint},
        depot_id=record.depot_id,
        scenario=record,
        created_by=user,
        handover_from=plan_of_month_before(record.depot_id, month_of(scenario)) if hand_over else None,
        **fields,
    )


def queue_month(user: User | None, record: ScenarioRecord, reason: Words, month: str, **fields: Any) -> Job:
    """Plan `month`, whichever the scenario names, going on from the approved plan of the month before."""
    approved = plan_of_month_before(record.depot_id, month)
    options = approved.plan.options if approved else PlanOptions()
    return queue_plan(user, record, reason, options, {"month": month}, base_plan=approved, **fields)


def queue_days(
    user: User | None, record: ScenarioRecord, reason: Words, first_day: date, day_count: int, **fields: Any
) -> Job:
    """A dated plan of the locomotives, with the links of the last approved one, else those of the month."""
    month = f"{first_day:%Y-%m}"
    dated = PlanRecord.objects.filter(
        depot_id=record.depot_id,
        is_current=True,
        first_day__range=(first_day - timedelta(days=day_count), first_day),
    )
    return queue_plan(
        user,
        record,
        reason,
        PlanOptions(only="turnaround"),
        {"horizon": "open", "first_day": str(first_day), "day_count": day_count, "month": month},
        hand_over=False,
        base_plan=dated.order_by("first_day").last() or plan_in_force(record.depot_id, month),
        **fields,
    )


def queue_replan(
    user: User | None,
    base: PlanRecord,
    reason: Words,
    since: datetime | None,
    edits: Sequence[RowEdit] = (),
    **fields: Any,
) -> Job:
    """A new version of `base`, whose roster stays as it is before `since`, a time on the depot's clock.

    With `edits`, it starts from the plan's own inputs; without, from the scenario as it is now.
    """
    record = base.scenario
    if not edits and record is not None:
        scenario, fingerprint = with_settings(record.scenario, **base.overrides), record.fingerprint
    else:
        scenario, fingerprint = base.plan.scenario, base.scenario_fingerprint
    if edits:
        scenario = apply_edits(scenario, edits)
    if scenario.settings.month is None and base.first_day is None:
        scenario = with_settings(scenario, month=base.month)  # "next month" may have moved on
    month = month_of(scenario)
    return _queue(
        Job.Kind.REPLAN,
        scenario,
        reason,
        {
            "options": asdict(base.plan.options),
            "overrides": base.overrides,
            "fingerprint": fingerprint,
            "since": since and since.isoformat(),
            "edits": edits,
        },
        depot_id=base.depot_id,
        scenario=record,
        created_by=user,
        base_plan=base,
        handover_from=base.handover_from
        if month == base.month
        else plan_of_month_before(base.depot_id, month),
        **fields,
    )


def _queue(kind: Job.Kind, inputs: Scenario, reason: Words, parameters: dict[str, Any], **fields: Any) -> Job:
    return enqueue(
        lambda: _("{kind}: {name}").format(kind=kind.label, name=inputs.settings.name),
        kind=kind,
        content=store_content(fields["depot_id"], inputs),
        fingerprint=inputs.fingerprint,
        parameters=parameters | {"reasons": in_each_language(reason)},
        **fields,
    )
