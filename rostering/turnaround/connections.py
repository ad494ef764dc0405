"""A finished turnaround read as movements and the stands between them: the data of the turnaround sheet."""

from dataclasses import dataclass, replace

from rostering.data.timetable import Train
from rostering.data.turnaround import Rotation, Task, Turnaround, TurnaroundProblem
from rostering.working import Working


@dataclass(frozen=True)
class Connection:
    """A stand between two movements, each of which spans all its legs. Minutes are the rotation's own.

    At the ends of an open rotation one movement is None. `running_min` is that of `departing`, and
    `slack_min` what is left of the stand after the turn or the servicing.
    """

    station: str
    rotation: int
    locomotive_class: str
    arriving: Task | None
    departing: Task | None
    stand_min: int
    running_min: int
    slack_min: int | None
    serviced: bool


def shifted(task: Task, minutes: int) -> Task:
    berth_min = None if task.berth_min is None else task.berth_min + minutes
    return replace(
        task, start_min=task.start_min + minutes, end_min=task.end_min + minutes, berth_min=berth_min
    )


def whole_tasks(rotation: Rotation, trains: dict[str, Train]) -> list[Task]:
    """The rotation's tasks, with the legs of each train made one."""
    tasks: list[Task] = []
    legs_left = 0
    for task in rotation.tasks:
        if legs_left and (task.kind, task.number) == (tasks[-1].kind, tasks[-1].number):
            tasks[-1] = replace(tasks[-1], destination=task.destination, end_min=task.end_min)
            legs_left -= 1
            continue
        through = task.kind in ("train", "dead") and task.role != "pusher" and task.number in trains
        legs_left = len(trains[task.number].legs) - 1 if through else 0
        tasks.append(task)
    return tasks


def rotation_connections(problem: TurnaroundProblem, turnaround: Turnaround) -> list[list[Connection]]:
    """Each rotation's connections, in its own order."""
    timetable = problem.timetable
    trains = {train.number: train for train in timetable.trains}
    turns = {station.code: station.turn_min for station in timetable.stations}
    service_min = problem.servicing.service_min if problem.servicing else 0
    period = timetable.period_min

    def connect(index: int, arriving: Task | None, departing: Task | None, serviced: bool) -> Connection:
        station = arriving.destination if arriving else departing.origin if departing else ""
        stand, slack = 0, None
        if arriving and departing:
            stand = departing.start_min - arriving.end_min
            slack = stand - max(turns[station], service_min if serviced else 0)
        running = departing.end_min - departing.start_min if departing else 0
        series = turnaround.rotations[index].locomotive_class
        return Connection(station, index, series, arriving, departing, stand, running, slack, serviced)

    rotations = []
    for index, rotation in enumerate(turnaround.rotations):
        found, arriving, serviced = [], None, False
        for task in whole_tasks(rotation, trains):
            if task.kind != "service":
                found.append(connect(index, arriving, task, serviced))
                arriving = task
            serviced = task.kind == "service"
        if timetable.horizon == "open":
            found.append(connect(index, arriving, None, serviced))
        elif found and (first := found.pop(0)).departing:
            closing = shifted(first.departing, rotation.locomotives * period)
            found.append(connect(index, arriving, closing, serviced or first.serviced))
        rotations.append(found)
    return rotations


def connections(problem: TurnaroundProblem, turnaround: Turnaround) -> tuple[Connection, ...]:
    """Station by station, in order of arrival."""
    timetable = problem.timetable
    order = {station.code: index for index, station in enumerate(timetable.stations)}
    period = timetable.period_min if timetable.horizon == "cyclic" else 0

    def place(item: Connection) -> tuple[int, int]:
        minute = item.arriving.end_min if item.arriving else item.departing.start_min if item.departing else 0
        return order[item.station], minute % period if period else minute

    return tuple(
        sorted((item for found in rotation_connections(problem, turnaround) for item in found), key=place)
    )


def fleet_working(problem: TurnaroundProblem, turnaround: Turnaround) -> Working | None:
    """The fleet from the sheet's totals, which must equal the graph's rows. None for an open plan."""
    if problem.timetable.horizon == "open":
        return None
    sheet = connections(problem, turnaround)
    running, standing = sum(item.running_min for item in sheet), sum(item.stand_min for item in sheet)
    period = problem.timetable.period_min
    values = {"Σt_run": float(running), "Σt_stand": float(standing), "T": float(period)}
    return Working("sheet_fleet", "M", "(Σt_run + Σt_stand) / T", values, (running + standing) / period, "")
