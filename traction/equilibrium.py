"""Running time by equilibrium speeds: the quick estimate that ignores a train's momentum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from traction.line import Line
from traction.motion import Journey, Method, dynamics_of
from traction.motion.course import lay_course
from traction.straightening import straighten, straightened_line
from traction.train import Train
from traction.working import Working

__all__ = ["SteadyStretch", "equilibrium_time", "steady_stretches"]

START_MIN, STOP_MIN = 2, 1
POINT = Method(average_grade=False, length_at_limits=False, descent_margins=False)


@dataclass(frozen=True)
class SteadyStretch:
    start_m: float
    length_m: float
    grade_permille: float
    speed_kmh: float
    set_by: Literal["power", "design_speed", "limit", "coasting"] = "power"

    @property
    def minutes(self) -> float:
        return 0.06 * self.length_m / self.speed_kmh


def steady_stretches(line: Line, train: Train) -> tuple[SteadyStretch, ...]:
    """The straightened profile, cut again wherever a limit changes the speed."""
    dynamics = dynamics_of(train)
    course = lay_course(straightened_line(line, straighten(line)), dynamics, Journey(), POINT)
    edges_m, stretches = course.edges_m.tolist(), list[SteadyStretch]()
    for cell, (grade, limit_kmh) in enumerate(
        zip(course.start_grades.tolist(), course.limits_kmh.tolist(), strict=True)
    ):
        stretch = SteadyStretch(
            edges_m[cell],
            edges_m[cell + 1] - edges_m[cell],
            round(grade, 3),
            dynamics.balancing_speed_kmh(grade),
        )
        if stretch.speed_kmh < train.design_speed_kmh:
            stretch = replace(stretch, speed_kmh=train.design_speed_kmh, set_by="design_speed")
        if stretch.speed_kmh >= limit_kmh:
            coasts = dynamics.balancing_speed_kmh(grade, coasting=True) >= limit_kmh
            stretch = replace(stretch, speed_kmh=limit_kmh, set_by="coasting" if coasts else "limit")
        if stretches and _are_alike(stretches[-1], stretch):
            stretches[-1] = replace(stretches[-1], length_m=stretches[-1].length_m + stretch.length_m)
        else:
            stretches.append(stretch)
    return tuple(stretches)


def equilibrium_time(stretches: Sequence[SteadyStretch], stops: int = 0) -> Working:
    """From rest to rest, with `stops` more on the way. Dwell is not counted."""
    steady_min = sum(stretch.minutes for stretch in stretches)
    values = {"Σ(60·S/v)": steady_min, "n": stops + 1, "t_р": START_MIN, "t_з": STOP_MIN}
    minutes = steady_min + (stops + 1) * (START_MIN + STOP_MIN)
    return Working("equilibrium_time", "t", "Σ(60·S/v) + n·(t_р + t_з)", values, minutes, "min")


def _are_alike(first: SteadyStretch, second: SteadyStretch) -> bool:
    return first.grade_permille == second.grade_permille and abs(first.speed_kmh - second.speed_kmh) < 0.01
