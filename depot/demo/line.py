"""The demo's two arms: rolling country drawn from a fixed seed, with a level station every 15-25 km."""

from dataclasses import dataclass
from random import Random
from typing import Any

STATION_M = 1500
LINE_SPEED_KMH = 120
STATION_SPEED_KMH = 100
# Ground that has risen or fallen this far from the home station turns back.
RELIEF_M = 60


@dataclass(frozen=True)
class Arm:
    origin: str
    destination: str
    length_km: int
    ruling_permille: float
    least_radius_m: int
    halts: tuple[str, ...]
    seed: int


def profile_and_curves(arm: Arm) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    # Only `random()` is promised to give the same numbers in every Python.
    draw = Random(arm.seed).random
    ends = {"from": arm.origin, "to": arm.destination}
    profile: list[dict[str, Any]] = []
    curves: list[dict[str, Any]] = []
    position_m, height_m = 0, 0.0

    def add(length_m: int, grade: float, speed_kmh: int, halt: str = "") -> None:
        nonlocal position_m, height_m
        profile.append(
            {
                **ends,
                "length_m": length_m,
                "grade_permille": grade,
                "speed_limit_kmh": speed_kmh,
                "halt": halt,
            }
        )
        position_m += length_m
        height_m += length_m * grade / 1000

    add(STATION_M, 0, 60)
    spacing_m = arm.length_km * 1000 / (len(arm.halts) + 1)
    for index, halt in enumerate((*arm.halts, ""), start=1):
        shift_m = (draw() - 0.5) * 5000 if halt else 0
        end_m = int(round(index * spacing_m + shift_m, -2)) - STATION_M
        grade, heading = 0.0, 1 if draw() < 0.5 - height_m / (2 * RELIEF_M) else -1
        while position_m < end_m:
            length_m = int(round(900 + 2200 * draw(), -2))
            if end_m - position_m - length_m < 900:
                length_m = end_m - position_m
            if abs(grade) == arm.ruling_permille or heading * height_m > RELIEF_M:
                heading = -1 if grade > 0 else 1
            steeper = grade + heading * (1 + 5.5 * draw())
            grade = round(max(-arm.ruling_permille, min(arm.ruling_permille, steeper)), 1)
            if draw() < 0.4 and abs(grade) < arm.ruling_permille:
                radius_m = int(round(arm.least_radius_m + 1400 * draw() ** 2, -1))
                curves.append(
                    {
                        **ends,
                        "start_m": position_m + 100,
                        "length_m": int(round(300 + 400 * draw(), -1)),
                        "radius_m": radius_m,
                        "hand": "left" if draw() < 0.5 else "right",
                        "cant_mm": min(150, 5 * round(12.5 * 75**2 / radius_m / 5)),
                    }
                )
            add(length_m, grade, LINE_SPEED_KMH)
        add(STATION_M, 0, STATION_SPEED_KMH if halt else 60, halt)
    return profile, curves
