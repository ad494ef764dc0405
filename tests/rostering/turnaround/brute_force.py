"""The best turnaround of a few daily one-leg trains of one series, by trying every plan."""

from itertools import permutations, product
from math import inf
from typing import NamedTuple

DAY = 1440


class Way(NamedTuple):
    """Until the next departure. With a servicing, `split` has the minutes and km before it and after it."""

    need: int
    light: int
    km: float
    split: tuple | None


def least_fleet_and_light(problem):
    """(inf, inf) if there is no plan."""
    legs = [train.legs[0] for train in problem.timetable.trains]
    ways = {
        (one, other): _ways(problem, legs[one], legs[other])
        for one, other in product(range(len(legs)), repeat=2)
    }
    cyclic = problem.timetable.horizon == "cyclic"
    best = (inf, inf)
    for followers in permutations(range(len(legs))):
        # In an open plan a link may be no link at all: one locomotive ends, and another starts.
        for chosen in product(*(ways[pair] + ([] if cyclic else [None]) for pair in enumerate(followers))):
            best = min(best, _cost(problem, legs, followers, chosen, cyclic))
    return best


def _light_run(problem, origin, destination):
    sections = {
        frozenset((s.origin, s.destination)): s for s in problem.timetable.sections if problem.light_runs
    }
    options = [(0, 0)] if origin == destination else [(inf, inf)]
    for via in [(), *((station.code,) for station in problem.timetable.stations)]:
        stops = (origin, *via, destination)
        path = [sections.get(frozenset(stops[index : index + 2])) for index in range(len(stops) - 1)]
        if all(path):
            options.append((sum(s.light_run_min for s in path), sum(s.length_km for s in path)))
    return min(options)


def _ways(problem, arriving, departing):
    turn = {station.code: station.turn_min for station in problem.timetable.stations}
    here, there = arriving.destination, departing.origin
    light, km = _light_run(problem, here, there)
    ways = [Way(turn[here] + (light and light + turn[there]), light, km, None)]
    for site in (
        station.code for station in problem.timetable.stations if station.servicing and problem.servicing
    ):
        (to_min, to_km), (from_min, from_km) = (
            _light_run(problem, here, site),
            _light_run(problem, site, there),
        )
        before, after = to_min and turn[here] + to_min, from_min and from_min + turn[there]
        need = before + problem.servicing.service_min + after
        ways.append(Way(need, to_min + from_min, to_km + from_km, (before, to_km, after, from_km)))
    return [way for way in ways if way.need < inf]


def _cost(problem, legs, followers, chosen, cyclic):
    gaps = []
    for leg, follower, way in zip(legs, followers, chosen, strict=True):
        gap = legs[follower].departure_min - leg.arrival_min
        if way and cyclic:
            gap = way.need + (gap - way.need) % DAY
        elif way and gap < way.need:
            return inf, inf
        gaps.append(gap)
    if problem.servicing and not _is_serviced(problem.servicing, legs, followers, chosen, gaps):
        return inf, inf
    running = sum(leg.arrival_min - leg.departure_min for leg in legs)
    fleet = (running + sum(gaps)) // DAY if cyclic else chosen.count(None)
    return fleet, sum(way.light for way in chosen if way)


def _is_serviced(rule, legs, followers, chosen, gaps):
    splits = [(0, 0, 0, 0) if way is None else way.split for way in chosen]
    seen = set()
    for index in (index for index, split in enumerate(splits) if split):
        minutes, km = splits[index][2:]
        while True:
            index = followers[index]
            seen.add(index)
            minutes += legs[index].arrival_min - legs[index].departure_min
            minutes += splits[index][0] if splits[index] else gaps[index]
            km += legs[index].length_km + (splits[index][1] if splits[index] else chosen[index].km)
            if splits[index]:
                break
        if minutes > (rule.interval_min or inf) or km > (rule.interval_km or inf):
            return False
    return len(seen) == len(legs)
