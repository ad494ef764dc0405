"""A train as the method sees it: locomotives, wagons, and the forces on them at any speed."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from traction import resistance
from traction.arrays import Floats
from traction.catalogue import Series
from traction.findings import Finding, TractionError, require_between
from traction.resistance import JOINTED, Conditions, Quadratic
from traction.units import GRAVITY
from traction.wagons import Shoes, WagonGroup, shoe_friction

__all__ = ["Train"]

STEEP_DESCENT_PERMILLE = -20  # beyond it, a freight train's locomotive counts in its brake ratio


@dataclass(frozen=True)
class Train:
    """The first of `locomotives` leads. With no `brake_ratio`, it is computed from the wagons."""

    locomotives: tuple[Series, ...]
    wagons: tuple[WagonGroup, ...] = ()
    conditions: Conditions = JOINTED
    speed_limit_kmh: float | None = None
    brake_ratio: float | None = None
    brake_control: Literal["pneumatic", "electro-pneumatic"] = "pneumatic"
    name: str = ""

    def __post_init__(self) -> None:
        if not self.locomotives:
            raise TractionError(Finding("train_without_locomotive", self.name))
        require_between(1, 600, speed_limit_kmh=self.speed_limit_kmh)
        require_between(0.001, 5, brake_ratio=self.brake_ratio)

    @property
    def series(self) -> Series:
        return self.locomotives[0]

    @property
    def locomotive_mass_t(self) -> float:
        return sum(series.mass_t for series in self.locomotives)

    @property
    def consist_mass_t(self) -> float:
        return sum(group.mass_t for group in self.wagons)

    @property
    def mass_t(self) -> float:
        return self.locomotive_mass_t + self.consist_mass_t

    @property
    def locomotive_length_m(self) -> float:
        return sum(series.length_m for series in self.locomotives)

    @property
    def consist_length_m(self) -> float:
        return sum(group.count * group.wagon_length_m for group in self.wagons)

    @property
    def length_m(self) -> float:
        return self.locomotive_length_m + self.consist_length_m

    @property
    def wagon_axles(self) -> float:
        return sum(group.axles for group in self.wagons)

    @property
    def max_speed_kmh(self) -> float:
        return min(self.speed_limit_kmh or np.inf, *(series.max_speed_kmh for series in self.locomotives))

    @property
    def is_passenger(self) -> bool:
        if not self.consist_mass_t:
            return self.series.service != "freight"
        return all(group.kind == "passenger" for group in self.wagons if group.count)

    @property
    def design_speed_kmh(self) -> float:
        """Of unlike locomotives, the highest: none may work for long below its own."""
        return max(series.design_speed_kmh for series in self.locomotives)

    @property
    def design_force_kn(self) -> float:
        speed_kmh = self.design_speed_kmh
        return sum(
            series.design_force_kn
            if series.design_speed_kmh == speed_kmh
            else float(np.interp(speed_kmh, series.curve.speeds_kmh, series.curve.forces_kn))
            for series in self.locomotives
        )

    @property
    def starting_force_kn(self) -> float:
        return sum(series.starting_force_kn for series in self.locomotives)

    def with_consist_mass(self, mass_t: float) -> "Train":
        """The same mix of wagons, in whatever number weighs `mass_t`."""
        if not self.consist_mass_t:
            raise TractionError(Finding("train_without_wagons", self.name))
        share = mass_t / self.consist_mass_t
        return replace(self, wagons=tuple(replace(group, count=group.count * share) for group in self.wagons))

    def force_kn(self, speed_kmh: Floats) -> Floats:
        first, *others = (
            np.interp(speed_kmh, s.curve.speeds_kmh, s.curve.forces_kn) for s in self.locomotives
        )
        return sum(others, first)

    def weather_factor(self, speed_kmh: Floats) -> Floats | float:
        return self.conditions.weather_factor(speed_kmh, self.is_passenger)

    def locomotive_law(self, *, coasting: bool = False) -> Quadratic:
        """In calm, mild weather. A multiple unit rolls like passenger cars."""
        if self.series.service == "multiple-unit":
            axle_load_t = self.series.mass_t / self.series.axles
            return resistance.wagon_resistance("passenger", axle_load_t, self.conditions)
        return resistance.locomotive_resistance(self.conditions, coasting=coasting)

    @cached_property
    def consist_law(self) -> Quadratic:
        """The wagons' mean by mass, in calm, mild weather."""
        return resistance.weighted_sum(
            (share, resistance.wagon_resistance(group.kind, group.axle_load_t, self.conditions))
            for share, group in self.mass_shares
        )

    def locomotive_resistance(self, speed_kmh: Floats, *, coasting: bool = False) -> Floats:
        return self.locomotive_law(coasting=coasting)(speed_kmh) * self.weather_factor(speed_kmh)

    def consist_resistance(self, speed_kmh: Floats) -> Floats:
        return self.consist_law(speed_kmh) * self.weather_factor(speed_kmh)

    def resistance(self, speed_kmh: Floats, *, coasting: bool = False) -> Floats:
        """Of the whole train, N/kN."""
        locomotive = self.locomotive_mass_t * self.locomotive_resistance(speed_kmh, coasting=coasting)
        return (locomotive + self.consist_mass_t * self.consist_resistance(speed_kmh)) / self.mass_t

    @property
    def mass_shares(self) -> list[tuple[float, WagonGroup]]:
        return [(group.mass_t / self.consist_mass_t, group) for group in self.wagons if group.count]

    @property
    def starting_resistance(self) -> float:
        if not self.consist_mass_t:
            return resistance.starting_resistance("4-axle", self.series.mass_t / self.series.axles)
        return sum(
            share * resistance.starting_resistance(group.kind, group.axle_load_t)
            for share, group in self.mass_shares
        )

    def braked_parts(self, grade_permille: float = 0) -> tuple[dict[Shoes, float], float]:
        """The force of each kind of shoe in kN, and the mass that the brake ratio is taken on."""
        forces_kn: dict[Shoes, float] = defaultdict(float)
        for _, group in self.mass_shares:
            forces_kn[group.shoes] += group.axles * group.shoe_kn_per_axle
        hauls_freight = self.consist_mass_t > 0 and not self.is_passenger
        if hauls_freight and grade_permille >= STEEP_DESCENT_PERMILLE:
            return forces_kn, self.consist_mass_t
        for series in self.locomotives:
            empty_setting_kn = 60 if series.shoe_kn_per_axle >= 140 else 50
            axle_kn = empty_setting_kn if hauls_freight else series.shoe_kn_per_axle
            forces_kn["cast-iron"] += series.axles * axle_kn
        return forces_kn, self.mass_t

    def brake_ratios(self, grade_permille: float = 0) -> dict[Shoes, float]:
        """θ, split by the kind of shoe."""
        if self.brake_ratio is None:
            forces_kn, mass_t = self.braked_parts(grade_permille)
            return {shoes: force_kn / (mass_t * GRAVITY) for shoes, force_kn in forces_kn.items()}
        ratios: dict[Shoes, float] = defaultdict(float)
        for share, group in self.mass_shares:
            ratios[group.shoes] += share * self.brake_ratio
        return dict(ratios) or {"cast-iron": self.brake_ratio}

    @property
    def brake_preparation_s(self) -> tuple[int, int]:
        """a and c of the preparation time, a − c·i/b."""
        if self.is_passenger:
            return (4, 5) if self.brake_control == "pneumatic" else (2, 3)
        return (7, 10) if self.wagon_axles <= 200 else (10, 15) if self.wagon_axles <= 300 else (12, 18)

    def braking_force(self, speed_kmh: Floats, grade_permille: float = 0) -> Floats:
        """b in N/kN, as in emergency braking."""
        ratios = self.brake_ratios(grade_permille).items()
        first, *others = (1000 * ratio * shoe_friction(shoes, speed_kmh) for shoes, ratio in ratios)
        return sum(others, first)
