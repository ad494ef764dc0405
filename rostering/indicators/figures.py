"""The indicators of a plan, each with its working."""

from dataclasses import dataclass

from rostering.working import Working

# Every indicator in the order shown, with the decimals that are worth showing.
INDICATOR_DIGITS = {
    "pairs_a_day": 1,
    "run_km_day": 0,
    "run_km_month": 0,
    "run_km_year": 0,
    "gross_tkm_day": 0,
    "gross_tkm_year": 0,
    "full_turnaround_h": 2,
    "demand_coefficient": 3,
    "operating_fleet": 1,
    "fleet_under_repair": 2,
    "inventory_fleet": 1,
    "locomotive_km_day": 1,
    "mean_section_speed_kmh": 1,
    "mean_technical_speed_kmh": 1,
    "light_share": 3,
    "productivity_tkm_day": 0,
    "hauling_h": 2,
    "light_h": 2,
    "servicing_h": 2,
    "waiting_h": 2,
    "energy_kwh_day": 0,
    "energy_kwh_per_10k_tkm": 1,
    "fuel_kg_day": 0,
    "fuel_kg_per_10k_tkm": 1,
    "crew_work_h": 0,
    "crew_mean_work_h": 1,
    "crew_overtime_h": 1,
    "crew_mean_nights": 1,
    "crew_over_rest_h": 1,
    "fixed_locomotives": 0,
    "fixed_crews": 0,
}


@dataclass(frozen=True)
class IndicatorGroup:
    """The figures of an arm, a series or the depot. One that the data does not give is left out."""

    name: str = ""
    workings: tuple[Working, ...] = ()

    def get(self, key: str) -> Working | None:
        return next((working for working in self.workings if working.key == key), None)

    def flat(self) -> dict[str, float]:
        return {working.key: working.result for working in self.workings}


@dataclass(frozen=True)
class Indicators:
    depot: IndicatorGroup = IndicatorGroup()
    arms: tuple[IndicatorGroup, ...] = ()
    series: tuple[IndicatorGroup, ...] = ()

    def flat(self) -> dict[str, float]:
        """The depot's figures by key."""
        return self.depot.flat()
