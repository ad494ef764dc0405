"""A scenario as its reader may see it."""

from depot.access import may_see_personal_data, require_role
from depot.models import Role, ScenarioRecord
from depot.models.depots import Visitor
from depot.scenario import Scenario

# Saved studies may hold a pasted roster or a crew's sick days.
PERSONAL_TABLES = ("crews", "absences", "wishes", "pinned_trips", "timesheet", "studies")


def open_scenario(user: Visitor, record: ScenarioRecord) -> Scenario:
    """For a viewer, the personal tables are empty."""
    if may_see_personal_data(user, record.depot_id):
        return record.scenario
    require_role(user, record.depot_id, Role.VIEWER)
    return without_personal_tables(record.scenario)


def without_personal_tables(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update=dict.fromkeys(PERSONAL_TABLES, ()))
