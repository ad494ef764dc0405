"""Published studies of a line and its trains: capacity, weight reserve, and heavy-train safety."""

from typing import Any

from depot.calculations.base import Calculation
from depot.calculations.studies.capacity import LINE_CAPACITY
from depot.calculations.studies.heavy import HEAVY_TRAIN
from depot.calculations.studies.reserve import WEIGHT_RESERVE

__all__ = ["CALCULATIONS"]

CALCULATIONS: tuple[Calculation[Any], ...] = (LINE_CAPACITY, WEIGHT_RESERVE, HEAVY_TRAIN)
