"""Starting calculations, and taking up what they propose."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from pydantic_core import to_jsonable_python

from depot.actions.jobs import queueing
from depot.actions.scenarios import copy_scenario, edit_scenario
from depot.calculations import Proposal, get_calculation, parse_parameters, saved_studies
from depot.jobs.queue import enqueue
from depot.models import CalculationResult, Job, PlanRecord, ScenarioRecord
from depot.reading import calculation_inputs, result_proposals
from depot.refusals import Refused
from depot.store import reloaded
from depot.store.scenarios import store_content


def start_calculation(
    user: User,
    record: ScenarioRecord,
    slug: str,
    values: Mapping[str, Any] | None = None,
    plan: PlanRecord | None = None,
    name: str = "",
) -> Job:
    """`values` are the form's, raw or cleaned; those left out take their defaults.

    A calculation that needs a plan works on `plan` and its own inputs; see `calculation_inputs`.
    """
    calculation = get_calculation(slug)
    current = reloaded(record)
    scenario, plan = calculation_inputs(user, current, calculation, plan)
    values = to_jsonable_python(dict(values or {}), fallback=str)
    parse_parameters(calculation, values, scenario, plan.plan if plan else None)
    is_current = scenario.fingerprint == current.fingerprint
    fingerprint = plan.scenario_fingerprint if plan and not is_current else current.fingerprint
    with queueing(user, current.depot_id):
        return enqueue(
            lambda: _title(str(calculation.title), name),
            kind=Job.Kind.CALCULATION,
            depot_id=current.depot_id,
            scenario=reloaded(current),
            calculation=slug,
            parameters={
                "values": values,
                "fingerprint": fingerprint,
            },
            content=store_content(current.depot_id, scenario),
            fingerprint=scenario.fingerprint,
            base_plan=reloaded(plan) if plan else None,
            created_by=user,
        )


def _title(calculation: str, name: str) -> str:
    """A study's name often says what kind it is already."""
    return name if calculation.casefold() in name.casefold() else f"{calculation}: {name}".removesuffix(": ")


def run_saved_studies(user: User, record: ScenarioRecord) -> list[Job]:
    """A job for each study in the scenario's `studies` table; none if any of them is refused."""
    with queueing(user, record.depot_id):
        return [
            start_calculation(user, record, study.slug, study.parameters, name=study.name)
            for study in saved_studies(reloaded(record).scenario)
        ]


def cost_proposal(user: User, result: CalculationResult, index: int) -> Job:
    """Run the whole chain with the proposal's changes, beside the scenario as it stands."""
    proposal = _proposal(user, result, index)
    values = {"variants": "", "proposed": [{"name": proposal.title, "changes": proposal.changes}]}
    return start_calculation(user, result.scenario, "what-if", values, name=proposal.title)


def try_proposal(user: User, result: CalculationResult, index: int) -> ScenarioRecord:
    """A variant of the scenario with the proposal's changes, ready to plan. `index` counts from 0."""
    proposal = _proposal(user, result, index)
    return copy_scenario(
        user, result.scenario, f"{result.scenario.name} — {proposal.title}", proposal.changes
    )


def apply_proposal(user: User, result: CalculationResult, index: int, revision: int) -> ScenarioRecord:
    """Make the proposal's changes in the scenario itself."""
    return edit_scenario(user, result.scenario, _proposal(user, result, index).changes, revision)


def _proposal(user: User, result: CalculationResult, index: int) -> Proposal:
    proposals = result_proposals(user, result)
    if not 0 <= index < len(proposals):
        raise Refused(_("The result has no such proposal."))
    return proposals[index]
