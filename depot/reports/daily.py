"""A day's two sheets: the crews' call sheet (суточный наряд) and the locomotive issue plan (план выдачи)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from depot.charts.crew_words import (
    absence_days,
    absence_names,
    crew_people,
    month_days,
    trip_numbers,
    trip_route,
)
from depot.document import Block, Column, Document, Note, Section, Table
from depot.document.tables import Row, make_table
from depot.language import format_date
from depot.pipeline import Plan
from depot.reports.locomotives import LinkCells, link_columns
from depot.reports.view import PlanView, RosterView
from depot.wording import describe_finding
from rostering.data.timetable import DAY_MIN

ISSUE_COLUMNS = (
    "departure",
    "departing",
    "destination",
    "locomotive",
    "series",
    "arriving",
    "arrival",
    "stand",
)


def plan_days(plan: Plan) -> tuple[date, ...]:
    """The days to offer. A plan with neither dates nor a month suits any day, so this month's are given."""
    timetable = plan.timetable
    if timetable.horizon == "open" and timetable.first_day:
        return tuple(timetable.first_day + timedelta(days=day) for day in range(timetable.day_count))
    month = plan.crew_problem.month if plan.crew_problem else plan.scenario.settings.month
    return month_days(month or date.today())


def _index_of(day: date, days: Sequence[date]) -> int:
    if day not in days:
        text = _("The plan covers {first} to {last}, and {day} is outside it.")
        raise ValidationError(
            text.format(first=format_date(days[0]), last=format_date(days[-1]), day=format_date(day))
        )
    return days.index(day)


def _day_document(view: PlanView, key: str, title: str, day: date, blocks: Sequence[Block]) -> Document:
    subtitle = ". ".join(filter(None, (view.name, format_date(day))))
    return Document(title, (Section(key, title, tuple(blocks)),), subtitle)


def call_sheet(plan: Plan, day: date) -> Document:
    """Who signs on at each base and turnaround point that day, and who is off or absent."""
    view = PlanView(plan)
    month = view.required_month()
    index = _index_of(day, month_days(month.problem.month))
    columns = (
        Column("sign_on", _("Sign-on"), "clock"),
        Column("crew", _("Crew"), "text"),
        Column("people", _("Driver and assistant"), "text"),
        Column("trains", _("Trains"), "text"),
        Column("series", _("Series"), "text"),
        Column("route", _("Route"), "text"),
        Column("departure", _("Departure"), "clock"),
        Column("rested", _("Rest before sign-on"), "duration"),
        Column("sign_off", _("Sign-off"), "moment"),
    )
    calls: dict[tuple[bool, str], list[Row]] = defaultdict(list)
    for away, station, row in _calls(month, index):
        calls[away, station].append(row)
    blocks: list[Block] = [] if calls else [Note(_("Nobody signs on that day."))]
    if early := [str(row["crew"]) for rows in calls.values() for row in rows if int(row["sign_on"] or 0) < 0]:
        text = _("These crews sign on the evening before, on {date}: {crews}.")
        blocks.append(
            Note(text.format(date=format_date(day - timedelta(1)), crews=", ".join(early)), "warning")
        )
    for number, ((away, station), rows) in enumerate(sorted(calls.items()), start=1):
        title = _("{station}: after turnaround rest") if away else _("{station}: from home")
        rows.sort(key=lambda row: int(row["sign_on"] or 0))
        title = title.format(station=month.stations[station])
        blocks.append(
            make_table(f"calls_{number}", title, columns, rows, marked=lambda row: row["uncovered"])
        )
    blocks += _not_called(month, day, index)
    return _day_document(view, "call_sheet", _("Crew call sheet"), day, blocks)


def _calls(month: RosterView, day: int) -> Iterator[tuple[bool, str, Row]]:
    """A sign-on just before the month is listed on its first day."""
    people = {crew.code: crew_people(crew) for crew in month.roster.crews}
    handover = month.problem.handover
    home_since = {crew.crew: crew.home_min for crew in handover.crews} if handover else {}
    for sheet in month.trips:
        crew, rested = sheet.trip.crew, None
        if crew in home_since:
            rested = sheet.sign_on_min - home_since[crew]
        for place, line in enumerate(sheet.legs):
            leg = line.leg
            if (place == 0 or rested) and max(leg.sign_on_min // DAY_MIN, 0) == day:
                row: Row = {
                    "sign_on": leg.sign_on_min,
                    "crew": crew or _("no crew"),
                    "uncovered": not crew,
                    "people": people.get(crew),
                    "trains": trip_numbers(sheet.trip.legs[place:]),
                    "series": leg.locomotive_class,
                    "route": trip_route(sheet.trip.legs[place:], month.stations),
                    "departure": leg.departure_min,
                    "rested": rested,
                    "sign_off": month.moment(sheet.sign_off_min),
                }
                yield place > 0, leg.origin, row
            rested = line.rest_min
        if crew:
            home_since[crew] = sheet.sign_off_min


def _not_called(month: RosterView, day: date, index: int) -> Iterator[Table]:
    names = absence_names()
    crews: dict[str, list[str]] = {reason: [] for reason in (_("Day off"), *names.values())}
    # Budgets are slow to work out, and a crew that is away or resting at noon has no day off on that date.
    noon = index * DAY_MIN + DAY_MIN // 2
    busy = {sheet.trip.crew for sheet in month.trips if sheet.sign_on_min < noon < sheet.next_sign_on_min}
    free = month.of_crews({crew.code for crew in month.roster.crews} - busy)
    off = {crew.code for crew, budget in free.crews if day in budget.days_off}
    for crew in month.roster.crews:
        if kind := absence_days(month.problem, crew.code).get(index):
            crews[names[kind]].append(crew.code)
        elif crew.code in off:
            crews[_("Day off")].append(crew.code)
    if rows := tuple((reason, len(codes), ", ".join(codes)) for reason, codes in crews.items() if codes):
        columns = (
            Column("reason", _("Reason"), "text"),
            Column("count", _("How many")),
            Column("crews", _("Crews"), "text"),
        )
        yield Table("not_called", _("Off or absent"), columns, rows)


def issue_plan(plan: Plan, day: date) -> Document:
    """Each station's departures that day, with the locomotive and the crew for each."""
    view = PlanView(plan)
    period_days, is_dated = view.days.count, view.days.first_day is not None
    index = _index_of(day, plan_days(plan)) if is_dated else day.weekday() % period_days
    known = link_columns()
    crew_columns = Column("crew", _("Crew"), "text"), Column("sign_on", _("Sign-on"), "clock")
    columns = (*(known[key] for key in ISSUE_COLUMNS), *crew_columns, known["remark"])
    cells, crews = LinkCells(view), _drivers(view, day)
    issues: dict[str, list[Row]] = defaultdict(list)
    for link in view.connections:
        if (task := link.departing) is None or task.kind == "repair":
            continue
        own_day, minute = divmod(task.start_min, DAY_MIN)
        if (own_day if is_dated else own_day % period_days) == index:
            crew = crews.get((task.number, task.origin, minute), {}) if task.kind != "dead" else {}
            issues[link.station].append({**cells.of(link), **crew, "departure": minute})
    blocks: list[Block] = [
        Note(describe_finding(finding), "error")
        for finding in plan.turnaround.unhauled
        if finding.details.get("day", index) == index
    ]
    for number, (station, rows) in enumerate(issues.items(), start=1):
        rows.sort(key=lambda row: int(row["departure"] or 0))
        blocks.append(make_table(f"issues_{number}", view.stations[station], columns, rows))
    if not issues:
        blocks.append(Note(_("No locomotive is issued that day.")))
    elif not any(rotation.locomotive for rotation in plan.turnaround.rotations):
        blocks.append(Note(_("Locomotives are numbered as in the turnaround graph.")))
    return _day_document(view, "issue_plan", _("Locomotive issue plan"), day, blocks)


def _drivers(view: PlanView, day: date) -> dict[tuple[str, str, int], Row]:
    """By train, station and minute of that day, all by the timetable's clock."""
    if view.month is None:
        return {}
    problem = view.month.problem
    midnight = (day - problem.month).days * DAY_MIN + problem.clock_shift_min
    return {
        (leg.number, leg.origin, leg.departure_min - midnight): {
            "crew": trip.crew,
            "sign_on": leg.sign_on_min - midnight,
        }
        for trip in view.month.roster.trips
        for leg in trip.legs
        if leg.role == "drive" and 0 <= leg.departure_min - midnight < DAY_MIN
    }
