"""The locomotives' sections: the two graphs, the turnaround sheet, and each locomotive's work."""

from collections.abc import Iterator
from itertools import groupby

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.charts.plan_words import task_names
from depot.charts.train_graph import train_graph
from depot.charts.turnaround_graph import turnaround_graph
from depot.document import Block, Cell, Column, Note, Section, Table, Workings
from depot.document.tables import Row, make_table
from depot.reports.view import PlanView
from depot.wording import word_working
from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Task
from rostering.turnaround import Connection, fleet_working


def train_graph_section(view: PlanView) -> Section:
    blocks = train_graph(
        view.plan.timetable, view.plan.turnaround, view.connections, view.stations, view.halts, view.calls
    )
    return Section("train_graph", _("Train graph"), blocks)


def turnaround_section(view: PlanView) -> Section:
    plan = view.plan
    blocks: list[Block] = [*turnaround_graph(plan.timetable, plan.turnaround, view.stations)]
    if plan.timetable.horizon == "cyclic" and plan.turnaround.rotations:
        text = _(
            "Rotations: {count}; a heavy line starts each. A locomotive works its rotation's rows in turn, "
            "and then returns to the first. Minutes stand over the bars, and hours of running on the right."
        )
        blocks.append(Note(text.format(count=len(plan.turnaround.rotations))))
    return Section("turnaround", _("Turnaround graph"), tuple(blocks))


def turnaround_sheet_section(view: PlanView) -> Section:
    blocks: list[Block] = [_station_totals(view)]
    if working := fleet_working(view.plan.turnaround_problem, view.plan.turnaround):
        blocks.append(Workings((word_working(working),)))
    return Section("turnaround_sheet", _("Turnaround sheet"), (*blocks, turnaround_sheet(view)))


def _station_totals(view: PlanView) -> Table:
    columns = (
        Column("station", _("Station"), "text"),
        Column("departures", _("Departures"), digits=0),
        Column("services", _("Servicings"), digits=0),
        Column("shortest", _("Shortest stand"), "duration"),
        Column("mean", _("Mean stand"), "duration"),
        Column("stand", _("All stands"), "duration"),
        Column("running", _("Time on the way"), "duration"),
    )

    def totals(name: str, links: list[Connection]) -> Row:
        stands = [link.stand_min for link in links if link.arriving and link.departing]
        return {
            "station": name,
            "departures": sum(link.departing is not None for link in links),
            "services": sum(link.serviced for link in links) or None,
            "shortest": min(stands, default=None),
            "mean": round(sum(stands) / len(stands)) if stands else None,
            "stand": sum(stands),
            "running": sum(link.running_min for link in links),
        }

    by_station = groupby(view.connections, key=lambda link: link.station)
    rows = (totals(view.stations[station], list(links)) for station, links in by_station)
    return make_table(
        "station_totals", _("Totals by station"), columns, rows, totals(_("Total"), list(view.connections))
    )


class LinkCells:
    """The cells that tell of a link, for the turnaround sheet and the issue plan."""

    def __init__(self, view: PlanView) -> None:
        self._view, self._names = view, task_names()

    def day(self, minute: int) -> str:
        return self._view.days.name(minute // DAY_MIN)

    def kind(self, task: Task) -> str:
        return self._names[task.role if task.kind == "train" else task.kind]

    def of(self, link: Connection) -> dict[str, Cell]:
        view, arriving, departing = self._view, link.arriving, link.departing
        remarks = [self._names["service"]] if link.serviced else []
        cells: dict[str, Cell] = {"station": view.stations[link.station], "series": link.locomotive_class}
        if arriving:
            cells |= {"arriving": arriving.number, "origin": view.stations[arriving.origin]}
            cells |= {"arrival_day": self.day(arriving.end_min), "arrival": arriving.end_min}
            cells["locomotive"] = view.locomotive(link.rotation, arriving)
        if departing:
            cells |= {"departing": departing.number, "destination": view.stations[departing.destination]}
            cells |= {"departure_day": self.day(departing.start_min), "departure": departing.start_min}
            cells |= {"running": link.running_min, "locomotive": view.locomotive(link.rotation, departing)}
            remarks += [self.kind(departing)] * ((departing.kind, departing.role) != ("train", "lead"))
        if arriving and departing:
            cells |= {"stand": link.stand_min, "slack": link.slack_min}
        return cells | {"remark": "; ".join(remarks)}


def link_columns() -> dict[str, Column]:
    columns = (
        Column("station", _("Station"), "text"),
        Column("arriving", _("Arrives with train"), "text"),
        Column("origin", _("From station"), "text"),
        Column("arrival_day", _("Day of arrival"), "text"),
        Column("arrival", _("Arrival"), "clock"),
        Column("departing", _("Leaves with train"), "text"),
        Column("destination", _("To station"), "text"),
        Column("departure_day", _("Day of departure"), "text"),
        Column("departure", _("Departure"), "clock"),
        Column("stand", pgettext("of a locomotive", "Stand"), "duration"),
        Column("slack", pgettext("of a stand", "Above the norm"), "duration"),
        Column("running", _("Time on the way"), "duration"),
        Column("locomotive", _("Locomotive"), digits=0),
        Column("series", _("Series"), "text"),
        Column("remark", _("Remark"), "text"),
    )
    return {column.key: column for column in columns}


def turnaround_sheet(view: PlanView) -> Table:
    links = view.connections
    totals: Row = {
        "station": _("Total"),
        "stand": sum(link.stand_min for link in links),
        "running": sum(link.running_min for link in links),
    }
    rows = map(LinkCells(view).of, links)
    return make_table("turnaround_sheet", _("Turnaround sheet"), list(link_columns().values()), rows, totals)


def locomotive_work_section(view: PlanView) -> Section:
    columns = (
        Column("rotation", _("Rotation"), digits=0),
        Column("locomotive", _("Locomotive"), digits=0),
        Column("series", _("Series"), "text"),
        Column("kind", pgettext("of a locomotive", "Task"), "text"),
        Column("number", _("Train"), "text"),
        Column("origin", _("From station"), "text"),
        Column("destination", _("To station"), "text"),
        Column("day", _("Day"), "text"),
        Column("start", pgettext("of a task", "Start"), "clock"),
        Column("end", pgettext("of a task", "End"), "clock"),
        Column("duration", _("Duration"), "duration"),
    )
    title = _("Locomotives' work")
    return Section("locomotive_work", title, (make_table("locomotive_work", title, columns, _tasks(view)),))


def _tasks(view: PlanView) -> Iterator[Row]:
    cells = LinkCells(view)
    for index, rotation in enumerate(view.plan.turnaround.rotations):
        for task in rotation.tasks:
            yield {
                "rotation": index + 1,
                "locomotive": view.locomotive(index, task),
                "series": rotation.locomotive_class,
                "kind": cells.kind(task),
                "number": task.number,
                "origin": view.stations[task.origin],
                "destination": view.stations[task.destination],
                "day": cells.day(task.start_min),
                "start": task.start_min,
                "end": task.end_min,
                "duration": task.end_min - task.start_min,
            }
