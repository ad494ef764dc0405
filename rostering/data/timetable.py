"""Stations, sections and trains."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

__all__ = ["DAY_MIN", "WEEK_MIN", "Leg", "Section", "Station", "Timetable", "Train"]

DAY_MIN = 1440
WEEK_MIN = 7 * DAY_MIN


@dataclass(frozen=True)
class Station:
    code: str
    turn_min: int = 30
    servicing: bool = False
    crew_point: Literal["base", "rest", "change"] | None = None
    berths: int | None = None  # locomotives in servicing at once; None is unlimited


@dataclass(frozen=True)
class Section:
    """Serves both directions. With no `light_run_min`, no light run uses it."""

    origin: str
    destination: str
    length_km: float | None = None
    light_run_min: int | None = None
    supply: Literal["ac", "dc", "diesel"] | None = None


@dataclass(frozen=True)
class Leg:
    """Minutes count from 00:00 of the day on which the train starts, and keep rising."""

    origin: str
    destination: str
    departure_min: int
    arrival_min: int
    length_km: float | None = None
    pushers: int = 0  # extra locomotives on this leg alone
    pusher_classes: tuple[str, ...] = ()  # empty: the train's own

    def shifted(self, minutes: int) -> "Leg":
        return replace(
            self, departure_min=self.departure_min + minutes, arrival_min=self.arrival_min + minutes
        )


@dataclass(frozen=True)
class Train:
    """The legs join end to start, and the train keeps its locomotives over all of them."""

    number: str
    legs: tuple[Leg, ...]
    days: tuple[int, ...] = ()  # weekdays on which it starts, 1 for Monday; empty is daily
    classes: tuple[str, ...] = ("",)  # the series that may haul it; "" is the unnamed class
    locomotives: int = 1  # 2 for double heading
    mass_t: float | None = None
    passenger: bool = False


@dataclass(frozen=True)
class Timetable:
    """A cyclic timetable repeats daily, or weekly from Monday if any train is not daily.

    An open one runs once: over `day_count` days from `first_day`, or else for one such period.
    """

    stations: tuple[Station, ...]
    trains: tuple[Train, ...]
    sections: tuple[Section, ...] = ()
    horizon: Literal["cyclic", "open"] = "cyclic"
    first_day: date | None = None
    day_count: int = 1

    @property
    def period_min(self) -> int:
        if self.horizon == "open" and self.first_day is not None:
            return self.day_count * DAY_MIN
        return WEEK_MIN if any(0 < len(train.days) < 7 for train in self.trains) else DAY_MIN

    def start_days(self, train: Train) -> tuple[int, ...]:
        """The days of the period, counted from 0, on which `train` starts."""
        first_weekday = self.first_day.weekday() if self.horizon == "open" and self.first_day else 0
        days = range(self.period_min // DAY_MIN)
        return tuple(day for day in days if not train.days or (first_weekday + day) % 7 + 1 in train.days)
