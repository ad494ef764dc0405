"""The plan's verdict and what it was made from: the rules, the running times and the timetable."""

from collections.abc import Iterator

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.document import Cell, Column, Section, Table
from depot.document.tables import Row, make_table
from depot.language import format_duration, format_number
from depot.reports.checks import verdict
from depot.reports.view import PlanView
from depot.wording import word_unit
from rostering.data.crews import CrewProblem
from rostering.data.timetable import WEEK_MIN


def summary_section(view: PlanView) -> Section:
    return Section("summary", _("Summary"), (*verdict(view.plan), conditions(view), *running_times(view)))


def conditions(view: PlanView) -> Table:
    columns = (Column("condition", _("Condition"), "text"), Column("value", _("Value"), "text"))
    return Table("conditions", _("What was planned, and by which rules"), columns, tuple(_conditions(view)))


def _hours(minutes: float) -> str:
    return f"{format_number(round(minutes / 60, 2))} {word_unit('h')}"


def _conditions(view: PlanView) -> Iterator[tuple[Cell, ...]]:
    problem, timetable = view.plan.turnaround_problem, view.plan.timetable
    if timetable.horizon == "open":
        horizon = _("runs once")
    else:
        horizon = _("repeats each week") if timetable.period_min == WEEK_MIN else _("repeats each day")
    yield _("Timetable"), horizon
    yield _("Stations"), format_number(len(timetable.stations))
    yield (
        _("Trains in the period"),
        format_number(sum(len(view.days.starts_of(t)) for t in timetable.trains)),
    )
    yield _("Light runs are allowed"), _("yes") if problem.light_runs else _("no")
    if rule := problem.servicing:
        limits = [_hours(rule.interval_min)] if rule.interval_min else []
        limits += [f"{format_number(rule.interval_km)} {word_unit('km')}"] if rule.interval_km else []
        text = _("takes {time}, at most {limits} after the last")
        yield (
            pgettext("task", "Servicing"),
            text.format(time=format_duration(rule.service_min), limits=", ".join(limits)),
        )
    if problem.links:
        yield _("Links pinned or forbidden"), format_number(len(problem.links))
    if view.plan.crew_problem:
        yield from _labour_rules(view.plan.crew_problem)


def _labour_rules(problem: CrewProblem) -> Iterator[tuple[Cell, ...]]:
    rules = problem.rules
    yield _("Monthly norm of hours"), _hours(problem.norm_min)
    yield _("Work at a stretch"), _("at most {limit}").format(limit=_hours(rules.max_work_min))
    share, least = format_number(rules.turnaround_rest_share), _hours(rules.min_turnaround_rest_min)
    yield _("Turnaround rest"), _("{factor} × work, and at least {least}").format(factor=share, least=least)
    factor, least = format_number(rules.home_rest_factor), _hours(rules.min_home_rest_min)
    text = _("{factor} × work − turnaround rest, and at least {least}")
    yield _("Home rest"), text.format(factor=factor, least=least)
    yield _("Nights running"), _("at most {limit}").format(limit=rules.max_nights_running)
    yield _("Overtime in the month"), _("at most {limit}").format(limit=_hours(rules.max_month_overtime_min))


def running_times(view: PlanView) -> Iterator[Table]:
    columns = (
        Column("origin", _("From station"), "text"),
        Column("destination", _("To station"), "text"),
        Column("consist", _("Consist"), "text"),
        Column("series", _("Series"), "text"),
        Column("locomotives", _("Locomotives in the train"), digits=0),
        Column("stops", _("Stops on the way"), "text"),
        Column("length_km", _("Length"), unit=word_unit("km"), digits=1),
        Column("mass_t", _("Mass"), unit=word_unit("t"), digits=0),
        Column("running_min", _("Running time"), unit=word_unit("min"), digits=1),
        Column("dwell_min", _("Of which at stops"), unit=word_unit("min"), digits=1),
        Column("energy_kwh", _("Energy"), unit=word_unit("kWh"), digits=0),
        Column("fuel_kg", _("Fuel"), unit=word_unit("kg"), digits=0),
    )
    has_extra_locomotives = any(run.locomotives > 1 for run in view.plan.running_times)
    rows = (
        {
            **{column.key: getattr(run, column.key) for column in columns},
            "origin": view.stations[run.origin],
            "destination": view.stations[run.destination],
            "consist": run.consist or pgettext("task", "Light run"),
            "mass_t": run.mass_t or None,
            "locomotives": run.locomotives if has_extra_locomotives else None,
            "dwell_min": run.dwell_min or None,
        }
        for run in view.plan.running_times
    )
    if view.plan.running_times:
        yield make_table("running_times", _("Running times"), columns, rows)


def timetable_section(view: PlanView) -> Section:
    columns = (
        Column("number", _("Train"), "text"),
        Column("origin", _("From station"), "text"),
        Column("destination", _("To station"), "text"),
        Column("departure", _("Departure"), "clock"),
        Column("arrival", _("Arrival"), "clock"),
        Column("duration", _("Time on the way"), "duration"),
        Column("running_min", _("Running time"), unit=word_unit("min"), digits=1),
        Column("length_km", _("Length"), unit=word_unit("km"), digits=1),
        Column("mass_t", _("Mass"), unit=word_unit("t"), digits=0),
        Column("classes", _("Series"), "text"),
        Column("days", _("Days of the week"), "text"),
    )
    title = _("Timetable")
    return Section("timetable", title, (make_table("timetable", title, columns, _legs(view)),))


def _legs(view: PlanView) -> Iterator[Row]:
    weekdays = {day + 1: str(name) for day, name in WEEKDAYS_ABBR.items()}
    for train in view.plan.timetable.trains:
        computed = dict(enumerate(view.plan.running_min.get(train.number, ())))
        for index, leg in enumerate(train.legs):
            yield {
                "number": train.number,
                "origin": view.stations[leg.origin],
                "destination": view.stations[leg.destination],
                "departure": leg.departure_min,
                "arrival": leg.arrival_min,
                "duration": leg.arrival_min - leg.departure_min,
                "running_min": computed.get(index),
                "length_km": leg.length_km,
                "mass_t": train.mass_t,
                "classes": ", ".join(train.classes),
                "days": " ".join(weekdays[day] for day in train.days),
            }
