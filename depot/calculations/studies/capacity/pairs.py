"""The capacity study's chapter on pairs of trains and tonnes a year."""

from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.calculations.studies.capacity.study import CapacityStudy
from depot.calculations.traction import blocks, charts
from depot.calculations.traction.forms import train_title
from depot.charts import plot
from depot.document import Chart, Figure, Figures, Note, Section, Table, Workings
from depot.language import format_number
from traction.studies.capacity import Capacity


def capacity_section(study: CapacityStudy) -> Section:
    cases = _cases(study)
    return blocks.section(
        "capacity",
        _("Line and carrying capacity"),
        _figures(study),
        *_notes(study),
        *blocks.warnings(study.warnings),
        _capacity_table(study),
        _periods_chart(study),
        _stretches_table(study),
        *(_workings(capacity, name) for name, capacity in cases.items()),
    )


def _is_double(study: CapacityStudy) -> bool:
    return (study.tracks or 1) > 1


def _cases(study: CapacityStudy) -> dict[str, Capacity]:
    return {
        _("Single track, before"): study.before.single,
        _("Single track, after"): study.after.single,
        _("Double track, before"): study.before.double,
        _("Double track, after"): study.after.double,
    }


def _own(study: CapacityStudy) -> list[Capacity]:
    return [state.double if _is_double(study) else state.single for state in (study.before, study.after)]


def _workings(capacity: Capacity, title: str = "") -> Workings:
    period, pairs, freight, carrying = blocks.workings(capacity.workings).steps
    return Workings((period, replace(pairs, digits=0), replace(freight, digits=0), carrying), title)


def _figures(study: CapacityStudy) -> Figures:
    before, after = (_workings(capacity).steps for capacity in _own(study))
    remark = _("double track; before: {value}") if _is_double(study) else _("single track; before: {value}")
    shown = (
        Figure(new.key, new.title, new.result, new.unit, new.digits, remark.format(value=was), (new,))
        for old, new in zip(before[1:], after[1:], strict=True)
        for was in [format_number(old.result, old.digits)]
    )
    limiting = _own(study)[1].limiting_stretch or None
    return blocks.figures(*shown, blocks.figure("limiting_stretch", _("Limiting stretch"), limiting))


def _notes(study: CapacityStudy) -> list[Note]:
    trains = {"old": train_title(study.old.train), "new": train_title(study.new.train)}
    message = _("Before: the line as it is, with {old}. After: the regraded line, with {new}.")
    if not study.profile_changes:
        message = _("The line needs no regrading. Before: {old}. After: {new}.")
    notes = [blocks.note(message.format(**trains))]
    if study.tracks is None:
        notes.append(blocks.note(_("The scenario does not give the number of tracks, so one is assumed.")))
    if len(study.after.stretches) == 1:
        notes.append(blocks.note(_("The profile names no halts, so trains cross only at the route's ends.")))
    capacity = _own(study)[0].freight_pairs.result
    message = _("Freight pairs a day in the timetable: {pairs}. The line as it is takes {capacity}.")
    pairs = {"pairs": format_number(round(study.freight_pairs, 1)), "capacity": format_number(capacity)}
    return [
        *notes,
        blocks.note(message.format(**pairs), "warning" if study.freight_pairs > capacity else "good"),
    ]


def _capacity_table(study: CapacityStudy) -> Table:
    columns = (
        blocks.text("case", pgettext("study", "Case")),
        blocks.text("limiting_stretch", _("Limiting stretch")),
        blocks.number("period_min", _("Period of the graph"), "min", 1),
        blocks.number("pairs", _("Parallel graph"), "pairs/day", 0),
        blocks.number("freight_pairs", pgettext("capacity", "Freight trains"), "pairs/day", 0),
        blocks.number("net_t", _("Net mass"), "t", 0),
        blocks.number("carrying_mt", _("Carrying capacity, one way"), "million t/year", 2),
    )
    rows = (
        (
            *(name, case.limiting_stretch, case.period.result, case.pairs.result, case.freight_pairs.result),
            *(state.net_mass_t, case.carrying.result),
        )
        for (name, case), state in zip(_cases(study).items(), (study.before, study.after) * 2, strict=True)
    )
    return blocks.table("capacity", "", columns, rows, marked_rows=(3 if _is_double(study) else 1,))


def _periods_chart(study: CapacityStudy) -> Chart:
    line = study.new.route.line
    layers = [
        charts.stepped(
            label,
            np.cumsum([0, *(stretch.length_m for stretch in state.stretches)]),
            np.array([stretch.period_min for stretch in state.stretches]),
        )
        for label, state in (
            (pgettext("study", "Before"), study.before),
            (pgettext("study", "After"), study.after),
        )
    ]
    top_min = 1.4 * max(state.single.period.result for state in (study.before, study.after))
    axis = charts.axis(_("Period of the graph"), "min", 0, top_min)
    panel = plot.Panel(axis, [*layers, *charts.halt_rules(line)], height=0.8)
    return charts.line_chart("periods", _("Periods of the stretches, as single track"), line, panel)


def _stretches_table(study: CapacityStudy) -> Table:
    columns = (
        blocks.text("stretch", _("Stretch between halts")),
        blocks.length_column(),
        blocks.number("out_min", _("Running time out"), "min", 1),
        blocks.number("back_min", _("Running time back"), "min", 1),
        blocks.number("additions_min", _("Starts and stops"), "min", 1),
        blocks.number("intervals_min", _("Station intervals"), "min", 1),
        blocks.number("period_min", _("Period after"), "min", 1),
        blocks.number("period_before_min", _("Period before"), "min", 1),
    )
    stretches = study.after.stretches
    rows = (
        (
            s.name,
            s.length_m,
            s.out_min,
            s.back_min,
            s.additions_min,
            s.intervals_min,
            s.period_min,
            old.period_min,
        )
        for s, old in zip(stretches, study.before.stretches, strict=True)
    )
    limiting = max(range(len(stretches)), key=lambda row: stretches[row].period_min)
    return blocks.table("stretches", "", columns, rows, marked_rows=(limiting,))
