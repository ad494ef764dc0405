"""Words for the findings and workings of the traction."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.language import Text
from depot.scenario.tables.stock import SERIES_FAULTS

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
    "below_design_speed": _(
        "{subject}: on the grade of {grade:1}‰ at km {km:1} the speed falls to {actual:1} km/h, "
        "below the design speed of {limit:1} km/h."
    ),
    "train_too_long": _("{subject}: the train needs {actual:0} m of track, and {station} has {limit:0} m."),
    "start_too_fast": _(
        "{subject}: from {actual:0} km/h the train cannot keep the limits and stops ahead. "
        "It may start at up to {limit:1} km/h."
    ),
    "supply_does_not_suit": _("{subject}: the series {series} cannot run on this section's supply."),
    "run_too_long": _("The run needs more than {limit:0} steps. Take a longer step or a shorter line."),
    "place_off_the_line": _("Km {actual:2} is not on the line, which is {limit:2} km long."),
    "frog_unknown": _("There is no switch {subject}. The known ones are {known}."),
    "line_empty": _("The line has no elements."),
    **SERIES_FAULTS,
    "train_without_locomotive": _("The train has no locomotive."),
    "train_without_wagons": _("{subject}: this calculation needs a consist with wagons."),
    "does_not_slow": _(
        "{subject}: on a grade of {grade:1}‰ these brakes do not slow the train from {speed:0} km/h."
    ),
    "braking_has_no_solution": _("{subject}: no value lets the train slow down within {limit:0} m."),
    "track_too_short": _("{subject}: a track of {limit:0} m leaves no room for wagons."),
    "no_mass_passes": _("{subject}: no consist passes the checks with a ruling grade of {grade:1}‰."),
    "motors_overheat": _(
        "{subject}: the motors overheat by {actual:0} °C at km {km:1}; the limit is {limit:0} °C."
    ),
    "time_too_short": _("{subject}: the run takes at least {limit:2} min, so {actual:2} min cannot be kept."),
    "time_too_long": _(
        "{subject}: the run cannot be drawn out to {actual:1} min; it takes {limit:1} min at most."
    ),
    "file_needs_mapping": _("{subject}: expected keys with values."),
    "file_lacks_key": _("{subject}: this key is missing."),
    "file_needs_list": _("{subject}: expected a list of {low} to {high} items."),
    "file_needs_text": _("{subject}: expected a name."),
    "file_needs_choice": _("{subject}: expected one of {choices}."),
    "file_needs_number": _("{subject}: expected a number from {low} to {high}."),
    "file_needs_order": _("{subject}: this position is before the one above it."),
    "file_lacks_traction": _("{subject}: there is no traction unit or multiple unit."),
    "yaml_too_large": _("{subject}: the file is larger than {limit} MB."),
    "yaml_too_deep": _("{subject}: the file is nested more than {limit} levels deep."),
    "yaml_too_many_aliases": _("{subject}: the file has more than {limit} aliases."),
    "yaml_malformed": _("{subject}, line {line}: this is not valid YAML ({reason})."),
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
    "brake_ratio": _("Brake ratio from the wagons"),
    "locomotive_resistance": _("Basic resistance of the locomotive"),
    "consist_resistance": _("Basic resistance of the wagons"),
    "train_resistance": _("Resistance of the train under power"),
    "net_traction": _("Specific accelerating force"),
    "coasting_resistance": _("Specific resistance when coasting"),
    "braking_force": _("Specific braking force"),
    "preparation_time": _("Time to prepare the brakes"),
    "preparation_distance": _("Preparation distance"),
    "braking_distance": _("Braking distance"),
    "ruling_mass": _("Mass on the ruling grade"),
    "starting_mass": _("Greatest mass that can start"),
    "steepest_start": _("Steepest grade for starting"),
    "track_mass": _("Mass that fits the station tracks"),
    "train_length": _("Track length that the train needs"),
    "equilibrium_time": _("Running time by equilibrium speeds"),
    "run_technical_speed": _("Technical speed"),
    "run_section_speed": _("Section speed"),
    "length_cost": _("What the train's length adds to a restriction on the level"),
    "motor_overheat": _("Greatest overheat of the motors"),
    "basic_norm": _("Basic use for the section"),
    "card_saving": _("Saving against running flat out"),
    "trip_norm": _("Norm for the trip"),
}
UNITS: dict[str, Text] = {
    "A": pgettext_lazy("unit", "A"),
    "kW": pgettext_lazy("unit", "kW"),
    "kg/min": pgettext_lazy("unit", "kg/min"),
    "kWh/min": pgettext_lazy("unit", "kWh/min"),
    "kg/10⁴ t·km": pgettext_lazy("unit", "kg/10⁴ t·km"),
    "kWh/10⁴ t·km": pgettext_lazy("unit", "kWh/10⁴ t·km"),
}
