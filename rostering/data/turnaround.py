"""The turnaround's problem and its solution."""

from dataclasses import dataclass
from typing import Literal

from rostering.data.timetable import Timetable
from rostering.findings import Finding

__all__ = [
    "BookedRepair",
    "Link",
    "Locomotive",
    "LocomotiveClass",
    "Rotation",
    "ServicingRule",
    "Task",
    "Turnaround",
    "TurnaroundProblem",
]


@dataclass(frozen=True)
class ServicingRule:
    """A stand of `service_min`, turn included, at most this long and this far after the last one."""

    service_min: int
    interval_min: int | None = None
    interval_km: float | None = None


@dataclass(frozen=True)
class LocomotiveClass:
    """What is known of a series. One that is not listed has no cap and runs anywhere."""

    name: str
    supply: Literal["ac", "dc", "dual", "diesel"] | None = None
    fleet_cap: int | None = None


@dataclass(frozen=True)
class Link:
    """Whether the locomotive of train `arriving` must, or must not, haul train `departing` next."""

    arriving: str
    departing: str
    kind: Literal["pin", "forbid"]
    day: int | None = None  # the period's day, from 0, on which `arriving` starts; None is every day


@dataclass(frozen=True)
class Locomotive:
    """A numbered locomotive in a dated plan, ready to leave `station` at `free_min`."""

    number: str
    locomotive_class: str
    station: str
    free_min: int = 0
    since_service_min: int = 0  # at `free_min`
    since_service_km: float = 0.0


@dataclass(frozen=True)
class BookedRepair:
    locomotive: str
    station: str
    start_min: int
    end_min: int


@dataclass(frozen=True)
class TurnaroundProblem:
    timetable: Timetable
    light_runs: bool = True
    dead_runs: bool = False
    servicing: ServicingRule | None = None
    classes: tuple[LocomotiveClass, ...] = ()
    links: tuple[Link, ...] = ()
    locomotives: tuple[Locomotive, ...] = ()  # where given, the only ones available
    repairs: tuple[BookedRepair, ...] = ()
    dead_per_train: int = 2  # locomotives that one train may carry, where `dead_runs` allows any
    light_numbers: tuple[int, int] = (4301, 4398)  # first and last
    passenger_light_numbers: tuple[int, int] = (4201, 4298)  # to or from a passenger train


@dataclass(frozen=True)
class Task:
    """One row of a rotation. A train has a task for each of its legs and locomotives.

    A `dead` locomotive travels in the train of that number. A `service` task is the whole stand, from the
    arrival to the next departure. Where berths are limited, it holds one for `service_min` from `berth_min`.
    """

    kind: Literal["train", "light", "service", "dead", "repair"]
    number: str
    origin: str
    destination: str
    start_min: int
    end_min: int
    role: Literal["lead", "second", "pusher"] = "lead"
    berth_min: int | None = None


@dataclass(frozen=True)
class Rotation:
    """Tasks in order, in minutes from 00:00 of the period's first day.

    In a cyclic plan it closes on its first task after `locomotives` periods; in an open one it is one
    locomotive's work.
    """

    locomotives: int
    locomotive_class: str
    tasks: tuple[Task, ...]
    locomotive: str = ""  # its number, in a dated plan


@dataclass(frozen=True)
class Turnaround:
    """No plan hauls every train with fewer than `fleet_bound` locomotives.

    None does so with that many and fewer than `light_bound` light minutes.
    """

    rotations: tuple[Rotation, ...]
    fleet_bound: int = 0
    unhauled: tuple[Finding, ...] = ()  # subject: the train's number; details["day"]: its start day
    light_bound: int = 0

    @property
    def optimal(self) -> bool:
        """Whether every train is hauled by a fleet that is proven the least."""
        return not self.unhauled and self.fleet == self.fleet_bound

    @property
    def fleet(self) -> int:
        return sum(rotation.locomotives for rotation in self.rotations)

    @property
    def light_min(self) -> int:
        tasks = (task for rotation in self.rotations for task in rotation.tasks)
        return sum(task.end_min - task.start_min for task in tasks if task.kind == "light")
