"""The calculations of the ПТР method, on a scenario's lines and consists."""

from typing import Any

from depot.calculations.base import Calculation
from depot.calculations.traction import (
    braking,
    catalogue,
    driving_card,
    energy,
    forces,
    mass,
    running_time,
    slowing,
    straightening,
)
from depot.calculations.traction.note import note_sections

__all__ = ["CALCULATIONS", "note_sections"]

CALCULATIONS: tuple[Calculation[Any], ...] = tuple(
    module.CALCULATION
    for module in (
        straightening,
        mass,
        forces,
        braking,
        running_time,
        slowing,
        energy,
        driving_card,
        catalogue,
    )
)
