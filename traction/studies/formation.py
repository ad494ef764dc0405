"""A train vehicle by vehicle: the order of its wagons, and where its locomotives stand among them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from traction.arrays import Floats
from traction.catalogue import Series
from traction.findings import Finding, TractionError
from traction.resistance import wagon_resistance
from traction.train import Train
from traction.wagons import WagonGroup

__all__ = ["Formation", "Order", "usual_placements", "with_whole_wagons"]

Order: TypeAlias = Literal["listed", "loaded-first", "empty-first", "mixed"]
MOST_WAGONS = 300
LIGHTEST_WAGON_T = 10
INNER_PLACES = (1 / 3, 1 / 2, 2 / 3, 5 / 6, 1)


def with_whole_wagons(train: Train, mass_t: float) -> Train:
    """The nearest to that mass with the same mix. No group is lost, for the lightest sets the limit."""
    groups = train.with_consist_mass(mass_t).wagons
    return replace(train, wagons=tuple(replace(g, count=max(1, round(g.count))) for g in groups if g.count))


def usual_placements(locomotives: int) -> tuple[tuple[float, ...], ...]:
    """All at the head; some there and the rest together, inside or at the tail; or evenly spaced."""
    split = (
        (0.0,) * head + (place,) * (locomotives - head)
        for head in range(locomotives - 1, 0, -1)
        for place in INNER_PLACES
    )
    spaced = tuple(index / locomotives for index in range(locomotives))
    return tuple(dict.fromkeys(((0.0,) * locomotives, *split, spaced)))


@dataclass(frozen=True)
class Formation:
    """`placement` holds, for each locomotive, the share of the wagons that run ahead of it."""

    train: Train
    placement: tuple[float, ...]
    order: Order = "listed"

    def __post_init__(self) -> None:
        train, count = self.train, sum(round(group.count) for group in self.train.wagons)
        if not count:
            raise TractionError(Finding("train_without_wagons", train.name))
        if count > MOST_WAGONS:
            raise TractionError(Finding("too_many_wagons", train.name, MOST_WAGONS, count))
        if (lightest_t := min(wagon.gross_t for wagon in self.wagons)) < LIGHTEST_WAGON_T:
            raise TractionError(Finding("wagon_too_light", train.name, LIGHTEST_WAGON_T, lightest_t))
        if len(self.placement) != len(train.locomotives) or not all(0 <= p <= 1 for p in self.placement):
            raise TractionError(Finding("placement_unsound", train.name, len(train.locomotives), count))

    @cached_property
    def wagons(self) -> tuple[WagonGroup, ...]:
        """The group of each wagon, from the head."""
        keys = {
            "listed": lambda _group, _index: 0,
            "loaded-first": lambda group, _index: -group.axle_load_t,
            "empty-first": lambda group, _index: group.axle_load_t,
            "mixed": lambda group, index: (index + 0.5) / group.count,
        }
        wagons = [(group, index) for group in self.train.wagons for index in range(round(group.count))]
        return tuple(group for group, _ in sorted(wagons, key=lambda wagon: keys[self.order](*wagon)))

    @property
    def wagons_ahead(self) -> tuple[int, ...]:
        return tuple(round(share * len(self.wagons)) for share in self.placement)

    @cached_property
    def vehicles(self) -> tuple[Series | WagonGroup, ...]:
        vehicles: list[Series | WagonGroup] = list(self.wagons)
        places = sorted(zip(self.wagons_ahead, self.train.locomotives, strict=True), key=lambda p: p[0])
        for ahead, series in reversed(places):
            vehicles.insert(ahead, series)
        return tuple(vehicles)

    @cached_property
    def is_wagon(self) -> np.ndarray:
        return np.array([isinstance(vehicle, WagonGroup) for vehicle in self.vehicles])

    @property
    def is_at_head(self) -> np.ndarray:
        return self.is_wagon.cumsum() == 0

    @cached_property
    def masses_t(self) -> Floats:
        return np.array([v.gross_t if isinstance(v, WagonGroup) else v.mass_t for v in self.vehicles], float)

    @cached_property
    def edges_m(self) -> Floats:
        """From the head, back to each vehicle's front, and to the tail."""
        lengths_m = (v.wagon_length_m if isinstance(v, WagonGroup) else v.length_m for v in self.vehicles)
        return np.cumsum([0.0, *lengths_m])

    def forces_kn(self, speeds_kmh: Floats) -> Floats:
        """The greatest tractive force of each vehicle at each speed."""
        forces_kn = np.zeros((len(self.vehicles), speeds_kmh.size))
        for row, vehicle in enumerate(self.vehicles):
            if isinstance(vehicle, Series):
                forces_kn[row] = np.interp(speeds_kmh, vehicle.curve.speeds_kmh, vehicle.curve.forces_kn)
        return forces_kn

    def resistances(self, speeds_kmh: Floats) -> Floats:
        """The basic resistance of each vehicle at each speed, N/kN."""
        train = self.train
        laws = {g: wagon_resistance(g.kind, g.axle_load_t, train.conditions) for g in train.wagons}
        rows = (laws[v] if isinstance(v, WagonGroup) else train.locomotive_law() for v in self.vehicles)
        return np.array([law(speeds_kmh) for law in rows]) * train.weather_factor(speeds_kmh)

    def on_wagons(self, couplings: Floats) -> Floats:
        """For each wagon, the greater of the values at its two couplings. None is below zero."""
        with_ends = np.pad(couplings.clip(min=0), ((1, 1), (0, 0)))
        return np.maximum(with_ends[:-1], with_ends[1:])[self.is_wagon]
