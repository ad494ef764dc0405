"""A braking problem solved for one unknown, and the speed permitted on each descent."""

import math
from dataclasses import dataclass, replace

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Proposal, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forces import TrainForm
from depot.calculations.traction.forms import flag_field, number_field, route_of, train_from, train_title
from depot.calculations.traction.origins import origin_notes
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Figures, Section, Table
from depot.language import format_number
from depot.pipeline.lines import Route, way_of
from depot.scenario import Change
from traction.braking import Braking, BrakingCase, Descent, brake, descents_of, permitted_speed, solve_braking
from traction.forces import brake_ratio_working
from traction.train import Train

TITLE = _("Braking problem")
UNKNOWNS = {
    "distance_m": _("Braking distance"),
    "initial_kmh": _("Initial speed"),
    "final_kmh": _("Final speed"),
    "grade_permille": _("Grade"),
    "brake_ratio": _("Brake ratio"),
}
UNITS_AND_DIGITS = (("m", 0), ("km/h", 1), ("km/h", 1), ("‰", 1), ("", 3))
APPLICATIONS = {
    "emergency": _("Emergency"),
    "full-service": _("Full service"),
    "service": _("Service, half force"),
}
LIMIT_STEP_KMH = 5


class BrakingForm(TrainForm):
    unknown = forms.ChoiceField(label=_("What to find"), choices=list(UNKNOWNS.items()), initial="distance_m")
    initial_kmh = number_field(_("Initial speed, km/h"), 0, 400, help_text=_("Empty: the train's top speed."))
    final_kmh = number_field(_("Final speed, km/h"), 0, 400, 0)
    grade_permille = number_field(
        _("Grade, ‰"), -100, 100, help_text=_("Below zero on a descent. Empty: the route's steepest descent.")
    )
    brake_ratio = number_field(_("Brake ratio"), 0.01, 2, help_text=_("Empty: the consist's."))
    distance_m = number_field(
        _("Braking distance, m"), 1, 20_000, help_text=_("Empty: the norm for the descent.")
    )
    application = forms.ChoiceField(
        label=_("Kind of braking"), choices=list(APPLICATIONS.items()), initial="emergency"
    )
    hand_brakes = flag_field(_("Hand brakes"))
    autostop = flag_field(_("Set off by the autostop"))


@dataclass(frozen=True)
class BrakingResult:
    train: Train
    route: Route | None
    way: str
    unknown: str
    braking: Braking
    descents: tuple[Descent, ...]
    speeds_by_grade: dict[float, float]


def compute(request: Request) -> BrakingResult:
    given, train = request.parameters, train_from(request)
    train = replace(train, brake_ratio=given["brake_ratio"] or train.brake_ratio)
    route = route_of(request) if given["route"] else None
    descents = descents_of(route.line, train, given["distance_m"]) if route else ()
    steepest = min((round(descent.grade.forward_permille, 2) for descent in descents), default=0.0)
    grade = steepest if given["grade_permille"] is None else given["grade_permille"]
    initial_kmh = train.max_speed_kmh if given["initial_kmh"] is None else given["initial_kmh"]
    if given["final_kmh"] > initial_kmh:
        raise forms.ValidationError({"final_kmh": _("The final speed is above the initial one.")})
    case = BrakingCase(
        initial_kmh,
        given["final_kmh"],
        grade,
        None,
        given["application"],
        given["hand_brakes"],
        given["autostop"],
    )
    if given["unknown"] == "distance_m":
        braking = brake(train, case)
    else:
        distance_m = given["distance_m"] or permitted_speed(train, grade)[1]
        braking = solve_braking(train, case, given["unknown"], distance_m)
    grades = range(0, math.floor(min(-20, steepest)) - 1, -1)
    speeds = {float(each): permitted_speed(train, each, given["distance_m"])[0] for each in grades}
    way = way_of(request.scenario, route) if route else ""
    return BrakingResult(train, route, way, given["unknown"], braking, descents, speeds)


def present(result: BrakingResult) -> Document:
    braking, train = result.braking, result.train
    is_computed = train.brake_ratio is None and result.unknown != "brake_ratio"
    ratio = (brake_ratio_working(train, braking.case.grade_permille),) if is_computed else ()
    return blocks.document(
        TITLE,
        train_title(train),
        blocks.section(
            "braking",
            TITLE,
            *(_figures(result), _braking_chart(braking), blocks.workings((*ratio, *braking.workings))),
            _intervals_table(braking),
            *origin_notes(train.locomotives, ("shoe_kn_per_axle", "axles")),
        ),
        _descents_section(result),
    )


def propose(result: BrakingResult) -> tuple[Proposal, ...]:
    """A restriction on each descent whose limit is more than the brakes permit."""
    if result.route is None or len(result.route.stations) > 2:
        return ()
    origin, destination = result.route.stations
    changes = []
    for descent in filter(_is_too_fast, result.descents):
        start_m, end_m = descent.grade.start_m, descent.grade.start_m + descent.grade.length_m
        speed_kmh = max(1, descent.permitted_kmh // LIMIT_STEP_KMH) * LIMIT_STEP_KMH
        place = {"from": origin, "to": destination, "start_m": start_m, "end_m": end_m}
        changes.append(
            Change("add", "restrictions", values={**place, "speed_kmh": speed_kmh, "one_way": True})
        )
    return (
        (Proposal(str(_("Limit the speed on descents to what the brakes permit")), tuple(changes)),)
        if changes
        else ()
    )


def _is_too_fast(descent: Descent) -> bool:
    return descent.permitted_kmh < descent.line_limit_kmh


def _figures(result: BrakingResult) -> Figures:
    braking, case = result.braking, result.braking.case
    values = (braking.distance_m, case.initial_kmh, case.final_kmh, case.grade_permille, braking.brake_ratio)
    figures = [
        blocks.figure(key, title, value, unit, digits, _("the answer") if key == result.unknown else "")
        for (key, title), value, (unit, digits) in zip(
            UNKNOWNS.items(), values, UNITS_AND_DIGITS, strict=True
        )
    ]
    return blocks.figures(*sorted(figures, key=lambda figure: figure.key != result.unknown))


def _braking_chart(braking: Braking) -> Chart:
    positions_m = np.concatenate(([0, braking.preparation_m], braking.distances_m)).cumsum()
    speeds_kmh = np.concatenate(([braking.case.initial_kmh], braking.speeds_kmh))
    layers: list[Layer] = [
        plot.Line(str(charts.SPEED), positions_m, speeds_kmh, weight="strong"),
        plot.Spans(str(_("Preparation distance")), [(0, braking.preparation_m)]),
    ]
    panel = plot.Panel(charts.speed_axis(), layers)
    return plot.xy_chart("braking", str(_("Braking curve")), charts.axis(_("Distance"), "m", 0), panel)


def _intervals_table(braking: Braking) -> Table:
    columns = (
        blocks.number("from_kmh", "v_1", "km/h", 1),
        blocks.number("to_kmh", "v_2", "km/h", 1),
        blocks.number("braking", "b", "N/kN", 2),
        blocks.number("resistance", "w_ох", "N/kN", 2),
        blocks.number("distance_m", f"{format_number(4.17)}·(v_1² − v_2²) / (b + w_ох + i)", "m", 1),
    )
    speeds = braking.speeds_kmh
    rows = zip(
        speeds[:-1], speeds[1:], braking.braking_forces, braking.resistances, braking.distances_m, strict=True
    )
    totals = (str(_("Total")), None, None, None, braking.effective_m)
    return blocks.table("intervals", _("The distance under braking, by speed"), columns, rows, totals=totals)


def _descents_section(result: BrakingResult) -> Section:
    title, speeds = _("Permitted speed on descents"), result.speeds_by_grade
    curve = plot.Line("", [-grade for grade in speeds], list(speeds.values()), "line_points")
    speed_axis = charts.axis(charts.SPEED, "km/h", 0, 1.1 * max(speeds.values()) + 1)
    chart = plot.xy_chart("permitted", "", charts.axis(_("Descent"), "‰", 0), plot.Panel(speed_axis, [curve]))
    columns = (
        *(blocks.start_column(), blocks.length_column(), blocks.grade_column()),
        blocks.number("norm_m", _("Must stop within"), "m", 0),
        blocks.number("permitted_kmh", _("The brakes permit"), "km/h", 1),
        blocks.number("limit_kmh", _("Speed limit"), "km/h", 0),
    )
    rows = (
        (
            d.grade.start_m / 1000,
            d.grade.length_m,
            d.grade.forward_permille,
            d.norm_m,
            d.permitted_kmh,
            d.line_limit_kmh,
        )
        for d in result.descents
    )
    marked = tuple(row for row, descent in enumerate(result.descents) if _is_too_fast(descent))
    warning = _(
        "On the marked descents the limit is above what the brakes permit. Running times use the limit."
    )
    return blocks.section(
        "descents",
        title,
        chart,
        blocks.note(warning, "warning") if marked else None,
        blocks.table("descents", result.way, columns, rows, marked_rows=marked),
        blocks.note(_("The norm distances were not checked against a primary source.")),
    )


CALCULATION = Calculation(
    slug="braking",
    title=TITLE,
    summary=_("The braking distance, or the speed, grade or brake ratio that a distance allows."),
    group="traction",
    form=BrakingForm,
    compute=compute,
    present=present,
    propose=propose,
)
