"""Finds the price of time at which the best regime just keeps the timetable, and drives that regime."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from traction.arrays import Floats, Law
from traction.driving import policy
from traction.driving.run_ups import run_up_speeds_kmh
from traction.findings import Finding, TractionError, require_between
from traction.line import Line
from traction.motion import Dynamics, Journey, Method, Phase, SpeedCurve, run_train
from traction.motion.run import REST_TO_REST, USUAL_METHOD
from traction.motion.stages import Ceiling, RunFailure, drive, find_ceiling, kinetic
from traction.search import last_passing
from traction.train import Train
from traction.units import KMH_PER_M_S

CELL_M, MOST_CELLS, FEWEST_CELLS = 100, 1000, 200
TOLERANCE_S = 0.5
PRICE_TOLERANCE = 0.01  # of the logarithm of the cruising speed
SLOWEST_CRUISE_KMH, FASTEST_CRUISE_SHARE = 3, 6
LEAST_PHASE_S = 15


@dataclass(frozen=True, eq=False)
class DrivingCard:
    curve: SpeedCurve
    flat_out: SpeedCurve

    @property
    def instructions(self) -> tuple[Phase, ...]:
        """The regime without the changes that are too brief for a driver to follow."""
        return self.curve.phases(LEAST_PHASE_S)


def driving_card(
    line: Line,
    train: Train | Dynamics,
    time_s: float,
    journey: Journey = REST_TO_REST,
    method: Method = USUAL_METHOD,
    *,
    regenerative_force_kn: Law = np.zeros_like,
    recovered_share: float = 0,
) -> DrivingCard:
    """The run of least traction work, less `recovered_share` of regenerative work, that takes `time_s`.

    The time includes the dwells. Long descents are held by their margin, and there is no brake test.
    """
    require_between(1, 1e7, time_s=time_s)
    require_between(0, 1, recovered_share=recovered_share)
    cells = min(max(round(line.length_m / CELL_M), FEWEST_CELLS), MOST_CELLS)
    journey, method = replace(journey, brake_test=False), replace(method, brake_cycles=False)
    flat_out = run_train(line, train, journey, method, edges_m=np.linspace(0, line.length_m, cells + 1))
    name = flat_out.dynamics.name
    if time_s < flat_out.total_s - TOLERANCE_S:
        raise TractionError(Finding("time_too_short", name, flat_out.total_s / 60, time_s / 60))
    if time_s <= flat_out.total_s + TOLERANCE_S:
        return DrivingCard(flat_out, flat_out)
    search = _Search(flat_out, method.step_m, time_s)
    aims_kmh = search.regime_in_time(_planner(flat_out, regenerative_force_kn, recovered_share))
    # On a run of a few seconds a plain cap on the speed can do better than any change of regime.
    curves = [search.slowed_to_time(aims) for aims in (aims_kmh, np.full(aims_kmh.size, np.inf))]
    in_time = [curve for curve in curves if abs(curve.total_s - time_s) <= TOLERANCE_S]
    if not in_time:
        raise TractionError(Finding("time_too_long", name, curves[0].total_s / 60, time_s / 60))

    def net_work_kwh(curve: SpeedCurve) -> float:
        regenerative_kn = np.minimum(curve.forces.braking_kn, regenerative_force_kn(curve.step_speeds_kmh))
        return curve.work_kwh(curve.forces.traction_kn - recovered_share * regenerative_kn)

    return DrivingCard(min(in_time, key=net_work_kwh), flat_out)


def _planner(
    flat_out: SpeedCurve, regenerative_force_kn: Law, recovered_share: float
) -> Callable[[float], Floats]:
    """A function from a cruising speed to each cell's aim. The speed sets the price of time, v²·dw/dv."""
    course, dynamics = flat_out.course, flat_out.dynamics
    unit, speeds = dynamics.unit_acceleration_m_s2, dynamics.table_speeds_kmh
    regenerative = regenerative_force_kn(speeds) / dynamics.kn_per_specific_force
    table = np.vstack((dynamics.accelerations, -dynamics.resistance(speeds) * unit, regenerative * unit))
    tops = flat_out.speed_at(course.edges_m) / KMH_PER_M_S
    grades = (course.start_grades + course.end_grades) / 2 * unit
    cells = np.array((np.diff(course.edges_m), grades, tops[:-1], tops[1:]))
    costs = np.zeros((course.edges_m.size, policy.SPEED_LEVELS, policy.CHOICES))

    def plan(cruise_kmh: float) -> Floats:
        rise = float(np.diff(dynamics.resistance(np.array([cruise_kmh - 0.5, cruise_kmh + 0.5])))[0])
        price = (cruise_kmh / KMH_PER_M_S) ** 2 * max(rise, 1e-3) * unit * KMH_PER_M_S
        aims = np.array((kinetic(cruise_kmh), 0, np.inf))
        prices, chosen = np.array((price, recovered_share)), np.empty(course.cell_count)
        policy.choose_regimes(cells, table, aims, prices, costs, np.empty((2, policy.CHOICES)), chosen)
        return np.sqrt(2 * chosen) * KMH_PER_M_S

    return plan


class _Search:
    """Each trial is driven by the ordinary integrator, so the card's time is not the planner's estimate."""

    def __init__(self, flat_out: SpeedCurve, step_m: float, time_s: float) -> None:
        self.flat_out, self.time_s = flat_out, time_s
        self.ceiling = find_ceiling(flat_out.course, flat_out.dynamics, step_m)
        self.run_ups_kmh = run_up_speeds_kmh(flat_out)

    def regime_in_time(self, plan: Callable[[float], Floats]) -> Floats:
        """Bisect the price, then begin with the regime that is just too slow for as long as time allows."""
        regimes = {True: np.full(self.ceiling.course.cell_count, np.inf)}

        def price_is_enough(log_cruise: float) -> bool:
            aims_kmh = plan(math.exp(log_cruise))
            in_time = self._in_time(aims_kmh)
            regimes[in_time] = aims_kmh
            return in_time

        fastest = math.log(FASTEST_CRUISE_SHARE * self.flat_out.dynamics.max_speed_kmh)
        last_passing(price_is_enough, fastest, math.log(SLOWEST_CRUISE_KMH), PRICE_TOLERANCE)
        quick, slow = regimes[True], regimes.get(False, regimes[True])

        def spliced(cell: float) -> Floats:
            return np.concatenate((slow[: int(cell)], quick[int(cell) :]))

        return spliced(last_passing(lambda cell: self._in_time(spliced(cell)), 0, quick.size, 0.5))

    def slowed_to_time(self, aims_kmh: Floats) -> SpeedCurve:
        """Use up the last seconds by a cap on the speed under power; failing that, on the speed itself."""
        top_kmh = float(self.flat_out.speeds_kmh.max())

        def capped(cap_kmh: float) -> Floats:
            return np.maximum(aims_kmh.clip(max=cap_kmh), self.run_ups_kmh)

        curve = self._drive(capped(last_passing(lambda cap: self._in_time(capped(cap)), top_kmh, 1, 1e-4)))
        if self.time_s - curve.total_s <= TOLERANCE_S:
            return curve
        # Coasting from a lower speed might stall, so these trials use power wherever it is needed.
        powered = np.full(aims_kmh.size, np.inf)
        return self._drive(powered, last_passing(lambda cap: self._in_time(powered, cap), top_kmh, 1, 1e-5))

    def _in_time(self, aims_kmh: Floats, limit_kmh: float | None = None) -> bool:
        try:
            return self._drive(aims_kmh, limit_kmh).total_s <= self.time_s
        except (RunFailure, TractionError):
            return False

    def _drive(self, aims_kmh: Floats, limit_kmh: float | None = None) -> SpeedCurve:
        ceiling = self.ceiling if limit_kmh is None else self._ceiling_under(limit_kmh)
        return drive(ceiling, float(self.flat_out.speeds_kmh[0]), aims_kmh=aims_kmh)

    def _ceiling_under(self, limit_kmh: float) -> Ceiling:
        course = self.ceiling.course
        caps_kmh = np.maximum(limit_kmh, self.run_ups_kmh) + course.margins_kmh
        limited = replace(course, limits_kmh=np.minimum(course.limits_kmh, caps_kmh))
        return find_ceiling(limited, self.ceiling.dynamics, self.ceiling.step_m)
