"""The mass of a train, and the tonne-kilometre diagram."""

from dataclasses import dataclass

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Proposal, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import (
    Case,
    RunForm,
    SeriesField,
    case_of,
    flag_field,
    number_field,
    series_choices,
)
from depot.calculations.traction.origins import MASS_FIGURES, origin_notes
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Figures, Note, Section, Table
from depot.language import Text, format_number
from depot.pipeline.consists import require_series
from depot.scenario import Change
from depot.scenario.tables.stock import MAX_WAGONS
from traction.mass import MassNorm, MassRules, mass_norm
from traction.unified_mass import MassDiagram, StretchMass, mass_diagram

TITLE = _("Train mass")
CHECKS: dict[str, Text] = {
    "ruling_grade": _("The ruling grade"),
    "momentum": _("A steeper, shorter climb"),
    "starting": _("Starting from rest"),
    "track_length": _("The length of the station tracks"),
}
DIAGRAM_HEADROOM = 2.5  # times the unified mass: a downhill stretch's mass would dwarf the others
NO_TRACK_LENGTH = _("The length of the station tracks is not given, so the train's length is not checked.")


class MassForm(RunForm):
    mass_t = None  # type: ignore[assignment]
    ruling_permille = number_field(
        _("Ruling grade, ‰"), 0, 100, help_text=_("Empty: proposed from the profile.")
    )
    starting_permille = number_field(
        _("Grade at the start, ‰"), 0, 100, help_text=_("Empty: the ruling grade, or a steeper station site.")
    )
    track_length_m = number_field(
        _("Length of the station tracks, m"),
        50,
        10_000,
        help_text=_("Empty: the shortest of the route's stations."),
    )
    rounding_t = forms.TypedChoiceField(
        label=_("Round the mass to, t"), choices=[(50, "50"), (100, "100")], coerce=int, initial=50
    )
    new_line = flag_field(_("A new line"), _("Takes 5% less force for an electric, and 7% for a diesel."))
    pusher = SeriesField(label=_("Pusher's series"), required=False)

    def prepare(self) -> None:
        super().prepare()
        self.choice("pusher").choices = series_choices(self.scenario, _("The leading locomotive's"))


@dataclass(frozen=True)
class MassResult:
    case: Case
    norm: MassNorm
    diagram: MassDiagram


def shortest_track_m(case: Case) -> float | None:
    rows = (row for row in case.scenario.stations if row.code in case.route.stations)
    return min((row.track_length_m for row in rows if row.track_length_m), default=None)


def compute(request: Request) -> MassResult:
    case, given = case_of(request), request.parameters
    track_m = given["track_length_m"] or shortest_track_m(case)
    rules = MassRules(
        given["ruling_permille"], given["starting_permille"], track_m, given["rounding_t"], given["new_line"]
    )
    pusher = require_series(request.scenario, given["pusher"]) if given["pusher"] else None
    line = case.route.line
    return MassResult(
        case, mass_norm(line, case.train, rules), mass_diagram(line, case.train, rules, pusher, case.ends)
    )


def present(result: MassResult) -> Document:
    case, norm = result.case, result.norm
    design = plot.Line(
        str(_("Design speed")), (0, case.route.line.length_m / 1000), (case.train.design_speed_kmh,) * 2
    )
    title = _("The run at {mass} t").format(mass=format_number(norm.mass_t, 0))
    return blocks.document(
        TITLE,
        case.title,
        blocks.section(
            "mass",
            TITLE,
            *(_figures(norm), verdict(case, norm), _limits_table(norm), blocks.workings(norm.workings)),
            *(() if "track_length" in norm.limits_t else (blocks.note(NO_TRACK_LENGTH, "warning"),)),
            *origin_notes(case.train.locomotives, MASS_FIGURES),
        ),
        blocks.section(
            "momentum",
            _("Check on the steeper climbs"),
            charts.speed_chart("mass_run", title, case.route.line, norm.curve, [design]),
            _climbs_table(norm),
        ),
        _diagram_section(case, result.diagram),
    )


def verdict(case: Case, norm: MassNorm) -> Note:
    masses = {"own": format_number(case.train.consist_mass_t, 0), "norm": format_number(norm.mass_t, 0)}
    if case.train.consist_mass_t > norm.greatest_t + 1e-6:
        message = _("{way}: the consist weighs {own} t, more than the {norm} t that the checks allow.")
        return blocks.note(message.format(way=case.way, **masses), "warning")
    if case.train.consist_mass_t > norm.mass_t:
        masses["norm"] = format_number(norm.greatest_t, 0)
    message = _("{way}: the consist's {own} t are within the {norm} t that the checks allow.")
    return blocks.note(message.format(way=case.way, **masses), "good")


def propose(result: MassResult) -> tuple[Proposal, ...]:
    """As many wagons of the same mix as the norm allows, behind the locomotives that it was found for."""
    train = result.case.train
    rows = [row for row in result.case.scenario.consists if row.consist == train.name and row.count]
    share = result.norm.greatest_t / train.consist_mass_t + 1e-9
    if any(row.count * share > MAX_WAGONS for row in rows):
        return ()
    haulage = {"locomotive": train.series.name, "units": len(train.locomotives)}
    changes = [Change("set", "consists", {"consist": train.name}, haulage)]
    # Rows are picked by their count, so none may take a count that a later change looks for.
    for count in sorted({row.count for row in rows}, reverse=share > 1):
        changes.append(
            Change("set", "consists", {"consist": train.name, "count": count}, {"count": int(count * share)})
        )
    title = _("Load {consist} up to {mass} t").format(
        consist=train.name, mass=format_number(result.norm.greatest_t, 0)
    )
    return (Proposal(title, tuple(changes)),)


def _figures(norm: MassNorm) -> Figures:
    steps = {working.key: working for working in norm.workings}
    place: Text = _("as given")
    if climb := norm.ruling_climb:
        place = _("proposed: km {start} to {end}").format(
            start=format_number(climb.start_m / 1000, 1), end=format_number(climb.end_m / 1000, 1)
        )
    binding = _("set by: {check}").format(check=str(CHECKS[norm.binding]).lower())
    return blocks.figures(
        blocks.figure("mass_t", _("Mass of the consist"), norm.mass_t, "t", 0, binding),
        blocks.figure("ruling_permille", _("The ruling grade"), norm.ruling_permille, "‰", 2, place),
        blocks.figure("wagons", _("Wagons"), norm.wagon_count),
        blocks.worked(steps["train_length"]),
        blocks.worked(steps["steepest_start"]),
    )


def _limits_table(norm: MassNorm) -> Table:
    columns = (blocks.text("check", _("Check on the mass")), blocks.number("mass_t", _("Allows"), "t", 0))
    rows = [(CHECKS[check], mass_t) for check, mass_t in norm.limits_t.items()]
    return blocks.table("checks", "", columns, rows, marked_rows=(list(norm.limits_t).index(norm.binding),))


def _climbs_table(norm: MassNorm) -> Table:
    columns = (
        *(blocks.start_column(), blocks.length_column(), blocks.grade_column()),
        blocks.number("entry_kmh", _("Speed at the foot"), "km/h", 1),
        blocks.number("lowest_kmh", _("Lowest speed"), "km/h", 1),
        blocks.number("top_kmh", _("Speed at the top"), "km/h", 1),
    )
    rows = (
        (
            check.climb.start_m / 1000,
            check.climb.length_m,
            check.climb.grade_permille,
            check.entry_kmh,
            check.lowest_kmh,
            check.top_kmh,
        )
        for check in norm.steeper_climbs
    )
    return blocks.table("climbs", _("Climbs steeper than the ruling grade"), columns, rows)


def _diagram_section(case: Case, diagram: MassDiagram) -> Section:
    stretch_columns = (
        blocks.text("stretch", _("Stretch between halts")),
        blocks.length_column(),
        blocks.number("ruling_permille", _("The ruling grade"), "‰", 2),
        blocks.number("mass_t", _("Mass"), "t", 0),
        blocks.text("binding", _("Set by")),
        blocks.number("pushed_t", _("With a pusher"), "t", 0),
    )
    stretch_rows = [
        (
            _name(s),
            s.length_m,
            s.alone.ruling_permille,
            s.alone.mass_t,
            CHECKS[s.alone.binding],
            s.pushed.mass_t,
        )
        for s in diagram.stretches
    ]
    limiting = tuple(row for row, s in enumerate(diagram.stretches) if s.alone.mass_t == diagram.unified_t)
    pushing_columns = (
        blocks.text("stretches", _("A pusher works on")),
        blocks.number("length_km", _("Length"), "km", 1),
        blocks.number("unified_t", _("Unified mass"), "t", 0),
    )
    pushing_rows = (
        (
            "; ".join(map(_name, step.stretches)),
            sum(s.length_m for s in step.stretches) / 1000,
            step.unified_t,
        )
        for step in diagram.pushing_steps
    )
    return blocks.section(
        "tonne_km",
        _("Tonne-kilometre diagram"),
        blocks.figures(
            blocks.figure("unified_t", _("Unified mass"), diagram.unified_t, "t", 0),
            blocks.figure("on_tracks_t", _("Mass that fits the station tracks"), diagram.on_tracks_t, "t", 0),
        ),
        _diagram_chart(case, diagram),
        blocks.table("stretches", "", stretch_columns, stretch_rows, marked_rows=limiting),
        blocks.table("pushing", _("What pushers would give"), pushing_columns, pushing_rows),
    )


def _name(stretch: StretchMass) -> str:
    return f"{stretch.start.name} – {stretch.end.name}"


def _diagram_chart(case: Case, diagram: MassDiagram) -> Chart:
    line, stretches = case.route.line, diagram.stretches
    edges_m = np.array([*(stretch.start.position_m for stretch in stretches), line.length_m])
    on_tracks_t = diagram.on_tracks_t or 0
    alone, pushed = np.array([(s.alone.mass_t, s.pushed.mass_t) for s in stretches]).T
    layers: list[Layer] = [
        plot.Area(str(_("Mass on the stretch")), edges_m / 1000, np.append(alone, alone[-1]), 0, step=True),
        charts.stepped(_("With a pusher"), edges_m, pushed),
        plot.Rule(str(_("Unified mass")), y=diagram.unified_t),
        *([plot.Rule(str(CHECKS["track_length"]), y=on_tracks_t)] if on_tracks_t > diagram.unified_t else []),
        *charts.halt_rules(line),
    ]
    top_t = 1.1 * min(pushed.max(), max(DIAGRAM_HEADROOM * diagram.unified_t, pushed.min()))
    return charts.line_chart("tonne_km", "", line, plot.Panel(charts.axis(_("Mass"), "t", 0, top_t), layers))


CALCULATION = Calculation(
    slug="train-mass",
    title=TITLE,
    summary=_("The ruling grade, the checks on the mass, and the tonne-kilometre diagram with pushers."),
    group="traction",
    form=MassForm,
    compute=compute,
    present=present,
    propose=propose,
)
