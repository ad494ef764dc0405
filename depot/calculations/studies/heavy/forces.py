"""The heavy-train study's chapter on coupler forces along the line and along the train."""

import numpy as np
from django.utils.translation import gettext as _

from depot.calculations.studies.heavy import words
from depot.calculations.studies.heavy.study import HeavyStudy
from depot.calculations.traction import blocks, charts
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Note, Section, Table
from depot.language import format_number
from traction.studies.couplers import Sense, propelling_limit
from traction.studies.target_speed import hardest_places

PANEL_HEIGHT = 0.55


def forces_section(study: HeavyStudy) -> Section:
    gear, passage = study.trial.gear, study.forces.passage
    model = _(
        "The train is a chain of masses. A coupling has {slack} mm of slack, a stiffness of {stiffness} MN/m "
        "and {damping} of the critical damping. Force vanishes at once, and nobody reacts. The train is "
        "tried every {step} m. Forces of braking are not modelled. On published cases "
        "the model gives 32–41% more compression, and from 11% less to 21% more tension."
    ).format(
        slack=format_number(gear.slack_mm),
        stiffness=format_number(gear.stiffness_mn_m),
        damping=format_number(gear.damping),
        step=format_number(passage.positions_m[1], 0),
    )
    return blocks.section(
        "coupler_forces",
        _("Coupler forces"),
        _line_chart(study),
        _train_chart(study),
        blocks.note(model),
        _propelling_note(study),
        blocks.workings(passage.workings),
        _wagons_table(study),
    )


def _lines(study: HeavyStudy, sense: Sense, x: np.ndarray, across: int) -> list[plot.Line]:
    """Only the upper panel has the legend, which serves both."""
    return [
        plot.Line(
            str(name) if sense == "compression" else "",
            x,
            study.forces.envelope(event, sense).forces_tf.max(axis=across).round(1),
            look=look,
        )
        for look, (event, name) in enumerate(words.EVENTS.items())
    ]


def _line_chart(study: HeavyStudy) -> Chart:
    km, limits = study.forces.passage.positions_m / 1000, study.trial.limits
    failing = [(risk.start_m / 1000, risk.end_m / 1000) for risk in study.risks if risk.level == "failure"]
    marks: dict[Sense, list[Layer]] = {
        "compression": [
            plot.Rule(_("Squeezing out is possible"), y=limits.warning_tf),
            *([plot.Spans(_("Limit passed"), failing)] if failing else []),
        ],
        "tension": [plot.Rule(str(words.LIMIT), y=limits.running_tf)],
    }
    panels = (
        plot.Panel(
            charts.axis(name, "tf", 0), [*_lines(study, sense, km, 0), *marks[sense]], height=PANEL_HEIGHT
        )
        for sense, name in words.SENSES.items()
    )
    return charts.line_chart("along_line", _("Greatest forces along the line"), study.run.line, *panels)


def _train_chart(study: HeavyStudy) -> Chart:
    formation = study.formation
    numbers = np.arange(1, len(formation.wagons) + 1)
    locomotives = [plot.Rule(_("Locomotive"), x=ahead + 0.5) for ahead in sorted(set(formation.wagons_ahead))]
    panels = []
    for sense, name in words.SENSES.items():
        limits_tf = study.forces.envelope("running", sense).limits_tf
        label = str(words.LIMIT) if sense == "compression" else ""
        edges = np.append(numbers, numbers[-1] + 1) - 0.5
        limit = plot.Line(label, edges, np.append(limits_tf, limits_tf[-1]), "step", "faint", look=4)
        layers: list[Layer] = [*_lines(study, sense, numbers, 1), limit, *locomotives]
        panels.append(plot.Panel(charts.axis(name, "tf", 0), layers, height=0.7))
    axis = plot.Axis(str(words.WAGON), low=0, high=numbers.size + 1, digits=0)
    return plot.xy_chart("along_train", _("Greatest forces along the train"), axis, *panels, wide=True)


def _propelling_note(study: HeavyStudy) -> Note:
    train, limit_tf = study.case.train, study.trial.limits.warning_tf
    grade = max(0, hardest_places(study.run.line, train.length_m)[0].grade_permille)
    wagon = propelling_limit(study.formation, grade, train.design_speed_kmh, limit_tf)
    message = _("If the wagons are propelled up {grade}‰, compression stays below {force} tf.")
    if wagon:
        message = _(
            "If the wagons are propelled up {grade}‰, compression reaches {force} tf at wagon {wagon} "
            "from the free end."
        )
    return blocks.note(
        message.format(grade=format_number(grade, 1), force=format_number(limit_tf), wagon=wagon)
    )


def _wagons_table(study: HeavyStudy) -> Table:
    envelopes, wagons = study.forces.envelopes, study.formation.wagons
    columns = (
        blocks.number("wagon", words.WAGON, "", 0),
        blocks.number("axle_load_t", _("Axle load"), "t/axle", 1),
        blocks.number("compression_tf", _("Greatest compression"), "tf", 1),
        blocks.number("tension_tf", _("Greatest tension"), "tf", 1),
        blocks.number("use_percent", words.USE, "%", 0),
    )
    peaks_tf = (np.max([e.forces_tf for e in envelopes if e.sense == s], axis=(0, 2)) for s in words.SENSES)
    uses = np.max([envelope.uses for envelope in envelopes], axis=(0, 2))
    rows = zip(range(1, len(wagons) + 1), (w.axle_load_t for w in wagons), *peaks_tf, 100 * uses, strict=True)
    failing = tuple(np.flatnonzero(uses > 1).tolist())
    return blocks.table("wagons", _("Forces on each wagon"), columns, rows, marked_rows=failing)
