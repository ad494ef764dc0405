"""A line in one direction: its profile, curves, restrictions and halts. Positions count from its start."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from traction.arrays import Floats
from traction.findings import Finding, TractionError, require_between

__all__ = ["Curve", "Element", "Halt", "Line", "Restriction", "join_lines"]

MAX_LENGTH_M = 2e7
MAX_GRADE_PERMILLE = 200
MIN_SPEED_KMH, MAX_SPEED_KMH = 1, 600
CURVE_RESISTANCE_M = 700  # over the radius, it gives N/kN


@dataclass(frozen=True)
class Element:
    """A stretch of one grade, positive uphill. With a `halt`, it is that station's site."""

    length_m: float
    grade_permille: float
    speed_limit_kmh: float | None = None
    halt: str = ""


@dataclass(frozen=True)
class Curve:
    start_m: float
    length_m: float
    radius_m: float
    hand: Literal["left", "right"] | None = None
    cant_mm: float | None = None

    def __post_init__(self) -> None:
        require_between(-MAX_LENGTH_M, MAX_LENGTH_M, start_m=self.start_m)
        require_between(0, MAX_LENGTH_M, length_m=self.length_m)
        require_between(10, math.inf, radius_m=self.radius_m)

    @classmethod
    def from_angle(cls, start_m: float, length_m: float, angle_deg: float) -> "Curve":
        require_between(1e-6, 3600, angle_deg=angle_deg)
        return cls(start_m, length_m, length_m / math.radians(angle_deg))

    @property
    def end_m(self) -> float:
        return self.start_m + self.length_m

    def mirrored(self, line_length_m: float) -> "Curve":
        other_hand: dict[str | None, Literal["left", "right"]] = {"left": "right", "right": "left"}
        return replace(self, start_m=line_length_m - self.end_m, hand=other_hand.get(self.hand))


@dataclass(frozen=True)
class Restriction:
    start_m: float
    end_m: float
    speed_kmh: float

    def __post_init__(self) -> None:
        require_between(-MAX_LENGTH_M, MAX_LENGTH_M, start_m=self.start_m)
        require_between(self.start_m, MAX_LENGTH_M, end_m=self.end_m)
        require_between(MIN_SPEED_KMH, MAX_SPEED_KMH, speed_kmh=self.speed_kmh)

    def shifted(self, offset_m: float) -> "Restriction":
        return Restriction(self.start_m + offset_m, self.end_m + offset_m, self.speed_kmh)

    def mirrored(self, line_length_m: float) -> "Restriction":
        return Restriction(line_length_m - self.end_m, line_length_m - self.start_m, self.speed_kmh)


@dataclass(frozen=True)
class Halt:
    name: str
    position_m: float


@dataclass(frozen=True)
class Line:
    elements: tuple[Element, ...]
    curves: tuple[Curve, ...] = ()
    restrictions: tuple[Restriction, ...] = ()

    def __post_init__(self) -> None:
        if not self.elements:
            raise TractionError(Finding("line_empty"))
        for name, values, low, high in (
            ("length_m", self.lengths_m, 0, MAX_LENGTH_M),
            ("grade_permille", self.grades_permille, -MAX_GRADE_PERMILLE, MAX_GRADE_PERMILLE),
            ("speed_limit_kmh", self.limits_kmh, MIN_SPEED_KMH, MAX_SPEED_KMH),
        ):
            for extreme in (values.min(), values.max()):
                require_between(low, high, **{name: float(extreme)})
        require_between(0.01, MAX_LENGTH_M, length_m=self.length_m)

    @cached_property
    def lengths_m(self) -> Floats:
        return np.array([element.length_m for element in self.elements], float)

    @cached_property
    def grades_permille(self) -> Floats:
        return np.array([element.grade_permille for element in self.elements], float)

    @cached_property
    def limits_kmh(self) -> Floats:
        limits = [MAX_SPEED_KMH if e.speed_limit_kmh is None else e.speed_limit_kmh for e in self.elements]
        return np.array(limits, float)

    @cached_property
    def edges_m(self) -> Floats:
        return np.concatenate(([0.0], self.lengths_m.cumsum()))

    @cached_property
    def heights_m(self) -> Floats:
        """At each edge, above the start."""
        return np.concatenate(([0.0], (self.lengths_m * self.grades_permille).cumsum() / 1000))

    @property
    def length_m(self) -> float:
        return float(self.edges_m[-1])

    @property
    def halts(self) -> tuple[Halt, ...]:
        """Each in the middle of its site, which may take several neighbouring elements."""
        sites: list[tuple[str, float, float]] = []
        for element, start_m in zip(self.elements, self.edges_m.tolist(), strict=False):
            if sites and sites[-1][0] == element.halt:
                start_m, end_m = sites.pop()[1], start_m + element.length_m
            else:
                end_m = start_m + element.length_m
            sites.append((element.halt, start_m, end_m))
        return tuple(Halt(name, (start_m + end_m) / 2) for name, start_m, end_m in sites if name)

    def grade_at(self, position_m: float) -> float:
        index = int(np.searchsorted(self.edges_m, position_m, side="right")) - 1
        return float(self.grades_permille[min(max(index, 0), len(self.elements) - 1)])

    def between(self, start_m: float, end_m: float) -> "Line":
        """That part of the line, with its positions counted anew."""
        lengths_m = np.diff(self.edges_m.clip(start_m, end_m)).tolist()
        parts = (replace(e, length_m=m) for e, m in zip(self.elements, lengths_m, strict=True) if m > 0)
        curves = tuple(curve for curve in self.curves if curve.start_m < end_m and curve.end_m > start_m)
        return Line(
            tuple(parts),
            tuple(replace(curve, start_m=curve.start_m - start_m) for curve in curves),
            tuple(restriction.shifted(-start_m) for restriction in self.restrictions),
        )

    def stretches(self, origin: str = "", destination: str = "") -> tuple[tuple[Halt, Halt], ...]:
        """From each halt to the next. A halt on the first or the last element is that end's station."""
        inner = (halt for halt in self.halts if self.edges_m[1] <= halt.position_m <= self.edges_m[-2])
        places = (Halt(origin, 0), *inner, Halt(destination, self.length_m))
        return tuple(pair for pair in pairwise(places) if pair[1].position_m - pair[0].position_m > 0.01)

    def reversed(self) -> "Line":
        return Line(
            tuple(replace(e, grade_permille=0.0 - e.grade_permille) for e in reversed(self.elements)),
            tuple(curve.mirrored(self.length_m) for curve in reversed(self.curves)),
            tuple(restriction.mirrored(self.length_m) for restriction in reversed(self.restrictions)),
        )


def join_lines(lines: Sequence[Line], junctions: Sequence[str]) -> Line:
    """The lines end to start, with a halt named from `junctions` between each two."""
    elements: list[Element] = []
    curves: list[Curve] = []
    restrictions: list[Restriction] = []
    offset_m = 0.0
    for line, junction in zip(lines, ("", *junctions), strict=True):
        if junction:
            elements.append(Element(0, 0, halt=junction))
        elements += line.elements
        curves += (replace(curve, start_m=curve.start_m + offset_m) for curve in line.curves)
        restrictions += (restriction.shifted(offset_m) for restriction in line.restrictions)
        offset_m += line.length_m
    return Line(tuple(elements), tuple(curves), tuple(restrictions))
