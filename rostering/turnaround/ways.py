"""The table of ways from the end of one duty to the start of the next."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rostering.data.timetable import Station
from rostering.data.turnaround import TurnaroundProblem
from rostering.timetable.routes import Routes, light_min, route_km
from rostering.turnaround.records import NEVER, NONE, PLAIN, WAY, Ints, Records


@dataclass(frozen=True)
class Places:
    """The rows and columns of the table.

    The stations come first. A dated plan has each a second time: as a row where a locomotive stands ready,
    with no turn to make, and as a column where a repair starts. The last row and column are anywhere.
    """

    stations: tuple[Station, ...]
    dated: bool

    @cached_property
    def index(self) -> dict[str, int]:
        return {station.code: index for index, station in enumerate(self.stations)}

    @cached_property
    def servicing(self) -> tuple[Station, ...]:
        return tuple(station for station in self.stations if station.servicing)

    @property
    def anywhere(self) -> int:
        return len(self.stations) * (2 if self.dated else 1)

    def twin(self, code: str) -> int:
        return len(self.stations) + self.index[code]

    def station(self, place: int) -> Station:
        return self.stations[place % len(self.stations)]


def tabulate_ways(problem: TurnaroundProblem, places: Places, routes: Routes) -> Records:
    """By row, column and mode."""
    minutes, metres = _light_runs(places, routes)
    count, size = len(places.stations), places.anywhere
    station = np.arange(size) % count
    turn = np.array([station.turn_min for station in places.stations], dtype=np.int64)
    row_turn = np.where(np.arange(size) < count, turn[station], 0)[:, None]
    column_turn = turn[station][None, :]
    sites = places.servicing if problem.servicing else ()

    table = np.zeros((size + 1, size + 1, 1 + len(sites)), dtype=WAY)
    table["site"] = NONE
    table["need"][:, :, 1:] = NEVER
    table["resets"][size, :] = table["resets"][:, size] = 1

    plain = table[:size, :size, PLAIN]
    light = minutes[np.ix_(station, station)]
    plain["need"] = np.minimum(row_turn + np.where(light > 0, light + column_turn, 0), NEVER)
    plain["light"] = light
    plain["before_m"] = metres[np.ix_(station, station)]
    plain["resets"][:, count:] = 1
    plain["before_min"][:, count:] = np.where(light > 0, row_turn + light, 0)[:, count:]

    for mode, site in enumerate(sites, start=1):
        assert problem.servicing
        at = places.index[site.code]
        to_site, from_site = minutes[station, at][:, None], minutes[at, :count][None, :]
        way = table[:size, :count, mode]
        way["before_min"] = np.where(to_site > 0, row_turn + to_site, 0)
        way["after_min"] = np.where(from_site > 0, from_site + turn[None, :], 0)
        stand = max(problem.servicing.service_min, site.turn_min)
        way["need"] = np.minimum(way["before_min"] + stand + way["after_min"], NEVER)
        way["light"] = to_site + from_site
        way["before_m"], way["after_m"] = metres[station, at][:, None], metres[at, :count][None, :]
        way["resets"] = 1
        way["site"] = NONE if site.berths is None else mode - 1
    if sites:
        _mark_handy_modes(table)
    return table


def _mark_handy_modes(table: Records) -> None:
    serviced = table[:, :, 1:]
    burden = np.where(serviced["need"] < NEVER, serviced["light"] * 10_000.0 + serviced["need"], np.inf)
    table["handy"][:, :, PLAIN] = np.where(np.isfinite(burden.min(axis=2)), 1 + burden.argmin(axis=2), PLAIN)


def _light_runs(places: Places, routes: Routes) -> tuple[Ints, Ints]:
    """Minutes and metres between each two stations."""
    count = len(places.stations)
    minutes = np.full((count, count), NEVER, dtype=np.int64)
    metres = np.zeros((count, count), dtype=np.int64)
    for origin, station in enumerate(places.stations):
        for code, route in routes.starting_at(station.code).items():
            minutes[origin, places.index[code]] = light_min(route)
            metres[origin, places.index[code]] = round((route_km(route) or 0) * 1000)
    return minutes, metres
