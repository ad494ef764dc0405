"""The heavy-train study's parameters."""

import re

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from depot.calculations.studies.subject import FreightForm
from depot.calculations.traction.forms import number_field
from depot.language import Text
from traction.studies.chain import DraftGear
from traction.studies.couplers import CouplerLimits
from traction.studies.curves import USUAL_SKEW_RAD
from traction.studies.formation import Order

MOST_LOCOMOTIVES = 8
HEAD, TAIL = {"head", "голова"}, {"tail", "хвост"}
BLOCK = re.compile(r"([0-9]{1,3})[:×xх*]([0-9]{1,3})")
ORDERS: dict[Order, Text] = {
    "listed": _("As listed in the consist"),
    "loaded-first": _("Loaded wagons first"),
    "empty-first": _("Empty wagons first"),
    "mixed": _("Evenly mixed"),
}


def _entries(text: str) -> list[str]:
    return [entry for entry in re.split(r"[;,\s]+", re.sub(r"\s*([:×*])\s*", r"\1", text.lower())) if entry]


def parse_placement(text: str) -> list[int | None]:
    """The wagons ahead of each locomotive. None is the tail."""
    entries = _entries(text)
    is_sound = all(re.fullmatch(r"[0-9]{1,4}", entry) or entry in HEAD | TAIL for entry in entries)
    if not is_sound or len(entries) > MOST_LOCOMOTIVES:
        message = _("For each of up to {most} locomotives, give the wagons ahead of it, as in: 0; 48; tail.")
        raise ValidationError(message.format(most=MOST_LOCOMOTIVES))
    return [0 if entry in HEAD else None if entry in TAIL else int(entry) for entry in entries]


def parse_blocks(text: str, groups: int) -> list[tuple[int, int]]:
    """The index of each block's wagon group, and its wagons."""
    found = [BLOCK.fullmatch(entry) for entry in _entries(text)]
    blocks = [(int(match[1]) - 1, int(match[2])) for match in found if match]
    if len(blocks) < len(found) or not all(0 <= group < groups and count for group, count in blocks):
        message = _("Write each block as row:wagons, as in 1:40; 1:20. The consist's rows are 1 to {rows}.")
        raise ValidationError(message.format(rows=groups))
    return blocks


class HeavyForm(FreightForm):
    units = forms.IntegerField(
        label=_("Locomotives in the train"),
        required=False,
        min_value=1,
        max_value=MOST_LOCOMOTIVES,
        help_text=_("Empty: as many as are placed, or else the consist's, and at least two."),
    )
    mass_t = number_field(
        _("Mass of the wagons, t"),
        1,
        50_000,
        help_text=_("Empty: the consist's, in proportion to the locomotives."),
    )
    placement = forms.CharField(
        label=_("Placement of the locomotives"),
        required=False,
        max_length=200,
        help_text=_("The wagons ahead of each, as in: 0; 48; tail. Empty: the best of the usual placements."),
    )
    order = forms.ChoiceField(label=_("Order of the wagons"), choices=ORDERS, initial="listed")
    blocks = forms.CharField(
        label=_("Blocks of wagons from the head"),
        required=False,
        max_length=2000,
        help_text=_(
            "Any other order, as a row of the consist and its wagons: 1:40; 2:10; 1:30. It sets the mass."
        ),
    )
    reverse_curves = forms.BooleanField(label=_("Count reverse curves"), required=False, initial=True)
    cant = forms.BooleanField(label=_("Count unsuitable cant"), required=False, initial=True)
    slack_mm = number_field(_("Slack of a coupling, mm"), 0, 200, DraftGear.slack_mm)
    stiffness_mn_m = number_field(_("Stiffness of a coupling, MN/m"), 1, 100, DraftGear.stiffness_mn_m)
    damping = number_field(_("Damping of a coupling, share of the critical"), 0, 0.7, DraftGear.damping)
    light_tf = number_field(_("Compression limit up to 12 t an axle, tf"), 1, 1000, CouplerLimits.light_tf)
    loaded_tf = number_field(_("Compression limit above 12 t an axle, tf"), 1, 1000, CouplerLimits.loaded_tf)
    starting_tf = number_field(_("Tension limit at starting, tf"), 1, 1000, CouplerLimits.starting_tf)
    running_tf = number_field(_("Tension limit under way, tf"), 1, 1000, CouplerLimits.running_tf)
    warning_tf = number_field(_("Compression to warn of, tf"), 1, 1000, CouplerLimits.warning_tf)
    current_limit_a = number_field(
        _("Limit of the line current, A"), 1, 100_000, help_text=_("Empty: 1,100 A on alternating current.")
    )
    cant_tolerance = number_field(_("Excess of cant to let pass, m/s²"), 0, 1, 0.1)
    skew_rad = number_field(
        _("Skew of the bogie frames, rad"),
        0,
        0.2,
        USUAL_SKEW_RAD,
        _("0.0212 is the mean of the ЦНИИ-Х3-0 bogie."),
    )

    def clean(self) -> None:
        given = self.cleaned_data
        if self.errors:
            return
        rows = [row for row in self.scenario.consists if row.consist == given["consist"] and row.count]
        try:
            placed = len(parse_placement(given["placement"]))
            if placed and given["units"] not in (None, placed):
                message = _("Locomotives placed: {placed}. Locomotives in the train: {units}.")
                self.add_error("placement", message.format(placed=placed, units=given["units"]))
        except ValidationError as error:
            self.add_error("placement", error)
        try:
            if parse_blocks(given["blocks"], len(rows)) and given["mass_t"]:
                self.add_error("mass_t", _("The blocks of wagons set the mass. Leave one of the two empty."))
        except ValidationError as error:
            self.add_error("blocks", error)
