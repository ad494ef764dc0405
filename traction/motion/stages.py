"""The second and third stages of a run: the ceiling that braking sets, and the drive beneath it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from traction.arrays import Floats, Speed
from traction.findings import Finding, TractionError
from traction.motion import stepping
from traction.motion.course import Course
from traction.motion.dynamics import SERVICE_BRAKING_SHARE, Dynamics
from traction.motion.speed_curve import SpeedCurve
from traction.units import KMH_PER_M_S

T = TypeVar("T")
MAX_POINTS = 20_000_000
NO_LEAST_DECELERATION = -1e9
SPEED_TOLERANCE_KMH = 1e-6


class RunFailure(Exception):
    """Where and why a run ended early. `run_train` turns it into a finding."""

    def __init__(
        self,
        rule: Literal["stalls", "cannot_start", "cannot_hold", "cannot_stop"],
        position_m: float,
        grade: float,
    ) -> None:
        self.rule, self.position_m, self.grade_permille = rule, float(position_m), float(grade)
        self.lacks_force = rule in ("stalls", "cannot_start")


def kinetic(speed_kmh: Speed) -> Speed:
    """v²/2, in m²/s²."""
    return (speed_kmh / KMH_PER_M_S) ** 2 / 2


@dataclass(frozen=True, eq=False)
class Ceiling:
    """The highest speed at each place from which service braking keeps every limit and stop ahead."""

    course: Course
    dynamics: Dynamics
    step_m: float
    grades: Floats  # as accelerations, at the start and the end of each cell
    pieces: Floats

    @property
    def start_speed_kmh(self) -> float:
        return min(float(np.sqrt(2 * self.pieces[0, 2])) * KMH_PER_M_S, float(self.course.caps_kmh[0]))


def find_ceiling(course: Course, dynamics: Dynamics, step_m: float) -> Ceiling:
    grades = np.array((course.start_grades, course.end_grades)) * dynamics.unit_acceleration_m_s2
    limits_e, caps_e = kinetic(course.limits_kmh - course.margins_kmh), kinetic(course.caps_kmh)

    # The rules' b is the emergency force, and the table holds the service one.
    base_s, grade_s = dynamics.braking.preparation_s
    preparation = np.array((base_s, grade_s * SERVICE_BRAKING_SHARE), float)

    def attempt(capacity: int) -> Floats | None:
        pieces = np.empty((capacity, 6))
        outcome, first, position_m = stepping.brake_backwards(
            course.edges_m, grades, limits_e, caps_e, preparation, *_laws(dynamics, step_m), pieces
        )
        if outcome == stepping.FAILED:
            cell = course.cell_at(position_m - 1e-6)
            is_at_stop = position_m == course.edges_m[cell + 1] and course.caps_kmh[cell + 1] == 0
            steepest = min(course.start_grades[cell], course.end_grades[cell])
            raise RunFailure("cannot_stop" if is_at_stop else "cannot_hold", position_m, steepest)
        return pieces[first:] if outcome == stepping.DONE else None

    return Ceiling(course, dynamics, step_m, grades, _with_room(attempt, course, step_m))


def drive(
    ceiling: Ceiling,
    start_speed_kmh: float | None,
    *,
    aims_kmh: Floats | None = None,
    brake_test_m: float | None = None,
) -> SpeedCurve:
    """Flat out; or with power used in each cell only up to its aim, so that an aim of 0 coasts."""
    course, dynamics = ceiling.course, ceiling.dynamics
    start_e = kinetic(_start_speed_kmh(ceiling, start_speed_kmh))
    _check_starts(course, dynamics, from_rest=start_e == 0)
    orders = np.zeros((3, course.cell_count))
    orders[0], orders[2] = np.inf if aims_kmh is None else kinetic(aims_kmh), course.cycled
    if brake_test_m is not None:
        orders[1, course.cell_at(brake_test_m + 1e-3)] = dynamics.brake_test_kmh / KMH_PER_M_S

    def attempt(capacity: int) -> Floats | None:
        trace = np.empty((5, capacity + len(ceiling.pieces)))
        outcome, count = stepping.drive_forwards(
            *(course.edges_m, ceiling.grades, orders, course.dwells_s, ceiling.pieces),
            *_laws(dynamics, ceiling.step_m),
            *(start_e, trace),
        )
        if outcome == stepping.FAILED:
            position_m = trace[0, count - 1]
            grade = trace[4, count - 1] / dynamics.unit_acceleration_m_s2
            if trace[1, count - 1] == 0:
                raise RunFailure("cannot_start", position_m, course.start_grades[course.cell_at(position_m)])
            raise RunFailure("stalls", position_m, grade)
        return trace[:, :count] if outcome == stepping.DONE else None

    positions_m, speeds, times_s, modes, grades = _with_room(attempt, course, ceiling.step_m)
    return SpeedCurve(
        *(positions_m, speeds * KMH_PER_M_S, times_s),
        *(modes[1:].astype(np.int8), grades[1:] / dynamics.unit_acceleration_m_s2),
        *(course, dynamics),
    )


def _laws(dynamics: Dynamics, step_m: float) -> tuple[Floats, float, float]:
    least_deceleration = dynamics.braking.deceleration_m_s2 or NO_LEAST_DECELERATION
    return dynamics.accelerations, float(least_deceleration), float(step_m)


def _with_room(attempt: Callable[[int], T | None], course: Course, step_m: float) -> T:
    """Steps adapt to the motion, so their number is guessed, and raised if the guess proves short."""
    capacity = int((course.edges_m[-1] + 20_000) / step_m) + 2 * course.cell_count
    while capacity <= MAX_POINTS:
        if (result := attempt(capacity)) is not None:
            return result
        capacity *= 3
    raise TractionError(Finding("run_too_long", limit=MAX_POINTS))


def _start_speed_kmh(ceiling: Ceiling, asked_kmh: float | None) -> float:
    highest_kmh, course = ceiling.start_speed_kmh, ceiling.course
    if asked_kmh is None:
        return min(highest_kmh, ceiling.dynamics.balancing_speed_kmh(course.start_grades[0]))
    if asked_kmh > highest_kmh + course.margins_kmh[0] + SPEED_TOLERANCE_KMH:
        raise TractionError(Finding("start_too_fast", ceiling.dynamics.name, highest_kmh, asked_kmh))
    return min(float(asked_kmh), highest_kmh)


def _check_starts(course: Course, dynamics: Dynamics, from_rest: bool) -> None:
    steepest = float(dynamics.specific_force(np.zeros(1))[0]) - dynamics.starting_resistance
    at_rest = course.caps_kmh[:-1] == 0
    at_rest[0] = from_rest
    for cell in np.flatnonzero(at_rest):
        if course.start_grades[cell] > steepest:
            raise RunFailure("cannot_start", course.edges_m[cell], course.start_grades[cell])
