"""What a plot is made of. Text is already in the reader's language; values may be lists or arrays."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, TypeAlias

Values: TypeAlias = Collection[float | None]  # None leaves a gap


@dataclass(frozen=True)
class Axis:
    """`clock` and `duration` values are minutes. With `categories`, value n stands for the nth name."""

    title: str = ""
    unit: str = ""
    low: float | None = None
    high: float | None = None
    digits: int | None = None  # in the details shown on pointing; 0 also keeps the ticks whole
    kind: Literal["number", "clock", "duration"] = "number"
    categories: tuple[str, ...] = ()


@dataclass(frozen=True)
class Line:
    """A `step` line holds each y until the next x. `right` puts it on the panel's right axis."""

    label: str
    x: Values
    y: Values
    shape: Literal["line", "step", "points", "line_points"] = "line"
    weight: Literal["normal", "strong", "faint"] = "normal"
    right: bool = False
    look: int | None = None  # which colour and dash; by default the panel's next


@dataclass(frozen=True)
class Area:
    """Filled from `y` to `base`, or to the panel's floor."""

    label: str
    x: Values
    y: Values
    base: float | None = None
    step: bool = False
    look: int | None = None


@dataclass(frozen=True)
class Bars:
    """A panel's bars stand side by side, or on each other if it is `stacked`."""

    label: str
    x: Values
    y: Values
    width: float | Collection[float] = 0.8
    show_values: bool = False
    look: int | None = None


@dataclass(frozen=True)
class Histogram:
    label: str
    edges: Collection[float]  # one more than `counts`
    counts: Values
    look: int | None = None


@dataclass(frozen=True)
class Spans:
    """Stretches of x, shaded over the panel's whole height."""

    label: str
    ranges: Collection[tuple[float, float]]
    look: int | None = None


@dataclass(frozen=True)
class Mark:
    """A point worth naming."""

    x: float
    y: float
    text: str = ""
    dot: bool = True
    right: bool = False


@dataclass(frozen=True)
class Rule:
    """A thin line across the panel, at an x or at a y."""

    text: str = ""
    x: float | None = None
    y: float | None = None


Layer: TypeAlias = Line | Area | Bars | Histogram | Spans | Mark | Rule


@dataclass(frozen=True)
class Panel:
    """With `y=None` it is a bare strip, for spans. `height` 1 is an ordinary chart's."""

    y: Axis | None
    layers: Collection[Layer]
    right: Axis | None = None
    height: float = 1.0
    stacked: bool = False
