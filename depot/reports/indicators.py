"""The depot's indicators, also by arm and by series."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.charts.plot import Axis, bar_chart
from depot.document import Block, Cell, Chart, Column, Figure, Figures, Section, Table
from depot.reports.view import PlanView
from depot.wording import word_unit, word_working
from rostering.indicators import INDICATOR_DIGITS, IndicatorGroup, Indicators
from rostering.working import Working

MOST_GROUPS_SIDE_BY_SIDE = 6
MOST_GROUPS_CHARTED = 16
LISTED_INDICATORS = (
    "pairs_a_day",
    "run_km_day",
    "gross_tkm_day",
    "full_turnaround_h",
    "operating_fleet",
    "locomotive_km_day",
    "mean_section_speed_kmh",
    "hauling_h",
)


def indicator_figure(working: Working) -> Figure:
    step = word_working(working, INDICATOR_DIGITS.get(working.key))
    return Figure(step.key, step.title, step.result, step.unit, step.digits, working=(step,))


def rounded(working: Working | None) -> float | None:
    return None if working is None else round(working.result, INDICATOR_DIGITS.get(working.key, 2))


def indicators_section(view: PlanView) -> Section:
    indicators = view.plan.indicators
    figures = Figures(tuple(map(indicator_figure, indicators.depot.workings)))
    return Section("indicators", _("Indicators"), (figures, *split_indicators(indicators)))


def split_indicators(indicators: Indicators) -> list[Block]:
    """The tables and charts by arm and by series."""
    blocks: list[Block] = []
    splits = (
        ("arms", _("Indicators by arm"), indicators.arms),
        ("series", _("Indicators by series"), indicators.series),
    )
    charted = {_("Depot"): indicators.depot}
    for key, title, groups in splits:
        if len(groups) > 1:
            blocks.append(_group_table(f"indicators_by_{key}", title, groups))
            charted |= {_group_name(group): group for group in groups if len(groups) <= MOST_GROUPS_CHARTED}
    blocks += day_split_chart(charted)
    if 1 < len(indicators.arms) <= MOST_GROUPS_CHARTED:
        blocks += _speed_chart(indicators.arms)
    return blocks


def _group_name(group: IndicatorGroup) -> str:
    return group.name or _("No series")


def _group_table(key: str, title: str, groups: Sequence[IndicatorGroup]) -> Table:
    """A column for each group where they are few; otherwise a row for each, with the main figures."""
    found = {working.key: working for group in groups for working in group.workings}
    figures = {name: indicator_figure(found[name]) for name in INDICATOR_DIGITS if name in found}
    rows: list[tuple[Cell, ...]]
    if len(groups) <= MOST_GROUPS_SIDE_BY_SIDE:
        columns = [Column("indicator", _("Figure"), "text"), Column("unit", _("Unit"), "text")]
        columns += [
            Column(f"group_{index}", _group_name(group)) for index, group in enumerate(groups, start=1)
        ]
        rows = [(f.title, f.unit, *(rounded(group.get(f.key)) for group in groups)) for f in figures.values()]
    else:
        listed = [figures[name] for name in LISTED_INDICATORS if name in figures]
        columns = [Column("name", _("Name"), "text")]
        columns += [Column(f.key, f.title, unit=f.unit, digits=f.digits) for f in listed]
        rows = [(_group_name(group), *(rounded(group.get(f.key)) for f in listed)) for group in groups]
    return Table(key, title, tuple(columns), tuple(rows))


def day_split_chart(groups: Mapping[str, IndicatorGroup]) -> Iterator[Chart]:
    parts = {
        "hauling_h": _("With trains"),
        "light_h": _("Light running"),
        "servicing_h": pgettext("task", "Servicing"),
        "waiting_h": _("Waiting"),
    }
    if known := {name: group for name, group in groups.items() if group.get("hauling_h")}:
        series = {
            label: [rounded(group.get(key)) for group in known.values()] for key, label in parts.items()
        }
        axis = Axis(_("Time"), word_unit("h"), low=0, high=24.5, digits=1)
        yield bar_chart("locomotive_day", _("A locomotive's day"), list(known), series, axis, stacked=True)


def _speed_chart(arms: Sequence[IndicatorGroup]) -> Iterator[Chart]:
    speeds = {"mean_section_speed_kmh": _("Section speed"), "mean_technical_speed_kmh": _("Technical speed")}
    if known := [arm for arm in arms if arm.get("mean_section_speed_kmh")]:
        series = {label: [rounded(arm.get(key)) for arm in known] for key, label in speeds.items()}
        axis = Axis(_("Speed"), word_unit("km/h"), digits=1)
        yield bar_chart("arm_speeds", _("Speeds by arm"), [arm.name for arm in known], series, axis)
