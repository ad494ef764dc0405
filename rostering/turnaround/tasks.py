"""From links to rotations of timed tasks."""

from collections.abc import Iterator
from dataclasses import replace

from rostering.data.turnaround import Rotation, Task
from rostering.turnaround.light_numbers import number_light_runs
from rostering.turnaround.linking import Linking
from rostering.turnaround.model import Model
from rostering.turnaround.records import ANCHOR, DEAD, HAUL, NONE, PLAIN, Records


def build_rotations(linking: Linking) -> tuple[Rotation, ...]:
    rotations = [_rotation(linking, duties) for duties in linking.rotations()]
    rotations.sort(key=lambda rotation: (rotation.locomotive_class, rotation.tasks[0].start_min))
    return number_light_runs(linking.model, rotations)


def _rotation(linking: Linking, duties: list[int]) -> Rotation:
    model, records = linking.model, linking.tables.duties
    if model.period:
        first = min(duties, key=lambda duty: (model.duties[duty].kind != HAUL, records["departure"][duty]))
        duties = duties[duties.index(first) :] + duties[: duties.index(first)]
    tasks: list[Task] = []
    laps = 0
    for duty, (departure, arrival) in zip(
        duties, records[["departure", "arrival"]][duties].tolist(), strict=True
    ):
        link = linking.links[duty]
        tasks += _duty_tasks(model, duty, departure + laps * model.period)
        if link["light"] or link["mode"] != PLAIN:
            tasks += _link_tasks(model, link, arrival + laps * model.period)
        laps += int(link["locomotives"])
    unit = model.duties[duties[0]].locomotive
    series = model.pools[linking.links[duties[0]]["pool"]].series
    return Rotation(laps, series, tuple(tasks), unit.number if unit else "")


def _duty_tasks(model: Model, index: int, departure_min: int) -> Iterator[Task]:
    duty = model.duties[index]
    if duty.kind == ANCHOR:
        return
    if duty.repair:
        yield Task(
            "repair", "", duty.repair.station, duty.repair.station, duty.departure_min, duty.arrival_min
        )
    for leg in duty.legs:
        shift = departure_min - duty.legs[0].departure_min
        start, end = leg.departure_min + shift, leg.arrival_min + shift
        yield Task(
            "dead" if duty.kind == DEAD else "train",
            duty.number,
            leg.origin,
            leg.destination,
            start,
            end,
            duty.role,
        )


def _link_tasks(model: Model, link: Records, arrival_min: int) -> Iterator[Task]:
    """A light run leaves as soon as it can, but one from servicing as late as it can: the interval runs."""
    tables, places = model.tables, model.places
    row, column = tables.duties[link["duty"]]["destination"], tables.duties[link["next"]]["origin"]
    origin, destination = places.station(row), places.station(column)
    departure_min = arrival_min + int(link["gap"])
    leaves = arrival_min + (origin.turn_min if row < len(places.stations) else 0)
    if link["mode"] == PLAIN:
        if row >= len(places.stations) and not link["resets"]:  # nothing calls an idle locomotive out early
            leaves = departure_min - destination.turn_min - int(link["light"])
        yield Task("light", "", origin.code, destination.code, leaves, leaves + int(link["light"]))
        return

    site = places.servicing[link["mode"] - 1].code
    start, end = arrival_min + int(link["before_min"]), departure_min - int(link["after_min"])
    if site != origin.code:
        yield Task("light", "", origin.code, site, leaves, start)
    service = Task("service", "", site, site, start, end)
    yield service if link["site"] == NONE else replace(service, berth_min=start + int(link["wait"]))
    if site != destination.code:
        yield Task("light", "", site, destination.code, end, departure_min - destination.turn_min)
