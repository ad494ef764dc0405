"""Curves under a heavy train: their resistance, cant that does not suit the speed, and skewed bogies."""

import math
from dataclasses import dataclass

import numpy as np

from traction.arrays import Floats
from traction.line import Curve, Line
from traction.motion import SpeedCurve
from traction.motion.grades import RAIL_SPACING_MM, Relief, reverse_curve_factor, unbalanced_acceleration
from traction.units import GRAVITY
from traction.working import Working

__all__ = ["CantExcess", "CurveDrag", "cant_excesses", "curve_drag"]

CANT_STEP_MM = 5
MOST_DEFICIENCY_M_S2 = 0.7
FREE_SKEW_RAD, USUAL_SKEW_RAD = 0.01, 0.0212  # the second is the mean of the ЦНИИ-Х3-0 bogie
# As published, for a loaded wagon at 10 m/s on R 300, 150 mm of cant and 25‰: skew, and two flanges' kN.
PUBLISHED_FLANGE_FORCES = ((0.02, 61, 44), (0.05, 151, 133))
SPACING_M, MOST_PLACES = 25, 20_000


@dataclass(frozen=True, eq=False)
class CurveDrag:
    """N/kN over the whole train, with its centre at each position."""

    positions_m: Floats
    plain: Floats
    reverse: Floats
    with_cant: Floats  # and with reverse curves


@dataclass(frozen=True)
class CantExcess:
    """A curve whose inner rail is overloaded even at the permitted speed."""

    curve: Curve
    cant_mm: float
    speed_kmh: float
    suitable_mm: float

    @property
    def workings(self) -> tuple[Working, ...]:
        radius_m, speed_kmh = self.curve.radius_m, self.speed_kmh
        tau = unbalanced_acceleration(radius_m, self.cant_mm, speed_kmh)
        values = {"v": speed_kmh, "R": radius_m, "g": GRAVITY}
        resistance = "200 / R + 1.5·|τ|", {"R": radius_m, "τ": tau}, 200 / radius_m + 1.5 * abs(tau)
        unbalanced = "v² / (13·R) − g·h / 1600", {**values, "h": self.cant_mm}, tau
        balanced = "1600·v² / (13·R·g)", values, _cant_mm(radius_m, speed_kmh, 0)
        return (
            Working("unbalanced_acceleration", "τ", *unbalanced, "m/s²"),
            Working("cant_resistance", "w_r", *resistance, "N/kN"),
            Working("balanced_cant", "h_0", *balanced, "mm"),
        )


def curve_drag(line: Line, train_length_m: float, run: SpeedCurve) -> CurveDrag:
    """The line must have curves."""
    centres_m = np.linspace(0, line.length_m, min(MOST_PLACES, math.ceil(line.length_m / SPACING_M)) + 1)
    ends_m = centres_m - train_length_m / 2, centres_m + train_length_m / 2
    speeds_kmh = run.speed_at(np.array([c.start_m + c.length_m / 2 for c in line.curves])).tolist()
    plain, canted = (Relief.of_curves(line, speeds).mean(*ends_m) for speeds in ((), speeds_kmh))
    factor = reverse_curve_factor(line.curves, *ends_m)
    return CurveDrag(centres_m, plain, factor * plain, factor * canted)


def cant_excesses(line: Line, opposite: Line, tolerance_m_s2: float = 0.1) -> tuple[CantExcess, ...]:
    """Both lines carry only the lasting restrictions. The cant must serve the faster direction.

    Where a limit covers only a part of the curve, enough cant stays for the speed on the rest of it.
    """
    found = []
    for curve in line.curves:
        if curve.cant_mm is None:
            continue
        ways = _permitted_kmh(line, curve), _permitted_kmh(opposite, curve.mirrored(opposite.length_m))
        lowest_kmh, highest_kmh = max(way.min() for way in ways), max(way.max() for way in ways)
        if unbalanced_acceleration(curve.radius_m, curve.cant_mm, float(lowest_kmh)) < -tolerance_m_s2:
            balanced = round(_cant_mm(curve.radius_m, lowest_kmh, 0) / CANT_STEP_MM)
            needed = math.ceil(_cant_mm(curve.radius_m, highest_kmh, MOST_DEFICIENCY_M_S2) / CANT_STEP_MM)
            suitable_mm = min(curve.cant_mm, CANT_STEP_MM * max(balanced, needed))
            found.append(CantExcess(curve, curve.cant_mm, float(lowest_kmh), suitable_mm))
    return tuple(found)


def _cant_mm(radius_m: float, speed_kmh: float, unbalanced_m_s2: float) -> float:
    return (unbalanced_acceleration(radius_m, 0, speed_kmh) - unbalanced_m_s2) * RAIL_SPACING_MM / GRAVITY


def _permitted_kmh(line: Line, curve: Curve) -> Floats:
    """On each part of the curve that has one limit."""
    ends_m = [m for restriction in line.restrictions for m in (restriction.start_m, restriction.end_m)]
    edges_m = np.unique(
        np.clip([*line.edges_m, *ends_m, curve.start_m, curve.end_m], curve.start_m, curve.end_m)
    )
    middles_m = (edges_m[:-1] + edges_m[1:]) / 2 if edges_m.size > 1 else edges_m
    limits_kmh = line.limits_kmh[
        (np.searchsorted(line.edges_m, middles_m) - 1).clip(0, len(line.elements) - 1)
    ]
    for restriction in line.restrictions:
        is_inside = (middles_m >= restriction.start_m) & (middles_m <= restriction.end_m)
        limits_kmh = np.where(is_inside, np.minimum(limits_kmh, restriction.speed_kmh), limits_kmh)
    return limits_kmh
