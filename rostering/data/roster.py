"""The crews' month. Minutes count from 00:00 on its first day, in the depot's local time."""

from dataclasses import dataclass
from typing import Literal

from rostering.data.crews import Crew
from rostering.findings import Finding

__all__ = ["Roster", "Trip", "TripLeg", "UncoveredTrip"]


@dataclass(frozen=True)
class TripLeg:
    """A fixed shift is a `drive` leg from its station to the same one.

    A roster read from a file gives no departure and arrival; they then repeat the sign times.
    """

    role: Literal["drive", "ride"]
    number: str
    origin: str
    destination: str
    sign_on_min: int
    departure_min: int
    arrival_min: int
    sign_off_min: int
    locomotive_class: str = ""


@dataclass(frozen=True)
class Trip:
    """From a base back to it. `crew` is empty while nobody works it."""

    code: str
    legs: tuple[TripLeg, ...]
    crew: str = ""


@dataclass(frozen=True)
class UncoveredTrip:
    trip: Trip
    reason: Finding


@dataclass(frozen=True)
class Roster:
    crews: tuple[Crew, ...]  # idle ones too
    trips: tuple[Trip, ...]  # those that have a crew, by sign-on
    uncovered: tuple[UncoveredTrip, ...] = ()
    attendance: int = 0
    listed: int = 0
    crew_bound: int = 0
    extra_crews_needed: int = 0  # to cover what is uncovered
    notes: tuple[Finding, ...] = ()  # what was asked for and not done, such as a pin that breaks a rule
    # Set by a repair. What signs on earlier is history, and may follow an earlier timetable.
    repaired_from_min: int | None = None

    @property
    def working_crews(self) -> int:
        return len({trip.crew for trip in self.trips})
