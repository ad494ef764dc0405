"""Paths over the sections: those that trains take, and those that a series may take light."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from rostering.data.timetable import Section

Route = tuple[Section, ...]

_UNKNOWN_KM = 1.0


def may_run(supply: str | None, section: Section) -> bool:
    if supply in (None, "diesel") or section.supply is None:
        return True
    return supply == section.supply or (supply == "dual" and section.supply != "diesel")


def route_km(route: Route) -> float | None:
    lengths = [section.length_km for section in route if section.length_km is not None]
    return sum(lengths) if len(lengths) == len(route) else None


def light_min(route: Route) -> int:
    return sum(section.light_run_min or 0 for section in route)


class Routes:
    """The cheapest path between two stations. Costs are pairs: the second breaks ties."""

    def __init__(self, sections: Iterable[Section], cost: Callable[[Section], tuple[float, float]]) -> None:
        self._sections = tuple(sections)
        self._cost = cost
        self._found: dict[str, dict[str, Route]] = {}

    @classmethod
    def quickest(cls, sections: Iterable[Section], supply: str | None) -> "Routes":
        usable = (section for section in sections if section.light_run_min and may_run(supply, section))
        return cls(usable, lambda section: (section.light_run_min or 0, section.length_km or 0))

    @classmethod
    def shortest(cls, sections: Iterable[Section]) -> "Routes":
        return cls(sections, lambda section: (section.length_km or _UNKNOWN_KM, 0))

    @cached_property
    def _neighbours(self) -> dict[str, dict[str, Section]]:
        neighbours: dict[str, dict[str, Section]] = defaultdict(dict)
        for section in self._sections:
            neighbours[section.origin][section.destination] = section
            neighbours[section.destination][section.origin] = section
        return neighbours

    def of_leg(self, origin: str, destination: str) -> Route | None:
        """A train keeps to the section between its stations, where there is one."""
        direct = self._neighbours[origin].get(destination)
        return (direct,) if direct else self.starting_at(origin).get(destination) or None

    def leg_km(self, origin: str, destination: str) -> float | None:
        route = self.of_leg(origin, destination)
        return route_km(route) if route else None

    def starting_at(self, origin: str) -> dict[str, Route]:
        if origin not in self._found:
            self._found[origin] = self._search(origin)
        return self._found[origin]

    def _search(self, origin: str) -> dict[str, Route]:
        routes: dict[str, Route] = {}
        queue = [(0.0, 0.0, origin, origin)]
        while queue:
            first, second, station, before = heapq.heappop(queue)
            if station in routes:
                continue
            routes[station] = (
                () if station == origin else (*routes[before], self._neighbours[before][station])
            )
            for neighbour, section in self._neighbours[station].items():
                if neighbour not in routes:
                    cost = self._cost(section)
                    heapq.heappush(queue, (first + cost[0], second + cost[1], neighbour, station))
        return routes
