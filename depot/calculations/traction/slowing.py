"""Slowing distances, and what each speed restriction costs one train."""

import math
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import Case, RunForm, case_of, number_field, stops_field
from depot.calculations.traction.origins import ENERGY_FIGURES, MOTION_FIGURES, origin_notes
from depot.charts import plot
from depot.document import Chart, Document, Section, Table
from depot.language import Text, format_number
from depot.pipeline.runs import Run
from depot.wording import word_unit
from traction.slowing import RestrictionCost, Slowing, length_cost_working, restriction_costs, slowing_table

TITLE = _("Slowing and restrictions")
TARGET_SPEEDS_KMH = (140, 120, 100, 80, 60, 50, 40, 25, 15, 0)
MOST_TARGETS, MOST_BARS, GRADE_STEP = 6, 10, 2


class SlowingForm(RunForm):
    stops = stops_field()
    from_kmh = number_field(_("Initial speed, km/h"), 5, 400, help_text=_("Empty: the train's top speed."))


@dataclass(frozen=True)
class SlowingResult:
    case: Case
    run: Run
    costs: tuple[RestrictionCost, ...]
    slowings: tuple[Slowing, ...]


def compute(request: Request) -> SlowingResult:
    case = case_of(request)
    run, line = case.run(request.parameters["stops"]), case.route.line
    from_kmh = request.parameters["from_kmh"] or run.train.max_speed_kmh
    lower = [speed for speed in TARGET_SPEEDS_KMH if speed < from_kmh]
    steepest = GRADE_STEP * math.ceil(min(30, max(4, abs(line.grades_permille).max())) / GRADE_STEP)
    grades = range(-steepest, steepest + 1, GRADE_STEP)
    with run.naming_failures():
        costs = restriction_costs(line, run.train, run.journey, run.method, regeneration=run.regeneration)
    return SlowingResult(case, run, costs, slowing_table(run.train, from_kmh, lower[-MOST_TARGETS:], grades))


def present(result: SlowingResult) -> Document:
    slowings = result.slowings
    speed = {"speed": format_number(slowings[0].from_kmh)}
    remark = _(
        "An empty cell: the train does not slow down. In marked rows, coasting can be as short as braking."
    )
    return blocks.document(
        TITLE,
        result.case.title,
        _costs_section(result),
        blocks.section(
            "slowing",
            _("Slowing distances"),
            _slowing_chart(slowings),
            _slowing_table(
                "braking_m", _("By service braking from {speed} km/h, m").format(**speed), slowings
            ),
            _slowing_table("coasting_m", _("By coasting from {speed} km/h, m").format(**speed), slowings),
            blocks.note(remark),
        ),
    )


def _costs_section(result: SlowingResult) -> Section:
    title, costs, train = _("Cost of each restriction"), result.costs, result.run.train
    if not costs:
        return blocks.section(
            "costs", title, blocks.note(_("No restriction slows this train on the planning days."))
        )
    dearest = max(costs, key=lambda cost: cost.minutes)
    restricted_kmh = min(dearest.restriction.speed_kmh, train.max_speed_kmh)
    summary = blocks.figures(
        blocks.figure("running_min", _("Running time"), result.run.curve.running_s / 60, "min", 2),
        blocks.figure("lost_min", _("Lost to restrictions"), sum(cost.minutes for cost in costs), "min", 2),
        blocks.worked(length_cost_working(train.length_m, restricted_kmh, train.max_speed_kmh)),
    )
    remark = _(
        "Each restriction is lifted alone. A dip in the profile's own limits is raised to its neighbour's."
    )
    return blocks.section(
        "costs",
        title,
        *(summary, _costs_chart(costs), _costs_table(costs, train.series.is_diesel), blocks.note(remark)),
        *origin_notes(train.locomotives, MOTION_FIGURES + ENERGY_FIGURES),
    )


def _costs_table(costs: tuple[RestrictionCost, ...], is_diesel: bool) -> Table:
    columns = (
        *(blocks.start_column(), blocks.length_column(), blocks.number("speed_kmh", charts.SPEED, "km/h", 0)),
        blocks.text("listed_in", _("Listed in")),
        blocks.number("minutes", _("With the train's length"), "min", 2),
        blocks.number("point_minutes", _("Without its length"), "min", 2),
        blocks.number("fuel_kg", _("Extra fuel"), "kg", 1)
        if is_diesel
        else blocks.number("energy_kwh", _("Extra energy"), "kWh", 1),
    )
    rows = (
        (
            *(cost.restriction.start_m / 1000, cost.restriction.end_m - cost.restriction.start_m),
            *(cost.restriction.speed_kmh, _("the profile") if cost.in_profile else _("the restrictions")),
            *(cost.minutes, cost.point_minutes, cost.fuel_kg if is_diesel else cost.energy_kwh),
        )
        for cost in costs
    )
    return blocks.table("costs", "", columns, rows)


def _costs_chart(costs: tuple[RestrictionCost, ...]) -> Chart:
    dearest = sorted(costs, key=lambda cost: -cost.minutes)[:MOST_BARS]
    places = [f"{format_number(cost.restriction.start_m / 1000, 1)} {word_unit('km')}" for cost in dearest]
    bars: dict[str, list[float | None]] = {
        str(_("With the train's length")): [round(cost.minutes, 2) for cost in dearest],
        str(_("Without its length")): [
            cost.point_minutes and round(cost.point_minutes, 2) for cost in dearest
        ],
    }
    return plot.bar_chart(
        "costs", str(_("The dearest restrictions")), places, bars, charts.axis(_("Time"), "min")
    )


def _by_target(slowings: tuple[Slowing, ...]) -> dict[float, list[Slowing]]:
    return {each.to_kmh: [other for other in slowings if other.to_kmh == each.to_kmh] for each in slowings}


def _target_title(speed_kmh: float) -> str:
    return str(_("to {speed} km/h").format(speed=format_number(speed_kmh)))


def _slowing_table(key: str, title: Text, slowings: tuple[Slowing, ...]) -> Table:
    targets = _by_target(slowings)
    by_grade = list(zip(*targets.values(), strict=True))
    columns = [blocks.number("grade_permille", _("Grade"), "‰", 0)]
    columns += [blocks.number(f"to_{speed:g}", _target_title(speed), "", 0) for speed in targets]
    rows = ((row[0].grade_permille, *(getattr(slowing, key) for slowing in row)) for row in by_grade)
    marked = tuple(
        index for index, row in enumerate(by_grade) if any(each.coasting_is_as_short for each in row)
    )
    return blocks.table(key, title, columns, rows, marked_rows=marked)


def _slowing_chart(slowings: tuple[Slowing, ...]) -> Chart:
    layers = [
        plot.Line(
            _target_title(speed), [s.grade_permille for s in row], [s.braking_m for s in row], "line_points"
        )
        for speed, row in _by_target(slowings).items()
    ]
    panel = plot.Panel(charts.axis(_("Distance"), "m", 0), layers)
    return plot.xy_chart("slowing", str(_("Slowing by service braking")), charts.axis(_("Grade"), "‰"), panel)


CALCULATION = Calculation(
    slug="slowing",
    title=TITLE,
    summary=_(
        "Slowing distances by braking and by coasting, and the time and energy lost to each restriction."
    ),
    group="traction",
    form=SlowingForm,
    compute=compute,
    present=present,
)
