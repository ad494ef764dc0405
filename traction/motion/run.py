"""A whole run, and what would cure one that fails."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from traction.arrays import Floats
from traction.findings import Finding, TractionError
from traction.line import Line
from traction.motion.course import lay_course
from traction.motion.dynamics import Dynamics, dynamics_of
from traction.motion.options import Journey, Method
from traction.motion.speed_curve import Mode, SpeedCurve
from traction.motion.stages import RunFailure, drive, find_ceiling
from traction.search import last_passing
from traction.train import Train

REST_TO_REST, USUAL_METHOD = Journey(), Method()
BRAKE_TEST_KMH = 60
CANT_ROUNDS = 2
MASS_STEP_T = 10


def run_train(
    line: Line,
    train: Train | Dynamics,
    journey: Journey = REST_TO_REST,
    method: Method = USUAL_METHOD,
    *,
    edges_m: Sequence[float] | Floats = (),
) -> SpeedCurve:
    """The quickest run. The curve has a point at each of `edges_m`, among its others.

    A train that stalls, cannot start, or cannot be held or stopped raises a `TractionError` that gives
    the kilometre, the grade, and as its limit the consist mass that would pass.
    """
    dynamics = _dynamics_on(line, train)
    try:
        return _run(line, dynamics, journey, method, edges_m)
    except RunFailure as failure:
        finding = _explain(failure, dynamics, lambda other: _run(line, other, journey, method, ()))
    raise TractionError(finding)


def try_run(
    line: Line, train: Train | Dynamics, journey: Journey = REST_TO_REST, method: Method = USUAL_METHOD
) -> SpeedCurve | None:
    """As `run_train`, but None for a train that stalls or cannot start, with no search for a cure."""
    try:
        return _run(line, _dynamics_on(line, train), journey, method, ())
    except RunFailure as failure:
        return None if failure.lacks_force else run_train(line, train, journey, method)


def _dynamics_on(line: Line, train: Train | Dynamics) -> Dynamics:
    return train if isinstance(train, Dynamics) else dynamics_of(train, float(line.grades_permille.min()))


def _run(
    line: Line, dynamics: Dynamics, journey: Journey, method: Method, edges_m: Sequence[float] | Floats
) -> SpeedCurve:
    def once(curve_speeds_kmh: Sequence[float] = (), brake_test_m: float | None = None) -> SpeedCurve:
        extra_m = edges_m if brake_test_m is None else [*edges_m, brake_test_m]
        course = lay_course(
            line, dynamics, journey, method, extra_edges_m=extra_m, curve_speeds_kmh=curve_speeds_kmh
        )
        ceiling = find_ceiling(course, dynamics, method.step_m)
        return drive(ceiling, journey.start_speed_kmh, brake_test_m=brake_test_m)

    curve = once()
    speeds_kmh: list[float] = []
    # Resistance from cant depends on the speed in each curve, which the run before gives closely enough.
    for _ in range(CANT_ROUNDS if method.cant and line.curves else 0):
        speeds_kmh = curve.speed_at(np.array([c.start_m + c.length_m / 2 for c in line.curves])).tolist()
        curve = once(speeds_kmh)
    return once(speeds_kmh, _brake_test_place_m(curve)) if journey.brake_test else curve


def _brake_test_place_m(curve: SpeedCurve) -> float:
    """Where the train first reaches 60 km/h, or, if it never does, nine tenths of its highest speed."""
    top_kmh = float(curve.speeds_kmh.max())
    speed_kmh = BRAKE_TEST_KMH if top_kmh >= BRAKE_TEST_KMH - 1e-6 else 0.9 * top_kmh
    point = int(np.argmax(curve.speeds_kmh >= speed_kmh - 1e-6))
    if point == 0 or curve.modes[point - 1] == Mode.STAND:
        return float(curve.positions_m[point])
    step = slice(point - 1, point + 1)
    return float(np.interp(speed_kmh**2, curve.speeds_kmh[step] ** 2, curve.positions_m[step]))


def _explain(failure: RunFailure, dynamics: Dynamics, run: Callable[[Dynamics], SpeedCurve]) -> Finding:
    lacks_force = failure.lacks_force
    mass_t = dynamics.consist_mass_t or dynamics.mass_t

    def passes(share: float) -> bool:
        try:
            run(dynamics.with_consist_share(share) if lacks_force else _better_braked(dynamics, share))
        except RunFailure as other:
            return other.lacks_force != lacks_force
        except TractionError:
            return False
        return True

    least_share = 0.0 if lacks_force else 0.01
    share = last_passing(passes, least_share, 1, min(0.01, 1 / mass_t)) if passes(least_share) else 0
    step_t = MASS_STEP_T if share * mass_t > 10 * MASS_STEP_T else 1
    details: dict[str, str | int | float] = {"km": failure.position_m / 1000, "grade": failure.grade_permille}
    return Finding(failure.rule, dynamics.name, math.floor(share * mass_t / step_t) * step_t, mass_t, details)


def _better_braked(dynamics: Dynamics, mass_share: float) -> Dynamics:
    """The same wagons and shoes under a share of the mass."""
    law = dynamics.braking.specific_force
    return replace(dynamics, braking=replace(dynamics.braking, specific_force=lambda v: law(v) / mass_share))
