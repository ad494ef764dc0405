"""The links of a finished turnaround, and how they differ between two."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from typing import Literal

from rostering.data.timetable import DAY_MIN, Train
from rostering.data.turnaround import Task, Turnaround, TurnaroundProblem
from rostering.turnaround.connections import whole_tasks


@dataclass(frozen=True)
class Work:
    """One end of a link: a part in the run of a train, a repair, or a numbered locomotive yet to start."""

    role: Literal["lead", "second", "pusher", "dead", "repair", "locomotive"]
    number: str  # the train's, or the locomotive's
    day: int = 0  # from 0, on which the train starts
    station: str = ""  # where a pusher or a repair starts


@dataclass(frozen=True)
class LinkChange:
    """What followed `arriving` in each plan; None if nothing did."""

    arriving: Work
    before: Work | None
    after: Work | None


Copy = tuple[Work, int]  # several locomotives may do the same work, as two pushers do


def links_of(problem: TurnaroundProblem, turnaround: Turnaround) -> dict[Copy, Copy]:
    """`turnaround` may be of an earlier timetable, whose trains have since been moved or cancelled."""
    timetable = problem.timetable
    trains = {train.number: train for train in timetable.trains}
    days = timetable.period_min // DAY_MIN if timetable.horizon == "cyclic" else 0
    seen: Counter[Work] = Counter()
    links: dict[Copy, Copy] = {}
    for rotation in turnaround.rotations:
        works = [Work("locomotive", rotation.locomotive)] if rotation.locomotive else []
        for task in whole_tasks(rotation, trains):
            if task.kind == "repair":
                works.append(Work("repair", rotation.locomotive, station=task.origin))
            elif task.kind in ("train", "dead"):
                works.append(_train_work(task, trains.get(task.number), days))
        copies = []
        for work in works:
            copies.append((work, seen[work]))
            seen[work] += 1
        links.update(pairwise(copies + copies[:1] if days else copies))
    return links


def _train_work(task: Task, train: Train | None, days: int) -> Work:
    leg = next((leg for leg in train.legs if leg.origin == task.origin), None) if train else None
    day = round((task.start_min - leg.departure_min) / DAY_MIN) if leg else task.start_min // DAY_MIN
    role = "dead" if task.kind == "dead" else task.role
    return Work(role, task.number, day % days if days else day, task.origin if role == "pusher" else "")


def changed_links(
    problem: TurnaroundProblem, before: Turnaround, after: Turnaround
) -> tuple[LinkChange, ...]:
    followers: dict[Work, tuple[Counter[Work], Counter[Work]]] = defaultdict(lambda: (Counter(), Counter()))
    for side, turnaround in enumerate((before, after)):
        for (arriving, _), (departing, _) in links_of(problem, turnaround).items():
            followers[arriving][side][departing] += 1
    changes = [
        LinkChange(arriving, lost, gained)
        for arriving, (old, new) in followers.items()
        for lost, gained in zip_longest((old - new).elements(), (new - old).elements())
    ]
    return tuple(sorted(changes, key=lambda change: (change.arriving.day, change.arriving.number)))
