"""Names for what the heavy-train study finds."""

from collections import Counter
from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.language import Text
from traction.studies.couplers import Event, Sense
from traction.studies.formation import Formation

EVENTS: dict[Event, Text] = {
    "running": _("Steady running"),
    "starting": _("Starting from rest"),
    "head_trip": _("The head locomotive trips"),
    "power_loss": _("All power is lost"),
}
SENSES: dict[Sense, Text] = {
    "compression": pgettext_lazy("coupler", "Compression"),
    "tension": pgettext_lazy("coupler", "Tension"),
}
EVENT, SENSE = pgettext_lazy("coupler", "Case"), pgettext_lazy("coupler", "Kind of force")
FORCE, LIMIT = pgettext_lazy("coupler", "Force"), pgettext_lazy("coupler", "Limit")
USE, WAGON = _("Share of the limit"), _("Wagon from the head")


def placement_text(formation: Formation) -> str:
    ends = {0: _("{count} at the head"), len(formation.wagons): _("{count} at the tail")}
    return ", ".join(
        ends.get(ahead, _("{count} behind wagon {wagon}")).format(count=count, wagon=ahead)
        for ahead, count in sorted(Counter(formation.wagons_ahead).items())
    )


def numbers_text(spans: Iterable[tuple[int, int]]) -> str:
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in spans)
