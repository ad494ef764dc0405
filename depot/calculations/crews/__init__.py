"""Who can take a trip, the months ahead, and the monthly norms."""

from depot.calculations.crews.candidates import CANDIDATES
from depot.calculations.crews.months import MONTHS
from depot.calculations.crews.norms import NORMS

__all__ = ["CALCULATIONS"]

CALCULATIONS = (CANDIDATES, MONTHS, NORMS)
