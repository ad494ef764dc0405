"""What the site stores. Read with `Model.objects.visible_to(user)`; write only through `depot.actions`."""

from depot.models.depots import Depot, Membership, Role
from depot.models.history import HistoryEntry
from depot.models.jobs import Job
from depot.models.plans import PlanRecord, Rendering
from depot.models.results import CalculationResult
from depot.models.scenarios import ScenarioRecord
from depot.models.schedules import Schedule

__all__ = [
    "CalculationResult",
    "Depot",
    "HistoryEntry",
    "Job",
    "Membership",
    "PlanRecord",
    "Rendering",
    "Role",
    "ScenarioRecord",
    "Schedule",
]
