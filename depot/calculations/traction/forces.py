"""The table and the diagram of specific forces."""

from dataclasses import astuple

from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import RunForm, train_from, train_title
from depot.calculations.traction.origins import MOTION_FIGURES, origin_notes
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Figure, Table
from depot.language import Text, format_number
from traction.forces import ForceTable, brake_ratio_working, force_table, force_workings
from traction.motion import Mode
from traction.train import Train

TITLE = _("Specific forces")
# The symbol, unit and decimals of each field of `ForceTable`.
COLUMNS = (
    *(
        ("v", "km/h", 1),
        ("F", "kN", 1),
        ("w′", "N/kN", 2),
        ("W′", "kN", 1),
        ("w″", "N/kN", 2),
        ("W″", "kN", 1),
    ),
    *(("W", "kN", 1), ("F − W", "kN", 1), ("f − w", "N/kN", 2), ("w_х", "N/kN", 2), ("W_х", "kN", 1)),
    *(("W″ + W_х", "kN", 1), ("w_ох", "N/kN", 2), ("φ", "", 3), ("b", "N/kN", 1)),
    *(("w_ох + b/2", "N/kN", 1), ("w_ох + b", "N/kN", 1)),
)
SHOES: dict[str, Text] = {
    "cast-iron": _("cast iron"),
    "composite": _("composite"),
    "phosphorus": _("phosphorus iron"),
}


class TrainForm(RunForm):
    """The route only gives the kind of track."""

    needs_route = False


def present(train: Train) -> Document:
    forces = force_table(train)
    at_design = _("At the design speed, {speed} km/h").format(speed=format_number(train.design_speed_kmh, 1))
    summary = blocks.figures(
        blocks.figure("locomotive_t", _("Mass of the locomotives"), train.locomotive_mass_t, "t", 0),
        blocks.figure("consist_t", _("Mass of the consist"), train.consist_mass_t, "t", 0),
        blocks.figure("length_m", _("Length of the train"), train.length_m, "m", 0),
        brake_ratio_figure(train),
    )
    return blocks.document(
        TITLE,
        train_title(train),
        blocks.section(
            "forces",
            TITLE,
            *(summary, forces_chart("forces", forces), _wagons_table(train)),
            blocks.workings(
                (*force_workings(train, train.design_speed_kmh), brake_ratio_working(train)), at_design
            ),
            *origin_notes(train.locomotives, MOTION_FIGURES),
        ),
        blocks.section("force_table", _("Table of specific forces"), forces_table("force_table", "", forces)),
    )


def brake_ratio_figure(train: Train) -> Figure:
    computed = brake_ratio_working(train)
    if train.brake_ratio is None:
        return blocks.worked(computed)
    remark = _("as given; the wagons give {ratio}").format(ratio=format_number(computed.result, 3))
    return blocks.figure("brake_ratio", _("Brake ratio"), train.brake_ratio, "", 3, remark)


def forces_table(key: str, title: Text, forces: ForceTable) -> Table:
    columns = [blocks.number(name, *column) for name, column in zip(vars(forces), COLUMNS, strict=True)]
    return blocks.table(key, title, columns, zip(*astuple(forces), strict=True))


def forces_chart(key: str, forces: ForceTable) -> Chart:
    """Retarding forces are drawn below zero, so each curve's height is the grade that it balances."""
    curves = (
        (charts.MODES[Mode.POWER], forces.traction),
        (charts.MODES[Mode.COAST], -forces.coasting),
        (_("Service braking"), -forces.service),
    )
    layers: list[Layer] = [
        *(plot.Line(str(label), forces.speed_kmh, values, "line_points") for label, values in curves),
        plot.Rule(y=0),
    ]
    panel = plot.Panel(charts.axis(_("Specific force"), "N/kN"), layers)
    return plot.xy_chart(key, str(_("Diagram of specific forces")), charts.speed_axis(), panel)


def _wagons_table(train: Train) -> Table:
    columns = (
        blocks.number("count", _("Wagons"), "", 0),
        blocks.number("axles", _("Axles"), "", 0),
        blocks.number("gross_t", _("Gross mass of a wagon"), "t", 1),
        blocks.number("axle_load_t", _("Load on an axle"), "t", 1),
        blocks.text("shoes", _("Brake shoes")),
        blocks.number("shoe_kn", _("Shoe force an axle"), "kN", 1),
        blocks.number("cast_iron_kn", _("As cast iron"), "kN", 1),
    )
    rows = (
        (
            g.count,
            g.axles,
            g.gross_t,
            g.axle_load_t,
            SHOES[g.shoes],
            g.shoe_kn_per_axle,
            g.cast_iron_kn_per_axle,
        )
        for g in train.wagons
    )
    return blocks.table("wagons", _("Wagon groups"), columns, rows)


CALCULATION = Calculation(
    slug="forces",
    title=TITLE,
    summary=_("The table and the diagram of forces under power, coasting and braking."),
    group="traction",
    form=TrainForm,
    compute=train_from,
    present=present,
)
