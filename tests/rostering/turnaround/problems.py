"""Small problems that can be checked by hand, and random ones."""

import random
from dataclasses import replace
from datetime import date
from itertools import pairwise

from rostering.audit import audit_turnaround
from rostering.data.timetable import Leg, Section, Station, Timetable, Train
from rostering.data.turnaround import (
    BookedRepair,
    Link,
    Locomotive,
    LocomotiveClass,
    ServicingRule,
    TurnaroundProblem,
)
from rostering.turnaround import solve_turnaround

STATIONS = (Station("A", 30, servicing=True), Station("B", 20), Station("C", 20))
SECTIONS = (Section("A", "B", 200, 150), Section("B", "C", 100, 90))


def minute(clock):
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


def leg(text, **fields):
    """From `A 06:00 B 10:00`."""
    origin, departure, destination, arrival = text.split()
    return Leg(origin, destination, minute(departure), minute(arrival), **fields)


def train(number, *legs, **fields):
    return Train(str(number), tuple(leg(item) if isinstance(item, str) else item for item in legs), **fields)


def problem(
    *trains, stations=STATIONS, sections=SECTIONS, horizon="cyclic", first_day=None, days=1, **fields
):
    return TurnaroundProblem(Timetable(stations, trains, sections, horizon, first_day, days), **fields)


def with_timetable(base, **changes):
    return replace(base, timetable=replace(base.timetable, **changes))


def solved(task, **options):
    """The plan, which the auditor must pass."""
    turnaround = solve_turnaround(task, **options)
    assert audit_turnaround(task, turnaround) == ()
    return turnaround


def outline(turnaround):
    """Each rotation as the numbers of its trains and the kinds of its other tasks."""
    return [
        [task.number if task.kind == "train" else task.kind for task in rotation.tasks]
        for rotation in turnaround.rotations
    ]


def shuttle(pairs, seed=0, **fields):
    """`pairs` a day at random times between A and B."""
    rng = random.Random(seed)
    trains = []
    for index in range(2 * pairs):
        departure = rng.randrange(1440)
        ends = ("B", "A") if index % 2 else ("A", "B")
        trains.append(train(2001 + index, Leg(*ends, departure, departure + rng.randint(220, 280))))
    return problem(*trains, **fields)


def tiny_problem(rng, count, servicing):
    stations = tuple(Station(code, rng.choice((10, 30)), code == "A" or rng.random() < 0.3) for code in "ABC")
    sections = tuple(
        Section(*ends, rng.randint(50, 200), rng.randint(40, 200))
        for ends in ("AB", "BC", "AC")[: rng.randint(2, 3)]
    )
    trains = []
    for index in range(count):
        departure = rng.randrange(1440)
        run = Leg(*rng.sample("ABC", 2), departure, departure + rng.randint(60, 500), rng.randint(50, 250))
        trains.append(train(index + 1, run))
    limits = rng.choice(((rng.randint(900, 2400), None), (None, rng.randint(600, 1000)), (2000, 900)))
    return problem(
        *trains,
        stations=stations,
        sections=sections,
        horizon=rng.choice(("cyclic", "cyclic", "open")),
        servicing=ServicingRule(rng.choice((60, 180, 400)), *limits) if servicing else None,
    )


def tangled_problem(rng, pairs):
    """Every kind of constraint, each by chance."""

    def maybe(chance):
        return rng.random() < chance

    series = ("diesel", "electric")[: 1 + maybe(0.5)]
    stations = tuple(
        Station(code, rng.choice((0, 20, 30)), code in "AC", berths=1 if maybe(0.3) else None)
        for code in "ABCD"
    )
    sections = tuple(
        Section(*ends, rng.randint(50, 200), rng.randint(40, 180), supply)
        for ends, supply in (("AB", "ac"), ("BC", "ac"), ("CD", rng.choice(("ac", "diesel"))))
    )
    weekly, trains = maybe(0.15), []
    for index in range(pairs):
        route = rng.choice(("AB", "BC", "CD", "ABC", "BCD"))
        fields = {
            "classes": series if maybe(0.6) else ("diesel",),
            "locomotives": 1 + maybe(0.1),
            "days": tuple(sorted(rng.sample(range(1, 8), 2))) if weekly else (),
        }
        for number, stops in ((2001 + 2 * index, route), (2002 + 2 * index, route[::-1]))[: 2 - maybe(0.1)]:
            legs, clock = [], rng.randrange(1440)
            for ends in pairwise(stops):
                legs.append(
                    Leg(*ends, clock, clock := clock + rng.randint(100, 260), pushers=int(maybe(0.05)))
                )
                clock += rng.choice((0, 15))
            trains.append(train(number, *legs, **fields))

    horizon = rng.choice(("cyclic", "cyclic", "open", "dated"))
    numbers = [item.number for item in trains]
    units = tuple(
        Locomotive(
            str(index), rng.choice(series), rng.choice("ABCD"), rng.randrange(300), rng.randrange(2000), 100
        )
        for index in range(rng.randint(1, 2 * pairs) if horizon == "dated" else 0)
    )
    return problem(
        *trains,
        stations=stations,
        sections=sections,
        horizon="cyclic" if horizon == "cyclic" else "open",
        first_day=date(2027, 3, 1) if horizon == "dated" else None,
        days=2,
        light_runs=maybe(0.8),
        dead_runs=maybe(0.25),
        servicing=ServicingRule(90, rng.choice((1500, 2880)), rng.choice((None, 1500)))
        if maybe(0.6)
        else None,
        classes=tuple(
            LocomotiveClass(name, supply, rng.randint(0, pairs) if maybe(0.2) else None)
            for name, supply in zip(series, ("diesel", "ac"), strict=False)
        ),
        links=tuple(
            Link(*rng.sample(numbers, 2), kind) for kind in ("pin", "forbid", "forbid") if maybe(0.25)
        ),
        locomotives=units,
        repairs=tuple(BookedRepair(unit.number, "A", 1200, 1700) for unit in units if maybe(0.15)),
    )
