"""Signs that a train is too heavy or too long, though it gets through."""

import numpy as np

from traction.findings import Finding
from traction.motion import Mode, SpeedCurve
from traction.train import Train

__all__ = ["below_design_speed", "labouring_points", "too_long_for"]

SPEED_SLACK_KMH = 0.1
STOPPING_SLACK_M = 10  # a train cannot be stopped more exactly


def labouring_points(train: Train, curve: SpeedCurve) -> np.ndarray:
    """The indices of the points at which the train, on full power, is losing speed below its design speed."""
    slowest_kmh, speeds = min(train.design_speed_kmh, train.max_speed_kmh) - SPEED_SLACK_KMH, curve.speeds_kmh
    return 1 + np.flatnonzero(
        (curve.modes == Mode.POWER) & (speeds[1:] < np.minimum(speeds[:-1], slowest_kmh))
    )


def below_design_speed(train: Train, curve: SpeedCurve) -> tuple[Finding, ...]:
    """The slowest such point. Nothing for a series whose design speed is only a default."""
    points = labouring_points(train, curve)
    if not points.size or "design_speed_kmh" in train.series.defaulted:
        return ()
    point = points[curve.speeds_kmh[points].argmin()]
    details: dict[str, str | int | float] = {
        "km": float(curve.positions_m[point]) / 1000,
        "grade": float(curve.grades_permille[point - 1]),
    }
    speed_kmh = float(curve.speeds_kmh[point])
    return (Finding("below_design_speed", curve.dynamics.name, train.design_speed_kmh, speed_kmh, details),)


def too_long_for(train: Train, station: str, track_length_m: float) -> tuple[Finding, ...]:
    needed_m = train.length_m + STOPPING_SLACK_M
    finding = Finding(
        "train_too_long", train.name or train.series.name, track_length_m, needed_m, {"station": station}
    )
    return (finding,) if needed_m > track_length_m else ()
