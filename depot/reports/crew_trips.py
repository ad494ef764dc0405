"""The crew trip sheet: each leg's sign times and work, the rest after it, and the home rest earned."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from depot.document import Cell, Column, Note, Section, Table
from depot.document.tables import Row, make_table
from depot.reports.view import RosterView
from rostering.crews import TripSheet
from rostering.data.timetable import DAY_MIN

MOST_SAMPLE_TRIPS = 40


def crew_trips_section(month: RosterView) -> Section:
    return Section("crew_trips", _("Crew trip sheet"), (_trip_sheet(month, month.trips),))


def sample_trips_section(month: RosterView) -> Section:
    """For print: the trips of the first day that has any."""
    days = (sheet.sign_on_min // DAY_MIN for sheet in month.trips if sheet.sign_on_min >= 0)
    first_day = next(days, 0)
    trips = [sheet for sheet in month.trips if sheet.sign_on_min // DAY_MIN <= first_day][:MOST_SAMPLE_TRIPS]
    text = _("The first {shown} of the month's {total} trips. The workbook lists them all.")
    notes = (
        [Note(text.format(shown=len(trips), total=len(month.trips)))] if len(trips) < len(month.trips) else []
    )
    return Section("crew_trips", _("Crew trip sheet"), (*notes, _trip_sheet(month, trips)))


def _trip_sheet(month: RosterView, trips: Sequence[TripSheet]) -> Table:
    columns = (
        Column("trip", _("Trip"), "text"),
        Column("crew", _("Crew"), "text"),
        Column("number", _("Train"), "text"),
        Column("role", _("Riding"), "text"),
        Column("origin", _("From station"), "text"),
        Column("destination", _("To station"), "text"),
        Column("sign_on", _("Sign-on"), "moment"),
        Column("departure", _("Departure"), "clock"),
        Column("arrival", _("Arrival"), "clock"),
        Column("sign_off", _("Sign-off"), "clock"),
        Column("work", _("Working time"), "duration"),
        Column("rest_owed", _("Rest owed"), "duration"),
        Column("earliest_call", _("Earliest call"), "clock"),
        Column("rest", _("Rest taken"), "duration"),
        Column("over_rest", _("Over-rest"), "duration"),
        Column("trip_work", _("Work in the trip"), "duration"),
        Column("home_rest", _("Home rest"), "duration"),
        Column("next_sign_on", _("Next possible sign-on"), "moment"),
    )
    work_min = sum(sheet.work_min for sheet in trips)
    totals: Row = {
        "trip": _("Total"),
        "work": work_min,
        "rest": sum(sheet.rest_min for sheet in trips),
        "over_rest": sum(sheet.over_rest_min for sheet in trips),
        "trip_work": work_min,
        "home_rest": sum(sheet.home_rest_min for sheet in trips),
    }
    rows = _legs(month, trips)
    return make_table("crew_trips", _("Crew trip sheet"), columns, rows, totals, lambda row: row["uncovered"])


def _legs(month: RosterView, trips: Sequence[TripSheet]) -> Iterator[Row]:
    riding, nobody = _("yes"), _("no crew")
    for sheet in trips:
        for line in sheet.legs:
            leg = line.leg
            cells: dict[str, Cell] = {
                "trip": sheet.trip.code,
                "crew": sheet.trip.crew or nobody,
                "uncovered": not sheet.trip.crew,
                "number": leg.number,
                "role": riding if leg.role == "ride" else "",
                "origin": month.stations[leg.origin],
                "destination": month.stations[leg.destination],
                "sign_on": month.moment(leg.sign_on_min),
                "departure": leg.departure_min,
                "arrival": leg.arrival_min,
                "sign_off": leg.sign_off_min,
                "work": line.work_min,
                "rest": line.rest_min or None,
                "over_rest": line.over_rest_min or None,
            }
            # Beside a turn with no rest, the earliest call would read as a rule broken.
            if line.rest_min:
                cells |= {"rest_owed": line.rest_owed_min, "earliest_call": line.earliest_call_min}
            if line is sheet.legs[-1]:
                cells |= {"trip_work": sheet.work_min, "home_rest": sheet.home_rest_min}
                cells["next_sign_on"] = month.moment(sheet.next_sign_on_min)
            yield cells
