"""The speed curve and the running time, with the estimate by equilibrium speeds beside them."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import Case, RunForm, case_of, flag_field, number_field, stops_field
from depot.calculations.traction.origins import ENERGY_FIGURES, MOTION_FIGURES, origin_notes
from depot.charts import plot
from depot.document import Document, Figures, Section, Table
from depot.language import Text
from depot.pipeline.runs import Run
from traction.equilibrium import SteadyStretch, equilibrium_time, steady_stretches
from traction.motion import FROG_SPEEDS_KMH, Mode, RedSignal, SpeedCurve
from traction.stretch_times import StretchTime, speed_workings, stretch_times

TITLE = _("Running time and speed curve")
SET_BY: dict[str, Text] = {
    "power": _("balance under power"),
    "design_speed": _("design speed"),
    "limit": _("the limit"),
    "coasting": _("the limit, coasting"),
}
# The scenario's settings that this form can change for one run.
SETTINGS = (
    "train_model",
    "arrival_frog",
    "brake_test",
    "descent_margins",
    "reverse_curves",
    "cant_resistance",
)
TRACE_ROWS = 200


class RunningTimeForm(RunForm):
    stops = stops_field()
    start_kmh = number_field(_("Initial speed, km/h"), 0, 400, 0)
    end_kmh = number_field(
        _("Final speed, km/h"), 0, 400, 0, _("The most at which the train may reach the end.")
    )
    red_signals = forms.CharField(
        label=_("Red signals, km"),
        required=False,
        max_length=500,
        help_text=_("Their places, parted by semicolons."),
    )
    red_wait_min = number_field(_("Wait at a red signal, min"), 0, 600, 1)
    train_model = forms.ChoiceField(
        label=_("Train model"),
        choices=[("length", _("With its length")), ("point", _("A point on the straightened profile"))],
    )
    arrival_frog = forms.ChoiceField(
        label=_("Switch to the side tracks"),
        required=False,
        choices=[("", _("Stop on the main track")), *((frog, frog) for frog in FROG_SPEEDS_KMH)],
    )
    brake_test = flag_field(_("Running brake test"))
    descent_margins = flag_field(_("Keep below the limit on descents"))
    reverse_curves = flag_field(_("Count the resistance of reverse curves"))
    cant_resistance = flag_field(_("Count the resistance from unsuitable cant"))

    def prepare(self) -> None:
        super().prepare()
        for name in SETTINGS:
            self.fields[name].initial = getattr(self.scenario.settings, name)

    def clean_red_signals(self) -> str:
        try:
            _kilometres(self.cleaned_data["red_signals"])
        except ValueError:
            raise forms.ValidationError(_("Give kilometres as numbers, such as 12.5; 40.")) from None
        return str(self.cleaned_data["red_signals"])


@dataclass(frozen=True)
class Timing:
    case: Case
    run: Run
    curve: SpeedCurve
    stretches: tuple[StretchTime, ...]
    steady: tuple[SteadyStretch, ...]


def timing_of(case: Case, run: Run) -> Timing:
    frog = case.scenario.settings.arrival_frog
    curve = run.curve
    with run.naming_failures():
        stretches = stretch_times(run.line, run.train, run.method, frog, case.ends)
    return Timing(case, run, curve, stretches, steady_stretches(case.route.line, run.train))


def compute(request: Request) -> Timing:
    given, scenario = request.parameters, request.scenario
    changed = {name: given[name] for name in SETTINGS} | {"arrival_frog": given["arrival_frog"] or None}
    scenario = scenario.model_copy(update={"settings": scenario.settings.model_copy(update=changed)})
    case = case_of(replace(request, scenario=scenario))
    run = case.run(given["stops"])
    signals = tuple(
        RedSignal(1000 * km, 60 * given["red_wait_min"]) for km in _kilometres(given["red_signals"])
    )
    journey = replace(
        run.journey, start_speed_kmh=given["start_kmh"], end_speed_kmh=given["end_kmh"], red_signals=signals
    )
    return timing_of(case, replace(run, journey=journey))


def present(timing: Timing) -> Document:
    run, curve = timing.run, timing.curve
    return blocks.document(
        TITLE,
        timing.case.title,
        blocks.section(
            "running_time",
            _("Running time"),
            _figures(timing),
            *blocks.warnings(run.warnings),
            charts.speed_chart("speed", _("Speed curve"), run.line, curve),
            stretch_table("stretches", _("Times between halts"), timing),
            _modes_table(curve),
            *origin_notes(run.train.locomotives, MOTION_FIGURES + ENERGY_FIGURES),
        ),
        _equilibrium_section(timing),
        blocks.section("trace", _("The run, kilometre by kilometre"), _trace_table(run)),
    )


def stretch_table(key: str, title: Text, timing: Timing) -> Table:
    columns = (
        blocks.text("stretch", _("Stretch between halts")),
        blocks.number("length_km", _("Length"), "km", 2),
        blocks.number("passing_min", _("Passing at speed"), "min", 2),
        blocks.number("start_min", _("Addition to start"), "min", 2),
        blocks.number("stop_min", _("Addition to stop"), "min", 2),
    )
    rows = [
        (
            *(f"{s.start.name} – {s.end.name}", (s.end.position_m - s.start.position_m) / 1000),
            *(s.passing_min, s.start_addition_min, s.stop_addition_min),
        )
        for s in timing.stretches
    ]
    passing_min = sum(stretch.passing_min for stretch in timing.stretches)
    totals = (str(_("Total")), timing.run.line.length_m / 1000, passing_min, None, None)
    stalling = tuple(
        row for row, stretch in enumerate(timing.stretches) if stretch.start_addition_min is None
    )
    return blocks.table(key, title, columns, rows, totals=totals, marked_rows=stalling)


def _kilometres(text: str) -> list[float]:
    places = [float(part.replace(",", ".")) for part in re.split(r",\s|[;\s]", text) if part]
    if not all(0 <= km < 1e5 for km in places):
        raise ValueError(text)
    return places


def _figures(timing: Timing) -> Figures:
    run, curve = timing.run, timing.curve
    stands_min = (curve.total_s - curve.running_s) / 60
    used = [working for working in run.consumption.workings if working.key in ("run_fuel", "run_energy")]
    technical, section = speed_workings(curve)
    return blocks.figures(
        blocks.figure("running_min", _("Running time"), curve.running_s / 60, "min", 2),
        blocks.figure("total_min", _("With the stands"), curve.total_s / 60, "min", 2)
        if stands_min > 1e-6
        else None,
        blocks.worked(equilibrium_time(timing.steady, len(run.journey.stops) + len(run.journey.red_signals))),
        blocks.worked(technical),
        blocks.worked(section) if stands_min > 1e-6 else None,
        *map(blocks.worked, used),
    )


def _modes_table(curve: SpeedCurve) -> Table:
    columns = (
        blocks.text("mode", _("Driving mode")),
        blocks.number("minutes", _("Time"), "min", 1),
        blocks.number("length_km", _("Length"), "km", 1),
    )
    rows = (
        (label, curve.seconds_in(mode) / 60, curve.steps_m[curve.modes == mode].sum() / 1000)
        for mode, label in charts.MODES.items()
        if curve.seconds_in(mode)
    )
    return blocks.table("modes", _("Time in each mode"), columns, rows)


def _equilibrium_section(timing: Timing) -> Section:
    line, steady = timing.run.line, timing.steady
    edges_m = np.array([*(stretch.start_m for stretch in steady), line.length_m])
    layers = [
        charts.stepped(_("Equilibrium speed"), edges_m, np.array([stretch.speed_kmh for stretch in steady])),
        charts.speed_line(_("Speed curve"), timing.curve, "faint"),
    ]
    columns = (
        *(blocks.start_column(), blocks.length_column(), blocks.grade_column()),
        blocks.number("speed_kmh", charts.SPEED, "km/h", 1),
        blocks.text("set_by", _("Set by")),
        blocks.number("minutes", _("Time"), "min", 2),
    )
    rows = (
        (s.start_m / 1000, s.length_m, s.grade_permille, s.speed_kmh, SET_BY[s.set_by], s.minutes)
        for s in steady
    )
    totals = (str(_("Total")), line.length_m, None, None, None, sum(stretch.minutes for stretch in steady))
    return blocks.section(
        "equilibrium",
        _("Equilibrium speeds"),
        charts.line_chart("equilibrium", "", line, plot.Panel(charts.speed_axis(), layers)),
        blocks.table("equilibrium", "", columns, rows, totals=totals),
    )


def _trace_table(run: Run) -> Table:
    curve = run.curve
    spacing_m = 1000 * math.ceil(curve.length_m / TRACE_ROWS / 1000) if curve.length_m > 20_000 else 100
    places_m = np.append(np.arange(0, curve.length_m - 1, spacing_m), curve.length_m)
    steps = (np.searchsorted(curve.positions_m, places_m, "right") - 1).clip(0, curve.modes.size - 1)
    columns = [
        blocks.number("position_km", _("Distance"), "km", 1),
        blocks.number("speed_kmh", charts.SPEED, "km/h", 1),
        blocks.number("time_min", _("Time"), "min", 2),
        blocks.text("mode", _("Driving mode")),
        blocks.number("grade_permille", _("Grade under the train"), "‰", 1),
    ]
    values = [
        *(places_m / 1000, curve.speed_at(places_m), [curve.time_at(place_m) / 60 for place_m in places_m]),
        *([charts.MODES[Mode(mode)] for mode in curve.modes[steps]], curve.grades_permille[steps]),
    ]
    if run.consumption.energy_kwh is not None:
        columns.append(blocks.number("current_a", _("Line current"), "A", 0))
        values.append(run.consumption.line_currents_a[steps])
    return blocks.table("trace", "", columns, zip(*values, strict=True))


CALCULATION = Calculation(
    slug="running-time",
    title=TITLE,
    summary=_("Speed, time and mode along the line, times between halts, and equilibrium speeds."),
    group="traction",
    form=RunningTimeForm,
    compute=compute,
    present=present,
)
