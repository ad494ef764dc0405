"""What a calculation works on, and what it gave, in the active language."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from depot.access import require_role
from depot.calculations import Calculation, Proposal
from depot.document import Document, load_document
from depot.models import CalculationResult, PlanRecord, Role, ScenarioRecord
from depot.models.depots import Visitor
from depot.models.fields import active_language
from depot.refusals import Refused
from depot.scenario import Scenario

# They can do without a plan, but should speak of the planner's own where there is one.
HELPED_BY_A_PLAN = ("delay-test", "fleet-forecast", "fleet-peak", "retiming", "roster-check")


def takes_plan(calculation: Calculation[Any]) -> bool:
    return calculation.needs_plan or calculation.slug in HELPED_BY_A_PLAN


def _up_to_date_plan(record: ScenarioRecord) -> PlanRecord | None:
    """Of the scenario as it is now, and for its own period: the one in force, else the latest."""
    fresh = record.plans.filter(scenario_fingerprint=record.fingerprint, overrides={})
    return fresh.order_by("-is_current", "-pk").first()


def calculation_inputs(
    user: Visitor, record: ScenarioRecord, calculation: Calculation[Any], plan: PlanRecord | None = None
) -> tuple[Scenario, PlanRecord | None]:
    """What a calculation works on: `plan`, if it takes one, with that plan's inputs.

    By default one that needs a plan gets the latest, and one that can do without gets only an up-to-date one.
    """
    require_role(user, record.depot_id, Role.PLANNER)
    if plan is not None and plan.scenario_id != record.pk:
        raise Refused(_("That plan was made from another scenario."))
    if not takes_plan(calculation):
        return record.scenario, None
    if not calculation.needs_plan:
        plan = plan or _up_to_date_plan(record)
        return plan.plan.scenario if plan else record.scenario, plan
    plan = plan or record.plans.filter(first_day=None).first() or record.plans.first()
    if plan is None:
        raise Refused(_("This calculation works on a plan. Plan the scenario first."))
    # Actual times are entered after the plan is made, so they are not among its inputs.
    return record.scenario if calculation.slug == "timesheet" else plan.plan.scenario, plan


def result_document(user: Visitor, result: CalculationResult) -> Document:
    return load_document(_content(user, result)["document"])


def result_proposals(user: Visitor, result: CalculationResult) -> tuple[Proposal, ...]:
    return TypeAdapter(tuple[Proposal, ...]).validate_python(_content(user, result)["proposals"])


def _content(user: Visitor, result: CalculationResult) -> dict[str, Any]:
    require_role(user, result.depot_id, CalculationResult.READER)
    return result.contents.get(language=active_language()).packed


def latest_results(user: Visitor, record: PlanRecord) -> list[CalculationResult]:
    """The last result of each calculation or saved study that was made from the plan or from its inputs."""
    own = Q(plan=record) | Q(plan=None, scenario_fingerprint=record.scenario_fingerprint)
    results = CalculationResult.objects.visible_to(user).filter(own, scenario_id=record.scenario_id)
    return list({result.titles["en"]: result for result in results.order_by("pk")}.values())
