"""The result of a run."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import pairwise

import numpy as np

from traction.arrays import Floats
from traction.findings import Finding
from traction.motion import stepping
from traction.motion.course import Course
from traction.motion.dynamics import Dynamics
from traction.units import KJ_PER_KWH, KMH_PER_M_S

NOTICEABLE_GAIN_KMH = 0.5


class Mode(IntEnum):
    POWER = stepping.POWER
    COAST = stepping.COAST
    BRAKE = stepping.BRAKE
    HOLD = stepping.HOLD  # a steady speed, on part of the power
    RETARD = stepping.RETARD  # a steady speed, on the brakes
    STAND = stepping.STAND


@dataclass(frozen=True)
class Phase:
    """A stretch that is run in one mode."""

    mode: Mode
    start_m: float
    end_m: float
    start_kmh: float
    end_kmh: float
    start_s: float
    end_s: float


@dataclass(frozen=True, eq=False)
class Forces:
    """The mean forces of each step, in kN."""

    traction_kn: Floats
    braking_kn: Floats
    resistance_kn: Floats
    grade_kn: Floats


@dataclass(frozen=True, eq=False)
class SpeedCurve:
    """Position, speed and time are at points; `modes` and `grades_permille` at the steps between them."""

    positions_m: Floats
    speeds_kmh: Floats
    times_s: Floats
    modes: np.ndarray
    grades_permille: Floats  # as felt: averaged, with the resistance of curves
    course: Course
    dynamics: Dynamics

    @property
    def length_m(self) -> float:
        return float(self.positions_m[-1])

    @property
    def total_s(self) -> float:
        return float(self.times_s[-1])

    @property
    def running_s(self) -> float:
        """The time in motion."""
        return self.total_s - float(self.course.dwells_s.sum())

    @property
    def technical_speed_kmh(self) -> float:
        return self.length_m / self.running_s * KMH_PER_M_S

    @property
    def section_speed_kmh(self) -> float:
        return self.length_m / self.total_s * KMH_PER_M_S

    @cached_property
    def steps_m(self) -> Floats:
        return np.diff(self.positions_m)

    @cached_property
    def steps_s(self) -> Floats:
        return np.diff(self.times_s)

    @cached_property
    def step_speeds_kmh(self) -> Floats:
        """In the middle of each step's length."""
        return np.sqrt((self.speeds_kmh[:-1] ** 2 + self.speeds_kmh[1:] ** 2) / 2)

    def speed_at(self, position_m: Floats | float) -> Floats:
        return np.sqrt(np.interp(position_m, self.positions_m, self.speeds_kmh**2))

    def time_at(self, position_m: float) -> float:
        """When the train first reaches the position, in seconds."""
        step = min(max(int(np.searchsorted(self.positions_m, position_m - 1e-4)), 1), self.modes.size) - 1
        run_m = min(position_m, self.positions_m[step + 1]) - self.positions_m[step]
        if run_m <= 0:
            return float(self.times_s[step])
        mean_kmh = (self.speeds_kmh[step] + self.speed_at(position_m)) / 2
        return float(self.times_s[step] + run_m * KMH_PER_M_S / mean_kmh)

    def seconds_in(self, *modes: Mode) -> float:
        return float(self.steps_s[np.isin(self.modes, modes)].sum())

    def phases(self, least_s: float = 0) -> tuple[Phase, ...]:
        """A phase shorter than `least_s` joins the one before, unless either is braking or standing."""
        bounds = [0, *(np.flatnonzero(np.diff(self.modes)) + 1).tolist(), self.modes.size]
        kept: list[tuple[Mode, int, int]] = []
        for first, end in pairwise(bounds):
            mode = Mode(self.modes[first])
            if kept:
                is_slight = self.times_s[end] - self.times_s[first] < least_s
                if mode == kept[-1][0] or (is_slight and not {mode, kept[-1][0]} & {Mode.BRAKE, Mode.STAND}):
                    mode, first, _ = kept.pop()
            kept.append((mode, first, end))
        columns = (self.positions_m, self.speeds_kmh, self.times_s)
        return tuple(
            Phase(mode, *(float(column[point]) for column in columns for point in (first, end)))
            for mode, first, end in kept
        )

    def work_kwh(self, forces_kn: Floats) -> float:
        return float(forces_kn @ self.steps_m) / KJ_PER_KWH

    @cached_property
    def forces(self) -> Forces:
        dynamics, modes, speeds, grades = (
            self.dynamics,
            self.modes,
            self.step_speeds_kmh,
            self.grades_permille,
        )
        powered, coasting = dynamics.resistance(speeds), dynamics.resistance(speeds, coasting=True)
        is_power, is_hold = modes == Mode.POWER, modes == Mode.HOLD
        traction = np.select(
            (is_power, is_hold), (dynamics.specific_force(speeds), (powered + grades).clip(0))
        )
        # A grade too slight to need power or brakes is held by switching the motors on and off.
        resistance = np.select(
            (is_power, is_hold, modes != Mode.STAND), (powered, traction - grades, coasting)
        )
        gain = np.diff((self.speeds_kmh / KMH_PER_M_S) ** 2) / 2 / self.steps_m.clip(1e-9)
        shortfall = (-gain / dynamics.unit_acceleration_m_s2 - coasting - grades).clip(0)
        braking = np.where((modes == Mode.BRAKE) | (modes == Mode.RETARD), shortfall, 0.0)
        return Forces(
            *(force * dynamics.kn_per_specific_force for force in (traction, braking, resistance, grades))
        )

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Warnings: the descents on which the train gains speed in spite of service braking."""
        gains = np.diff(self.speeds_kmh)
        is_gaining = np.concatenate(([False], (self.modes == Mode.BRAKE) & (gains > 0), [False]))
        return tuple(
            Finding(
                "brakes_limit_speed",
                self.dynamics.name,
                limit=float(self.speeds_kmh[first]),
                details={
                    "km": float(self.positions_m[first]) / 1000,
                    "grade": float(self.grades_permille[first:end].min()),
                },
            )
            for first, end in np.flatnonzero(is_gaining[1:] != is_gaining[:-1]).reshape(-1, 2)
            if gains[first:end].sum() > NOTICEABLE_GAIN_KMH
        )
