"""The indicators of a plan, and the forecast of a fleet."""

from rostering.indicators.compute import compute_indicators
from rostering.indicators.figures import INDICATOR_DIGITS, IndicatorGroup, Indicators
from rostering.indicators.forecast import FleetForecast, ForecastBasis, forecast_fleet
from rostering.indicators.inventory import RepairInterval
from rostering.indicators.tally import LegRun

__all__ = [
    "INDICATOR_DIGITS",
    "FleetForecast",
    "ForecastBasis",
    "IndicatorGroup",
    "Indicators",
    "LegRun",
    "RepairInterval",
    "compute_indicators",
    "forecast_fleet",
]
