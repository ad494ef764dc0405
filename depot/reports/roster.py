"""The roster, as a chart for pages and print and as a table for the workbook."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from depot.charts.crew_words import absence_days, absence_names, absence_signs, day_off_sign, month_days
from depot.charts.roster_grid import roster_grid
from depot.document import Cell, Column, Note, Section
from depot.document.tables import Row, make_table
from depot.language import format_clock
from depot.reports.view import RosterView
from rostering.data.timetable import DAY_MIN


def roster_section(month: RosterView) -> Section:
    return Section(
        "roster", _("Roster"), roster_grid(month.problem, month.crews, month.trips, month.stations)
    )


def roster_table_section(month: RosterView) -> Section:
    days = month_days(month.problem.month)
    day_columns = [
        Column(f"day_{day.day}", f"{day.day} {WEEKDAYS_ABBR[day.weekday()]}", "text") for day in days
    ]
    columns = (
        Column("crew", _("Crew"), "text"),
        Column("driver", _("Driver"), "text"),
        Column("assistant", _("Assistant"), "text"),
        *day_columns,
        Column("work", _("Working time"), "duration"),
        Column("nights", _("Nights"), digits=0),
        Column("days_off", _("Days off"), digits=0),
    )
    signs = {
        day_off_sign(): _("Day off"),
        **{absence_signs()[k]: name for k, name in absence_names().items()},
    }
    text = _("A cell gives the sign-on time and the first train; * marks a trip with night work. {signs}.")
    note = Note(text.format(signs="; ".join(f"{sign} — {name.lower()}" for sign, name in signs.items())))
    table = make_table("roster", _("Roster"), columns, _crew_rows(month), keep_empty=day_columns)
    return Section("roster", _("Roster"), (table, note))


def _crew_rows(month: RosterView) -> Iterator[Row]:
    first, last = month.problem.month, len(month_days(month.problem.month)) - 1
    trips: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for sheet in month.trips:
        sign_on = format_clock(sheet.sign_on_min) + "*" * bool(sheet.night_days)
        day = min(max(sheet.sign_on_min // DAY_MIN, 0), last)
        trips[sheet.trip.crew][day].append(f"{sign_on}\n{sheet.trip.legs[0].number}")
    signs, day_off = absence_signs(), day_off_sign()
    for crew, budget in month.crews:
        texts = {day: [signs[kind]] for day, kind in absence_days(month.problem, crew.code).items()}
        texts |= {(day - first).days: [day_off] for day in budget.days_off}
        for day, own in trips[crew.code].items():
            texts[day] = [*texts.get(day, ()), *own]
        cells: dict[str, Cell] = {f"day_{day + 1}": "\n".join(lines) for day, lines in texts.items()}
        yield cells | {
            "crew": crew.code,
            "driver": crew.driver,
            "assistant": crew.assistant,
            "work": budget.work_min,
            "nights": len(budget.night_days),
            "days_off": len(budget.days_off),
        }
