"""Force curves: from a table, from a kindred series, or from a few figures."""

import math
from itertools import pairwise

from traction.catalogue.series import ForceCurve, Rows, Series
from traction.findings import Finding, TractionError
from traction.units import GRAVITY, KMH_PER_M_S

NAMEPLATE_EFFICIENCY = 0.70
DESIGN_SHARE_OF_STARTING_FORCE = 0.74  # as on the electric freight series of the catalogue
SPEED_STEP_KMH = 2.5


def nameplate_rim_power_kw(nameplate_power_kw: float) -> float:
    """The rim power behind F = g·367·η·N/v."""
    return GRAVITY * 367 * NAMEPLATE_EFFICIENCY * nameplate_power_kw / 1000 / KMH_PER_M_S


def tabulated_curve(name: str, rows: Rows) -> ForceCurve:
    """A column of currents counts only if every row has it. The first force holds down to rest."""
    rows = tuple(sorted(rows))
    is_sound = (
        len(rows) >= 2
        and all(len(row) >= 2 and all(0 <= value < 1e6 for value in row) for row in rows)
        and all(lower[0] < higher[0] for lower, higher in pairwise(rows))
        and rows[0][1] > 0
        and any(row[0] * row[1] > 0 for row in rows)
    )
    if not is_sound:
        raise TractionError(Finding("force_curve_unsound", name))
    if rows[0][0] > 0:
        rows = ((0.0, *rows[0][1:]), *rows)
    return ForceCurve(*(tuple(map(float, column)) for column in zip(*rows, strict=False)))


def modelled_curve(
    starting_kn: float, design_kmh: float, design_kn: float, rim_power_kw: float, max_speed_kmh: float
) -> ForceCurve:
    """Adhesion falls in a straight line to the design point; beyond it the rim power is constant."""
    rim_power_kw = max(rim_power_kw, design_kn * design_kmh / KMH_PER_M_S)
    full_power_kmh = rim_power_kw * KMH_PER_M_S / design_kn
    above = {design_kmh, round(full_power_kmh, 2), *_steps_between(full_power_kmh, max_speed_kmh)}
    speeds = sorted(speed for speed in above if speed >= design_kmh)
    forces = (min(design_kn, rim_power_kw * KMH_PER_M_S / speed) for speed in speeds)
    return ForceCurve((0.0, *speeds), (starting_kn, *forces))


def scaled_curve(donor: Series, starting_kn: float, design_kmh: float, design_kn: float) -> ForceCurve:
    """The donor's curve, stretched to pass through another starting force and design point."""
    curve = donor.curve
    at_rest, at_design = starting_kn / donor.starting_force_kn, design_kn / donor.design_force_kn
    stretch = design_kmh / donor.design_speed_kmh
    factors = [
        at_rest + (at_design - at_rest) * min(1, speed / donor.design_speed_kmh) for speed in curve.speeds_kmh
    ]
    return ForceCurve(
        tuple(speed * stretch for speed in curve.speeds_kmh),
        tuple(force * factor for force, factor in zip(curve.forces_kn, factors, strict=True)),
        tuple(amps * factor * stretch for amps, factor in zip(curve.line_currents_a, factors, strict=False)),
        curve.motor_currents_a,
    )


def extended_curve(curve: ForceCurve, max_speed_kmh: float) -> ForceCurve:
    """Beyond its table a curve keeps falling as it last did, and never more slowly than at constant power."""
    (before_kmh, last_kmh), (before_kn, last_kn) = curve.speeds_kmh[-2:], curve.forces_kn[-2:]
    decay = 1.0
    if min(before_kmh, before_kn, last_kn) > 0:
        decay = max(decay, math.log(before_kn / last_kn) / math.log(last_kmh / before_kmh))
    speeds = _steps_between(last_kmh, max_speed_kmh)

    def continued(values: tuple[float, ...], exponent: float) -> tuple[float, ...]:
        return values and (*values, *(values[-1] * (last_kmh / speed) ** exponent for speed in speeds))

    return ForceCurve(
        (*curve.speeds_kmh, *speeds),
        continued(curve.forces_kn, decay),
        continued(curve.line_currents_a, decay - 1),
        continued(curve.motor_currents_a, decay - 1),
    )


def design_speed_of(curve: ForceCurve) -> float:
    """The lowest tabulated speed with nine tenths of the greatest rim power."""
    powers = curve.rim_powers_kw
    return next(v for v, power in zip(curve.speeds_kmh, powers, strict=True) if power >= 0.9 * max(powers))


def force_at(curve: ForceCurve, speed_kmh: float) -> float:
    for (low_kmh, low_kn), (high_kmh, high_kn) in pairwise(
        zip(curve.speeds_kmh, curve.forces_kn, strict=True)
    ):
        if speed_kmh <= high_kmh:
            return low_kn + (high_kn - low_kn) * (speed_kmh - low_kmh) / (high_kmh - low_kmh)
    return curve.forces_kn[-1]


def _steps_between(low_kmh: float, high_kmh: float) -> list[float]:
    first, last = math.floor(low_kmh / SPEED_STEP_KMH) + 1, math.ceil(high_kmh / SPEED_STEP_KMH)
    return [step * SPEED_STEP_KMH for step in range(first, last + 1)]
