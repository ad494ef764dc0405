"""Basic resistance to motion in N/kN, and what frost and wind add to it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from traction.arrays import Floats, Speed
from traction.findings import require_between
from traction.units import GRAVITY

__all__ = [
    "JOINTED",
    "WELDED",
    "Conditions",
    "Quadratic",
    "WagonKind",
    "locomotive_resistance",
    "starting_resistance",
    "wagon_resistance",
]

WagonKind: TypeAlias = Literal["4-axle", "4-axle-plain", "6-axle", "8-axle", "passenger"]
EMPTY_AXLE_LOAD_T = 6


@dataclass(frozen=True)
class Quadratic:
    """a + b·v + c·v², with v in km/h."""

    a: float = 0
    b: float = 0
    c: float = 0

    def __call__(self, speed_kmh: Speed) -> Speed:
        return self.a + (self.b + self.c * speed_kmh) * speed_kmh


def weighted_sum(terms: Iterable[tuple[float, Quadratic]]) -> Quadratic:
    a = b = c = 0.0
    for weight, law in terms:
        a, b, c = a + weight * law.a, b + weight * law.b, c + weight * law.c
    return Quadratic(a, b, c)


# Factors by speed, at each of `_FROSTS_C`.
_FROSTS_C = (-60, -50, -40, -30, -25)
_FREIGHT_FROST = {
    0: (1, 1, 1, 1, 1),
    20: (1.01, 1.01, 1.01, 1.01, 1),
    40: (1.06, 1.05, 1.04, 1.03, 1),
    60: (1.09, 1.08, 1.07, 1.05, 1),
    80: (1.12, 1.11, 1.09, 1.07, 1),
    100: (1.15, 1.14, 1.12, 1.09, 1),
}
_PASSENGER_FROST = {
    0: (1, 1, 1, 1, 1),
    60: (1.07, 1.06, 1.04, 1.03, 1),
    100: (1.11, 1.10, 1.07, 1.05, 1),
    160: (1.15, 1.13, 1.10, 1.07, 1),
}


@dataclass(frozen=True)
class Conditions:
    """The track and the weather. `jointed_share` is the part of the route's length that is not welded."""

    jointed_share: float = 1
    rules: Literal["1985", "2016"] = "1985"
    temperature_c: float | None = None
    wind_factor: float = 1

    def __post_init__(self) -> None:
        require_between(0, 1, jointed_share=self.jointed_share)
        require_between(-60, 60, temperature_c=self.temperature_c)
        require_between(0.5, 5, wind_factor=self.wind_factor)

    def on_track(self, jointed: Quadratic, welded: Quadratic) -> Quadratic:
        return weighted_sum(((self.jointed_share, jointed), (1 - self.jointed_share, welded)))

    def weather_factor(self, speed_kmh: Floats, passenger: bool) -> Floats | float:
        """What basic resistance is multiplied by. The shares that frost and wind add are summed."""
        if self.temperature_c is None or self.temperature_c >= _FROSTS_C[-1]:
            return self.wind_factor
        table = _PASSENGER_FROST if passenger else _FREIGHT_FROST
        by_speed = [np.interp(self.temperature_c, _FROSTS_C, factors) for factors in table.values()]
        return np.interp(speed_kmh, list(table), by_speed) + self.wind_factor - 1


JOINTED = Conditions(jointed_share=1)
WELDED = Conditions(jointed_share=0)

# Each pair is jointed, then welded. Loaded wagons: the part that is divided by the axle load.
_POWERED = (Quadratic(1.9, 0.01, 0.0003), Quadratic(1.9, 0.008, 0.00025))
_COASTING = (Quadratic(2.4, 0.011, 0.00035), Quadratic(2.4, 0.009, 0.00035))
_PLAIN_LOADED = (Quadratic(8, 0.1, 0.0025), Quadratic(8, 0.08, 0.002))
_LOADED = {
    "4-axle": (Quadratic(3, 0.1, 0.0025), Quadratic(3, 0.09, 0.002)),
    "4-axle-plain": _PLAIN_LOADED,
    "6-axle": _PLAIN_LOADED,
    "8-axle": (Quadratic(6, 0.038, 0.0021), Quadratic(6, 0.026, 0.0017)),
    "passenger": (Quadratic(8, 0.18, 0.003), Quadratic(8, 0.16, 0.0023)),
}
_LOADED_2016_N_PER_T = (Quadratic(35.4, 0.785, 0.027), Quadratic(34.2, 0.732, 0.022))
_ROLLER_EMPTY = (Quadratic(1.0, 0.044, 0.00024), Quadratic(1.0, 0.042, 0.00016))
_EMPTY = {
    "4-axle": _ROLLER_EMPTY,
    "6-axle": _ROLLER_EMPTY,
    "4-axle-plain": (Quadratic(1.5, 0.045, 0.00027), Quadratic(1.5, 0.042, 0.00018)),
}


def locomotive_resistance(conditions: Conditions, *, coasting: bool = False) -> Quadratic:
    return conditions.on_track(*(_COASTING if coasting else _POWERED))


def wagon_resistance(kind: WagonKind, axle_load_t: float, conditions: Conditions) -> Quadratic:
    is_loaded = axle_load_t > EMPTY_AXLE_LOAD_T
    if not is_loaded and kind in _EMPTY:
        return conditions.on_track(*_EMPTY[kind])
    if is_loaded and kind != "passenger" and conditions.rules == "2016":
        by_load = conditions.on_track(*_LOADED_2016_N_PER_T)
        return weighted_sum(((1 / GRAVITY, Quadratic(5.2)), (1 / GRAVITY / axle_load_t, by_load)))
    return weighted_sum(((1, Quadratic(0.7)), (1 / axle_load_t, conditions.on_track(*_LOADED[kind]))))


def starting_resistance(kind: WagonKind, axle_load_t: float) -> float:
    return (142 if kind == "4-axle-plain" else 28) / (axle_load_t + 7)
