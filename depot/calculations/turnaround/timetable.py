"""The timetable that a freight task gives."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot.calculations.base import Calculation, Proposal, Request
from depot.calculations.turnaround.subject import SolvingForm, Subject, subject_of, time_limit
from depot.charts.train_graph import train_graph
from depot.document import Block, Column, Document, Figure, Figures, Section, Table, Workings
from depot.document.tables import Row, make_table
from depot.language import format_clock, format_duration
from depot.pipeline.lines import halts_of
from depot.pipeline.timetable import GeneratedArm, build_timetable
from depot.scenario import Change
from depot.wording import word_unit, word_working
from rostering.data.timetable import DAY_MIN
from rostering.turnaround import connections


class TaskForm(SolvingForm):
    def clean(self) -> None:
        if not self.scenario.traffic:
            raise ValidationError(_("The scenario has no freight task: fill in the table “Traffic”."))


@dataclass(frozen=True)
class Generated:
    subject: Subject
    arms: tuple[GeneratedArm, ...]


def _compute(request: Request) -> Generated:
    return Generated(subject_of(request, time_limit(request)), build_timetable(request.scenario).generated)


def _present(result: Generated) -> Document:
    subject = result.subject
    figures = (
        Figure("pairs", _("Pairs of trains a day"), sum(arm.task.pairs for arm in result.arms)),
        Figure("fleet", _("Locomotives"), subject.turnaround.fleet),
    )
    blocks: list[Block] = [Figures(figures), _arms(result)]
    blocks += [
        Workings((word_working(arm.pairs),), _arm_name(subject, arm)) for arm in result.arms if arm.pairs
    ]
    links = connections(subject.problem, subject.turnaround)
    graph = train_graph(
        subject.problem.timetable, subject.turnaround, links, subject.stations, halts_of(subject.scenario)
    )
    sections = (
        Section("task_timetable", _("Timetable from the freight task"), (*blocks, _trains(result))),
        Section("train_graph", _("Train graph"), graph),
    )
    return Document(sections[0].title, sections, subject.scenario.settings.name)


def _arm_name(subject: Subject, arm: GeneratedArm) -> str:
    return f"{subject.stations[arm.task.origin]} – {subject.stations[arm.task.destination]}"


def _arms(result: Generated) -> Table:
    columns = (
        Column("arm", _("Arm"), "text"),
        Column("pairs", _("Pairs of trains a day"), digits=0),
        Column("interval_min", _("Interval"), unit=word_unit("min"), digits=1),
        Column("offset_min", _("Offset between directions"), unit=word_unit("min"), digits=0),
        Column("out", _("Time out"), "duration"),
        Column("back", _("Time back"), "duration"),
        Column("window", _("Maintenance window"), "text"),
        Column("numbers", _("Numbers"), "text"),
    )
    rows: list[Row] = []
    for arm in result.arms:
        task, (out, back) = arm.task, (train.legs[0].departure_min for train in arm.trains[:2])
        window = (task.window_start_min, task.window_start_min + task.window_min) if task.window_min else ()
        rows.append(
            {
                "arm": _arm_name(result.subject, arm),
                "pairs": task.pairs,
                "interval_min": task.interval_min,
                "offset_min": round((back - out) % task.interval_min),
                "out": task.out_min,
                "back": task.back_min,
                "window": "–".join(map(format_clock, window)),
                "numbers": f"{arm.trains[0].number}–{arm.trains[-1].number}",
            }
        )
    return make_table("task_arms", _("Arms"), columns, rows)


def _trains(result: Generated) -> Table:
    columns = (
        Column("train", _("Train"), "text"),
        Column("origin", _("From station"), "text"),
        Column("destination", _("To station"), "text"),
        Column("departure", _("Departure"), "clock"),
        Column("arrival", _("Arrival"), "clock"),
    )
    names = result.subject.stations
    rows = tuple(
        (
            train.number,
            names[leg.origin],
            names[leg.destination],
            leg.departure_min,
            leg.arrival_min % DAY_MIN,
        )
        for arm in result.arms
        for train in (*arm.trains[::2], *arm.trains[1::2])
        for leg in train.legs
    )
    return Table("task_trains", _("Trains"), columns, rows)


def _propose(result: Generated) -> tuple[Proposal, ...]:
    changes = (*_train_rows(result), Change("remove", "traffic"))
    return (Proposal(_("Put these trains into the table of trains, in place of the freight task"), changes),)


def _train_rows(result: Generated) -> Iterator[Change]:
    """An arrival that traction gave is left empty, so that it follows later changes to the line."""
    for row, arm in zip(result.subject.scenario.traffic, result.arms, strict=True):
        for index, train in enumerate(arm.trains):
            (leg,) = train.legs
            values = {
                "number": train.number,
                "from": leg.origin,
                "to": leg.destination,
                "departure": format_clock(leg.departure_min),
                "arrival": None if arm.running_min[index % 2] else format_duration(leg.arrival_min),
                "consist": row.consist,
                "classes": ", ".join(row.classes),
                "category": row.category,
            }
            yield Change("add", "trains", values={name: value for name, value in values.items() if value})


TASK_TIMETABLE = Calculation(
    slug="timetable",
    title=gettext_lazy("Timetable from the freight task"),
    summary=gettext_lazy(
        "Pairs, intervals, paths and numbers, with the offset that needs the fewest locomotives."
    ),
    group="turnaround",
    form=TaskForm,
    compute=_compute,
    present=_present,
    propose=_propose,
)
