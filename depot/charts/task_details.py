"""What the graphs tell about a locomotive's task, to a reader and to the page."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext

from depot.charts.plan_words import PlanDays, StationNames, task_names
from depot.charts.train_path import Call
from depot.language import format_clock, format_duration
from rostering.data.timetable import DAY_MIN, Timetable
from rostering.data.turnaround import Rotation, Task


@dataclass(frozen=True)
class ToldTask:
    task: Task
    look: str  # its kind, or a train's role
    details: str
    data: dict[str, object]
    calls: tuple[Call, ...] = ()


class TaskTeller:
    def __init__(self, timetable: Timetable, stations: StationNames) -> None:
        self._days, self._stations = PlanDays(timetable), stations
        self._names = task_names()
        self._next_train = gettext("Next train: {number}, at {time}")
        self._departures = {
            (train.number, leg.origin, leg.departure_min % DAY_MIN): (leg.departure_min, index == 0)
            for train in timetable.trains
            for index, leg in enumerate(train.legs)
        }

    def tell_rotation(self, rotation: Rotation) -> Iterator[ToldTask]:
        starts = [task for task in rotation.tasks if self._starts_haul(task)]
        following = starts[0] if starts and self._days.is_cyclic else None
        nexts = []
        for task in reversed(rotation.tasks):
            nexts.append(following)
            if starts and task is starts[-1]:
                following = starts.pop()
        for task, next_train in zip(rotation.tasks, reversed(nexts), strict=True):
            yield self.tell(task, next_train)

    def tell(self, task: Task, next_train: Task | None = None) -> ToldTask:
        look = task.role if task.kind == "train" else task.kind
        route = " → ".join(self._stations[code] for code in dict.fromkeys((task.origin, task.destination)))
        times = f"{format_clock(task.start_min)} – {format_clock(task.end_min)}"
        lines = [
            f"{self._names[look]} {task.number}".strip(),
            route,
            f"{times} ({format_duration(task.end_min - task.start_min)})",
        ]
        if next_train:
            lines.append(
                self._next_train.format(number=next_train.number, time=format_clock(next_train.start_min))
            )
        data: dict[str, object] = {}
        if task.kind == "train":
            data = {
                "train": task.number,
                "next_train": next_train and next_train.number,
                "day": self._start_day(task),
            }
        return ToldTask(task, look, "\n".join(lines), data)

    def _leg(self, task: Task) -> tuple[int, bool]:
        """Its departure from 00:00 of the train's first day, and whether it is the train's first leg."""
        clock_min = task.start_min % DAY_MIN
        return self._departures.get((task.number, task.origin, clock_min), (clock_min, True))

    def _starts_haul(self, task: Task) -> bool:
        return task.kind == "train" and (task.role == "pusher" or self._leg(task)[1])

    def _start_day(self, task: Task) -> int | None:
        if self._days.count == 1:
            return None
        return (task.start_min - self._leg(task)[0]) // DAY_MIN % self._days.count
