"""A group of like wagons, and the force of its brake shoes."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from traction.arrays import Speed
from traction.findings import require_between
from traction.resistance import WagonKind
from traction.units import GRAVITY

__all__ = ["Body", "BrakeSetting", "Shoes", "WagonGroup", "shoe_friction"]

Shoes: TypeAlias = Literal["cast-iron", "composite", "phosphorus"]
BrakeSetting: TypeAlias = Literal["loaded", "medium", "empty"]
Body: TypeAlias = Literal["refrigerator", "ric", "ric-high-speed", "short", "baggage"]

AXLES = {"4-axle": 4, "4-axle-plain": 4, "6-axle": 6, "8-axle": 8, "passenger": 4}
USUAL_LENGTH_M = {"4-axle": 14, "4-axle-plain": 14, "6-axle": 17, "8-axle": 21, "passenger": 25}
USUAL_TARE_T = {"4-axle": 23, "4-axle-plain": 23, "6-axle": 32, "8-axle": 46}
PASSENGER_LOAD_T = 4
# φ = scale · (v + offset) / (slope · v + offset)
FRICTION = {"cast-iron": (0.27, 100, 5), "phosphorus": (0.30, 100, 5), "composite": (0.36, 150, 2)}

# kN an axle: iron shoes, composite shoes, and composite as its cast-iron equivalent.
_FREIGHT_KN = {"loaded": (70, 42.5, 85), "medium": (50, 30, 70), "empty": (35, 17.5, 35)}
_REFRIGERATOR_KN = {"loaded": (90, 45, 70), "medium": (60, 35, 70), "empty": (35, 20, 45)}
_PASSENGER_KN_BY_TARE_T = {53: (100, 45, 100), 48: (90, 40, 90), 42: (80, 35, 80), 0: (65, 29, 65)}
# Where the rules give these bodies no composite figure, it is 0.45 of the iron one, as for the cars above.
_BODY_KN = {
    "ric": (100, 45, 100),
    "ric-high-speed": (150, 58.5, 130),
    "short": (90, 40, 90),
    "baggage": (60, 27, 60),
}


def shoe_friction(shoes: Shoes, speed_kmh: Speed) -> Speed:
    scale, offset, slope = FRICTION[shoes]
    return scale * (speed_kmh + offset) / (slope * speed_kmh + offset)


@dataclass(frozen=True)
class WagonGroup:
    """Masses and lengths are of one wagon. `count` is fractional in a train scaled to a given mass."""

    kind: WagonKind
    count: float
    gross_t: float
    length_m: float | None = None
    shoes: Shoes = "cast-iron"
    tare_t: float | None = None
    brake_setting: BrakeSetting | None = None
    body: Body | None = None

    def __post_init__(self) -> None:
        require_between(0, 100_000, count=self.count)
        require_between(1, 1000, gross_t=self.gross_t)
        require_between(0.1, 1000, length_m=self.length_m, tare_t=self.tare_t)

    @property
    def axles(self) -> float:
        return self.count * AXLES[self.kind]

    @property
    def axle_load_t(self) -> float:
        return self.gross_t / AXLES[self.kind]

    @property
    def mass_t(self) -> float:
        return self.count * self.gross_t

    @property
    def wagon_length_m(self) -> float:
        return self.length_m or USUAL_LENGTH_M[self.kind]

    @property
    def setting(self) -> BrakeSetting:
        """By the payload on an axle. Composite shoes take the loaded setting only when it is asked for."""
        if self.brake_setting:
            return self.brake_setting
        payload_kn = (self.gross_t - self._tare_t) * GRAVITY / AXLES[self.kind]
        if self.shoes == "composite":
            return "medium" if payload_kn > 60 else "empty"
        return "loaded" if payload_kn > 60 else "medium" if payload_kn > 30 else "empty"

    @property
    def shoe_kn_per_axle(self) -> float:
        """The design force that goes with the friction of the group's own shoes."""
        return self._shoe_forces_kn[1 if self.shoes == "composite" else 0]

    @property
    def cast_iron_kn_per_axle(self) -> float:
        """The same as brake certificates count it, for use with the friction of cast iron."""
        return self._shoe_forces_kn[2 if self.shoes == "composite" else 0]

    @property
    def _tare_t(self) -> float:
        return self.tare_t or USUAL_TARE_T.get(self.kind, max(0, self.gross_t - PASSENGER_LOAD_T))

    @property
    def _shoe_forces_kn(self) -> tuple[float, float, float]:
        if self.body == "refrigerator":
            return _REFRIGERATOR_KN[self.setting]
        if self.body:
            return _BODY_KN[self.body]
        if self.kind == "passenger":
            return next(kn for tare_t, kn in _PASSENGER_KN_BY_TARE_T.items() if self._tare_t >= tare_t)
        return _FREIGHT_KN[self.setting]
