"""The weight reserve as a document."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import NormalDist

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot.calculations.studies.reserve.study import ReserveStudy
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.origins import MASS_FIGURES, origin_notes
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Note, Section, Table, Workings
from depot.language import format_number
from depot.wording import word_unit
from traction.findings import TractionError
from traction.resistance import EMPTY_AXLE_LOAD_T
from traction.studies.axle_loads import LoadFit
from traction.studies.weight_reserve import WeightReserve
from traction.working import Working

TITLE = gettext_lazy("Weight reserve")
BY_METHOD, WITH_ROOM = gettext_lazy("By the method"), gettext_lazy("Trains with room on the track")
TRACKS_M = (850, 1050, 1250)
GRADE_SPAN_PERMILLE = 5  # each side of the ruling grade


def present(study: ReserveStudy) -> Document:
    return blocks.document(
        TITLE,
        study.case.title,
        _reserve_section(study),
        _loads_section(study),
        _curves_section(study.reserve),
    )


def _reserve_section(study: ReserveStudy) -> Section:
    reserve = study.reserve
    steps = {working.key: working for working in reserve.workings}
    keys = "design_axle_load", "mean_load_mass", "weight_reserve"
    difference = _(
        "The method counts the trains between the mean and the design axle load. Those fill the track before "
        "they reach their mass, so they gain only by heavier wagons. The second row counts the trains above "
        "both loads, which have room for more wagons."
    )
    return blocks.section(
        "reserve",
        TITLE,
        blocks.figures(
            *(blocks.worked(steps[key]) for key in keys),
            blocks.figure("ruling_permille", _("The ruling grade"), reserve.grade_permille, "‰", 2),
            blocks.figure("track_m", _("The length of the station tracks"), reserve.track_length_m, "m", 0),
        ),
        *blocks.warnings((*(study.fit.findings if study.fit else ()), *reserve.findings)),
        *_assumptions(study),
        _saving_table(study),
        blocks.note(difference),
        blocks.workings(reserve.workings),
        _saving_workings(study, study.saving, str(BY_METHOD)),
        _saving_workings(study, study.roomy_saving, str(WITH_ROOM)),
        *origin_notes(reserve.train.locomotives, MASS_FIGURES),
    )


def _assumptions(study: ReserveStudy) -> list[Note]:
    notes = [blocks.note(str(issue), "warning") for issue in study.list_warnings]
    if study.is_track_assumed:
        message = _("The stations' tracks have no length in the scenario, so {length} m is assumed.")
        notes.append(
            blocks.note(message.format(length=format_number(study.reserve.track_length_m)), "warning")
        )
    if len(study.saving) < 3:
        notes.append(blocks.note(_("Give the cost of a train-kilometre to see the saving in money.")))
    return notes


def _saving_table(study: ReserveStudy) -> Table:
    columns = (
        blocks.text("counted", _("Which trains gain")),
        blocks.number("share", _("Share of the trains"), "", 3),
        blocks.number("pairs_saved", _("Trains saved"), "pairs/day", 3),
        blocks.number("train_km", _("Train-kilometres saved a year"), "km", 0),
        blocks.number("saving", _("Saving a year"), study.case.scenario.settings.currency, 0),
    )
    rows = (
        (name, saving[0].values["β"], *(step.result for step in saving))
        for name, saving in ((BY_METHOD, study.saving), (WITH_ROOM, study.roomy_saving))
    )
    return blocks.table("saving", "", columns[: 2 + len(study.saving)], rows)


def _saving_workings(study: ReserveStudy, saving: Iterable[Working], title: str) -> Workings:
    currency = study.case.scenario.settings.currency
    steps = (
        replace(step, digits=4)
        if step.key == "trains_saved"
        else replace(step, unit=step.unit or currency, digits=0)
        for step in blocks.workings(saving).steps
    )
    return Workings(tuple(steps), title)


def _loads_section(study: ReserveStudy) -> Section:
    loads, fit = study.reserve.loads, study.fit
    return blocks.section(
        "axle_loads",
        _("Axle loads"),
        blocks.figures(
            blocks.figure("trains", _("Trains in the list"), len(fit.sample_t) if fit else None),
            blocks.figure("mean_t", _("Mean axle load"), loads.mean_t, "t/axle", 2),
            blocks.figure("variation", _("Coefficient of variation"), loads.variation, "", 3),
            blocks.figure("greatest_t", _("Greatest axle load"), loads.greatest_t, "t/axle", 2),
        ),
        _loads_chart(study.reserve, fit) if loads.variation else None,
    )


def _loads_chart(reserve: WeightReserve, fit: LoadFit | None) -> Chart:
    loads = reserve.loads
    law = NormalDist(loads.mean_t, loads.deviation_t)
    x = np.linspace(max(0, law.mean - 3.5 * law.stdev), law.mean + 3.5 * law.stdev, 81)
    scale, axis = 100.0, charts.axis(_("Trains for each tonne of axle load"), "%", 0)
    histogram = []
    if fit:
        counts, edges = np.histogram(fit.sample_t, bins="sturges")
        histogram = [plot.Histogram(_("Trains in the list"), edges, counts)]
        scale, axis = (
            len(fit.sample_t) * (edges[1] - edges[0]),
            plot.Axis(_("Trains in the list"), low=0, digits=0),
        )
    layers: list[Layer] = [
        *histogram,
        plot.Line(_("Normal law"), x, [scale * law.pdf(load_t) for load_t in x.tolist()], look=1),
        plot.Rule(_("Mean axle load"), x=loads.mean_t),
    ]
    if x[0] < reserve.design_load_t < x[-1]:
        layers.append(plot.Rule(_("Design axle load"), x=reserve.design_load_t))
    return plot.xy_chart("axle_loads", "", charts.axis(_("Axle load"), "t/axle"), plot.Panel(axis, layers))


def _varied(
    reserve: WeightReserve, grade: float, track_m: float, value: Callable[[WeightReserve], float | None]
) -> float | None:
    """None where no such train exists."""
    try:
        return value(replace(reserve, grade_permille=grade, track_length_m=track_m))
    except TractionError:
        return None


def _design_load_t(reserve: WeightReserve) -> float | None:
    return reserve.design_load_t if reserve.design_load_t > EMPTY_AXLE_LOAD_T else None


def _curves_section(reserve: WeightReserve) -> Section:
    own_grade, own_m = reserve.grade_permille, reserve.track_length_m
    first = max(1, math.floor(own_grade) - GRADE_SPAN_PERMILLE)
    grades, tracks_m = range(first, first + 2 * GRADE_SPAN_PERMILLE + 1), sorted({*TRACKS_M, own_m})
    masses_t = [_varied(reserve, i, own_m, lambda r: r.mass_t(r.loads.mean_t)) for i in grades]
    reserves_t = [_varied(reserve, i, own_m, lambda r: r.reserve_t) for i in grades]
    loads_t = {m: [_varied(reserve, i, m, _design_load_t) for i in grades] for m in tracks_m}
    names = {m: f"{format_number(m)} {word_unit('m')}" for m in tracks_m}
    columns = (
        blocks.number("grade_permille", _("Grade"), "‰", 0),
        blocks.number("mass_t", _("Mass at the mean axle load"), "t", 0),
        blocks.number("reserve_t", TITLE, "t", 0),
        *(
            blocks.number(f"load_{m:g}", _("Design load, track of {length}").format(length=name), "t/axle", 2)
            for m, name in names.items()
        ),
    )
    grade_axis = charts.axis(_("Grade"), "‰")
    own = plot.Mark(own_grade, reserve.reserve_t, _("This line"))
    against_grade = plot.Panel(charts.axis(TITLE, "t", 0), [plot.Line("", grades, reserves_t), own])
    by_track = [plot.Line(names[m], grades, loads) for m, loads in loads_t.items()]
    return blocks.section(
        "curves",
        _("Against grade and track length"),
        plot.xy_chart("reserve_by_grade", _("Weight reserve against grade"), grade_axis, against_grade),
        plot.xy_chart(
            "load_by_grade",
            _("Design axle load against grade"),
            grade_axis,
            _load_panel(reserve, by_track, own_grade),
        ),
        _track_chart(reserve),
        blocks.table(
            "by_grade", "", columns, zip(grades, masses_t, reserves_t, *loads_t.values(), strict=True)
        ),
        blocks.note(_("Design loads of 6 t or less are left out: the formula does not hold there.")),
    )


def _track_chart(reserve: WeightReserve) -> Chart:
    own_grade, own_m = round(reserve.grade_permille, 1), reserve.track_length_m
    tracks_m = np.linspace(min(650, own_m), max(1550, own_m), 19).tolist()
    lines = [
        plot.Line(
            f"{format_number(i)}‰", tracks_m, [_varied(reserve, i, m, _design_load_t) for m in tracks_m]
        )
        for i in (own_grade - 2, own_grade, own_grade + 2)
        if i >= 0
    ]
    axis, title = (
        charts.axis(_("The length of the station tracks"), "m"),
        _("Design axle load against track length"),
    )
    return plot.xy_chart("load_by_track", title, axis, _load_panel(reserve, lines, own_m))


def _load_panel(reserve: WeightReserve, lines: list[plot.Line], own_x: float) -> plot.Panel:
    own = plot.Mark(own_x, reserve.design_load_t, _("This line"))
    greatest = plot.Rule(_("Greatest axle load"), y=reserve.loads.greatest_t)
    return plot.Panel(charts.axis(_("Design axle load"), "t/axle", 0), [*lines, own, greatest])
