"""The locomotive catalogue, with the scenario's own series and the origin of every figure."""

from contextlib import suppress
from dataclasses import dataclass

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, CalculationForm, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import series_choices
from depot.calculations.traction.origins import FIGURES, curve_origin, doubts_of, origin_notes, sources_of
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Section, Table
from depot.language import Text
from depot.pipeline.consists import require_series
from depot.wording import word_unit
from traction.catalogue import SHUNTERS, Series
from traction.findings import TractionError

TITLE = _("Locomotive catalogue")
SUPPLIES: dict[str, Text] = {
    "dc": _("direct current"),
    "ac": _("alternating current"),
    "dual": _("dual system"),
    "diesel": _("diesel"),
}
LISTED_FIGURES = tuple(FIGURES)[:8]
USUAL_SERIES = "ВЛ80С"
MOST_CURVES = 6


class CatalogueForm(CalculationForm):
    series = forms.ChoiceField(label=_("Locomotive series"), required=False)

    def prepare(self) -> None:
        self.fields["series"].choices = series_choices(self.scenario, _("Those of the consists"))  # type: ignore[attr-defined]


@dataclass(frozen=True)
class Catalogue:
    everything: tuple[Series, ...]
    chosen: tuple[Series, ...]


def compute(request: Request) -> Catalogue:
    scenario, everything = request.scenario, []
    for name, _label in series_choices(scenario, "")[1:]:
        with suppress(TractionError):  # a row of the depot's that only names a class
            everything.append(require_series(scenario, name))
    in_use = list(dict.fromkeys(row.locomotive for row in scenario.consists))[:MOST_CURVES]
    names = [request.parameters["series"]] if request.parameters["series"] else in_use or [USUAL_SERIES]
    return Catalogue(tuple(everything), tuple(require_series(scenario, name) for name in names))


def present(catalogue: Catalogue) -> Document:
    own = _(
        "A depot can add a series, or replace any figure, in the scenario's Series and Series curves tables."
    )
    return blocks.document(
        TITLE,
        "",
        blocks.section("curves", _("Force curves"), _curves_chart(catalogue.chosen), blocks.note(own)),
        *(_series_section(number, series) for number, series in enumerate(catalogue.chosen, 1)),
        blocks.section(
            "catalogue", _("All series"), series_table("catalogue", catalogue.everything), _shunters_table()
        ),
        blocks.section("origins", _("Origin of the figures"), _origins_table(catalogue.everything)),
    )


def series_table(key: str, listed: tuple[Series, ...]) -> Table:
    columns = (
        blocks.text("series", _("Series")),
        blocks.text("supply", _("Supply")),
        *(blocks.number(name, *FIGURES[name], int(name == "design_speed_kmh")) for name in LISTED_FIGURES),
    )
    rows = ((s.name, SUPPLIES[s.supply], *(getattr(s, name) for name in LISTED_FIGURES)) for s in listed)
    return blocks.table(key, "", columns, rows)


def _curves_chart(chosen: tuple[Series, ...]) -> Chart:
    layers: list[Layer] = [
        *(plot.Line(series.name, series.curve.speeds_kmh, series.curve.forces_kn) for series in chosen),
        *(plot.Mark(s.design_speed_kmh, s.design_force_kn, str(_("design point"))) for s in chosen),
    ]
    panel = plot.Panel(charts.axis(_("Tractive force"), "kN", 0), layers)
    return plot.xy_chart("curves", "", charts.speed_axis(), panel)


def _series_section(number: int, series: Series) -> Section:
    figure_columns = (
        *(blocks.text("figure", _("Figure of the series")), blocks.number("value", _("Value"))),
        *(blocks.text("unit", _("Unit")), blocks.text("remark", _("Remark"))),
    )
    figure_rows = (
        (title, round(value, 2), word_unit(unit), _("by default") if name in series.defaulted else "")
        for name, (title, unit) in FIGURES.items()
        if (value := getattr(series, name))
    )
    curve = series.curve
    curve_columns = (
        (blocks.number("speed_kmh", charts.SPEED, "km/h", 1), curve.speeds_kmh),
        (blocks.number("force_kn", _("Tractive force"), "kN", 1), curve.forces_kn),
        (blocks.number("line_current_a", _("Line current"), "A", 0), curve.line_currents_a),
        (blocks.number("motor_current_a", _("Motor current"), "A", 0), curve.motor_currents_a),
    )
    known = {column: values for column, values in curve_columns if values}
    return blocks.section(
        f"series_{number}",
        series.name,
        *origin_notes([series], ()),
        blocks.table(f"figures_{number}", "", figure_columns, figure_rows),
        blocks.table(f"curve_{number}", _("Force curve"), list(known), zip(*known.values(), strict=True)),
    )


def _origins_table(listed: tuple[Series, ...]) -> Table:
    columns = (
        *(blocks.text("series", _("Series")), blocks.text("curve", _("Force curve"))),
        *(blocks.text("sources", _("Sources")), blocks.text("doubts", _("Remark"))),
        blocks.text("defaults", _("Taken by default")),
    )
    rows = (
        (
            s.name,
            curve_origin(s),
            sources_of(s),
            doubts_of(s),
            ", ".join(str(FIGURES[n][0]).lower() for n in s.defaulted),
        )
        for s in listed
    )
    return blocks.table("origins", "", columns, rows)


def _shunters_table() -> Table:
    names = ("idle_kg_per_min", "yard_kg_per_min")
    columns = (
        blocks.text("series", _("Series")),
        *(blocks.number(name, *FIGURES[name], 2) for name in names),
    )
    rows = ((shunter.name, shunter.idle_kg_per_min, shunter.yard_kg_per_min) for shunter in SHUNTERS)
    return blocks.table("shunters", _("Shunters"), columns, rows)


CALCULATION = Calculation(
    slug="catalogue",
    title=TITLE,
    summary=_("Every series with its figures, its force curve, and where they come from."),
    group="traction",
    form=CatalogueForm,
    compute=compute,
    present=present,
)
