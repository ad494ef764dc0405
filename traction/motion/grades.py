"""The grade that a train feels along a line: the profile's, plus the resistance of curves."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from traction.arrays import Floats, Speed
from traction.line import CURVE_RESISTANCE_M, Curve, Line
from traction.motion.options import Method
from traction.units import GRAVITY

# For 1, 2, 3, and 4 or more curves of alternating hand under the train.
REVERSE_CURVE_RESISTANCE_M = np.array((CURVE_RESISTANCE_M, 730, 880, 1050))
RAIL_SPACING_MM = 1600


def unbalanced_acceleration(radius_m: float, cant_mm: float, speed_kmh: Speed) -> Speed:
    """τ in m/s². Below zero, the inner rail is overloaded."""
    return speed_kmh**2 / (13 * radius_m) - GRAVITY * cant_mm / RAIL_SPACING_MM


def curve_resistance(curve: Curve, speed_kmh: float | None = None) -> float:
    """N/kN on the part of a train that is in the curve. With a speed, a known cant is taken into account."""
    if speed_kmh is None or curve.cant_mm is None:
        return CURVE_RESISTANCE_M / curve.radius_m
    return 200 / curve.radius_m + 1.5 * abs(unbalanced_acceleration(curve.radius_m, curve.cant_mm, speed_kmh))


def reverse_curve_factor(curves: Sequence[Curve], tails_m: Floats, heads_m: Floats) -> Floats:
    """How much more than 700/R the curves resist, with the train between each tail and head."""
    ordered = sorted(curves, key=lambda curve: curve.start_m)
    hands = [curve.hand for curve in ordered]
    reverses = [None not in pair and pair[0] != pair[1] for pair in pairwise(hands)]
    reversals = np.cumsum([0, *reverses])
    first = np.searchsorted(np.maximum.accumulate([curve.end_m for curve in ordered]), tails_m, "right")
    last = np.searchsorted([curve.start_m for curve in ordered], heads_m) - 1
    under_train = reversals[last.clip(0)] - reversals[first.clip(max=len(ordered) - 1)]
    return REVERSE_CURVE_RESISTANCE_M[under_train.clip(0, 3)] / CURVE_RESISTANCE_M


@dataclass(frozen=True)
class Relief:
    """A specific force along the line, as its running integral. Beyond the line's ends it is zero."""

    positions_m: Floats
    integrals: Floats

    @classmethod
    def of_grades(cls, line: Line) -> "Relief":
        return cls(line.edges_m, line.heights_m * 1000)

    @classmethod
    def of_curves(cls, line: Line, speeds_kmh: Sequence[float] = ()) -> "Relief":
        """`speeds_kmh`, one for each curve, bring in the effect of cant."""
        speeds: Sequence[float | None] = speeds_kmh or [None] * len(line.curves)
        forces = np.array([curve_resistance(*pair) for pair in zip(line.curves, speeds, strict=True)])
        bounds = [curve.start_m for curve in line.curves] + [curve.end_m for curve in line.curves]
        positions = np.clip([*bounds, 0.0], 0, line.length_m)
        order = positions.argsort(kind="stable")
        in_force = np.concatenate((forces, -forces, [0.0]))[order].cumsum()[:-1]
        return cls(positions[order], np.concatenate(([0.0], (in_force * np.diff(positions[order])).cumsum())))

    def mean(self, starts_m: Floats, ends_m: Floats) -> Floats:
        gain = np.interp(ends_m, self.positions_m, self.integrals)
        return (gain - np.interp(starts_m, self.positions_m, self.integrals)) / (ends_m - starts_m)


class FeltGrade:
    """Between its `kinks_m` the felt grade is linear in the train's position."""

    def __init__(
        self, line: Line, train_length_m: float, method: Method, curve_speeds_kmh: Sequence[float] = ()
    ) -> None:
        self.reach_m = method.reach_m(train_length_m)
        self.is_averaged = method.average_grade and train_length_m > 0
        self.reversing_curves = line.curves if method.reverse_curves else ()
        self.profile = Relief.of_grades(line)
        self.curves = Relief.of_curves(line, curve_speeds_kmh) if line.curves else None

    @property
    def kinks_m(self) -> Floats:
        ahead_m, behind_m = self.reach_m
        points = self.profile.positions_m
        if self.curves:
            points = np.concatenate((points, self.curves.positions_m))
        if self.is_averaged:
            return np.concatenate((points - ahead_m, points + behind_m))
        return (
            np.concatenate((points, points - ahead_m, points + behind_m)) if self.reversing_curves else points
        )

    def over(self, edges_m: Floats) -> tuple[Floats, Floats]:
        """The grade at the start and at the end of each cell. The edges must include the kinks."""
        starts, ends = self._over(self.profile, edges_m)
        if not self.curves:
            return starts, ends
        factor: Floats | float = 1.0
        if self.reversing_curves:
            middles_m = (edges_m[:-1] + edges_m[1:]) / 2
            ahead_m, behind_m = self.reach_m
            factor = reverse_curve_factor(self.reversing_curves, middles_m - behind_m, middles_m + ahead_m)
        curve_starts, curve_ends = self._over(self.curves, edges_m)
        return starts + factor * curve_starts, ends + factor * curve_ends

    def _over(self, relief: Relief, edges_m: Floats) -> tuple[Floats, Floats]:
        if self.is_averaged:
            at_edges = relief.mean(edges_m - self.reach_m[1], edges_m + self.reach_m[0])
            return at_edges[:-1], at_edges[1:]
        in_cells = relief.mean(edges_m[:-1], edges_m[1:])
        return in_cells, in_cells
