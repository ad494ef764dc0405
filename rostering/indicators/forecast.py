"""The fleet that a future traffic volume needs, with no timetable."""

from dataclasses import dataclass

from rostering.findings import Finding, PlanningError
from rostering.indicators.inventory import USUAL_OPERATING_SHARE, inventory_by_share
from rostering.indicators.locomotives import USUAL_LIGHT_SHARE, YEAR_DAYS, productivity, round_up
from rostering.working import Working


@dataclass(frozen=True)
class ForecastBasis:
    """The future volume, in gross t·km a year both ways, and what a locomotive is expected to do."""

    gross_tkm_year: float
    train_mass_t: float
    arm_length_km: float  # of a mean arm
    locomotive_km_day: float
    full_turnaround_h: float
    unevenness: float = 1.1
    light_share: float = USUAL_LIGHT_SHARE
    operating_share: float = USUAL_OPERATING_SHARE

    def __post_init__(self) -> None:
        wrong = [
            name
            for name, value in vars(self).items()
            if not (value > 0 or (name, value) == ("light_share", 0))
        ]
        if wrong:
            raise PlanningError(
                Finding("forecast_needs_positive", name, 0, getattr(self, name)) for name in wrong
            )


@dataclass(frozen=True)
class FleetForecast:
    steps: tuple[Working, ...]  # the figures that the three ways share
    fleets: tuple[Working, Working, Working]  # by productivity, by daily run, by demand coefficient
    inventory: Working  # for the largest of them


def forecast_fleet(basis: ForecastBasis) -> FleetForecast:
    mass_t, length_km, daily_km = basis.train_mass_t, basis.arm_length_km, basis.locomotive_km_day
    gross_tkm = basis.gross_tkm_year * basis.unevenness / YEAR_DAYS
    run_km = gross_tkm / mass_t
    pairs = round_up(run_km / 2 / length_km)
    demand = basis.full_turnaround_h / 24
    output = productivity(daily_km, mass_t, basis.light_share)
    volume = {"A_year": basis.gross_tkm_year, "k": basis.unevenness}
    steps = (
        Working("gross_tkm_day", "A", f"A_year·k / {YEAR_DAYS}", volume, gross_tkm, "t·km"),
        Working("run_km_day", "R", "A / Q", {"A": gross_tkm, "Q": mass_t}, run_km, "km"),
        Working("pairs_a_day", "N", "⌈R / (2·L)⌉", {"R": run_km, "L": length_km}, pairs, ""),
        output,
        Working("demand_coefficient", "K", "T / 24", {"T": basis.full_turnaround_h}, demand, ""),
    )
    by_output, by_run = round_up(gross_tkm / output.result), round_up(run_km / daily_km)
    fleets = (
        Working("fleet_by_productivity", "M", "⌈A / W⌉", {"A": gross_tkm, "W": output.result}, by_output, ""),
        Working("fleet_by_daily_run", "M", "⌈R / S⌉", {"R": run_km, "S": daily_km}, by_run, ""),
        Working("fleet_by_demand", "M", "⌈N·K⌉", {"N": pairs, "K": demand}, round_up(pairs * demand), ""),
    )
    largest = max(fleet.result for fleet in fleets)
    return FleetForecast(steps, fleets, inventory_by_share(largest, basis.operating_share))
