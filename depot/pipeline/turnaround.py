"""The scenario's locomotives and rules as the turnaround's problem."""

from datetime import date

from depot.pipeline.train_numbers import usual_category
from depot.scenario import Scenario
from depot.scenario.tables.turnaround import LocomotiveRow
from rostering.data.timetable import DAY_MIN, Timetable
from rostering.data.turnaround import (
    BookedRepair,
    Link,
    Locomotive,
    LocomotiveClass,
    ServicingRule,
    TurnaroundProblem,
)
from traction.catalogue import find_series

__all__ = ["turnaround_problem"]


def turnaround_problem(scenario: Scenario, timetable: Timetable) -> TurnaroundProblem:
    """Numbered locomotives and their repairs belong to an open plan; a cyclic one leaves them aside."""
    settings = scenario.settings
    dated = timetable.horizon == "open"
    return TurnaroundProblem(
        timetable=timetable,
        light_runs=settings.light_runs,
        dead_runs=settings.dead_runs,
        servicing=_servicing(scenario),
        classes=_classes(scenario, timetable),
        links=tuple(
            Link(row.arriving, row.departing, row.kind, row.day and row.day - 1) for row in scenario.links
        ),
        locomotives=tuple(_locomotive(row, timetable) for row in scenario.locomotives if dated),
        repairs=_repairs(scenario, timetable) if dated else (),
        dead_per_train=settings.dead_per_train,
        light_numbers=usual_category(scenario, "light for freight").spans[0],
        passenger_light_numbers=usual_category(scenario, "light for passenger").spans[0],
    )


def _servicing(scenario: Scenario) -> ServicingRule | None:
    settings = scenario.settings
    hours, km = settings.service_interval_h, settings.service_interval_km
    if settings.service_min is None or (hours is None and km is None):
        return None
    return ServicingRule(settings.service_min, None if hours is None else max(1, int(hours * 60 + 1e-6)), km)


def _classes(scenario: Scenario, timetable: Timetable) -> tuple[LocomotiveClass, ...]:
    caps = {row.locomotive_class: row.cap for row in scenario.fleet}
    names = (
        *(name for train in timetable.trains for name in train.classes),
        *(name for row in scenario.trains for name in row.pusher_classes),
        *(row.locomotive_class for row in scenario.locomotives),
        *caps,
    )
    own = {row.series: row for row in scenario.series}
    classes = []
    for name in dict.fromkeys(names):
        row = own.get(name)
        listed = find_series(row.based_on if row and row.based_on else name)
        supply = (row.supply if row else None) or (listed.supply if listed else None)
        if supply or name in caps:
            classes.append(LocomotiveClass(name, supply, caps.get(name)))
    return tuple(classes)


def _minute(timetable: Timetable, day: date | None, clock_min: int) -> int:
    days = (day - timetable.first_day).days if day and timetable.first_day else 0
    return days * DAY_MIN + clock_min


def _locomotive(row: LocomotiveRow, timetable: Timetable) -> Locomotive:
    """One that has been free since before the plan starts has aged meanwhile."""
    free_min = _minute(timetable, row.day, row.free_min)
    since_min = round(row.since_service_h * 60) + max(0, -free_min)
    return Locomotive(
        row.number, row.locomotive_class, row.station, max(0, free_min), since_min, row.since_service_km
    )


def _repairs(scenario: Scenario, timetable: Timetable) -> tuple[BookedRepair, ...]:
    """Those that fall within the plan; one already under way counts from the plan's start."""
    repairs = []
    for row in scenario.repairs:
        start, end = (
            _minute(timetable, row.first_day, row.start_min),
            _minute(timetable, row.last_day, row.end_min),
        )
        if end > 0 and start < timetable.period_min:
            repairs.append(BookedRepair(row.locomotive, row.station, max(0, start), end))
    return tuple(repairs)
