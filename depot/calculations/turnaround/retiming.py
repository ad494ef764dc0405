"""Retiming advice."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from depot.calculations.base import Calculation, Proposal, Request
from depot.calculations.turnaround.subject import SolvingForm, Subject, subject_of, time_limit
from depot.document import Block, Column, Document, Figure, Figures, Note, Section, Table
from depot.document.tables import make_table
from depot.language import format_duration
from depot.scenario import Change
from depot.scenario.tables.turnaround import MAX_TOLERANCE_MIN
from depot.wording import word_unit
from rostering import turnaround as turnarounds
from rostering.data.timetable import DAY_MIN

if TYPE_CHECKING:
    from rostering.turnaround.retiming import Retiming, RetimingAdvice


class RetimingForm(SolvingForm):
    tolerance_min = forms.IntegerField(
        label=gettext_lazy("A train may move by, min"),
        initial=15,
        min_value=0,
        max_value=MAX_TOLERANCE_MIN,
        help_text=gettext_lazy("Either way. A tolerance in the table of trains takes its place."),
    )
    move_passenger = forms.BooleanField(label=gettext_lazy("Move passenger trains too"), required=False)
    most_saved = forms.IntegerField(
        label=gettext_lazy("Locomotives to save, at most"), initial=2, min_value=1, max_value=20
    )


@dataclass(frozen=True)
class Advised:
    subject: Subject
    advice: "RetimingAdvice"
    timed_out: bool


def _compute(request: Request) -> Advised:
    stop, given = time_limit(request), request.parameters
    subject = subject_of(request, stop.covering(0, 0.2))
    passenger = {train.number for train in subject.problem.timetable.trains if train.passenger}
    tolerances = {
        row.number: given["tolerance_min"] if given["move_passenger"] or row.number not in passenger else 0
        for row in request.scenario.trains
    }
    tolerances |= {
        row.number: row.tolerance_min for row in request.scenario.trains if row.tolerance_min is not None
    }
    advice = turnarounds.advise_retiming(
        subject.problem, tolerances, given["most_saved"], stop.covering(0.2, 1), current=subject.turnaround
    )
    return Advised(subject, advice, stop.is_due())


def _signed(minutes: int) -> str:
    return f"{minutes:+}".replace("-", "\N{MINUS SIGN}")


def _title(retiming: "Retiming") -> str:
    shifts = retiming.shifts
    moves = [
        _("{train} by {shift} min").format(train=number, shift=_signed(shifts[number])) for number in shifts
    ]
    text = _("Fleet {fleet}: move {moves}") if len(moves) <= 4 else _("Fleet {fleet}; trains moved: {count}")
    return text.format(fleet=retiming.turnaround.fleet, moves=", ".join(moves), count=len(moves))


def _present(result: Advised) -> Document:
    advice = result.advice
    best = advice.retimings[-1].turnaround if advice.retimings else advice.current
    figures = (
        Figure("fleet", _("Locomotives now"), advice.current.fleet),
        Figure("retimed_fleet", _("After retiming"), best.fleet),
    )
    blocks: list[Block] = [Figures(figures), *_notes(result)]
    if advice.retimings:
        blocks.append(_options(advice))
        blocks += [
            _shifts(result.subject, index, item) for index, item in enumerate(advice.retimings, start=1)
        ]
    section = Section("retiming", _("Retiming advice"), tuple(blocks))
    return Document(section.title, (section,), result.subject.scenario.settings.name)


def _notes(result: Advised) -> Iterator[Note]:
    advice = result.advice
    if advice.retimings:
        yield Note(
            _("Each option was confirmed by solving the turnaround again, under all its rules."), "good"
        )
        yield Note(
            _("Line capacity and headways are not checked: agree each shift with the timetable office.")
        )
    elif advice.is_exhausted:
        yield Note(_("It is proven that no shifts within these tolerances save a locomotive."))
    else:
        yield Note(_("No shifts that save a locomotive were found within these tolerances."))
    if advice.undone:
        yield Note(
            _(
                "Some shifts would save one more locomotive, but servicing or the pinned and forbidden links "
                "undo the saving. Sets of shifts tried: {count}."
            ).format(count=advice.undone)
        )
    elif not (advice.retimings or advice.is_exhausted or result.timed_out):
        yield Note(
            _(
                "Shifts were tried in steps of up to {step} min, and none of those tried saves a locomotive "
                "even with servicing left out. A wider tolerance may."
            ).format(step=advice.step_min)
        )
    if result.timed_out:
        yield Note(_("The time ran out. A longer limit may find more."), "warning")
    if result.subject.scenario.traffic:
        yield Note(
            _("Trains of the freight task stay as they are. To move them, put them into the table of trains.")
        )


def _options(advice: "RetimingAdvice") -> Table:
    columns = (
        Column("option", _("Option"), digits=0),
        Column("fleet", _("Locomotives"), digits=0),
        Column("unhauled", _("Trains with no locomotive"), digits=0),
        Column("light_min", _("Light running"), unit=word_unit("min"), digits=0),
        Column("trains", _("Trains moved"), digits=0),
        Column("largest", _("Largest shift"), unit=word_unit("min"), digits=0),
        Column("remark", _("Remark"), "text"),
    )
    plans = [advice.current, *(item.turnaround for item in advice.retimings)]
    remarks = [
        _("as it is now"),
        *(_("proven the fewest shifts") * item.is_fewest for item in advice.retimings),
    ]
    rows = (
        {
            "option": index or None,
            "fleet": plan.fleet,
            "unhauled": len(plan.unhauled) if advice.current.unhauled else None,
            "light_min": plan.light_min,
            "trains": len(shifts),
            "largest": max(map(abs, shifts.values()), default=None),
            "remark": remarks[index],
        }
        for index, plan in enumerate(plans)
        for shifts in [advice.retimings[index - 1].shifts if index else {}]
    )
    return make_table("retiming_options", _("Options"), columns, rows)


def _shifts(subject: Subject, index: int, retiming: "Retiming") -> Table:
    columns = (
        Column("train", _("Train"), "text"),
        Column("origin", _("From station"), "text"),
        Column("destination", _("To station"), "text"),
        Column("departure", _("Leaves now"), "clock"),
        Column("shift_min", pgettext("of a train", "Shift"), unit=word_unit("min"), digits=0),
        Column("new_departure", _("Would leave"), "clock"),
    )
    rows = tuple(
        (
            train.number,
            subject.stations[train.legs[0].origin],
            subject.stations[train.legs[-1].destination],
            train.legs[0].departure_min % DAY_MIN,
            shift,
            (train.legs[0].departure_min + shift) % DAY_MIN,
        )
        for train in subject.problem.timetable.trains
        if (shift := retiming.shifts.get(train.number))
    )
    return Table(f"shifts_{index}", f"{index}. {_title(retiming)}", columns, rows)


def _propose(result: Advised) -> tuple[Proposal, ...]:
    return tuple(
        Proposal(_title(item), tuple(_changes(result.subject, item))) for item in result.advice.retimings
    )


def _changes(subject: Subject, retiming: "Retiming") -> Iterator[Change]:
    def moved(minute: int, shift: int) -> str:
        return format_duration(minute + shift if minute + shift >= 0 else (minute + shift) % DAY_MIN).zfill(5)

    for row in subject.scenario.trains:
        if shift := retiming.shifts.get(row.number):
            where = {"number": row.number, "from": row.origin, "departure": moved(row.departure_min, 0)}
            times = {"departure": row.departure_min, "arrival": row.arrival_min}
            yield Change(
                "set", "trains", where, {name: moved(t, shift) for name, t in times.items() if t is not None}
            )


RETIMING = Calculation(
    slug="retiming",
    title=gettext_lazy("Retiming advice"),
    summary=gettext_lazy(
        "The fewest small shifts of trains that save a locomotive, each confirmed by solving again."
    ),
    group="turnaround",
    form=RetimingForm,
    compute=_compute,
    present=_present,
    propose=_propose,
)
