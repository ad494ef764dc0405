"""Questions that are asked of a scenario or a plan, beside planning itself."""

from depot.calculations.base import Calculation, CalculationForm, Proposal, Request
from depot.calculations.registry import (
    SavedStudy,
    all_calculations,
    get_calculation,
    parse_parameters,
    run_calculation,
    saved_studies,
)

__all__ = [
    "Calculation",
    "CalculationForm",
    "Proposal",
    "Request",
    "SavedStudy",
    "all_calculations",
    "get_calculation",
    "parse_parameters",
    "run_calculation",
    "saved_studies",
]
