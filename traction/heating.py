"""How far the traction motors heat above the air over a run."""

import math
from dataclasses import dataclass

import numpy as np

from traction.arrays import Floats
from traction.catalogue import MotorHeating
from traction.consumption import regenerative_force_kn
from traction.findings import Finding
from traction.motion import SpeedCurve
from traction.train import Train
from traction.working import Working

__all__ = ["Heating", "motor_heating"]

INITIAL_OVERHEAT_C = 15
CURRENT_EXPONENT = 0.8  # a series motor's current against its force, as the catalogue's tables show it


@dataclass(frozen=True, eq=False)
class Heating:
    currents_a: Floats  # of one motor, at each step
    overheats_c: Floats  # at each point
    peak_m: float
    limit_c: float
    working: Working  # of the step that ends at the peak
    findings: tuple[Finding, ...]

    @property
    def peak_c(self) -> float:
        return float(self.overheats_c.max())


def motor_heating(
    train: Train, curve: SpeedCurve, *, regeneration: float = 1, initial_c: float = INITIAL_OVERHEAT_C
) -> Heating | None:
    """Of the leading locomotive. None if its series has no heating figures."""
    series, speeds = train.series, curve.step_speeds_kmh
    if series.heating is None:
        return None
    force_kn = curve.forces.traction_kn
    if regeneration and series.regeneration:
        force_kn = force_kn + regeneration * np.minimum(
            curve.forces.braking_kn, regenerative_force_kn(train.locomotives, speeds)
        )
    full_a = np.interp(speeds, series.curve.speeds_kmh, series.curve.motor_currents_a)
    currents_a = full_a * (force_kn / train.force_kn(speeds).clip(1)) ** CURRENT_EXPONENT
    steady_c, minutes = (
        _steady_overheats_c(series.heating, currents_a).tolist(),
        (curve.steps_s / 60).tolist(),
    )
    overheats = [float(initial_c)]
    for target_c, step_min in zip(steady_c, minutes, strict=True):
        overheats.append(
            target_c + (overheats[-1] - target_c) * math.exp(-step_min / series.heating.time_constant_min)
        )
    step = int(np.argmax(overheats[1:]))
    values = {
        "τ_у": steady_c[step],
        "τ_0": overheats[step],
        "Δt": minutes[step],
        "T": series.heating.time_constant_min,
    }
    working = Working(
        "motor_overheat", "τ", "τ_у + (τ_0 − τ_у)·exp(−Δt / T)", values, overheats[step + 1], "°C"
    )
    peak_m, limit_c = float(curve.positions_m[step + 1]), series.heating.limit_c
    too_hot = Finding("motors_overheat", curve.dynamics.name, limit_c, working.result, {"km": peak_m / 1000})
    findings = (too_hot,) if working.result > limit_c else ()
    return Heating(currents_a, np.array(overheats), peak_m, limit_c, working, findings)


def _steady_overheats_c(heating: MotorHeating, currents_a: Floats) -> Floats:
    """Above the table, with the square of the current."""
    tabulated = np.interp(currents_a, (0, *heating.currents_a), (0, *heating.steady_overheats_c))
    return tabulated * np.maximum(1, currents_a / heating.currents_a[-1]) ** 2
