"""The duties of a problem: one for each locomotive of each run of a train, each repair and each anchor."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rostering.data.timetable import DAY_MIN, Leg, Train
from rostering.data.turnaround import BookedRepair, Locomotive, TurnaroundProblem
from rostering.timetable.routes import Routes, may_run
from rostering.turnaround.records import ANCHOR, DEAD, HAUL, NONE, REPAIR


@dataclass(frozen=True, slots=True)
class Pool:
    """The locomotives of a series, or one of them that has a repair to keep."""

    series: str
    locomotive: str = ""


@dataclass(frozen=True, slots=True)
class Duty:
    kind: int
    pools: tuple[int, ...]
    train: Train | None = None
    legs: tuple[Leg, ...] = ()
    day: int = 0  # on which the train starts
    run: int = NONE
    role: Literal["lead", "second", "pusher"] = "lead"
    locomotive: Locomotive | None = None  # of an anchor, in a dated plan
    repair: BookedRepair | None = None

    @property
    def number(self) -> str:
        return self.train.number if self.train else ""

    @property
    def departure_min(self) -> int:
        return self.repair.start_min if self.repair else self.day * DAY_MIN + self.legs[0].departure_min

    @property
    def arrival_min(self) -> int:
        return self.repair.end_min if self.repair else self.day * DAY_MIN + self.legs[-1].arrival_min


def find_pools(problem: TurnaroundProblem) -> tuple[Pool, ...]:
    if problem.locomotives:
        return tuple(dict.fromkeys(_pool_of(problem, locomotive) for locomotive in problem.locomotives))
    names = (
        name
        for train in problem.timetable.trains
        for name in (
            *train.classes,
            *(name for leg in train.legs if leg.pushers for name in leg.pusher_classes),
        )
    )
    return tuple(map(Pool, dict.fromkeys(names))) or (Pool(""),)


def _pool_of(problem: TurnaroundProblem, locomotive: Locomotive) -> Pool:
    booked = any(repair.locomotive == locomotive.number for repair in problem.repairs)
    return Pool(locomotive.locomotive_class, locomotive.number if booked else "")


def able_series(
    problem: TurnaroundProblem, routes: Routes, names: tuple[str, ...], legs: tuple[Leg, ...]
) -> set[str]:
    """Those of `names` that find their supply all along `legs`."""
    supplies = {series.name: series.supply for series in problem.classes if series.supply}
    if not supplies:
        return set(names)
    sections = [section for leg in legs for section in routes.of_leg(leg.origin, leg.destination) or ()]
    return {name for name in names if all(may_run(supplies.get(name), section) for section in sections)}


def list_duties(problem: TurnaroundProblem, pools: tuple[Pool, ...]) -> tuple[Duty, ...]:
    duties = list(_train_duties(problem, pools))
    for repair in problem.repairs:
        own = tuple(index for index, pool in enumerate(pools) if pool.locomotive == repair.locomotive)
        duties.append(Duty(REPAIR, own, repair=repair))
    if problem.locomotives:
        for locomotive in problem.locomotives:
            duties.append(Duty(ANCHOR, (pools.index(_pool_of(problem, locomotive)),), locomotive=locomotive))
    elif problem.timetable.horizon == "open":
        duties += [Duty(ANCHOR, (pool,)) for duty in duties if duty.kind == HAUL for pool in duty.pools]
    return tuple(duties)


def _train_duties(problem: TurnaroundProblem, pools: tuple[Pool, ...]) -> Iterator[Duty]:
    timetable = problem.timetable
    routes = Routes.shortest(timetable.sections)
    start_days: dict[tuple[int, ...], tuple[int, ...]] = {}

    def pools_for(names: tuple[str, ...], legs: tuple[Leg, ...]) -> tuple[int, ...]:
        able = able_series(problem, routes, names, legs)
        return tuple(index for index, pool in enumerate(pools) if pool.series in able)

    run = 0
    for train in timetable.trains:
        if train.days not in start_days:
            start_days[train.days] = timetable.start_days(train)
        hauling = pools_for(train.classes, train.legs)
        for day in start_days[train.days]:
            for position in range(train.locomotives):
                yield Duty(HAUL, hauling, train, train.legs, day, run, "second" if position else "lead")
            for leg in train.legs:
                for _ in range(leg.pushers):
                    pushing = pools_for(leg.pusher_classes or train.classes, (leg,))
                    yield Duty(HAUL, pushing, train, (leg,), day, run, "pusher")
            for _ in range(problem.dead_per_train if problem.dead_runs else 0):
                yield Duty(DEAD, tuple(range(len(pools))), train, train.legs, day, run)
            run += 1
