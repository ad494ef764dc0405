"""Words for the findings and workings of the indicators."""

from django.utils.translation import gettext_lazy as _

from depot.language import Text

FINDINGS: dict[str, Text] = {
    "forecast_needs_positive": _("The forecast needs {subject} above zero, and it is {actual}."),
}
WORKINGS: dict[str, Text] = {
    "pairs_a_day": _("Pairs of trains a day"),
    "run_km_day": _("Trains' run a day"),
    "run_km_month": _("Trains' run a month"),
    "run_km_year": _("Trains' run a year"),
    "gross_tkm_day": _("Gross work a day"),
    "gross_tkm_year": _("Gross work a year"),
    "full_turnaround_h": _("Full turnaround"),
    "demand_coefficient": _("Demand coefficient"),
    "operating_fleet": _("Operating fleet"),
    "fleet_under_repair": _("Locomotives under repair"),
    "inventory_fleet": _("Inventory fleet"),
    "locomotive_km_day": _("Daily run of a locomotive"),
    "mean_section_speed_kmh": _("Section speed"),
    "mean_technical_speed_kmh": _("Technical speed"),
    "light_share": _("Share of auxiliary running"),
    "productivity_tkm_day": _("Daily productivity of a locomotive"),
    "hauling_h": _("Hauling, of a locomotive's day"),
    "light_h": _("Light running, of a locomotive's day"),
    "servicing_h": _("Servicing, of a locomotive's day"),
    "waiting_h": _("Waiting, of a locomotive's day"),
    "energy_kwh_day": _("Trains' energy a day"),
    "energy_kwh_per_10k_tkm": _("Energy per 10⁴ gross t·km"),
    "fuel_kg_day": _("Trains' fuel a day"),
    "fuel_kg_per_10k_tkm": _("Fuel per 10⁴ gross t·km"),
    "crew_work_h": _("Crews' work in the month"),
    "crew_mean_work_h": _("Work of a mean crew"),
    "crew_overtime_h": _("Crews' overtime in the month"),
    "crew_mean_nights": _("Nights of a mean crew"),
    "crew_over_rest_h": _("Over-rest at turnaround points"),
    "fixed_locomotives": _("Locomotives on shunting and works duties"),
    "fixed_crews": _("Crews on fixed shifts"),
    "fleet_by_productivity": _("Fleet by daily productivity"),
    "fleet_by_daily_run": _("Fleet by daily run"),
    "fleet_by_demand": _("Fleet by demand coefficient"),
}
UNITS: dict[str, Text] = {}
