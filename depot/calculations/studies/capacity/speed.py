"""The capacity study's chapter on the target speed, starting and holding."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.calculations.studies.capacity.study import CapacityStudy, Checks
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.origins import MOTION_FIGURES, origin_notes
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Note, Section, Table
from depot.language import format_number

LEAST_CHART_PERMILLE = 8


def speed_section(study: CapacityStudy) -> Section:
    checks, speed = study.checks, study.checks.speed
    place = _("as given")
    if checks.climb:
        place = _("mean under the train at km {km}").format(
            km=format_number(checks.climb.position_m / 1000, 1)
        )
    steps = (*checks.force, speed.mean_resistance, *speed.extra_resistances, *speed.masses)
    return blocks.section(
        "target_speed",
        _("Checks for {speed} km/h").format(speed=format_number(checks.target_kmh)),
        blocks.figures(
            blocks.figure("grade_permille", _("Grade"), speed.grade_permille, "‰", 2, place),
            blocks.figure("force_kn", _("Force at the target speed"), speed.force_kn, "kN", 1),
            *map(blocks.worked, (*speed.masses, checks.starting, checks.holding[-1])),
        ),
        *blocks.warnings(checks.findings),
        *_verdicts(checks),
        _extras_table(checks),
        _chart(checks),
        blocks.workings((*steps, checks.starting, *checks.holding)),
        *origin_notes(study.new.train.locomotives, MOTION_FIGURES),
    )


def _verdicts(checks: Checks) -> list[Note]:
    speed = checks.speed
    calm_t, hard_t = (mass.result for mass in speed.masses)
    keeps, starts = speed.consist_t <= hard_t, speed.consist_t <= checks.starting.result
    holds = checks.descent_permille < checks.holding[-1].result
    keeping = _("The consist of {mass} t does not keep {speed} km/h on {grade}‰.")
    if keeps:
        keeping = _("The consist of {mass} t keeps {speed} km/h on {grade}‰.")
    elif speed.consist_t <= calm_t:
        keeping = _(
            "The consist of {mass} t keeps {speed} km/h on {grade}‰ only without the extra resistance."
        )
    starting = _("It starts on that grade.") if starts else _("It does not start on that grade.")
    holding = _("The locomotive's own brake does not hold it on the descent of {descent}‰.")
    if holds:
        holding = _("The locomotive's own brake holds it on the descent of {descent}‰.")
    values = {
        "mass": format_number(speed.consist_t, 0),
        "speed": format_number(checks.target_kmh),
        "grade": format_number(speed.grade_permille, 1),
        "descent": format_number(checks.descent_permille, 1),
    }
    verdicts = (keeping, keeps), (starting, starts), (holding, holds)
    return [blocks.note(text.format(**values), "good" if passes else "warning") for text, passes in verdicts]


def _extras_table(checks: Checks) -> Table:
    speed = checks.speed
    columns = (
        blocks.text("extra", pgettext("study", "Extra resistance")),
        blocks.number("resistance", pgettext("study", "Specific resistance"), "N/kN", 3),
        blocks.number("mass_t", _("Mass that keeps the speed"), "t", 0),
    )
    steps = blocks.workings(speed.extra_resistances).steps
    rows = [
        (_("No extras"), 0, speed.mass_t(0)),
        *((s.title, s.result, speed.mass_t(s.result)) for s in steps),
    ]
    totals = _("All the extras together"), speed.extra_resistance, speed.mass_t(speed.extra_resistance)
    return blocks.table("extras", "", columns, rows, totals=totals)


def _chart(checks: Checks) -> Chart:
    speed = checks.speed
    grades = np.linspace(0, max(LEAST_CHART_PERMILLE, 1.25 * speed.grade_permille), 41)
    calm_t, hard_t = np.array(
        [[mass.result for mass in replace(speed, grade_permille=grade).masses] for grade in grades.tolist()]
    ).T
    layers: list[Layer] = [
        plot.Line(_("No extras"), grades, calm_t),
        plot.Line(_("All the extras together"), grades, hard_t),
        plot.Mark(speed.grade_permille, speed.consist_t, _("Consist")),
    ]
    top_t = 1.1 * max(speed.consist_t, min(calm_t[0], 3 * max(speed.consist_t, speed.mass_t(0))))
    panel = plot.Panel(charts.axis(_("Mass"), "t", 0, top_t), layers)
    return plot.xy_chart("target_mass", _("Mass that keeps the speed"), charts.axis(_("Grade"), "‰"), panel)
