"""Trains and paths in the railtoolkit 2022.05 schemas, under the model that TrainRuns.jl gives them.

The functions take a file's parsed content, in which a number may also be its text.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from traction.findings import Finding, TractionError
from traction.line import MAX_GRADE_PERMILLE, MAX_LENGTH_M, MAX_SPEED_KMH, Element, Line
from traction.motion import BrakingLaw, Dynamics, Method
from traction.resistance import Quadratic, weighted_sum

__all__ = ["METHOD", "RunningPath", "read_path", "read_train"]

METHOD = Method(reference="head", average_grade=False)
STANDARD_GRAVITY = 9.80665
MAX_VEHICLES = 2000
POWERED_TYPES = ("traction unit", "multiple unit")
VEHICLE_TYPES = (*POWERED_TYPES, "freight", "passenger")
PASSENGER_BRAKING_M_S2, FREIGHT_BRAKING_M_S2 = 0.375, 0.225
UNIT_ROTATION, CAR_ROTATION = 1.09, 1.06
# The speed terms of the resistance: v/100, (v/100)², and ((v + 15)/100)², which allows for a head wind.
CONSTANT, LINEAR = Quadratic(1), Quadratic(0, 0.01)
SQUARE, SQUARE_IN_WIND = Quadratic(0, 0, 1e-4), Quadratic(0.0225, 0.003, 1e-4)


@dataclass(frozen=True)
class RunningPath:
    """`start_m` is the file's position of the line's start. A point is its position, name, and measure."""

    line: Line
    start_m: float
    points: tuple[tuple[float, str, str], ...]


@dataclass(frozen=True)
class _Node:
    """A value, with its place in the file for messages."""

    value: Any
    place: str

    def refuse(self, rule: str, **details: str | float) -> TractionError:
        return TractionError(Finding(rule, self.place, details=dict(details)))

    def has(self, key: str) -> bool:
        if not isinstance(self.value, dict):
            raise self.refuse("file_needs_mapping")
        return self.value.get(key) not in (None, "", "~", "null")

    def __getitem__(self, key: str) -> "_Node":
        present = self.has(key)
        child = _Node(self.value.get(key), f"{self.place}/{key}")
        if not present:
            raise child.refuse("file_lacks_key")
        return child

    def items(self, least: int = 1, most: int = 1_000_000) -> list["_Node"]:
        if not isinstance(self.value, list) or not least <= len(self.value) <= most:
            raise self.refuse("file_needs_list", low=least, high=most)
        return [_Node(item, f"{self.place}/{number}") for number, item in enumerate(self.value, 1)]

    def text(self, *choices: str) -> str:
        if not isinstance(self.value, str | int | float):
            raise self.refuse("file_needs_text")
        if choices and str(self.value) not in choices:
            raise self.refuse("file_needs_choice", choices=", ".join(choices)[:300])
        return str(self.value)

    def number(self, low: float, high: float) -> float:
        try:
            number = float(self.value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not low <= number <= high:
            raise self.refuse("file_needs_number", low=low, high=high)
        return number

    def optional(self, key: str, default: float, low: float, high: float) -> float:
        return self[key].number(low, high) if self.has(key) else default


@dataclass(frozen=True, eq=False)
class _Vehicle:
    kind: str
    length_m: float
    empty_t: float
    loaded_t: float
    driven_t: float
    max_speed_kmh: float
    rotation: float
    coefficients: tuple[float, ...]  # base, rolling, air
    braking_m_s2: float
    efforts: tuple[tuple[float, float], ...]  # km/h, N


def read_train(content: object, source: str = "train") -> Dynamics:
    """The file's first train, fully loaded. `source` names the file in findings."""
    root = _Node(content, source)
    train = root["trains"].items()[0]
    formation = _formation(train, root["vehicles"])
    units = [vehicle for vehicle in formation if vehicle.kind in POWERED_TYPES]
    cars = [vehicle for vehicle in formation if vehicle.kind not in POWERED_TYPES]
    if not units:
        raise train["formation"].refuse("file_lacks_traction")
    is_passenger = any(vehicle.kind in ("passenger", "multiple unit") for vehicle in formation)
    rotation = sum(v.rotation * v.empty_t for v in formation) / sum(v.empty_t for v in formation)
    usual_braking = PASSENGER_BRAKING_M_S2 if is_passenger else FREIGHT_BRAKING_M_S2
    efforts = [(units.count(unit), np.array(unit.efforts).T) for unit in dict.fromkeys(units)]
    unit_law = _unit_law(units)
    return Dynamics(
        name=train["id"].text()[:100] if train.has("id") else source,
        locomotive_mass_t=sum(unit.loaded_t for unit in units),
        consist_mass_t=sum(car.loaded_t for car in cars),
        locomotive_length_m=sum(unit.length_m for unit in units),
        consist_length_m=sum(car.length_m for car in cars),
        max_speed_kmh=min(vehicle.max_speed_kmh for vehicle in formation),
        force_kn=lambda v: np.sum([count / 1000 * np.interp(v, *table) for count, table in efforts], axis=0),
        locomotive_resistance=unit_law,
        coasting_resistance=unit_law,
        consist_resistance=_car_law(cars, is_passenger),
        braking=BrakingLaw(deceleration_m_s2=units[0].braking_m_s2 or usual_braking),
        gravity=STANDARD_GRAVITY,
        unit_acceleration_m_s2=STANDARD_GRAVITY / 1000 / rotation,
    )


def read_path(content: object, source: str = "path") -> RunningPath:
    """The file's first path. Its last row gives only the position of the end."""
    path = _Node(content, source)["paths"].items()[0]
    rows = [row.items(3, 3) for row in path["characteristic_sections"].items(2)]
    positions_m = [row[0].number(-MAX_LENGTH_M / 2, MAX_LENGTH_M / 2) for row in rows]
    elements = []
    for (row, following), (start_m, end_m) in zip(pairwise(rows), pairwise(positions_m), strict=True):
        if end_m < start_m:
            raise following[0].refuse("file_needs_order")
        grade = row[2].number(-MAX_GRADE_PERMILLE, MAX_GRADE_PERMILLE)
        elements.append(Element(end_m - start_m, grade, row[1].number(1, MAX_SPEED_KMH)))
    listed = path["points_of_interest"].items(0) if path.has("points_of_interest") else []
    points = tuple(
        (
            place.number(-MAX_LENGTH_M, MAX_LENGTH_M),
            name.text()[:200],
            measure.text("front", "middle", "rear"),
        )
        for place, name, measure in (point.items(3, 3) for point in listed)
    )
    return RunningPath(Line(tuple(elements)), positions_m[0], points)


def _formation(train: _Node, vehicles: _Node) -> list[_Vehicle]:
    by_id = {vehicle["id"].text(): vehicle for vehicle in vehicles.items(1, MAX_VEHICLES)}
    ids = [entry.text(*by_id) for entry in train["formation"].items(1, MAX_VEHICLES)]
    read = {vehicle_id: _vehicle(by_id[vehicle_id]) for vehicle_id in dict.fromkeys(ids)}
    return [read[vehicle_id] for vehicle_id in ids]


def _vehicle(node: _Node) -> _Vehicle:
    kind, empty_t = node["vehicle_type"].text(*VEHICLE_TYPES), node["mass"].number(0.1, 10_000)
    is_powered = kind in POWERED_TYPES
    efforts = []
    for row in node["tractive_effort"].items(1, 10_000) if is_powered else ():
        speed, force = row.items(2, 2)
        efforts.append((speed.number(0, 1000), force.number(0, 1e7)))
    return _Vehicle(
        kind=kind,
        length_m=node["length"].number(0, 2000),
        empty_t=empty_t,
        loaded_t=empty_t + node.optional("load_limit", 0, 0, 10_000),
        driven_t=node.optional("mass_traction", empty_t, 0, empty_t),
        max_speed_kmh=node.optional("speed_limit", MAX_SPEED_KMH, 1, MAX_SPEED_KMH),
        rotation=node.optional("rotation_mass", UNIT_ROTATION if is_powered else CAR_ROTATION, 1, 3),
        coefficients=tuple(
            node.optional(f"{part}_resistance", 0, 0, 1000) for part in ("base", "rolling", "air")
        ),
        braking_m_s2=abs(node.optional("a_braking", 0, -10, 10)),
        efforts=tuple(sorted(efforts)),
    )


def _unit_law(units: list[_Vehicle]) -> Quadratic:
    """It acts on the empty mass, and is spread here over the loaded one."""
    loaded_t = sum(unit.loaded_t for unit in units)
    terms = []
    for unit in units:
        base, rolling, air = unit.coefficients
        terms.append(((base * unit.driven_t + rolling * (unit.empty_t - unit.driven_t)) / loaded_t, CONSTANT))
        terms.append((air * unit.empty_t / loaded_t, SQUARE_IN_WIND))
    return weighted_sum(terms)


def _car_law(cars: list[_Vehicle], is_passenger: bool) -> Quadratic:
    shapes = (CONSTANT, LINEAR, SQUARE_IN_WIND) if is_passenger else (CONSTANT, Quadratic(), SQUARE)
    return weighted_sum(
        (coefficient / len(cars), shape)
        for car in cars
        for coefficient, shape in zip(car.coefficients, shapes, strict=True)
    )
