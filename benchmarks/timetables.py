"""Random timetables of the three kinds that the turnaround benchmarks use."""

import random
from dataclasses import replace

from rostering.data.timetable import DAY_MIN, Leg, Section, Station, Timetable, Train
from rostering.data.turnaround import ServicingRule, TurnaroundProblem


def depot(pairs: int, servicing: ServicingRule, seed: int) -> TurnaroundProblem:
    """A home depot with two arms, and `pairs` a day on each, roughly evenly spaced."""
    rng = random.Random(seed)
    stations = Station("A", 30, servicing=True), Station("B", 20), Station("C", 20)
    sections = tuple(_section("A", end, rng.randint(180, 300)) for end in "BC")
    runs = [
        _run(rng, section, back, round((index + rng.uniform(-0.4, 0.4)) * DAY_MIN / pairs) % DAY_MIN)
        for section in sections
        for back in (False, True)
        for index in range(pairs)
    ]
    return _problem(stations, sections, runs, servicing)


def hub(trains: int, servicing: ServicingRule, seed: int) -> TurnaroundProblem:
    """Eight stations, two of which service, with pairs of trains at any hour on every section."""
    rng = random.Random(seed)
    sections = tuple(
        _section(f"S{rng.randrange(end)}", f"S{end}", rng.randint(60, 280)) for end in range(1, 8)
    )
    stations = tuple(Station(f"S{index}", 30, servicing=index in (0, 1)) for index in range(8))
    chosen = (rng.choice(sections) for _ in range(trains // 2))
    runs = [_run(rng, section, back, rng.randrange(DAY_MIN)) for section in chosen for back in (False, True)]
    return _problem(stations, sections, runs, servicing)


def thinned(problem: TurnaroundProblem, runs: int, seed: int) -> TurnaroundProblem:
    """A random choice of the trains, with about this many runs in all."""
    timetable, kept = problem.timetable, []
    for train in random.Random(seed).sample(timetable.trains, len(timetable.trains)):
        if runs > 0:
            kept.append(train)
            runs -= len(timetable.start_days(train))
    return replace(problem, timetable=replace(timetable, trains=tuple(kept)))


def _section(origin: str, destination: str, length_km: int) -> Section:
    return Section(origin, destination, length_km, round(0.9 * length_km))


def _run(rng: random.Random, section: Section, back: bool, departure_min: int) -> Leg:
    ends = (section.destination, section.origin) if back else (section.origin, section.destination)
    return Leg(*ends, departure_min, departure_min + round(section.length_km * rng.uniform(1.15, 1.35)))


def _problem(
    stations: tuple[Station, ...], sections: tuple[Section, ...], runs: list[Leg], servicing: ServicingRule
) -> TurnaroundProblem:
    trains = tuple(Train(str(2001 + index), (run,)) for index, run in enumerate(runs))
    return TurnaroundProblem(Timetable(stations, trains, sections), servicing=servicing)
