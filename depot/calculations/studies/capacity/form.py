"""The capacity study's parameters."""

from django.utils.translation import gettext_lazy as _

from depot.calculations.studies.subject import FreightForm
from depot.calculations.traction.forms import flag_field, number_field
from traction.studies.capacity import CapacityRules
from traction.studies.regrading import USUAL_BREAK_PERMILLE

BY_FORMULA = _("Empty: by the rules' formula.")
BY_WEATHER = _("Empty: by the scenario's weather.")
REMOVAL = _("The freight pairs that one such pair displaces.")


class CapacityForm(FreightForm):
    target_kmh = number_field(_("Target speed, km/h"), 10, 400, help_text=_("Empty: the train's top speed."))
    break_permille = number_field(_("Greatest break of profile, ‰"), 0.5, 100, USUAL_BREAK_PERMILLE)
    element_m = number_field(_("Shortest new element, m"), 25, 2000, 200)
    steepest_permille = number_field(
        _("Steepest grade after regrading, ‰"), 0, 100, help_text=_("Empty: as steep as now.")
    )
    grade_permille = number_field(
        _("Grade for the checks, ‰"),
        0,
        100,
        help_text=_("Empty: the hardest climb and the steepest descent."),
    )
    curve_radius_m = number_field(
        _("Radius of the curve, m"), 50, 1_000_000, help_text=_("Empty: the curves on the hardest climb.")
    )
    curve_length_m = number_field(_("Length of the curve, m"), 0, 50_000, help_text=_("Empty: the train's."))
    power_kw = number_field(
        _("Nameplate power of a locomotive, kW"), 1, 50_000, help_text=_("Empty: the series' own force.")
    )
    locomotive_resistance = number_field(_("Locomotive's basic resistance, N/kN"), 0.1, 100, None, BY_FORMULA)
    wagon_resistance = number_field(_("Wagons' basic resistance, N/kN"), 0.1, 100, None, BY_FORMULA)
    cold = number_field(_("Share of resistance that cold adds"), 0, 1, help_text=BY_WEATHER)
    wind = number_field(_("Share of resistance that wind adds"), 0, 2, help_text=BY_WEATHER)
    track = number_field(_("Factor for the track's state"), 1, 3, 1)
    propelling = flag_field(_("Wagons are propelled first"))
    braked_axles = number_field(_("Braked axles of the locomotives"), 1, 500, help_text=_("Empty: all."))
    window_min = number_field(_("Maintenance window, min"), 0, 720, CapacityRules.window_min)
    reliability = number_field(_("Reliability factor α"), 0.5, 1, CapacityRules.reliability)
    headway_min = number_field(
        _("Headway on double track, min"), 1, 240, help_text=_("Empty: from the run and the block sections.")
    )
    block_m = number_field(_("Length of a block section, m"), 100, 50_000, CapacityRules.block_m)
    station_interval_min = number_field(
        _("Station interval, min"), 0, 60, CapacityRules.station_interval_min, _("At each end of a stretch.")
    )
    passenger_pairs = number_field(_("Passenger pairs a day"), 0, 500, help_text=_("Empty: the timetable's."))
    passenger_removal = number_field(_("Removal coefficient of a passenger pair"), 0, 10, 1.5, REMOVAL)
    local_pairs = number_field(_("Pick-up freight pairs a day"), 0, 500, 0)
    local_removal = number_field(_("Removal coefficient of a pick-up pair"), 0, 10, 2, REMOVAL)
