"""Braking problems: the distance, or any one other unknown; and the speed that a descent permits."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal, TypeAlias

import numpy as np

from traction.arrays import Floats
from traction.findings import Finding, TractionError, require_between
from traction.line import MAX_GRADE_PERMILLE, MAX_SPEED_KMH, Line
from traction.search import last_passing
from traction.straightening import StraightGrade, straighten
from traction.train import Train
from traction.working import Working

__all__ = ["Braking", "BrakingCase", "Descent", "brake", "descents_of", "permitted_speed", "solve_braking"]

Unknown: TypeAlias = Literal["initial_kmh", "final_kmh", "grade_permille", "brake_ratio"]
Application: TypeAlias = Literal["emergency", "full-service", "service", "coasting"]

SHARE_OF_FORCE = {"emergency": 1.0, "full-service": 0.8, "service": 0.5, "coasting": 0.0}
INTERVAL_KMH = 5
HAND_BRAKES_S, AUTOSTOP_S = 60, 14
GENTLE_DESCENT_PERMILLE = -6
# Up to each speed, the distance within which a train must stop: on a gentle descent, and on a steeper one.
FREIGHT_NORMS_M = {80: (1000, 1200), 90: (1300, 1500), 100: (1600, 2000)}
PASSENGER_NORMS_M = {100: (1000, 1200), 140: (1200, 1300), 160: (1600, 1700)}
WEAKEST_RATIO, STRONGEST_RATIO = 0.001, 5.0


@dataclass(frozen=True)
class BrakingCase:
    """With no `brake_ratio`, the train's own."""

    initial_kmh: float
    final_kmh: float = 0
    grade_permille: float = 0
    brake_ratio: float | None = None
    application: Application = "emergency"
    hand_brakes: bool = False
    autostop: bool = False

    def __post_init__(self) -> None:
        require_between(0, MAX_SPEED_KMH, initial_kmh=self.initial_kmh)
        require_between(0, self.initial_kmh, final_kmh=self.final_kmh)
        require_between(-MAX_GRADE_PERMILLE, MAX_GRADE_PERMILLE, grade_permille=self.grade_permille)


@dataclass(frozen=True, eq=False)
class Braking:
    """The speed falls through `speeds_kmh`; the other arrays hold a value for each interval between them."""

    case: BrakingCase
    brake_ratio: float
    preparation: Working
    speeds_kmh: Floats
    braking_forces: Floats
    resistances: Floats
    distances_m: Floats  # infinite where the train does not slow down

    @property
    def preparation_m(self) -> float:
        return self.case.initial_kmh * self.preparation.result / 3.6

    @property
    def effective_m(self) -> float:
        return float(self.distances_m.sum())

    @property
    def distance_m(self) -> float:
        return self.preparation_m + self.effective_m

    @property
    def workings(self) -> tuple[Working, ...]:
        idle = {"v_н": self.case.initial_kmh, "t_п": self.preparation.result}
        parts = {"S_п": self.preparation_m, "S_д": self.effective_m}
        return (
            self.preparation,
            Working("preparation_distance", "S_п", "v_н·t_п / 3.6", idle, self.preparation_m, "m"),
            Working("braking_distance", "S_т", "S_п + S_д", parts, self.distance_m, "m"),
        )


@dataclass(frozen=True)
class Descent:
    grade: StraightGrade
    norm_m: float
    permitted_kmh: float
    line_limit_kmh: float  # the highest on the descent, and no more than the train's own


def try_braking(train: Train, case: BrakingCase) -> Braking:
    """As `brake`, but a train that does not slow down gets an infinite distance."""
    if case.brake_ratio is not None:
        train = replace(train, brake_ratio=case.brake_ratio)
    inner = np.arange(math.ceil(case.initial_kmh / INTERVAL_KMH) - 1, case.final_kmh / INTERVAL_KMH, -1)
    speeds = np.concatenate(([case.initial_kmh], inner * INTERVAL_KMH, [case.final_kmh]))
    middles, grade = (speeds[:-1] + speeds[1:]) / 2, case.grade_permille

    def forces(speeds_kmh: Floats) -> tuple[Floats, Floats]:
        braking = SHARE_OF_FORCE[case.application] * train.braking_force(speeds_kmh, grade)
        return braking, train.resistance(speeds_kmh, coasting=True)

    braking, resistance = forces(middles)
    slows = np.add(*forces(speeds)) + grade > 0
    net = (braking + resistance + grade).clip(1e-9)
    distances = np.where(
        slows[:-1] & slows[1:], 500 / 120 * (speeds[:-1] ** 2 - speeds[1:] ** 2) / net, np.inf
    )
    ratio = sum(train.brake_ratios(grade).values())
    return Braking(case, ratio, _preparation(train, case), speeds, braking, resistance, distances)


def brake(train: Train, case: BrakingCase) -> Braking:
    braking = try_braking(train, case)
    if math.isinf(braking.distance_m):
        details: dict[str, str | int | float] = {"grade": case.grade_permille, "speed": case.initial_kmh}
        raise TractionError(Finding("does_not_slow", train.name or train.series.name, details=details))
    return braking


def solve_braking(train: Train, case: BrakingCase, unknown: Unknown, distance_m: float) -> Braking:
    """The case with `unknown` at the bound where the train just slows within `distance_m`.

    That is the highest initial speed, the lowest final speed, the steepest descent or the least ratio.
    """
    require_between(0, 1e5, distance_m=distance_m)
    safest, boldest = {
        "initial_kmh": (case.final_kmh, MAX_SPEED_KMH),
        "final_kmh": (case.initial_kmh, 0),
        "grade_permille": (MAX_GRADE_PERMILLE, -MAX_GRADE_PERMILLE),
        "brake_ratio": (STRONGEST_RATIO, WEAKEST_RATIO),
    }[unknown]

    def with_value(value: float) -> Braking:
        change: dict[str, Any] = {unknown: float(value)}
        return try_braking(train, replace(case, **change))

    def fits(value: float) -> bool:
        return with_value(value).distance_m <= distance_m

    if not fits(safest):
        raise TractionError(Finding("braking_has_no_solution", train.name or train.series.name, distance_m))
    tolerance = 1e-5 if unknown == "brake_ratio" else 1e-3
    return with_value(boldest if fits(boldest) else last_passing(fits, safest, boldest, tolerance))


def permitted_speed(train: Train, grade_permille: float, norm_m: float | None = None) -> tuple[float, float]:
    """The highest speed from which emergency braking stops the train within the norm, and that norm."""
    norms_m = PASSENGER_NORMS_M if train.is_passenger else FREIGHT_NORMS_M
    bands = list(pairwise((0, *norms_m)))
    column = 0 if grade_permille >= GENTLE_DESCENT_PERMILLE else 1
    for low_kmh, high_kmh in reversed([band for band in bands if band[0] < train.max_speed_kmh]):
        distance_m = norm_m or norms_m[high_kmh][column]

        def fits(speed_kmh: float, distance_m: float = distance_m) -> bool:
            return try_braking(train, BrakingCase(speed_kmh, 0, grade_permille)).distance_m <= distance_m

        top_kmh = train.max_speed_kmh if norm_m else min(high_kmh, train.max_speed_kmh)
        if fits(top_kmh):
            return top_kmh, distance_m
        if low_kmh == 0 or fits(low_kmh):
            return last_passing(fits, low_kmh, top_kmh, 0.05), distance_m
    raise AssertionError("the lowest band always gives a speed")


def descents_of(line: Line, train: Train, norm_m: float | None = None) -> tuple[Descent, ...]:
    """Each descent of the straightened profile, with the speed that the brakes permit on it."""
    descents = []
    for grade in straighten(line):
        if grade.forward_permille < 0:
            speed_kmh, distance_m = permitted_speed(train, grade.forward_permille, norm_m)
            limit_kmh = float(line.limits_kmh[[test.index for test in grade.elements]].max())
            descents.append(Descent(grade, distance_m, speed_kmh, min(limit_kmh, train.max_speed_kmh)))
    return tuple(descents)


def _preparation(train: Train, case: BrakingCase) -> Working:
    """The time for which the brakes are taken not to act at all."""
    if case.hand_brakes or case.application == "coasting":
        base_s, grade_s = (HAND_BRAKES_S if case.hand_brakes else 0), 0
    else:
        base_s, grade_s = train.brake_preparation_s
    base_s += AUTOSTOP_S if case.autostop else 0
    force = float(train.braking_force(np.array([case.initial_kmh]), case.grade_permille)[0])
    values = {"a": base_s, "c": grade_s, "i": case.grade_permille, "b": force}
    seconds = base_s - grade_s * case.grade_permille / force
    formula = "a − c·i / b" if seconds >= 0 else "max(0, a − c·i / b)"
    return Working("preparation_time", "t_п", formula, values, max(0.0, seconds), "s")
