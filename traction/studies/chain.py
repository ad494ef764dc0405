"""A train as a chain of masses, joined by draft gears with slack.

Arrays have a row for each vehicle from the head, or each coupling, and a column for each case.
Forces on vehicles are positive forwards; forces in couplings are positive in tension.
"""

import math
from dataclasses import dataclass

import numpy as np

from traction.arrays import Floats
from traction.findings import require_between

__all__ = ["DraftGear", "steady_forces_kn", "transient_forces_kn"]

STEP_RADIANS = 0.5  # of the chain's fastest vibration
LEAST_DURATION_S, DURATION_S_PER_VEHICLE = 10, 0.25  # enough for the slack to run in and out again
CELLS_AT_ONCE = 20_000  # so that the arrays stay in the processor's cache


@dataclass(frozen=True)
class DraftGear:
    """Of one coupling. `damping` is the share of the critical one, for the two vehicles that it joins."""

    slack_mm: float = 50
    stiffness_mn_m: float = 20
    damping: float = 0.2

    def __post_init__(self) -> None:
        require_between(0, 200, slack_mm=self.slack_mm)
        require_between(1, 100, stiffness_mn_m=self.stiffness_mn_m)
        require_between(0, 0.7, damping=self.damping)


def steady_forces_kn(masses_t: Floats, forces_kn: Floats) -> Floats:
    """With every vehicle at the same acceleration."""
    inertia_kn = masses_t[:, None] * forces_kn.sum(axis=0) / masses_t.sum()
    return (forces_kn - inertia_kn).cumsum(axis=0)[:-1]


def transient_forces_kn(
    masses_t: Floats, before_kn: Floats, after_kn: Floats, gear: DraftGear, step_radians: float = STEP_RADIANS
) -> tuple[Floats, Floats]:
    """Each coupling's greatest tension and compression, when the forces step from `before` to `after`."""
    starts_kn = steady_forces_kn(masses_t, before_kn)
    width = max(1, CELLS_AT_ONCE // masses_t.size)
    peaks_kn = np.zeros((2, *starts_kn.shape))
    for first in range(0, starts_kn.shape[1], width):
        part = slice(first, first + width)
        peaks_kn[:, :, part] = _peaks_kn(masses_t, starts_kn[:, part], after_kn[:, part], gear, step_radians)
    return peaks_kn[0], peaks_kn[1]


def _peaks_kn(
    masses_t: Floats, starts_kn: Floats, forces_kn: Floats, gear: DraftGear, step_radians: float
) -> tuple[Floats, Floats]:
    """Semi-implicit Euler steps. Lengths are held times the stiffness, and speeds times the step too."""
    stiffness_kn_m = 1000 * gear.stiffness_mn_m
    step_s = step_radians / (2 * math.sqrt(stiffness_kn_m / masses_t.min()))
    duration_s = max(LEAST_DURATION_S, DURATION_S_PER_VEHICLE * masses_t.size)
    pairs_t = masses_t[:-1] * masses_t[1:] / (masses_t[:-1] + masses_t[1:])
    play = np.float32(stiffness_kn_m * gear.slack_mm / 2000)

    def spread(values: Floats) -> np.ndarray:
        return np.broadcast_to(values, (len(values), forces_kn.shape[1])).astype(np.float32, order="C")

    dampers = spread(2 * gear.damping * np.sqrt(pairs_t / stiffness_kn_m)[:, None] / step_s)
    lightness = spread(stiffness_kn_m * step_s**2 / masses_t[:, None])
    # Only relative motion matters, and leaving out the common part keeps the speeds small and exact.
    pushes = spread(forces_kn - masses_t[:, None] * forces_kn.sum(axis=0) / masses_t.sum())
    gaps = spread(starts_kn + np.sign(starts_kn) * play)
    tension, compression = spread(starts_kn.clip(min=0)), spread(starts_kn.clip(max=0))
    speeds, with_ends = np.zeros_like(pushes), np.zeros((masses_t.size + 1, gaps.shape[1]), np.float32)
    couplings, upper, lower = with_ends[1:-1], np.full_like(gaps, play), np.full_like(gaps, -play)
    for _ in range(math.ceil(duration_s / step_s)):
        rates = speeds[:-1] - speeds[1:]
        gaps += rates
        springs = gaps - np.minimum(np.maximum(gaps, lower), upper)
        np.add(springs, dampers * rates, out=couplings)
        couplings *= couplings * springs > 0  # nothing acts within the slack, and a damper never sticks
        np.maximum(tension, couplings, out=tension)
        np.minimum(compression, couplings, out=compression)
        speeds += lightness * (pushes + with_ends[:-1] - with_ends[1:])
    return tension.astype(float), np.abs(compression).astype(float)
