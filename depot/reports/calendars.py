"""One crew's month as an iCalendar file."""

import uuid
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from depot.charts.crew_words import (
    TripTeller,
    absence_days,
    absence_names,
    moment_at,
    trip_numbers,
    trip_route,
)
from depot.charts.style import printable
from depot.pipeline import Plan
from depot.reports.crew_page import crew_title
from depot.reports.view import PlanView, RosterView


def crew_calendar(plan: Plan, crew_code: str) -> bytes:
    """An event keeps its UID in a later version of the plan, so importing that updates it."""
    view = PlanView(plan)
    month = view.required_month().of_crew(crew_code)
    calendar = Calendar()
    calendar.add("prodid", "-//Oborot//Roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _one_line(f"{crew_title(month)}. {view.subtitle}"))
    stamp = datetime.now(UTC)
    for identity, event in (*_trips(month, ZoneInfo(plan.scenario.settings.timezone)), *_whole_days(month)):
        event.add("uid", uuid.uuid5(uuid.NAMESPACE_OID, f"oborot/{view.name}/{crew_code}/{identity}"))
        event.add("dtstamp", stamp)
        calendar.add_component(event)
    return calendar.to_ical()


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def _event(summary: str, start: date, end: date) -> Event:
    event = Event()
    event.add("summary", _one_line(summary))
    event.add("dtstart", start)
    event.add("dtend", end)
    return event


def _trips(month: RosterView, zone: ZoneInfo) -> Iterator[tuple[str, Event]]:
    """In UTC, which needs no time zone definition and which a phone shows in its own zone."""
    first_day = month.problem.month
    teller = TripTeller(first_day, month.stations)
    for sheet in month.trips:
        minutes = sheet.sign_on_min, sheet.sign_off_min
        start, end = (moment_at(first_day, minute).replace(tzinfo=zone).astimezone(UTC) for minute in minutes)
        leg = sheet.trip.legs[0]
        event = _event(
            f"{trip_numbers(sheet.trip.legs)}: {trip_route(sheet.trip.legs, month.stations)}", start, end
        )
        event.add("location", _one_line(month.stations[leg.origin]))
        event.add("description", "\n".join(map(_one_line, teller.details(sheet).splitlines())))
        yield f"{moment_at(first_day, leg.departure_min).date()}/{leg.number}", event


def _whole_days(month: RosterView) -> Iterator[tuple[str, Event]]:
    ((crew, budget),) = month.crews
    names = dict.fromkeys(budget.days_off, _("Day off"))
    for index, kind in absence_days(month.problem, crew.code).items():
        names[month.problem.month + timedelta(days=index)] = absence_names()[kind]
    for day, name in sorted(names.items()):
        event = _event(name, day, day + timedelta(days=1))
        event.add("transp", "TRANSPARENT")
        yield str(day), event
