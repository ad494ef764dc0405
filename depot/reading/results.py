"""What a calculation gave, in the active language."""

from typing import Any

from pydantic import TypeAdapter

from depot.access import require_role
from depot.calculations import Proposal
from depot.document import Document, load_document
from depot.models import CalculationResult, PlanRecord
from depot.models.depots import Visitor
from depot.models.fields import active_language


def result_document(user: Visitor, result: CalculationResult) -> Document:
    return load_document(_content(user, result)["document"])


def result_proposals(user: Visitor, result: CalculationResult) -> tuple[Proposal, ...]:
    return TypeAdapter(tuple[Proposal, ...]).validate_python(_content(user, result)["proposals"])


def _content(user: Visitor, result: CalculationResult) -> dict[str, Any]:
    require_role(user, result.depot_id, CalculationResult.READER)
    return result.contents.get(language=active_language()).packed


def latest_results(user: Visitor, record: PlanRecord) -> list[CalculationResult]:
    """The last result of each calculation or saved study that was made from the same inputs as the plan."""
    results = CalculationResult.objects.visible_to(user).filter(
        scenario_id=record.scenario_id, scenario_fingerprint=record.scenario_fingerprint
    )
    own = (result for result in results.order_by("pk") if result.plan_id in (None, record.pk))
    return list({result.titles["en"]: result for result in own}.values())
