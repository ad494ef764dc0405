"""The heavy-train study's verdict, and where the train is at risk."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.calculations.studies.heavy import words
from depot.calculations.studies.heavy.form import ORDERS
from depot.calculations.studies.heavy.study import HeavyStudy
from depot.calculations.studies.heavy.track import current_verdict
from depot.calculations.traction import blocks
from depot.calculations.traction.mass import shortest_track_m
from depot.calculations.traction.origins import MASS_FIGURES, origin_notes
from depot.document import Figure, Figures, Note, Section, Table
from depot.language import format_number
from traction.mass import MassRules, mass_on_tracks_t
from traction.studies.couplers import Envelope
from traction.studies.heavy_train import SafeMass


def summary_section(study: HeavyStudy) -> Section:
    caution = _(
        "This is an engineering estimate. It does not replace trial runs, and is no permit to run the train. "
        "The limits of force were not checked against a primary source."
    )
    return blocks.section(
        "safety",
        _("Verdict on the train"),
        blocks.note(caution, "warning"),
        _formation_note(study),
        _figures(study),
        *_verdicts(study),
        current_verdict(study),
        *blocks.warnings(
            (*study.run.warnings, *study.run.named(study.trial.restart_findings(study.case.train)))
        ),
        _peaks_table(study),
        _risks_table(study),
        *origin_notes(study.case.train.locomotives, MASS_FIGURES),
    )


def safe_mass_figure(key: str, title: str, safe: SafeMass) -> Figure:
    if safe.formation is None:
        return blocks.figure(key, title, _("none found"))
    causes = {
        "couplers": _("wagons: {wagons}; set by the coupler forces"),
        "traction": _("wagons: {wagons}; set by traction and brakes"),
        "model": _("wagons: {wagons}; the most that the model takes"),
    }
    remark = causes[safe.set_by].format(wagons=len(safe.formation.wagons))
    return blocks.figure(key, title, safe.formation.train.consist_mass_t, "t", 0, remark)


def _formation_note(study: HeavyStudy) -> Note:
    formation = study.formation
    message = _("Wagons: {wagons}, {order}. Length: {length} m. Locomotives: {placement}.")
    order, length = str(ORDERS[formation.order]).lower(), format_number(formation.train.length_m, 0)
    placement = words.placement_text(formation)
    return blocks.note(
        message.format(wagons=len(formation.wagons), order=order, length=length, placement=placement)
    )


def _figures(study: HeavyStudy) -> Figures:
    forces = study.forces
    on_tracks_t = mass_on_tracks_t(study.case.train, MassRules(track_length_m=shortest_track_m(study.case)))
    failing_m = sum(risk.end_m - risk.start_m for risk in study.risks if risk.level == "failure")
    return blocks.figures(
        blocks.figure("use_percent", words.USE, 100 * forces.use, "%", 0),
        blocks.figure("compression_tf", _("Greatest compression"), forces.peak_tf("compression"), "tf", 1),
        blocks.figure("tension_tf", _("Greatest tension"), forces.peak_tf("tension"), "tf", 1),
        blocks.figure("failing_km", _("Line on which a limit is passed"), failing_m / 1000, "km", 1),
        safe_mass_figure("safe_mass_t", _("Greatest safe mass"), study.safe),
        blocks.figure("on_tracks_t", _("Mass that fits the station tracks"), on_tracks_t, "t", 0),
    )


def _verdicts(study: HeavyStudy) -> list[Note]:
    forces, best = study.forces, study.placements[0]
    notes = [blocks.note(_("No coupler force passes its limit."), "good")]
    if forces.use > 1:
        worst = max(forces.envelopes, key=lambda envelope: envelope.uses.max())
        event, sense, force_tf, limit_tf, _use, wagon, km, _speed = _peak_row(study, worst)
        message = _(
            "Not safe. {event}: {sense} of {force} tf on wagon {wagon} at km {km}; the limit is {limit} tf."
        )
        numbers = {
            "force": format_number(force_tf, 1),
            "limit": format_number(limit_tf),
            "km": format_number(km, 1),
        }
        notes = [
            blocks.note(message.format(event=event, sense=sense.lower(), wagon=wagon, **numbers), "error")
        ]
    if any(risk.level == "warning" for risk in study.risks):
        message = _("In places compression passes {force} tf, which may squeeze out even a loaded wagon.")
        notes.append(
            blocks.note(message.format(force=format_number(study.trial.limits.warning_tf)), "warning")
        )
    if best.use < forces.use:
        message = _("A better placement: {placement}. It comes to {use}% of the limit.")
        placement = words.placement_text(best.passage.formation)
        notes.append(blocks.note(message.format(placement=placement, use=format_number(100 * best.use, 0))))
    if (order := study.orders[0]).use < forces.use - 0.01:
        message = _("A better order of the wagons: {order}. It comes to {use}% of the limit.")
        name = str(ORDERS[order.passage.formation.order]).lower()
        notes.append(blocks.note(message.format(order=name, use=format_number(100 * order.use, 0))))
    return notes


def _peak_row(
    study: HeavyStudy, envelope: Envelope
) -> tuple[str, str, float, float, float, int, float, float]:
    passage, (wagon, place) = study.forces.passage, envelope.worst
    return (
        str(words.EVENTS[envelope.event]),
        str(words.SENSES[envelope.sense]),
        float(envelope.forces_tf[wagon, place]),
        float(envelope.limits_tf[wagon]),
        100 * float(envelope.uses[wagon, place]),
        wagon + 1,
        float(passage.positions_m[place]) / 1000,
        0.0 if envelope.event == "starting" else float(passage.speeds_kmh[place]),
    )


def _peaks_table(study: HeavyStudy) -> Table:
    columns = (
        *(blocks.text("event", words.EVENT), blocks.text("sense", words.SENSE)),
        *(blocks.number("force_tf", words.FORCE, "tf", 1), blocks.number("limit_tf", words.LIMIT, "tf", 0)),
        blocks.number("use_percent", words.USE, "%", 0),
        blocks.number("wagon", words.WAGON, "", 0),
        blocks.number("km", _("Centre of the train"), "km", 1),
        blocks.number("speed_kmh", _("Speed"), "km/h", 0),
    )
    rows = [_peak_row(study, envelope) for envelope in study.forces.envelopes]
    failing = tuple(index for index, row in enumerate(rows) if row[4] > 100)
    return blocks.table("peaks", _("Forces nearest to their limits"), columns, rows, marked_rows=failing)


def _risks_table(study: HeavyStudy) -> Table:
    levels = {"failure": _("Limit passed"), "warning": _("Squeezing out is possible")}
    columns = (
        blocks.text("level", pgettext("coupler", "Risk")),
        *(blocks.number("start_km", _("From km"), "", 1), blocks.number("end_km", _("To km"), "", 1)),
        *(blocks.text("event", words.EVENT), blocks.text("sense", words.SENSE)),
        *(blocks.number("force_tf", words.FORCE, "tf", 1), blocks.number("limit_tf", words.LIMIT, "tf", 0)),
        blocks.text("wagons", _("Wagons at risk")),
    )
    rows = (
        (
            *(levels[risk.level], risk.start_m / 1000, risk.end_m / 1000),
            *(words.EVENTS[risk.event], words.SENSES[risk.sense], risk.force_tf, risk.limit_tf),
            words.numbers_text(risk.wagons),
        )
        for risk in study.risks
    )
    failing = tuple(index for index, risk in enumerate(study.risks) if risk.level == "failure")
    return blocks.table("risks", _("Kilometres and wagons at risk"), columns, rows, marked_rows=failing)
