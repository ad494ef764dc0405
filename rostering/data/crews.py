"""The crews' problem. Minutes count from 00:00 on the month's first day, in the depot's local time."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from rostering.data.timetable import Timetable
from rostering.data.turnaround import Turnaround

__all__ = [
    "Absence",
    "ActualTime",
    "Crew",
    "CrewHandover",
    "CrewProblem",
    "Handover",
    "LabourRules",
    "PinnedTrip",
    "Shift",
    "SignTimes",
    "Wish",
    "WorkedLeg",
]


@dataclass(frozen=True)
class LabourRules:
    max_work_min: int = 720
    turnaround_rest_share: float = 0.5
    min_turnaround_rest_min: int = 180
    home_rest_factor: float = 2.6
    min_home_rest_min: int = 960
    home_rest_cut_share: float = 0.0  # up to 0.25; made up after the next trip
    night_start_min: int = 0
    night_end_min: int = 300
    max_nights_running: int = 2
    night_rule: Literal["days", "trips"] = "days"
    days_off_rule: Literal["sundays", "non_working"] = "sundays"
    min_day_off_gap_min: int = 42 * 60
    max_between_days_off_min: int = 168 * 60
    max_month_overtime_min: int = 24 * 60
    max_year_overtime_min: int = 120 * 60


@dataclass(frozen=True)
class SignTimes:
    """Minutes before departure and after arrival: at a base or rest point, and at a change point."""

    depot_on_min: int = 40
    depot_off_min: int = 20
    station_on_min: int = 40
    station_off_min: int = 20


@dataclass(frozen=True)
class Crew:
    """Empty qualifications mean all sections, or all series."""

    code: str
    base: str
    driver: str = ""
    assistant: str = ""
    column: str = ""
    sections: tuple[tuple[str, str], ...] = ()  # either direction
    classes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Absence:
    crew: str
    start_min: int
    end_min: int
    kind: Literal["leave", "sickness", "training"] = "leave"


@dataclass(frozen=True)
class Wish:
    """The crew would like this day off."""

    crew: str
    day: date


@dataclass(frozen=True)
class PinnedTrip:
    """The crew works the trip in which it drives train `number`, leaving on `day`."""

    crew: str
    number: str
    day: date


@dataclass(frozen=True)
class ActualTime:
    """A timesheet's line for the crew's leg on train `number`, planned to leave on `day`.

    A roster keeps the planned times; these replace them in rests, nights and overtime.
    """

    crew: str
    number: str
    day: date
    sign_on_min: int
    sign_off_min: int


@dataclass(frozen=True)
class Shift:
    """A fixed duty at a base. It stands in the roster as a one-leg trip whose number is `name`."""

    name: str
    station: str
    start_min: int  # sign-on, from local midnight
    duration_min: int
    kind: Literal["shunting", "works", "standby"] = "shunting"
    days: tuple[int, ...] = ()
    crews: int = 1
    locomotive_class: str = ""


@dataclass(frozen=True)
class CrewHandover:
    """What a crew brings from the month before. Minutes are this month's, so most are negative."""

    crew: str
    home_min: int = 0  # last sign-off; positive if the crew is still away on the 1st
    rested_min: int = 0  # when its home rest runs out, with the debt and before any cut
    rest_debt_min: int = 0  # an earlier cut, to be made up in this rest
    day_off_end_min: int = 0  # the end of its last gap with a day off
    night_days: tuple[int, ...] = ()  # recent days with night work: 0 is the 1st, -1 the day before
    night_trips_running: int = 0
    year_overtime_min: int = 0


@dataclass(frozen=True)
class WorkedLeg:
    """A leg of this month that a trip of the month before has driven."""

    number: str
    origin: str
    sign_on_min: int


@dataclass(frozen=True)
class Handover:
    crews: tuple[CrewHandover, ...] = ()
    worked_legs: tuple[WorkedLeg, ...] = ()


@dataclass(frozen=True)
class CrewProblem:
    """The turnaround gives the light runs, and the series that hauls each train."""

    timetable: Timetable
    turnaround: Turnaround
    month: date  # its first day
    norm_min: int
    rules: LabourRules = LabourRules()
    sign_times: dict[str, SignTimes] = field(default_factory=dict)  # by series; "" serves the rest
    clock_shift_min: int = 0  # local time minus the timetable's
    non_working_days: tuple[date, ...] = ()  # by the production calendar
    crew_count: int | Literal["norm", "fewest"] = "norm"  # used where no crews are named
    crews: tuple[Crew, ...] = ()
    absences: tuple[Absence, ...] = ()
    wishes: tuple[Wish, ...] = ()
    pins: tuple[PinnedTrip, ...] = ()
    shifts: tuple[Shift, ...] = ()
    handover: Handover | None = None
    replacement_factor: float = 1.13
    actuals: tuple[ActualTime, ...] = ()

    @property
    def has_given_crews(self) -> bool:
        """By name or by number. Otherwise the solver decides how many there are."""
        return bool(self.crews) or isinstance(self.crew_count, int)
