"""Locomotive series with the origin of their figures. Needs neither numpy nor numba."""

from traction.catalogue.completion import define_series
from traction.catalogue.lookup import SHUNTERS, find_series, find_shunter, normalise_series_name, series_names
from traction.catalogue.series import ForceCurve, MotorHeating, Series, SeriesFigures, Shunter

__all__ = [
    "SHUNTERS",
    "ForceCurve",
    "MotorHeating",
    "Series",
    "SeriesFigures",
    "Shunter",
    "define_series",
    "find_series",
    "find_shunter",
    "normalise_series_name",
    "series_names",
]
