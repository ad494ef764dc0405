"""A study's findings as changes to the scenario's tables."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, pairwise
from math import isclose

from django.core.exceptions import ValidationError

from depot.calculations.whatif.levers import Move, changes_for
from depot.pipeline.consists import train_of
from depot.pipeline.lines import Route, route_between
from depot.scenario import Change, Scenario, ScenarioError, plain_row
from depot.scenario.tables.profile import CurveRow
from traction.line import Element
from traction.studies.curves import CantExcess
from traction.studies.regrading import Regrading
from traction.train import Train

MOST_LISTED_LOCOMOTIVES = 4


def haulage_changes(scenario: Scenario, train: Train) -> list[Change]:
    """The consist gets the train's series and number of locomotives.

    Listed trains are double-headed where they can be, since a consist's `units` count as one in the fleet.
    """
    own, count, where = train_of(scenario, train.name), len(train.locomotives), {"consist": train.name}
    changes = []
    if train.series.name != own.series.name:
        changes += changes_for(scenario, Move("locomotive", train.series.name, train.name))
    is_listed, is_generated = (
        any(row.consist == train.name for row in table) for table in (scenario.trains, scenario.traffic)
    )
    if is_listed and not is_generated and len(own.locomotives) == 1 < count <= MOST_LISTED_LOCOMOTIVES:
        changes.append(Change("set", "trains", where, {"locomotives": count}))
    elif count != len(own.locomotives):
        changes.append(Change("set", "consists", where, {"units": count}))
    return changes


def mass_changes(scenario: Scenario, train: Train) -> list[Change]:
    """The consist gets the train's mass, and its trains are thinned or added to carry the same freight."""
    extra_t = train.consist_mass_t - train_of(scenario, train.name).consist_mass_t
    return (
        changes_for(scenario, Move("train_mass_t", f"{extra_t:.4f}", train.name))
        if abs(extra_t) > 0.01
        else []
    )


def train_changes(scenario: Scenario, train: Train) -> tuple[Change, ...]:
    """As `mass_changes` and `haulage_changes`, with the very wagons of the train. They must be whole."""
    changes = []
    # If the heaviest group alone cannot take the difference, the timetable is left as it is.
    with suppress(ValidationError, ScenarioError):
        changes = mass_changes(scenario, train)
    changes.append(Change("remove", "consists", {"consist": train.name}))
    rows = [row for row in scenario.consists if row.consist == train.name and row.count]
    own = train_of(scenario, train.name)
    for group in train.wagons:
        kinds = [replace(other, count=group.count, gross_t=group.gross_t) == group for other in own.wagons]
        row = rows[kinds.index(True)]
        cells = {
            "count": round(group.count),
            "gross_t": round(group.gross_t, 4),
            "units": len(own.locomotives),
        }
        cells |= {"tare_t": min(row.tare_t, cells["gross_t"])} if row.tare_t else {}
        whole = {"max_speed_kmh": own.speed_limit_kmh, "brake_ratio": own.brake_ratio}
        changes.append(Change("add", "consists", values=plain_row(row) | cells | whole))
    return (*changes, *haulage_changes(scenario, train))


def profile_changes(scenario: Scenario, route: Route, regrading: Regrading) -> tuple[Change, ...]:
    """Each regraded section is written anew, in the direction in which the scenario has it."""
    changes: list[Change] = []
    parts = iter(regrading.parts)
    for origin, destination in pairwise(route.stations):
        old = route_between(scenario, origin, destination).line.elements
        new = tuple(element for own in islice(parts, len(old)) for element in own)
        next(parts, None)  # the junction, which is no row of the profile
        if new == old:
            continue
        ends = {"from": origin, "to": destination}
        if not any((row.origin, row.destination) == (origin, destination) for row in scenario.profile):
            ends = {"from": destination, "to": origin}
            new = tuple(replace(e, grade_permille=0.0 - e.grade_permille) for e in reversed(new))
        changes.append(Change("remove", "profile", ends))
        changes += (Change("add", "profile", values=ends | _cells(element)) for element in new)
    return tuple(changes)


def cant_changes(scenario: Scenario, route: Route, excesses: Iterable[CantExcess]) -> tuple[Change, ...]:
    rows = list(_curve_rows(scenario, route))
    return tuple(
        Change("set", "curves", plain_row(row), {"cant_mm": excess.suitable_mm})
        for excess in excesses
        if excess.suitable_mm < excess.cant_mm
        for row in dict.fromkeys(
            row
            for start_m, row in rows
            if isclose(start_m, excess.curve.start_m, abs_tol=1e-3)
            and (row.length_m, row.cant_mm) == (excess.curve.length_m, excess.cant_mm)
        )
    )


def _cells(element: Element) -> dict[str, object]:
    return {name: value for name, value in vars(element).items() if value not in (None, "")}


def _curve_rows(scenario: Scenario, route: Route) -> Iterator[tuple[float, CurveRow]]:
    """Each with the place at which a train on the route enters it."""
    offset_m = 0.0
    for origin, destination in pairwise(route.stations):
        length_m = route_between(scenario, origin, destination).line.length_m
        for row in scenario.curves:
            if (row.origin, row.destination) == (origin, destination):
                yield offset_m + row.start_m, row
            elif (row.origin, row.destination) == (destination, origin):
                yield offset_m + length_m - row.start_m - row.length_m, row
        offset_m += length_m
