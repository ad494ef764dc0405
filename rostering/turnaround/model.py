"""A problem turned into numbers, with what is needed to turn a solution back."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.timetable.routes import Routes
from rostering.turnaround.duties import Duty, Pool, find_pools, list_duties
from rostering.turnaround.instructions import mark_approved_links, mark_forbids, mark_pins
from rostering.turnaround.records import (
    ANCHOR,
    DUTY,
    HAUL,
    NEVER,
    NO_LIMIT,
    NONE,
    POOL,
    RULES,
    Records,
    Tables,
)
from rostering.turnaround.ways import Places, tabulate_ways


@dataclass(frozen=True)
class Model:
    problem: TurnaroundProblem
    places: Places
    pools: tuple[Pool, ...]
    duties: tuple[Duty, ...]
    routes: tuple[Routes, ...]  # for light runs, by table of ways
    tables: Tables

    @cached_property
    def period(self) -> int:
        """0 in an open horizon."""
        return int(self.tables.rules[0]["period"])

    @property
    def is_limited(self) -> bool:
        """Whether there may be too few locomotives."""
        return self.places.dated or bool((self.tables.caps < NO_LIMIT).any())


def build_model(problem: TurnaroundProblem, previous: Turnaround | None = None) -> Model:
    timetable = problem.timetable
    places = Places(timetable.stations, bool(problem.locomotives))
    pools = find_pools(problem)
    duties = list_duties(problem, pools)
    rules = _rules(problem)
    records = _duty_records(problem, places, duties, rules)

    known = {series.name: series for series in problem.classes}
    series = list(dict.fromkeys(pool.series for pool in pools))
    electrified = any(section.supply for section in timetable.sections)
    supply_of = {name: known[name].supply if electrified and name in known else None for name in series}
    supplies = list(dict.fromkeys(supply_of.values()))
    routes = tuple(Routes.quickest(timetable.sections if problem.light_runs else (), s) for s in supplies)
    caps = [known[name].fleet_cap if name in known else None for name in series]

    allowed = np.zeros((len(duties), len(pools)), dtype=bool)
    for index, duty in enumerate(duties):
        for pool in duty.pools:
            allowed[index, pool] = True
    tables = Tables(
        duties=records,
        ways=np.stack([tabulate_ways(problem, places, table) for table in routes]),
        pools=np.array([(supplies.index(supply_of[p.series]), series.index(p.series)) for p in pools], POOL),
        allowed=allowed,
        forbidden=mark_forbids(problem, duties, records),
        caps=np.array([NO_LIMIT if cap is None else cap for cap in caps], dtype=np.int64),
        berths=np.array([station.berths or 0 for station in places.servicing], dtype=np.int64),
        run_sizes=np.bincount(records["run"][records["kind"] == HAUL]).astype(np.int64),
        rules=rules,
    )
    mark_pins(problem, duties, tables)
    if previous is not None:
        mark_approved_links(problem, previous, duties, records)
    return Model(problem, places, pools, duties, routes, tables)


def _rules(problem: TurnaroundProblem) -> Records:
    period = problem.timetable.period_min if problem.timetable.horizon == "cyclic" else 0
    rule = problem.servicing
    if rule is None:
        return np.array([(period, 0, NO_LIMIT, NO_LIMIT, 1)], dtype=RULES)
    interval_m = NO_LIMIT if rule.interval_km is None else round(rule.interval_km * 1000)
    # The search weighs overrun distance against overrun time, by each one's share of its limit.
    metres_per_fault = max(1, interval_m // (rule.interval_min or 2 * DAY_MIN))
    values = (period, rule.service_min, rule.interval_min or NO_LIMIT, interval_m, metres_per_fault)
    return np.array([values], dtype=RULES)


def _duty_records(
    problem: TurnaroundProblem, places: Places, duties: tuple[Duty, ...], rules: Records
) -> Records:
    period, _, interval_min, interval_m, _ = rules[0].tolist()
    routes = Routes.shortest(problem.timetable.sections)
    trains = {train.number: index for index, train in enumerate(problem.timetable.trains)}

    def metres(duty: Duty) -> int:
        if interval_m == NO_LIMIT:
            return 0
        lengths = (leg.length_km or routes.leg_km(leg.origin, leg.destination) for leg in duty.legs)
        return round(sum(length or 0 for length in lengths) * 1000)

    def span(duty: Duty) -> tuple[int, ...]:
        if duty.repair:
            station = duty.repair.station
            return places.twin(station), places.index[station], duty.departure_min, duty.arrival_min, 0, 0
        if unit := duty.locomotive:
            # One that is overdue may still be serviced where it stands.
            worn = (
                min(unit.since_service_min, interval_min),
                min(round(unit.since_service_km * 1000), interval_m),
            )
            return places.anywhere, places.twin(unit.station), NEVER, unit.free_min, *worn
        if duty.kind == ANCHOR:
            return places.anywhere, places.anywhere, NEVER, -NEVER, 0, 0
        origin, destination = places.index[duty.legs[0].origin], places.index[duty.legs[-1].destination]
        minutes = duty.arrival_min - duty.departure_min
        departure = duty.departure_min % period if period else duty.departure_min
        # Work that took no time at all could follow itself, with no locomotive.
        least = 0 if places.stations[destination].turn_min else 1
        return origin, destination, departure, departure + max(minutes, least), minutes, metres(duty)

    rows = [
        (duty.kind, *span(duty), duty.run, trains.get(duty.number, len(trains)), NONE, NONE, 0)
        for duty in duties
    ]
    return np.array(rows, dtype=DUTY)
