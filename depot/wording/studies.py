"""Words for the findings and workings of the studies."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.language import Text

FINDINGS: dict[str, Text] = {
    "grade_below_mean": _(
        "Grades cannot be cut to {actual}‰ while the heights at both ends are kept: "
        "the route's mean grade is {limit:2}‰."
    ),
    "regrading_not_found": _("No regrading was found that keeps the breaks of profile within {limit}‰."),
    "target_above_top_speed": _(
        "The target of {actual} km/h is above the top speed of {subject}, which is {limit} km/h."
    ),
    "force_beyond_adhesion": _(
        "At this speed the power formula gives {actual:0} kN, more than the starting force. "
        "It does not hold here, and {limit:0} kN is taken."
    ),
    "axle_load_too_light": _(
        "The mean axle load is {actual:2} t. The method's formula holds only above {limit} t."
    ),
    "mean_above_greatest": _("The mean axle load of {actual:2} t is above the greatest, {limit:2} t."),
    "variation_too_wide": _(
        "The variation of axle loads is {actual:2}. The method holds from 0 to {limit}: "
        "study loaded and empty trains apart."
    ),
    "loads_extrapolated": _(
        "Extrapolated: the normal law puts {actual:0}% of the trains "
        "outside axle loads of {low} to {high:1} t."
    ),
    "too_few_trains": _("Trains in the list: {actual}. At least {limit} are needed."),
    "few_trains": _("Trains in the list: {actual}. With fewer than {limit}, the fit is rough."),
    "normal_law_misfits": _(
        "The normal law fits these trains badly: its shares are off by up to {actual:1}%, where chance "
        "explains {limit:1}%. The share of trains that gain, and the saving, are unreliable."
    ),
    "track_holds_no_wagon": _("{subject}: a track of {actual:0} m holds no wagon behind the locomotives."),
    "design_load_extrapolated": _(
        "Extrapolated: the design axle load of {actual:2} t is not above {limit} t, where the formula begins."
    ),
    "design_load_below_mean": _(
        "The design axle load of {actual:2} t is below the mean of {limit:2} t: force limits these trains, "
        "not the track. The method's share β is then zero, so go by the trains with room on the track."
    ),
    "design_load_above_greatest": _(
        "The design axle load of {actual:2} t is above the greatest, {limit:2} t: every train fills the "
        "track before it reaches its mass, so the reserve needs longer tracks."
    ),
    "too_many_wagons": _("{subject}: the model takes up to {limit} wagons, and the train has {actual}."),
    "wagon_too_light": _(
        "{subject}: the model takes wagons of {limit} t or more, and one weighs {actual} t."
    ),
    "placement_unsound": _(
        "{subject}: give a place for each locomotive ({limit} in all), with 0 to {actual} wagons ahead of it."
    ),
}
WORKINGS: dict[str, Text] = {
    "nameplate_force": _("Force at the target speed, from the nameplate power"),
    "mean_basic_resistance": _("Mean basic resistance of the train"),
    "curve_extra": _("Extra resistance from curves"),
    "cold_extra": _("Extra resistance from cold"),
    "wind_extra": _("Extra resistance from wind"),
    "propelling_extra": _("Extra resistance from propelling"),
    "track_extra": _("Extra resistance from the track's state"),
    "target_mass": _("Mass that keeps the speed, with no extras"),
    "target_mass_with_extras": _("Mass that keeps the speed, with the extras"),
    "reduced_starting_mass": _("Mass that starts, with 7% less force"),
    "holding_force": _("Holding force of the locomotive's brake"),
    "descent_pull": _("Pull of the descent"),
    "holding_grade": _("Steepest descent on which the locomotive holds the train"),
    "single_track_period": _("Period of the graph on the limiting stretch"),
    "headway": _("Headway, with three block sections between trains"),
    "given_headway": _("Headway, as given"),
    "capacity_pairs": _("Capacity with a parallel graph"),
    "capacity_freight_pairs": _("Capacity for freight trains"),
    "carrying_capacity": _("Carrying capacity, one way"),
    "mean_load_resistance": _("Wagons' resistance at the varying axle load"),
    "top_load_resistance": _("Wagons' resistance at the greatest axle load"),
    "spare_force": _("Force left for the wagons"),
    "mean_load_mass": _("Mass at the mean axle load"),
    "top_load_mass": _("Mass at the greatest axle load"),
    "weight_reserve": _("Weight reserve"),
    "axles_on_track": _("Wagon axles that fit the track"),
    "design_axle_load": _("Design axle load"),
    "gaining_share": _("Share of trains that gain, by the method"),
    "roomy_share": _("Share of trains with room on the track"),
    "trains_saved": _("Trains saved"),
    "train_km_saved": _("Train-kilometres saved a year"),
    "yearly_saving": _("Saving a year"),
    "train_acceleration": _("Acceleration of the train, with rotating masses"),
    "steady_coupler_force": _("Greatest steady coupler force; index 1 is the part ahead of it"),
    "unbalanced_acceleration": _("Unbalanced acceleration"),
    "cant_resistance": _("Resistance in the curve, with its cant"),
    "balanced_cant": _("Cant that balances the speed"),
}
UNITS: dict[str, Text] = {
    "mm": pgettext_lazy("unit", "mm"),
    "m/s²": pgettext_lazy("unit", "m/s²"),
    "rad": pgettext_lazy("unit", "rad"),
    "kgf": pgettext_lazy("unit", "kgf"),
    "tf": pgettext_lazy("unit", "tf"),
    "t/axle": pgettext_lazy("unit", "t/axle"),
    "axles": pgettext_lazy("unit", "axles"),
    "pairs/day": pgettext_lazy("unit", "pairs/day"),
    "million t/year": pgettext_lazy("unit", "million t/year"),
}
