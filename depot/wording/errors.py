"""The errors that bad input causes, as lines for the user."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from depot.scenario import ScenarioError
from depot.wording.records import describe_finding
from rostering.findings import PlanningError
from traction.findings import TractionError

INPUT_ERRORS = (ScenarioError, PlanningError, TractionError, ValidationError)


def describe_error(error: ScenarioError | PlanningError | TractionError | ValidationError) -> list[str]:
    """A line for each cause, in the active language."""
    if isinstance(error, ScenarioError):
        return [str(issue) for issue in error.issues]
    if not isinstance(error, ValidationError):
        return [describe_finding(finding) for finding in error.findings]
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    return [
        message if field == NON_FIELD_ERRORS else f"{field}: {message}"
        for field, messages in by_field.items()
        for message in messages
    ]
