"""The indicators of a plan, and the forecast of a fleet."""

from rostering.indicators.figures import INDICATOR_DIGITS, IndicatorGroup, Indicators

__all__ = ["INDICATOR_DIGITS", "IndicatorGroup", "Indicators"]
