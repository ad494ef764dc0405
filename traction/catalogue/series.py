"""A locomotive series: the figures that are known of it, and the full set that calculations use."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Supply: TypeAlias = Literal["dc", "ac", "dual", "diesel"]
Service: TypeAlias = Literal["freight", "passenger", "multiple-unit"]
CurveKind: TypeAlias = Literal["tabulated", "scaled", "modelled"]
Rows: TypeAlias = tuple[tuple[float, ...], ...]

LINE_VOLTAGE_V = {"dc": 3000.0, "dual": 3000.0, "ac": 25000.0}


@dataclass(frozen=True)
class SeriesFigures:
    """What a source says of a series. None is unknown."""

    supply: Supply | None = None
    service: Service | None = None
    mass_t: float | None = None
    payload_t: float | None = None
    length_m: float | None = None
    axles: int | None = None
    max_speed_kmh: float | None = None
    design_speed_kmh: float | None = None
    design_force_kn: float | None = None
    starting_force_kn: float | None = None
    rim_power_kw: float | None = None
    nameplate_power_kw: float | None = None
    shoe_kn_per_axle: float | None = None
    auxiliary_kwh_per_min: float | None = None
    idle_kg_per_min: float | None = None
    yard_kg_per_min: float | None = None
    full_kg_per_min: float | None = None
    accept_depot_min: int | None = None
    accept_station_min: int | None = None
    overheat_limit_c: float | None = None
    thermal_min: float | None = None
    curve: Rows | None = None  # km/h, kN, and where known the line current and one motor's
    curve_of: str | None = None  # a series whose curve is scaled to this one's starting and design points
    heating: Rows | None = None  # motor amperes, steady overheat
    regeneration: Rows | None = None  # km/h, kN
    sources: tuple[str, ...] | None = None
    doubts: tuple[str, ...] | None = None


@dataclass(frozen=True)
class ForceCurve:
    """The greatest usable force at each speed. Currents are empty where they are not known."""

    speeds_kmh: tuple[float, ...]
    forces_kn: tuple[float, ...]
    line_currents_a: tuple[float, ...] = ()
    motor_currents_a: tuple[float, ...] = ()

    @property
    def rim_powers_kw(self) -> tuple[float, ...]:
        return tuple(v * force / 3.6 for v, force in zip(self.speeds_kmh, self.forces_kn, strict=True))


@dataclass(frozen=True)
class MotorHeating:
    currents_a: tuple[float, ...]
    steady_overheats_c: tuple[float, ...]
    time_constant_min: float
    limit_c: float


@dataclass(frozen=True)
class Series:
    """`defaulted` names the fields that were unknown and took a default. `known` is what was given."""

    name: str
    supply: Supply
    service: Service
    mass_t: float  # with the passengers, for a multiple unit
    length_m: float
    axles: int
    max_speed_kmh: float
    design_speed_kmh: float
    design_force_kn: float
    starting_force_kn: float
    shoe_kn_per_axle: float
    auxiliary_kwh_per_min: float
    idle_kg_per_min: float
    yard_kg_per_min: float
    full_kg_per_min: float
    accept_depot_min: int
    accept_station_min: int
    curve: ForceCurve
    curve_kind: CurveKind
    heating: MotorHeating | None
    regeneration: Rows
    sources: tuple[str, ...]
    doubts: tuple[str, ...]
    defaulted: tuple[str, ...]
    known: SeriesFigures

    @property
    def is_diesel(self) -> bool:
        return self.supply == "diesel"

    @property
    def rim_power_kw(self) -> float:
        return max(self.curve.rim_powers_kw)


@dataclass(frozen=True)
class Shunter:
    """A yard engine, of which only the fuel is planned."""

    name: str
    idle_kg_per_min: float
    yard_kg_per_min: float
