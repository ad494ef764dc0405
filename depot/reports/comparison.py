"""Plans side by side, each set against the first."""

from collections.abc import Iterator, Mapping

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from depot.charts.plot import Axis, bar_chart
from depot.document import Block, Cell, Chart, Column, Document, Figure, Section, Table
from depot.pipeline import Plan
from depot.reports.changes import input_changes
from depot.reports.indicators import day_split_chart, indicator_figure
from depot.wording import word_unit
from rostering.indicators import INDICATOR_DIGITS

MOST_PLANS = 5


def compare_plans(plans: Mapping[str, Plan]) -> Document:
    if not 2 <= len(plans) <= MOST_PLANS:
        raise ValidationError(_("Choose from 2 to {count} different plans.").format(count=MOST_PLANS))
    (first_name, first), *others = plans.items()
    inputs = tuple(
        input_changes(f"input_changes_{number}", f"{first_name} → {name}", first, plan)
        for number, (name, plan) in enumerate(others, start=2)
    )
    sections = (
        Section("comparison", _("Indicators"), tuple(side_by_side(plans))),
        Section("input_changes", _("Changes in the inputs"), inputs),
    )
    return Document(_("Comparison of plans"), sections, _("Set against {name}").format(name=first_name))


def side_by_side(plans: Mapping[str, Plan]) -> Iterator[Block]:
    yield figures_table(plans)
    yield from _count_charts(plans)
    yield from day_split_chart({name: plan.indicators.depot for name, plan in plans.items()})


def _figures(plan: Plan) -> dict[str, Figure]:
    """Every plan has the same keys in the same order; what it lacks has no value."""
    summary = plan.summary()
    crews = summary if plan.roster else {}
    figures = [
        Figure("fleet", _("Locomotives"), summary["fleet"]),
        Figure("fleet_bound", _("Lower bound of the fleet"), summary["fleet_bound"]),
        Figure("light_min", _("Light running"), summary["light_min"], word_unit("min")),
        Figure("crews", _("Crews in the roster"), crews.get("crews")),
        Figure("crew_bound", _("Lower bound of the crews"), crews.get("crew_bound")),
        Figure("attendance", _("Attendance strength"), crews.get("attendance")),
        Figure("listed", _("Listed strength"), crews.get("listed")),
        Figure("uncovered", _("Uncovered work"), summary["uncovered"]),
        Figure("violations", _("Violations"), summary["violations"]),
    ]
    for key in INDICATOR_DIGITS:
        working = plan.indicators.depot.get(key)
        figures.append(indicator_figure(working) if working else Figure(key, "", None))
    return {figure.key: figure for figure in figures}


def figures_table(plans: Mapping[str, Plan]) -> Table:
    """Differences are those of the figures as shown, so that each row adds up."""
    columns = [Column("figure", _("Figure"), "text"), Column("unit", _("Unit"), "text")]
    for number, name in enumerate(plans, start=1):
        columns.append(Column(f"plan_{number}", name))
        columns += [Column(f"difference_{number}", _("Difference"))] * (number > 1)
    figures = [_figures(plan) for plan in plans.values()]
    rows: list[tuple[Cell, ...]] = []
    marked = []
    for key in figures[0]:
        known = next((own[key] for own in figures if own[key].value is not None), None)
        if known is None:
            continue
        digits = known.digits or 0
        first, *others = (_shown(own[key], digits) for own in figures)
        cells: list[Cell] = [known.title, known.unit, first]
        for value in others:
            cells += [value, None if value is None or first is None else round(value - first, digits) or None]
        if any(value != first for value in others):
            marked.append(len(rows))
        rows.append(tuple(cells))
    return Table("comparison", _("Indicators"), tuple(columns), tuple(rows), marked_rows=tuple(marked))


def _shown(figure: Figure, digits: int) -> float | None:
    return round(figure.value, digits) if isinstance(figure.value, int | float) else None


def _count_charts(plans: Mapping[str, Plan]) -> Iterator[Chart]:
    summaries = {name: plan.summary() for name, plan in plans.items()}
    bound = _("Lower bound")
    fleet = {"fleet": _("Locomotives"), "fleet_bound": bound}
    crews = {"crews": _("Crews in the roster"), "crew_bound": bound, "listed": _("Listed strength")}
    with_crews = [name for name, plan in plans.items() if plan.roster]
    for key, title, labels, names in (
        ("fleet", _("Locomotives"), fleet, list(plans)),
        ("crews", _("Crews"), crews, with_crews),
    ):
        if names:
            series = {label: [summaries[name][figure] for name in names] for figure, label in labels.items()}
            yield bar_chart(f"compared_{key}", title, names, series, Axis(title, digits=0))
