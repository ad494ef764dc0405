"""The driving card: where to power, hold, coast and brake so as to keep the time on the least energy."""

import math
from dataclasses import dataclass
from functools import partial

from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import Case, RunForm, case_of, number_field, stops_field
from depot.calculations.traction.origins import ENERGY_FIGURES, MOTION_FIGURES, origin_notes
from depot.document import Document, Figures, Table
from depot.pipeline.runs import Run
from traction.consumption import USUAL_EFFICIENCY, Consumption, consumption_of, regenerative_force_kn
from traction.driving import DrivingCard, driving_card
from traction.working import Working

TITLE = _("Driving card")


class CardForm(RunForm):
    stops = stops_field()
    time_min = number_field(
        _("Time to keep, min"), 0.1, 10_000, help_text=_("With the stands. Empty: the timetable's.")
    )


@dataclass(frozen=True)
class CardResult:
    case: Case
    run: Run
    card: DrivingCard
    used: Consumption
    used_flat_out: Consumption


def compute(request: Request) -> CardResult:
    case = case_of(request)
    run, train = case.run(request.parameters["stops"]), case.train
    time_min = request.parameters["time_min"] or _timetable_min(case, run)
    with run.naming_failures():
        card = driving_card(
            *(run.line, train, 60 * time_min, run.journey, run.method),
            regenerative_force_kn=partial(regenerative_force_kn, train.locomotives),
            recovered_share=run.regeneration * USUAL_EFFICIENCY**2,
        )
    uses = (
        consumption_of(train, curve, regeneration=run.regeneration) for curve in (card.curve, card.flat_out)
    )
    return CardResult(case, run, card, *uses)


def present(result: CardResult) -> Document:
    run, card = result.run, result.card
    flat_out = charts.speed_line(_("Flat out"), card.flat_out, "normal")

    return blocks.document(
        TITLE,
        result.case.title,
        blocks.section(
            "driving_card",
            TITLE,
            _figures(result),
            *blocks.warnings(run.warnings_on(card.curve)),
            charts.speed_chart("card", "", run.line, card.curve, [flat_out], _("By the card")),
            *origin_notes(run.train.locomotives, MOTION_FIGURES + ENERGY_FIGURES),
        ),
        blocks.section("instructions", _("Where to power, hold, coast and brake"), _instructions_table(card)),
    )


def _timetable_min(case: Case, run: Run) -> float:
    """Of the first such train whose arrival is given; else what the plan would allow it."""
    first, *_between, last = case.route.stations
    for row in case.scenario.trains:
        if (row.origin, row.destination, row.consist) == (
            first,
            last,
            case.train.name,
        ) and row.arrival_min is not None:
            minutes = row.arrival_min - row.departure_min
            return minutes if minutes > 0 else minutes % 1440 or 1440
    return math.ceil(run.curve.total_s / 60 / case.scenario.settings.speed_factor)


def _figures(result: CardResult) -> Figures:
    by_card, flat_out = result.used.workings[0], result.used_flat_out.workings[0]
    saved, values = flat_out.result - by_card.result, {"B_max": flat_out.result, "B": by_card.result}
    saving = Working("card_saving", "ΔB", "B_max − B", values, saved, by_card.unit)
    share = 100 * saved / flat_out.result if flat_out.result > 0 else None
    return blocks.figures(
        blocks.figure("time_min", _("Time by the card"), result.card.curve.total_s / 60, "min", 2),
        blocks.figure("flat_out_min", _("Time flat out"), result.card.flat_out.total_s / 60, "min", 2),
        blocks.worked(by_card),
        blocks.worked(saving),
        blocks.figure("saving_percent", _("Share saved"), share, "%", 1),
    )


def _instructions_table(card: DrivingCard) -> Table:
    columns = (
        blocks.start_column(),
        blocks.number("end_km", _("End"), "km", 2),
        blocks.text("mode", _("Driving mode")),
        blocks.number("start_kmh", _("Initial speed"), "km/h", 0),
        blocks.number("end_kmh", _("Final speed"), "km/h", 0),
        blocks.number("end_min", _("Time from departure"), "min", 1),
    )
    rows = (
        (p.start_m / 1000, p.end_m / 1000, charts.MODES[p.mode], p.start_kmh, p.end_kmh, p.end_s / 60)
        for p in card.instructions
    )
    return blocks.table("instructions", "", columns, rows)


CALCULATION = Calculation(
    slug="driving-card",
    title=TITLE,
    summary=_("The regime of least energy that keeps the timetable's time, and what it saves."),
    group="traction",
    form=CardForm,
    compute=compute,
    present=present,
)
