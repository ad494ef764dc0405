"""Words for the findings and workings of the traction."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.language import Text

FINDINGS: dict[str, Text] = {
    "stalls": _(
        "{subject}: the train stalls at km {km:2}, on a grade of {grade:1}‰. "
        "It weighs {actual:0} t; {limit:0} t would pass."
    ),
    "cannot_start": _(
        "{subject}: the train cannot start at km {km:2}, on a grade of {grade:1}‰. "
        "It weighs {actual:0} t; {limit:0} t would pass."
    ),
    "cannot_hold": _(
        "{subject}: service braking cannot hold the train at km {km:2}, on a grade of {grade:1}‰. "
        "It weighs {actual:0} t; with the same force of the shoes, {limit:0} t would pass."
    ),
    "cannot_stop": _(
        "{subject}: service braking cannot stop the train at km {km:2}, on a grade of {grade:1}‰. "
        "It weighs {actual:0} t; with the same force of the shoes, {limit:0} t would pass."
    ),
    "brakes_limit_speed": _(
        "{subject}: service braking does not hold the speed on the grade of {grade:1}‰ from km {km:2}, "
        "so the train enters it at {limit:0} km/h."
    ),
    "start_too_fast": _(
        "{subject}: from {actual:0} km/h the train cannot keep the limits and stops ahead. "
        "It may start at up to {limit:1} km/h."
    ),
    "supply_does_not_suit": _("{subject}: the series {series} cannot run on this section's supply."),
    "run_too_long": _("The run needs more than {limit:0} steps. Take a longer step or a shorter line."),
    "place_off_the_line": _("Km {actual:2} is not on the line, which is {limit:2} km long."),
    "frog_unknown": _("There is no switch {subject}. The known ones are {known}."),
    "line_empty": _("The line has no elements."),
    "figure_out_of_range": _("The figure {subject} must be from {low} to {high}, and is {actual}."),
    "train_without_locomotive": _("The train has no locomotive."),
    "train_without_wagons": _("{subject}: this calculation needs a consist with wagons."),
    "force_curve_unsound": _(
        "The force curve of {subject} needs two speeds or more, each given once, and a force at the lowest."
    ),
    "series_figure_missing": _(
        "The series {subject} needs its supply and its mass, or a catalogue series to be based on."
    ),
    "series_power_missing": _(
        "The series {subject} needs a force curve, a power, or a design speed and a design force."
    ),
}
WORKINGS: dict[str, Text] = {
    "run_fuel": _("Fuel for the run"),
    "specific_fuel": _("Specific fuel use"),
    "conventional_fuel": _("Specific use in conventional fuel"),
    "run_energy": _("Electric energy for the run"),
    "specific_energy": _("Specific energy use"),
    "straightened_grade": _("Straightened grade"),
    "curves_grade": _("Grade equivalent to the curves"),
    "forward_grade": _("Resulting grade, forward"),
    "backward_grade": _("Resulting grade, back"),
}
UNITS: dict[str, Text] = {
    "kg/10⁴ t·km": pgettext_lazy("unit", "kg/10⁴ t·km"),
    "kWh/10⁴ t·km": pgettext_lazy("unit", "kWh/10⁴ t·km"),
}
