"""Words for a solve's stages and its best result so far."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.language import Text, format_number

STAGES: dict[str, Text] = {
    "running_times": pgettext_lazy("stage", "Running times"),
    "turnaround": pgettext_lazy("stage", "Locomotive turnaround"),
    "trips": pgettext_lazy("stage", "Crew trips"),
    "roster": pgettext_lazy("stage", "Roster"),
    "audit": pgettext_lazy("stage", "Audit"),
    "reports": pgettext_lazy("stage", "Reports"),
    "variants": pgettext_lazy("stage", "Variants"),
}
OTHER_STAGE = pgettext_lazy("stage", "Calculation")
BEST: dict[str, Text] = {
    "fleet": _("locomotives: {value}"),
    "fleet_bound": _("lower bound: {value}"),
    "light_min": _("light running, min: {value}"),
    "crews": _("crews: {value}"),
    "crew_bound": _("lower bound: {value}"),
    "uncovered": _("uncovered: {value}"),
    "spread_h": _("spread of hours: {value}"),
}


def describe_stage(stage: str) -> str:
    return str(STAGES.get(stage, OTHER_STAGE))


def describe_best(best: Mapping[str, float]) -> str:
    return "; ".join(text.format(value=format_number(best[key])) for key, text in BEST.items() if key in best)
