"""What a change to the scenario would do to the depot: named variants, sweeps, and lifted restrictions."""

from depot.calculations.whatif.named import WHAT_IF
from depot.calculations.whatif.restrictions import RESTRICTION_RANKING
from depot.calculations.whatif.sweep import SWEEP

__all__ = ["CALCULATIONS"]

CALCULATIONS = (WHAT_IF, SWEEP, RESTRICTION_RANKING)
