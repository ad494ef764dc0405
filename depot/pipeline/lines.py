"""The scenario's profile as the lines of `traction`, in either direction and over several sections."""

import heapq
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from django.utils.translation import gettext_lazy as _

from depot.scenario import Issue, Scenario, ScenarioError, worded
from depot.scenario.tables.line import SectionRow
from depot.scenario.tables.profile import CurveRow, ProfileRow, RestrictionRow
from traction.line import Curve, Element, Line, Restriction, join_lines

__all__ = [
    "Route",
    "halts_of",
    "has_profile",
    "planning_days",
    "profiled_sections",
    "route_between",
    "station_name",
    "way_of",
]


@dataclass(frozen=True)
class Route:
    stations: tuple[str, ...]
    line: Line
    jointed_share: float
    supplies: tuple[str, ...]  # of each section; empty where any series may run

    def suits(self, supply: str) -> bool:
        allowed = {"ac", "dc"} if supply == "dual" else {supply}
        return supply == "diesel" or all(own in allowed for own in self.supplies if own)


def profiled_sections(scenario: Scenario) -> tuple[tuple[str, str], ...]:
    """Each once, in the direction in which its profile is first written."""
    sections: dict[frozenset[str], tuple[str, str]] = {}
    for row in scenario.profile:
        sections.setdefault(frozenset((row.origin, row.destination)), (row.origin, row.destination))
    return tuple(sections.values())


def halts_of(scenario: Scenario) -> dict[tuple[str, str], tuple[tuple[str, float], ...]]:
    """Each section's intermediate stations, with the share of the way at which they lie."""
    lines = {ends: _section_line(scenario, *ends) for ends in profiled_sections(scenario)}
    return {
        ends: tuple((halt.name, halt.position_m / line.length_m) for halt, _next in line.stretches()[1:])
        for ends, line in lines.items()
    }


def has_profile(scenario: Scenario, origin: str, destination: str) -> bool:
    return _stations_between(scenario, origin, destination) is not None


def station_name(scenario: Scenario, code: str) -> str:
    return next((row.name for row in scenario.stations if row.code == code and row.name), code)


def way_of(scenario: Scenario, route: Route) -> str:
    return " → ".join(station_name(scenario, code) for code in (route.stations[0], route.stations[-1]))


def planning_days(scenario: Scenario) -> tuple[date, date]:
    """The first and the last day for which the timetable must hold."""
    settings = scenario.settings
    if settings.horizon == "open" and settings.first_day:
        return settings.first_day, settings.first_day + timedelta(settings.day_count - 1)
    first = settings.month or _next_month(date.today())
    return first, _next_month(first) - timedelta(1)


def route_between(scenario: Scenario, origin: str, destination: str) -> Route:
    """The shortest way over sections with a profile, with the restrictions of any of the planning days."""
    stations = _stations_between(scenario, origin, destination)
    if stations is None:
        message = _("The section {origin} – {destination} has no profile.")
        raise ScenarioError(
            [Issue("profile", message=worded(message, origin=origin, destination=destination))]
        )
    pairs = list(pairwise(stations))
    lines = [_section_line(scenario, *pair) for pair in pairs]
    rows = [_section_row(scenario, *pair) for pair in pairs]
    junctions = [station_name(scenario, code) for code in stations[1:-1]]
    line = join_lines(lines, junctions) if junctions else lines[0]
    jointed_m = sum(part.length_m for part, row in zip(lines, rows, strict=True) if row.track == "jointed")
    return Route(stations, line, min(1, jointed_m / line.length_m), tuple(row.supply or "" for row in rows))


def _next_month(day: date) -> date:
    return (day.replace(day=1) + timedelta(32)).replace(day=1)


def _stations_between(scenario: Scenario, origin: str, destination: str) -> tuple[str, ...] | None:
    lengths_m: dict[tuple[str, str], float] = {}
    for row in scenario.profile:
        lengths_m[row.origin, row.destination] = (
            lengths_m.get((row.origin, row.destination), 0) + row.length_m
        )
    neighbours: dict[str, dict[str, float]] = {}
    for (first, second), length_m in lengths_m.items():
        neighbours.setdefault(first, {})[second] = neighbours.setdefault(second, {})[first] = length_m
    if destination in neighbours.get(origin, ()):
        return origin, destination
    queue: list[tuple[float, tuple[str, ...]]] = [(0, (origin,))]
    while queue:
        length_m, way = heapq.heappop(queue)
        if way[-1] == destination and len(way) > 1:
            return way
        for station, section_m in neighbours.pop(way[-1], {}).items():
            if station not in way:
                heapq.heappush(queue, (length_m + section_m, (*way, station)))
    return None


def _section_row(scenario: Scenario, origin: str, destination: str) -> SectionRow:
    rows = (row for row in scenario.sections if {row.origin, row.destination} == {origin, destination})
    return next(rows, SectionRow(origin=origin, destination=destination))


def _section_line(scenario: Scenario, origin: str, destination: str) -> Line:
    """A profile that is written for this very direction takes the place of the other's, reversed."""
    ways = {(origin, destination), (destination, origin)}
    profile = [row for row in scenario.profile if (row.origin, row.destination) in ways]
    first_day, last_day = planning_days(scenario)
    restrictions = tuple(
        row
        for row in scenario.restrictions
        if (row.origin, row.destination) in ways
        and (row.origin == origin or not row.one_way)
        and (row.first_day or first_day) <= last_day
        and (row.last_day or last_day) >= first_day
    )
    return _line_from_rows(
        origin,
        tuple([row for row in profile if row.origin == origin] or profile),
        tuple(row for row in scenario.curves if (row.origin, row.destination) in ways),
        restrictions,
    )


@lru_cache(maxsize=256)
def _line_from_rows(
    origin: str,
    profile: tuple[ProfileRow, ...],
    curves: tuple[CurveRow, ...],
    restrictions: tuple[RestrictionRow, ...],
) -> Line:
    line = Line(
        tuple(Element(row.length_m, row.grade_permille, row.speed_limit_kmh, row.halt) for row in profile)
    )
    if profile[0].origin != origin:
        line = line.reversed()
    along = (_curve(row) if row.origin == origin else _curve(row).mirrored(line.length_m) for row in curves)
    limits = []
    for row in restrictions:
        limit = Restriction(row.start_m, min(row.end_m, max(row.start_m, line.length_m)), row.speed_kmh)
        limits.append(limit if row.origin == origin else limit.mirrored(line.length_m))
    return replace(
        line, curves=tuple(sorted(along, key=lambda curve: curve.start_m)), restrictions=tuple(limits)
    )


def _curve(row: CurveRow) -> Curve:
    radius_m = row.radius_m or Curve.from_angle(row.start_m, row.length_m, row.angle_deg or 0).radius_m
    return Curve(row.start_m, row.length_m, radius_m, row.hand, row.cant_mm)
