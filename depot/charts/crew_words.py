"""How crews, their trips and their absences are described, in the grid, the tables and the calendars."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import cache

from django.utils.translation import gettext, pgettext

from depot.charts.plan_words import StationNames
from depot.language import format_clock, format_date, format_duration
from rostering.crews import TimeBudget, TripSheet
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import TripLeg
from rostering.data.timetable import DAY_MIN


def moment_at(month: date, minute: int) -> datetime:
    """The local time at a roster's minute."""
    return datetime.combine(month, time()) + timedelta(minutes=minute)


def month_days(month: date) -> tuple[date, ...]:
    return tuple(month.replace(day=day + 1) for day in range(monthrange(month.year, month.month)[1]))


def crew_people(crew: Crew) -> str:
    return ", ".join(filter(None, (crew.driver, crew.assistant)))


def trip_numbers(legs: Sequence[TripLeg]) -> str:
    """A train that a crew only rides is in brackets."""
    numbers = (leg.number if leg.role == "drive" else f"({leg.number})" for leg in legs)
    return " / ".join(dict.fromkeys(numbers))


def trip_route(legs: Sequence[TripLeg], stations: StationNames) -> str:
    stops = [legs[0].origin, *(leg.destination for leg in legs if leg.destination != leg.origin)]
    return " – ".join(stations[code] for code in stops)


def absence_names() -> dict[str, str]:
    return {"leave": gettext("Leave"), "sickness": gettext("Sickness"), "training": gettext("Training")}


def day_off_sign() -> str:
    return pgettext("day off, in a roster's cell", "off")


def absence_signs() -> dict[str, str]:
    return {
        "leave": pgettext("leave, in a roster's cell", "L"),
        "sickness": pgettext("sickness, in a roster's cell", "S"),
        "training": pgettext("training, in a roster's cell", "T"),
    }


def absence_days(problem: CrewProblem, crew: str) -> dict[int, str]:
    """The kind of absence on each day that it touches; day 0 is the month's first."""
    days = monthrange(problem.month.year, problem.month.month)[1]
    return {
        day: absence.kind
        for absence in problem.absences
        if absence.crew == crew
        for day in range(
            max(absence.start_min // DAY_MIN, 0), min((absence.end_min - 1) // DAY_MIN + 1, days)
        )
    }


class TripTeller:
    """Looks its sentences up once, for thousands of trips."""

    def __init__(self, month: date, stations: StationNames) -> None:
        self._stations = stations
        self._date = cache(lambda day: format_date(month + timedelta(days=day)))
        self._riding = gettext("riding")
        self._sign_times = gettext("Sign-on {sign_on}, sign-off {sign_off}")
        self._totals = gettext("Work {work}, turnaround rest {rest}, home rest {home_rest}")
        self._crew = gettext("Trips: {trips}. Work {work}, norm {norm}, overtime {overtime}")

    def _moment(self, minute: int) -> str:
        return f"{self._date(minute // DAY_MIN)} {format_clock(minute)}"

    def _leg(self, leg: TripLeg) -> str:
        route = " → ".join(self._stations[code] for code in dict.fromkeys((leg.origin, leg.destination)))
        text = f"{leg.number}: {route}, {format_clock(leg.departure_min)}–{format_clock(leg.arrival_min)}"
        return f"{text}, {self._riding}" if leg.role == "ride" else text

    def details(self, sheet: TripSheet) -> str:
        times = self._sign_times.format(
            sign_on=self._moment(sheet.sign_on_min), sign_off=self._moment(sheet.sign_off_min)
        )
        totals = self._totals.format(
            work=format_duration(sheet.work_min),
            rest=format_duration(sheet.rest_min),
            home_rest=format_duration(sheet.home_rest_min),
        )
        return "\n".join([times, *map(self._leg, sheet.trip.legs), totals])

    def crew_details(self, crew: Crew, budget: TimeBudget) -> str:
        totals = self._crew.format(
            trips=budget.trips,
            work=format_duration(budget.work_min),
            norm=format_duration(budget.norm_min),
            overtime=format_duration(budget.overtime_min),
        )
        return "\n".join(filter(None, [crew.code, crew_people(crew), totals]))
