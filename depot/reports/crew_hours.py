"""How many crews the work takes, how evenly it is shared, and where each crew's month goes."""

import math
from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from depot.charts.plot import Axis, Bars, Histogram, Panel, Rule, xy_chart
from depot.document import Block, Cell, Chart, Column, Figures, Note, Section, Table
from depot.document.tables import Row, make_table
from depot.reports.headlines import crew_figures
from depot.reports.view import RosterView
from depot.wording import word_unit

HOUR_STEPS = (0.25, 0.5, 1, 2, 5, 10)
MOST_BINS = 40


def crew_hours_section(month: RosterView) -> Section:
    blocks: list[Block] = [Figures(tuple(crew_figures(month)))]
    if month.crews:
        text = _(
            "In a time budget, the columns from “Work within the month” on add up to the month. Working time "
            "may differ from that work, because a trip counts whole to the month in which it starts."
        )
        blocks += [_hours_chart(month), _nights_chart(month), Note(text), _budgets(month)]
    return Section("crew_hours", _("Crews' hours"), tuple(blocks))


def _hours_chart(month: RosterView) -> Chart:
    """Against each crew's own norm, so that an absence does not show as idleness."""
    excess_h = [(budget.work_min - budget.norm_min) / 60 for _crew, budget in month.crews]
    spread_h = max(*excess_h, 0) - min(*excess_h, 0)
    step = next((step for step in HOUR_STEPS if spread_h / step <= MOST_BINS), HOUR_STEPS[-1])
    counts = Counter(math.floor(hours / step) for hours in excess_h)
    bins = range(min(counts), max(counts) + 1)
    crews = Histogram(
        "", [step * edge for edge in (*bins, bins.stop)], [counts[index] or None for index in bins]
    )
    return xy_chart(
        "crew_hours",
        _("How evenly the hours are shared"),
        Axis(_("Working time less the crew's norm"), word_unit("h")),
        Panel(Axis(_("Crews"), digits=0), [crews, Rule(_("Norm"), x=0)], height=0.5),
    )


def _nights_chart(month: RosterView) -> Chart:
    counts = Counter(len(budget.night_days) for _crew, budget in month.crews)
    crews = Bars("", list(counts), list(counts.values()), show_values=True)
    return xy_chart(
        "crew_nights",
        _("How evenly the nights are shared"),
        Axis(_("Nights in the month"), low=min(counts) - 1, high=max(counts) + 1, digits=0),
        Panel(Axis(_("Crews"), digits=0), [crews], height=0.5),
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
