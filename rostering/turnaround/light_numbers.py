"""Gives light runs their numbers."""

from collections import Counter
from dataclasses import replace
from functools import cache

from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Rotation, Task
from rostering.turnaround.model import Model


def number_light_runs(model: Model, rotations: list[Rotation]) -> tuple[Rotation, ...]:
    """In order of departure: odd in the direction in which the first section is given, and even against it.

    A range that runs out starts again.
    """
    problem = model.problem
    taken = {train.number for train in problem.timetable.trains}
    passenger = {train.number for train in problem.timetable.trains if train.passenger}

    @cache
    def numbers(span: tuple[int, int], odd: bool) -> list[str]:
        whole = [str(number) for number in range(span[0], span[1] + 1)]
        free = [number for number in whole if number not in taken]
        return [number for number in free if int(number) % 2 == odd] or free or whole

    tasks = [list(rotation.tasks) for rotation in rotations]
    runs = sorted(
        (task.start_min % (model.period or 1000 * DAY_MIN), index, position)
        for index, listed in enumerate(tasks)
        for position, task in enumerate(listed)
        if task.kind == "light"
    )
    issued: Counter[tuple[tuple[int, int], bool]] = Counter()
    for _, index, position in runs:
        task = tasks[index][position]
        for_passengers = not passenger.isdisjoint(_trains_around(tasks[index], position))
        series = problem.passenger_light_numbers if for_passengers else problem.light_numbers
        key = series, _is_odd(model, rotations[index], task)
        tasks[index][position] = replace(task, number=numbers(*key)[issued[key] % len(numbers(*key))])
        issued[key] += 1
    return tuple(
        replace(rotation, tasks=tuple(listed)) for rotation, listed in zip(rotations, tasks, strict=True)
    )


def _trains_around(tasks: list[Task], position: int) -> list[str]:
    return [task.number for task in tasks[max(0, position - 1) : position + 2] if task.kind == "train"]


def _is_odd(model: Model, rotation: Rotation, run: Task) -> bool:
    pool = next(index for index, pool in enumerate(model.pools) if pool.series == rotation.locomotive_class)
    routes = model.routes[model.tables.pools[pool]["table"]]
    return routes.starting_at(run.origin)[run.destination][0].origin == run.origin
