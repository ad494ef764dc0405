"""Writes the files that other programs read."""

import csv
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from depot.pipeline import Plan
from depot.planfiles.rows import (
    ROSTER_FILE,
    SUMMARY_FILE,
    TRAINS_FILE,
    TURNAROUND_FILE,
    RosterRow,
    TrainTimesRow,
    TurnaroundRow,
)
from depot.scenario import Row
from depot.scenario.files.delimited import defuse_formula
from depot.scenario.tables.base import columns_of
from rostering.audit.month import Month
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.turnaround import Turnaround

Cells = Sequence[str | float | None]
# These follow the columns that every plan has, and are written only where some row needs them.
EXTRA_TURNAROUND_COLUMNS = ("role", "locomotive", "berth_min")


def write_plan_files(plan: Plan, folder: Path | str) -> None:
    """`summary.json`, `trains.csv`, `turnaround.csv` and, if crews were planned, `roster.csv`."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    summary = json.dumps(plan.summary(), indent=2, ensure_ascii=False, allow_nan=False)
    (folder / SUMMARY_FILE).write_text(summary + "\n", encoding="utf-8")
    _write(folder / TRAINS_FILE, TrainTimesRow, _train_rows(plan))
    _write(
        folder / TURNAROUND_FILE, TurnaroundRow, _turnaround_rows(plan.turnaround), EXTRA_TURNAROUND_COLUMNS
    )
    if plan.crew_problem and plan.roster:
        _write(folder / ROSTER_FILE, RosterRow, _roster_rows(plan.crew_problem, plan.roster))
    else:
        # An earlier plan's roster would pass for this one's.
        (folder / ROSTER_FILE).unlink(missing_ok=True)


def _write(path: Path, model: type[Row], rows: Iterable[Cells], extra: Sequence[str] = ()) -> None:
    columns, rows = list(columns_of(model).values()), list(rows)
    kept = [
        index
        for index, column in enumerate(columns)
        if column.name not in extra or any(row[index] not in (None, "", column.default) for row in rows)
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns[index].name for index in kept)
        for row in rows:
            cells = (row[index] for index in kept)
            writer.writerow(defuse_formula(cell) if isinstance(cell, str) else cell for cell in cells)


def _train_rows(plan: Plan) -> Iterator[Cells]:
    for train in plan.timetable.trains:
        figures = plan.running_min.get(train.number) or (None,) * len(train.legs)
        for leg, minutes in zip(train.legs, figures, strict=True):
            running_min = None if minutes is None else round(minutes, 4)
            yield train.number, leg.origin, leg.destination, leg.departure_min, leg.arrival_min, running_min


def _turnaround_rows(turnaround: Turnaround) -> Iterator[Cells]:
    for place, rotation in enumerate(turnaround.rotations, 1):
        for task in rotation.tasks:
            yield (
                *(place, rotation.locomotives, rotation.locomotive_class),
                *(task.kind, task.number, task.origin, task.destination, task.start_min, task.end_min),
                *(task.role if task.kind == "train" else "", rotation.locomotive, task.berth_min),
            )


def _roster_rows(problem: CrewProblem, roster: Roster) -> Iterator[Cells]:
    month = Month(problem)
    for trip in roster.trips:
        for leg in trip.legs:
            times = month.text(leg.sign_on_min), month.text(leg.sign_off_min)
            yield trip.crew, trip.code, leg.role, leg.number, leg.origin, leg.destination, *times
