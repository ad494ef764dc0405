"""Crew trips and the month's roster.

Names load on first use, so that reading a roster does not wait for numba and OR-Tools.
"""

from typing import TYPE_CHECKING

from rostering.crews.budgets import Period, TimeBudget, time_budgets
from rostering.crews.candidates import Candidate, rank_candidates
from rostering.crews.changes import CrewChange, roster_changes
from rostering.crews.handover import hand_over
from rostering.crews.legs import check_leg_lengths
from rostering.crews.sheet import SheetLeg, TripSheet, trip_sheet
from rostering.crews.strength import Strength, roster_strength
from rostering.lazy import lazy_exports

if TYPE_CHECKING:
    from rostering.crews.repair import repair_roster
    from rostering.crews.solve import solve_roster, staff_strength

__all__ = [
    "Candidate",
    "CrewChange",
    "Period",
    "SheetLeg",
    "Strength",
    "TimeBudget",
    "TripSheet",
    "check_leg_lengths",
    "hand_over",
    "rank_candidates",
    "repair_roster",
    "roster_changes",
    "roster_strength",
    "solve_roster",
    "staff_strength",
    "time_budgets",
    "trip_sheet",
]

__getattr__ = lazy_exports(
    __name__, {"repair_roster": "repair", "solve_roster": "solve", "staff_strength": "solve"}
)
