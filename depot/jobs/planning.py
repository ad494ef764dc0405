"""The work of a job that makes a plan."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from django.utils.translation import gettext as _

from depot.jobs.edits import RowEdit, apply_edits
from depot.jobs.queue import finish, log
from depot.models import Job, ScenarioRecord
from depot.models.fields import in_active_language
from depot.pipeline import Plan, PlanOptions, next_handover, plan_depot, replan
from depot.scenario import ScenarioError
from depot.store.plans import add_plan
from depot.store.scenarios import checked, month_of, revise_scenario
from rostering.stop import Stop


def make_plan(job: Job, stop: Stop) -> Callable[[], None]:
    scenario, base = checked(job.input_scenario), job.base_plan
    if base and job.kind == Job.Kind.REPLAN and base.month == month_of(scenario):
        since = job.parameters["since"]
        from_min = max(0, base.plan.minute_of(datetime.fromisoformat(since))) if since else 0
        return partial(_save, job, replan(base.plan, scenario, from_min, stop))
    handover = None
    if before := job.handover_from:
        log(job, lambda: _("The crews start from the approved plan “{plan}”.").format(plan=before))
        handover = next_handover(before.plan, scenario)
    options = PlanOptions(**job.parameters["options"])
    return partial(
        _save,
        job,
        plan_depot(scenario, options, stop, handover=handover, previous=base.plan if base else None),
    )


def _save(job: Job, plan: Plan) -> None:
    fingerprint = job.parameters["fingerprint"]
    if job.scenario and (edits := job.parameters.get("edits")):
        was_fresh = job.scenario.fingerprint == fingerprint
        is_edited = _edit_scenario(job, job.scenario, edits)
        fingerprint = job.scenario.fingerprint if was_fresh and is_edited else plan.scenario.fingerprint
    record = add_plan(
        job.created_by,
        job.depot_id,
        job.scenario,
        plan,
        job.parameters["reasons"],
        parent=job.base_plan if job.kind == Job.Kind.REPLAN else None,
        handover_from=job.handover_from,
        overrides=job.parameters["overrides"],
        scenario_fingerprint=fingerprint,
    )
    finish(job, Job.State.DONE, plan=record)


def _edit_scenario(job: Job, record: ScenarioRecord, edits: list[RowEdit]) -> bool:
    """Only now, so that an adjustment that no plan can meet does not spoil the scenario."""
    try:
        edited = apply_edits(record.scenario, edits)
    except ScenarioError:
        log(
            job, lambda: _("The scenario has changed too much to take this adjustment. Only the plan has it.")
        )
        return False
    revise_scenario(job.created_by, record, edited, lambda: in_active_language(job.parameters["reasons"]))
    return True
