"""Profile straightening, with the test of each element."""

from dataclasses import dataclass, replace

import numpy as np
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import RunForm, route_of, train_from
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Table, Workings
from depot.pipeline.lines import way_of
from traction.line import Line
from traction.ruling_grade import straighten_around_ruling
from traction.straightening import StraightGrade, straighten

TITLE = _("Profile straightening")
MOST_WORKED_GRADES = 3


class StraighteningForm(RunForm):
    needs_consist = False
    series = units = mass_t = None  # type: ignore[assignment]


@dataclass(frozen=True)
class Straightening:
    way: str
    line: Line
    grades: tuple[StraightGrade, ...]


def compute(request: Request) -> Straightening:
    route = route_of(request)
    has_train = bool(request.parameters["consist"])
    grades = (
        straighten_around_ruling(route.line, train_from(request)) if has_train else straighten(route.line)
    )
    return Straightening(way_of(request.scenario, route), route.line, grades)


def present(result: Straightening) -> Document:
    grades = result.grades
    summary = blocks.figures(
        blocks.figure("elements", _("Elements of the profile"), sum(len(grade.elements) for grade in grades)),
        blocks.figure("grades", _("After straightening"), len(grades)),
        blocks.figure(
            "steepest_forward", _("Steepest climb forward"), max(g.forward_permille for g in grades), "‰", 2
        ),
        blocks.figure(
            "steepest_back", _("Steepest climb back"), max(g.backward_permille for g in grades), "‰", 2
        ),
    )
    rule = _(
        "Neighbours of one sign merge if each is no longer than 2000 / |i − i′| m. Stations, the ruling "
        "grade and the steepest grade stay as they are."
    )
    return blocks.document(
        TITLE,
        result.way,
        blocks.section("straightening", TITLE, summary, _chart(result), blocks.note(rule)),
        blocks.section("grades", _("Straightened profile"), _grades_table(result), *_workings(grades)),
        blocks.section("element_tests", _("Test of each element"), _tests_table(grades)),
    )


def _chart(result: Straightening) -> Chart:
    line, grades = result.line, result.grades
    edges_m = np.array([*(grade.start_m for grade in grades), line.length_m])
    layers: list[Layer] = [
        charts.stepped(
            _("Straightened, with curves"), edges_m, np.array([g.forward_permille for g in grades])
        ),
        replace(charts.stepped(_("As surveyed"), line.edges_m, line.grades_permille), weight="faint"),
        *charts.halt_rules(line),
    ]
    return charts.line_chart("profile", _("Grades"), line, plot.Panel(charts.axis(_("Grade"), "‰"), layers))


def _grades_table(result: Straightening) -> Table:
    columns = (
        blocks.number("number", "№"),
        blocks.start_column(),
        blocks.length_column(),
        blocks.number("mean_permille", "i′", "‰", 2),
        blocks.number("curves_permille", "i″", "‰", 2),
        blocks.number("forward_permille", _("Forward grade"), "‰", 2),
        blocks.number("backward_permille", _("Return grade"), "‰", 2),
        blocks.text("halt", _("Halt")),
    )
    rows = (
        (
            *(number, grade.start_m / 1000, grade.length_m, grade.mean_permille, grade.curves_permille),
            *(
                grade.forward_permille,
                grade.backward_permille,
                result.line.elements[grade.elements[0].index].halt,
            ),
        )
        for number, grade in enumerate(result.grades, 1)
    )
    return blocks.table("grades", "", columns, rows)


def _tests_table(grades: tuple[StraightGrade, ...]) -> Table:
    columns = (
        blocks.number("element", _("Element")),
        blocks.number("group", _("Merged into №")),
        blocks.grade_column(),
        blocks.number("mean_permille", "i′", "‰", 2),
        blocks.length_column(),
        blocks.number("longest_m", "2000 / |i − i′|", "m", 0),
    )
    rows = (
        (test.index + 1, number, test.grade_permille, grade.mean_permille, test.length_m, test.longest_m)
        for number, grade in enumerate(grades, 1)
        for test in grade.elements
    )
    return blocks.table("element_tests", "", columns, rows)


def _workings(grades: tuple[StraightGrade, ...]) -> list[Workings]:
    """Of the first few merged grades, those with curves before the others."""
    merged = [(number, grade) for number, grade in enumerate(grades, 1) if len(grade.elements) > 1]
    shown = sorted(sorted(merged, key=lambda pair: pair[1].curves_permille < 1e-6)[:MOST_WORKED_GRADES])
    return [
        blocks.workings(grade.workings, _("Grade № {number}").format(number=number))
        for number, grade in shown
    ]


CALCULATION = Calculation(
    slug="straightening",
    title=TITLE,
    summary=_("Merges the profile's elements and folds in the curves, for both directions."),
    group="traction",
    form=StraighteningForm,
    compute=compute,
    present=present,
)
