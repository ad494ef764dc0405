"""Fuel or energy over a run, the heating of the motors, and a trip's norm."""

import math
from dataclasses import dataclass

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import Case, RunForm, case_of, number_field, stops_field
from depot.calculations.traction.origins import ENERGY_FIGURES, origin_notes
from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart, Document, Section, Table
from depot.language import Text, format_number
from depot.pipeline.runs import Run
from depot.wording import word_unit
from traction.consumption import Consumption, consumption_of
from traction.heating import Heating, motor_heating
from traction.norms import Trip, TripNorm, energy_passport, trip_norm

TITLE = _("Fuel, energy and trip norm")
FACTORS: dict[str, Text] = {
    "mass": _("Mass of the wagons, t"),
    "axle_load": _("Load on an axle, t"),
    "speed": _("Technical speed, km/h"),
    "temperature": _("Air temperature, °C"),
    "stops": _("Extra stops"),
    "restrictions": _("Extra restrictions, 500 m at 40 km/h"),
    "standing": _("Extra standing, min"),
}
PASSPORT_MASS_SHARES = (0.5, 0.75, 1, 1.25)
PASSPORT_SPEED_STEP_KMH = 10
AS_BASIC = _("For the trip's norm. Empty: as in the basic run.")


class EnergyForm(RunForm):
    stops = stops_field()
    yard_min = number_field(_("Time on depot tracks, min"), 0, 1440, 0)
    trip_mass_t = number_field(_("Mass on this trip, t"), 1, 50_000, help_text=AS_BASIC)
    trip_axle_load_t = number_field(FACTORS["axle_load"], 1, 50, help_text=AS_BASIC)
    trip_technical_speed_kmh = number_field(FACTORS["speed"], 1, 400, help_text=AS_BASIC)
    trip_temperature_c = number_field(FACTORS["temperature"], -60, 60, help_text=AS_BASIC)
    trip_stops = forms.IntegerField(label=FACTORS["stops"], initial=0, min_value=0, max_value=100)
    trip_restrictions = forms.IntegerField(
        label=FACTORS["restrictions"], initial=0, min_value=0, max_value=100
    )
    trip_standing_min = number_field(FACTORS["standing"], 0, 1440, 0)


@dataclass(frozen=True)
class EnergyResult:
    case: Case
    run: Run
    used: Consumption
    heating: Heating | None
    norm: TripNorm | None  # None for a train with no wagons
    passport_speeds_kmh: tuple[float, ...]
    passport: dict[int, tuple[float | None, ...]]  # by mass


def compute(request: Request) -> EnergyResult:
    case, given = case_of(request), request.parameters
    run, train = case.run(given["stops"]), case.train
    used = consumption_of(train, run.curve, regeneration=run.regeneration, yard_min=given["yard_min"])
    heating = motor_heating(train, run.curve, regeneration=run.regeneration)
    if not train.consist_mass_t:
        return EnergyResult(case, run, used, heating, None, (), {})
    trip = Trip(
        **{name.removeprefix("trip_"): value for name, value in given.items() if name.startswith("trip_")}
    )
    with run.naming_failures():
        norm = trip_norm(run.line, train, trip, run.journey, run.method, regeneration=run.regeneration)
    speeds = tuple(np.arange(20, train.max_speed_kmh + 1, PASSPORT_SPEED_STEP_KMH).tolist())
    masses = sorted({math.ceil(round(share * train.consist_mass_t, 3)) for share in PASSPORT_MASS_SHARES})
    passport = dict(zip(masses, energy_passport(train, masses, speeds), strict=True))
    return EnergyResult(case, run, used, heating, norm, speeds, passport)


def present(result: EnergyResult) -> Document:
    used, curve = result.used, result.run.curve
    share = _("{share}% of what braking could return").format(
        share=format_number(100 * result.run.regeneration)
    )
    summary = blocks.figures(
        *map(blocks.worked, used.workings),
        blocks.figure("regenerated_kwh", _("Regenerated"), used.regenerated_kwh or None, "kWh", 0, share),
        blocks.figure(
            "rim_work_kwh", _("Work at the rim"), curve.work_kwh(curve.forces.traction_kn), "kWh", 0
        ),
    )
    return blocks.document(
        TITLE,
        result.case.title,
        blocks.section(
            "energy",
            _("Use over the run"),
            *(summary, _effort_chart(result)),
            *origin_notes(result.run.train.locomotives, ENERGY_FIGURES),
        ),
        _heating_section(result),
        _norm_section(result),
    )


def _effort_chart(result: EnergyResult) -> Chart:
    run, curve = result.run, result.run.curve
    if result.used.energy_kwh is None:
        axis = charts.axis(_("Rim power"), "kW", 0)
        values = curve.forces.traction_kn * curve.step_speeds_kmh / 3.6
    else:
        axis, values = charts.axis(_("Line current"), "A"), result.used.line_currents_a
    effort = plot.Area("", curve.positions_m / 1000, np.append(values, values[-1]), 0, step=True)
    speed = plot.Panel(charts.speed_axis(), [charts.speed_line("", curve)], height=0.5)
    return charts.line_chart("effort", "", run.line, speed, plot.Panel(axis, [effort], height=0.7))


def _heating_section(result: EnergyResult) -> Section:
    title, heating, run = _("Heating of the motors"), result.heating, result.run
    if heating is None:
        unknown = _("The heating of this series' motors is not known, and was not checked.")
        return blocks.section("heating", title, None if run.train.series.is_diesel else blocks.note(unknown))
    km = run.curve.positions_m / 1000
    layers: list[Layer] = [
        plot.Line(str(_("Overheat")), km, heating.overheats_c, weight="strong"),
        plot.Rule(str(_("Overheat limit")), y=heating.limit_c),
    ]
    overheat = plot.Panel(
        charts.axis(_("Overheat"), "°C", 0, 1.1 * max(heating.limit_c, heating.peak_c)), layers, height=0.7
    )
    current = plot.Area("", km, np.append(heating.currents_a, 0), 0, step=True)
    currents = plot.Panel(charts.axis(_("Motor current"), "A", 0), [current], height=0.5)
    return blocks.section(
        "heating",
        title,
        blocks.figures(
            blocks.worked(heating.working),
            blocks.figure("limit_c", _("Overheat limit"), heating.limit_c, "°C", 0),
        ),
        *blocks.warnings(run.named(heating.findings)),
        charts.line_chart("heating", "", run.line, overheat, currents),
    )


def _norm_section(result: EnergyResult) -> Section:
    title, norm = _("Norm for the trip"), result.norm
    if norm is None:
        return blocks.section("norm", title)
    unit = norm.workings[-1].unit
    columns = (
        blocks.text("factor", _("Factor")),
        blocks.number("basic", _("Basic run"), "", 1),
        blocks.number("actual", _("This trip"), "", 1),
        blocks.number("coefficient", _("Influence of one unit"), unit, 3),
        blocks.number("correction", _("Correction"), unit, 1),
    )
    rows = (
        (FACTORS[i.factor], i.basic, i.actual, i.coefficient, i.correction + 0.0) for i in norm.influences
    )
    totals = (str(_("Total")), None, None, None, norm.norm - norm.basic)
    return blocks.section(
        "norm",
        title,
        blocks.figures(*map(blocks.worked, norm.workings)),
        blocks.table("influences", _("Influence coefficients"), columns, rows, totals=totals),
        *_passport(result, f"{unit}/10⁴ t·km"),
    )


def _passport(result: EnergyResult, unit: str) -> tuple[Chart, Table]:
    title, speeds = _("Energy passport: steady running on the level"), result.passport_speeds_kmh
    labels = {mass_t: f"{format_number(mass_t, 0)} {word_unit('t')}" for mass_t in result.passport}
    layers = [
        plot.Line(labels[mass_t], speeds, uses, "line_points") for mass_t, uses in result.passport.items()
    ]
    panel = plot.Panel(charts.axis(_("Specific use"), unit, 0), layers)
    columns = [blocks.number("speed_kmh", charts.SPEED, "km/h", 0)]
    columns += [blocks.number(f"mass_{mass_t}", label, unit, 1) for mass_t, label in labels.items()]
    return (
        plot.xy_chart("passport", str(title), charts.axis(charts.SPEED, "km/h"), panel),
        blocks.table("passport", "", columns, zip(speeds, *result.passport.values(), strict=True)),
    )


CALCULATION = Calculation(
    slug="energy",
    title=TITLE,
    summary=_("What a run uses, how far the motors heat, and a trip's norm with its influence coefficients."),
    group="traction",
    form=EnergyForm,
    compute=compute,
    present=present,
)
