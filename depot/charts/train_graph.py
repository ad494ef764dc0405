"""The train graph: time against distance, with the locomotives' links at each station."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from django.utils.translation import gettext

from depot.charts.graph_lines import GraphLine, graph_lines, pair_of
from depot.charts.plan_words import PlanDays, StationNames
from depot.charts.task_details import TaskTeller, ToldTask
from depot.charts.train_graph_sheet import Halts, Stand, TrainGraphSheet
from depot.charts.train_path import Calls
from depot.document import Chart, Note
from depot.language import format_clock, format_duration, format_number
from rostering.data.timetable import DAY_MIN, Timetable
from rostering.data.turnaround import Task, Turnaround
from rostering.turnaround import Connection

__all__ = ["train_graph"]

MOST_SHEETS = 14
# With more runs a day than the first figure one way over a stretch, a sheet shows only so many hours.
SHEET_HOURS = ((160, 4), (80, 6), (36, 12), (0, 24))


def train_graph(
    timetable: Timetable,
    turnaround: Turnaround,
    connections: Sequence[Connection],
    stations: StationNames,
    halts: Halts | None = None,
    calls: Calls | None = None,
) -> tuple[Chart | Note, ...]:
    """Sheets by line, day and hours, after a note if they do not show every run."""
    days = PlanDays(timetable)
    runs = [_with_calls(told, calls or {}) for told in _runs(timetable, days, turnaround, stations)]
    windows = _windows(timetable, days, runs)
    charts = []
    shown: set[int] = set()
    for part, (line, start, end, line_runs) in enumerate(islice(windows, MOST_SHEETS), start=1):
        title = _title(days, line, stations, start, end)
        sheet = TrainGraphSheet(f"train_graph_{part}", title, line, stations, start, end)
        placed = [
            (told, shift)
            for told in line_runs
            for shift in _shifts(days, told.task.start_min, told.task.end_min, start, end)
        ]
        shown.update(id(told) for told, _ in placed)
        charts.append(sheet.draw(placed, list(_stands(days, connections, line, start, end)), halts or {}))
    if len(shown) == len(runs):
        return tuple(charts)
    text = gettext("Runs drawn: {shown} of {total}, from the busiest lines. The workbook lists them all.")
    return (Note(text.format(shown=len(shown), total=len(runs))), *charts)


def _runs(
    timetable: Timetable, days: PlanDays, turnaround: Turnaround, stations: StationNames
) -> Iterator[ToldTask]:
    """Each leg of each train, whether or not it has a locomotive, and each light run."""
    teller = TaskTeller(timetable, stations)
    period = days.period_min

    def identity(task: Task) -> tuple[str, str, int]:
        return task.number, task.origin, task.start_min % period

    hauled = set()
    for rotation in turnaround.rotations:
        for told in teller.tell_rotation(rotation):
            if told.look in ("lead", "light"):
                hauled.add(identity(told.task))
                yield told
    for train in timetable.trains:
        for midnight in (day * DAY_MIN for day in days.starts_of(train)):
            for leg in train.legs:
                times = midnight + leg.departure_min, midnight + leg.arrival_min
                task = Task("train", train.number, leg.origin, leg.destination, *times)
                if identity(task) not in hauled:
                    told = teller.tell(task)
                    yield replace(
                        told, look="unhauled", details=f"{told.details}\n{gettext('No locomotive')}"
                    )


def _with_calls(told: ToldTask, calls: Calls) -> ToldTask:
    own = calls.get((told.task.number, told.task.origin, told.task.destination))
    if not own:
        return told
    text = gettext("Stops at {halt} for {minutes} min")
    lines = (text.format(halt=call.halt, minutes=format_number(call.dwell_min)) for call in own)
    return replace(told, calls=tuple(own), details="\n".join((told.details, *lines)))


def _windows(
    timetable: Timetable, days: PlanDays, runs: Sequence[ToldTask]
) -> Iterator[tuple[GraphLine, int, int, list[ToldTask]]]:
    period = days.period_min
    for line in graph_lines(timetable, (told.task for told in runs)):
        line_runs = [told for told in runs if pair_of(told.task) in line.pairs]
        busiest = max(Counter((told.task.origin, told.task.destination) for told in line_runs).values())
        hours = next(hours for least, hours in SHEET_HOURS if busiest * DAY_MIN / period > least)
        length = hours * 60
        last = period if days.is_cyclic else max(told.task.start_min for told in line_runs) + 1
        for start in range(0, last, length):
            end = start + length
            if any(_shifts(days, told.task.start_min, told.task.end_min, start, end) for told in line_runs):
                yield line, start, end, line_runs


def _shifts(days: PlanDays, first: int, last: int, start: int, end: int) -> range:
    """The whole periods to add to the minutes from `first` to `last`, to bring them within a sheet."""
    last = max(last, first + 1)
    if not days.is_cyclic:
        return range(int(first < end and last > start))
    period = days.period_min
    return range(((start - last) // period + 1) * period, end - first, period)


def _stands(
    days: PlanDays, connections: Sequence[Connection], line: GraphLine, start: int, end: int
) -> Iterator[Stand]:
    """The links whose arrival or departure is drawn on the line."""
    text = gettext("{arriving} → {departing}: stands {time}")
    for link in connections:
        arriving, departing = link.arriving, link.departing
        if link.station not in line.stations or arriving is None or departing is None:
            continue
        if not any(pair_of(task).issubset(line.stations) for task in (arriving, departing)):
            continue
        first, last = arriving.end_min, arriving.end_min + link.stand_min
        for shift in _shifts(days, first, last, start, end):
            time = format_duration(link.stand_min)
            details = text.format(arriving=arriving.number, departing=departing.number, time=time)
            yield Stand(
                link.station,
                first + shift,
                last + shift,
                arriving.origin,
                departing.destination,
                link.serviced,
                details,
            )


def _title(days: PlanDays, line: GraphLine, stations: StationNames, start: int, end: int) -> str:
    route = " – ".join(stations[code] for code in line.stations)
    hours = f"{format_clock(start)}–{(end - 1) % DAY_MIN // 60 + 1:02}:00" if end - start < DAY_MIN else ""
    return ", ".join(filter(None, [route, days.name(start // DAY_MIN), hours]))
