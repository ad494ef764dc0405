"""The sections as a graph: where a series may go, and how quickly."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from rostering.data.timetable import Section


@dataclass(frozen=True)
class Path:
    """`minutes` holds the time from the first of `stations` to each. `length_km` is None if unknown."""

    stations: tuple[str, ...]
    minutes: tuple[int, ...]
    length_km: float | None


def takes_supply(section: Section, supply: str | None) -> bool:
    if section.supply is None or supply in (None, "diesel"):
        return True
    return section.supply == supply or (supply == "dual" and section.supply != "diesel")


def reachable(pairs: Iterable[tuple[str, str]], origin: str) -> set[str]:
    """The stations that can be reached from `origin` over these pairs, each taken either way."""
    neighbours = defaultdict(set)
    for one, other in pairs:
        neighbours[one].add(other)
        neighbours[other].add(one)
    seen, frontier = {origin}, [origin]
    while frontier:
        fresh = neighbours[frontier.pop()] - seen
        seen |= fresh
        frontier += fresh
    return seen


class Network:
    def __init__(self, sections: Iterable[Section]) -> None:
        self._sections = tuple(sections)
        self._leaving: dict[str, dict[str, Section]] = defaultdict(dict)
        for section in self._sections:
            self._leaving[section.origin][section.destination] = section
            self._leaving[section.destination][section.origin] = section
        self._paths: dict[tuple[str, str | None], dict[str, Path]] = {}
        self._reach: dict[tuple[str, str | None], set[str]] = {}

    def section(self, origin: str, destination: str) -> Section | None:
        return self._leaving[origin].get(destination)

    def light_path(self, origin: str, destination: str, supply: str | None = None) -> Path | None:
        """The quickest way for a light locomotive; of equally quick ones, the shortest."""
        if (origin, supply) not in self._paths:
            self._paths[origin, supply] = self._quickest_paths(origin, supply)
        return self._paths[origin, supply].get(destination)

    def bars(self, origin: str, destination: str, supply: str | None) -> bool:
        """Whether the sections between two stations need another supply."""
        if section := self.section(origin, destination):
            return not takes_supply(section, supply)
        return destination in self._reached(origin, None) - self._reached(origin, supply)

    def _reached(self, origin: str, supply: str | None) -> set[str]:
        if (origin, supply) not in self._reach:
            usable = (section for section in self._sections if takes_supply(section, supply))
            self._reach[origin, supply] = reachable(((s.origin, s.destination) for s in usable), origin)
        return self._reach[origin, supply]

    def _quickest_paths(self, origin: str, supply: str | None) -> dict[str, Path]:
        paths: dict[str, Path] = {}
        queue: list[tuple[int, float, tuple[str, ...], tuple[int, ...], bool]]
        queue = [(0, 0.0, (origin,), (0,), True)]
        while queue:
            total_min, total_km, stations, minutes, measured = heapq.heappop(queue)
            if stations[-1] in paths:
                continue
            paths[stations[-1]] = Path(stations, minutes, total_km if measured else None)
            for station, section in self._leaving[stations[-1]].items():
                if section.light_run_min is None or station in paths or not takes_supply(section, supply):
                    continue
                arrival_min = total_min + section.light_run_min
                length_km = total_km + (section.length_km or 0.0)
                known = measured and section.length_km is not None
                heapq.heappush(
                    queue, (arrival_min, length_km, (*stations, station), (*minutes, arrival_min), known)
                )
        return paths
