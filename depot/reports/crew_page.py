"""One crew's month, to print."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from depot.charts.crew_words import (
    absence_days,
    absence_names,
    crew_people,
    month_days,
    trip_numbers,
    trip_route,
)
from depot.document import Cell, Column, Document, Note, Section
from depot.document.tables import Row, make_table
from depot.language import format_clock, format_duration
from depot.pipeline import Plan
from depot.reports.view import PlanView, RosterView
from rostering.crews import TripSheet
from rostering.data.timetable import DAY_MIN


def crew_month(plan: Plan, crew_code: str) -> Document:
    view = PlanView(plan)
    month = view.required_month().of_crew(crew_code)
    ((crew, budget),) = month.crews
    columns = (
        Column("date", _("Date"), "date"),
        Column("weekday", _("Day"), "text"),
        Column("sign_on", _("Sign-on"), "clock"),
        Column("trains", _("Trains"), "text"),
        Column("route", _("Route"), "text"),
        Column("sign_off", _("Sign-off"), "moment"),
        Column("work", _("Working time"), "duration"),
        Column("home_rest", _("Home rest"), "duration"),
        Column("remark", _("Remark"), "text"),
    )
    text = _(
        "Trips: {trips}. Work {work}, norm {norm}, overtime {overtime}. "
        "Nights: {nights}. Days off: {days_off}."
    )
    totals = text.format(
        trips=budget.trips,
        work=format_duration(budget.work_min),
        norm=format_duration(budget.norm_min),
        overtime=format_duration(budget.overtime_min),
        nights=len(budget.night_days),
        days_off=len(budget.days_off),
    )
    title = crew_title(month)
    table = make_table("crew_month", title, columns, _days(month), marked=lambda row: row["at_home"])
    subtitle = ". ".join(filter(None, (crew_people(crew).rstrip("."), view.subtitle)))
    return Document(title, (Section("crew_month", title, (Note(totals), table)),), subtitle)


def crew_title(month: RosterView) -> str:
    return _("Crew {code}").format(code=month.roster.crews[0].code)


def _days(month: RosterView) -> Iterator[Row]:
    ((crew, budget),) = month.crews
    days = month_days(month.problem.month)
    absences, names = absence_days(month.problem, crew.code), absence_names()
    trips: dict[int, list[TripSheet]] = defaultdict(list)
    for sheet in month.trips:
        trips[max(sheet.sign_on_min // DAY_MIN, 0)].append(sheet)
    for index, day in enumerate(days):
        remarks = [names[absences[index]]] if index in absences else [_("Day off")] * (day in budget.days_off)
        cells: dict[str, Cell] = {"date": day.isoformat(), "weekday": str(WEEKDAYS_ABBR[day.weekday()])}
        cells |= {"at_home": bool(remarks), "remark": "; ".join(remarks)}
        if index not in trips:
            yield cells
        for sheet in trips.get(index, ()):
            notes = [_("Day off until sign-on")] if remarks and index not in absences else [*remarks]
            notes += [_("Night work")] * bool(sheet.night_days)
            if sheet.sign_on_min < 0:
                notes.append(
                    _("signs on at {time} the day before").format(time=format_clock(sheet.sign_on_min))
                )
            yield cells | {
                "sign_on": sheet.sign_on_min,
                "trains": trip_numbers(sheet.trip.legs),
                "route": trip_route(sheet.trip.legs, month.stations),
                "sign_off": month.moment(sheet.sign_off_min),
                "work": sheet.work_min,
                "home_rest": sheet.home_rest_min,
                "remark": "; ".join(notes),
            }
