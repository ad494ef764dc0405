"""The capacity study's chapter on breaks of profile and their regrading."""

from collections.abc import Iterable

import numpy as np
from django.utils.translation import gettext as _

from depot.calculations.studies.capacity.study import CapacityStudy
from depot.calculations.traction import blocks, charts
from depot.charts import plot
from depot.document import Chart, Section, Table
from depot.language import format_number


def regrading_section(study: CapacityStudy) -> Section:
    works = study.regrading.earthworks
    title = _("Breaks of profile above {limit}‰").format(limit=format_number(study.break_permille))
    remark = _(
        "Each stretch keeps its heights at both ends, and stations keep their sites where they can, so "
        "a grade beside a station may steepen, up to the line's steepest. Of such profiles this one moves "
        "the least earth along the track's axis. Bridges, crossings and the soil are not known to it."
    )
    length_km = sum(work.end_m - work.start_m for work in works) / 1000
    return blocks.section(
        "regrading",
        _("Regrading"),
        blocks.figures(
            blocks.figure("breaks", title, len(study.breaks)),
            blocks.figure("regraded_km", _("Length to regrade"), length_km, "km", 2),
            blocks.figure("cut_m", _("Deepest cut"), max((w.cut_m for w in works), default=None), "m", 2),
            blocks.figure("fill_m", _("Highest fill"), max((w.fill_m for w in works), default=None), "m", 2),
        ),
        blocks.note(remark) if works else None,
        _chart(study) if works else None,
        _breaks_table(study, title),
        _earthworks_table(study),
    )


def _chart(study: CapacityStudy) -> Chart:
    old, new = study.old.route.line, study.regrading.line
    grades = [
        charts.stepped(_("Grade now"), old.edges_m, old.grades_permille),
        charts.stepped(_("Grade after regrading"), new.edges_m, new.grades_permille),
    ]
    lifts_m = (new.heights_m - np.interp(new.edges_m, old.edges_m, old.heights_m)).round(2)
    lifts = plot.Line(_("Fill (+) and cut (−)"), new.edges_m / 1000, lifts_m, look=2)
    return charts.line_chart(
        "regrading",
        "",
        new,
        plot.Panel(charts.axis(_("Grade"), "‰"), grades, height=0.6),
        plot.Panel(charts.axis("", "m"), [lifts], height=0.4),
    )


def _breaks_table(study: CapacityStudy, title: str) -> Table:
    columns = (
        blocks.number("km", _("Place on the route"), "km", 3),
        blocks.number("before_permille", _("Grade before the break"), "‰", 2),
        blocks.number("after_permille", _("Grade beyond it"), "‰", 2),
        blocks.number("change_permille", _("Break of profile"), "‰", 2),
    )
    rows = (
        (b.position_m / 1000, b.before_permille, b.after_permille, b.change_permille) for b in study.breaks
    )
    return blocks.table("breaks", title, columns, rows)


def _earthworks_table(study: CapacityStudy) -> Table:
    def listed(grades: Iterable[float]) -> str:
        return "; ".join(format_number(round(grade, 2)) for grade in grades)

    columns = (
        *(blocks.start_column(), blocks.length_column()),
        blocks.text("old_grades", _("Grades now, ‰")),
        blocks.text("new_grades", _("Grades proposed, ‰")),
        blocks.number("cut_m", _("Deepest cut"), "m", 2),
        blocks.number("fill_m", _("Highest fill"), "m", 2),
    )
    rows = (
        (
            w.start_m / 1000,
            w.end_m - w.start_m,
            listed(w.old_permille),
            listed(w.new_permille),
            w.cut_m,
            w.fill_m,
        )
        for w in study.regrading.earthworks
    )
    return blocks.table("earthworks", _("Proposed regrading"), columns, rows)
