"""Words for the findings about a plan as a whole."""

from django.utils.translation import gettext_lazy as _

from depot.language import Text

FINDINGS: dict[str, Text] = {
    "no_such_crew_in_plan": _("The plan has no crew {subject}."),
    "no_such_trip_in_plan": _("The plan has no trip {subject}."),
    "handover_from_other_month": _(
        "The earlier plan is for {month}, so it hands over to {following}. Set the month to {following}."
    ),
    "plan_unreadable": _("This is not a stored Oborot plan, or it is damaged."),
    "plan_format_newer": _(
        "The plan is stored in format {actual}, and this Oborot reads up to {limit}. Upgrade Oborot."
    ),
}
WORKINGS: dict[str, Text] = {"yearly_cost": _("Yearly cost")}
UNITS: dict[str, Text] = {}
