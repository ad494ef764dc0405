"""How many crews the work takes, how evenly it is shared, and where each crew's month goes."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from depot.charts.plot import Axis, Bars, Line, Panel, xy_chart
from depot.document import Block, Cell, Chart, Column, Figures, Note, Section, Table
from depot.reports.headlines import crew_figures
from depot.reports.tables import Row, make_table
from depot.reports.view import RosterView
from depot.wording import word_unit


def crew_hours_section(month: RosterView) -> Section:
    blocks: list[Block] = [Figures(tuple(crew_figures(month)))]
    if month.crews:
        text = _(
            "The columns from “Work within the month” on add up to the month. Working time differs from it, "
            "because a trip counts whole to the month in which it starts."
        )
        blocks += [_hours_chart(month), _budgets(month), Note(text)]
    return Section("crew_hours", _("Crews' hours"), tuple(blocks))


def _hours_chart(month: RosterView) -> Chart:
    budgets = sorted((budget for _crew, budget in month.crews), key=lambda budget: -budget.work_min)
    places = range(len(budgets))
    edges = [place - 0.5 for place in (*places, len(budgets))]
    norms = [budget.norm_min / 60 for budget in (*budgets, budgets[-1])]
    hours = [
        Bars(_("Working time"), places, [budget.work_min / 60 for budget in budgets], width=1),
        Line(_("The crew's norm"), edges, norms, "step", look=1),
    ]
    nights = [Bars("", places, [len(budget.night_days) for budget in budgets], width=1, look=4)]
    return xy_chart(
        "crew_hours",
        _("Hours and nights, crew by crew"),
        Axis(_("Crew"), categories=tuple(budget.crew for budget in budgets)),
        Panel(Axis(_("Working time"), word_unit("h"), digits=1), hours, height=0.7),
        Panel(Axis(_("Nights"), digits=0), nights, height=0.35),
    )


def _budget_parts() -> dict[str, str]:
    return {
        "work": _("Work within the month"),
        "turnaround_rest": _("Turnaround rest"),
        "home_rest": _("Home rest"),
        "day_off": _("Time on days off"),
        "absence": _("Absence"),
        "free": _("Free time"),
    }


def _budgets(month: RosterView) -> Table:
    columns = (
        Column("crew", _("Crew"), "text"),
        Column("driver", _("Driver"), "text"),
        Column("trips", _("Trips"), digits=0),
        Column("work_min", _("Working time"), "duration"),
        Column("norm_min", _("Norm"), "duration"),
        Column("overtime_min", _("Overtime"), "duration"),
        Column("nights", _("Nights"), digits=0),
        Column("days_off", _("Days off"), digits=0),
        Column("over_rest_min", _("Over-rest"), "duration"),
        *(Column(kind, title, "duration") for kind, title in _budget_parts().items()),
    )
    rows = list(_budget_rows(month))
    totals: dict[str, Cell] = {c.key: sum(int(row[c.key] or 0) for row in rows) for c in columns[2:]}
    return make_table("time_budgets", _("Crews' time budgets"), columns, rows, totals | {"crew": _("Total")})


def _budget_rows(month: RosterView) -> Iterator[Row]:
    kinds = list(_budget_parts())
    for crew, budget in month.crews:
        parts = dict.fromkeys(kinds, 0)
        for period in budget.periods:
            parts[period.kind] += period.end_min - period.start_min
        yield {
            "crew": crew.code,
            "driver": crew.driver,
            "trips": budget.trips,
            "work_min": budget.work_min,
            "norm_min": budget.norm_min,
            "overtime_min": budget.overtime_min,
            "nights": len(budget.night_days),
            "days_off": len(budget.days_off),
            "over_rest_min": budget.over_rest_min,
            **parts,
        }
