"""An axis's title, limits and ticks, in the local number format."""

import math
import textwrap

from matplotlib.axis import Axis as DrawnAxis
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from depot.charts.plot.layers import Axis
from depot.charts.style import printable
from depot.document import format_value
from depot.language import format_clock, format_duration, format_number

MOST_CATEGORY_TICKS = 32
LETTER_WIDTH = 6.8
CLOCK_STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)


def word_value(axis: Axis, value: float, unit: bool = True) -> str:
    if axis.categories:
        return str(axis.categories[min(max(round(value), 0), len(axis.categories) - 1)])
    if axis.kind == "clock":
        return format_clock(round(value))
    if axis.kind == "duration":
        return format_duration(value)
    number = format_value(value) if axis.digits is None else format_number(value, axis.digits)
    return f"{number} {axis.unit}" if unit and axis.unit else number


def dress_axis(drawn: DrawnAxis, axis: Axis, length: float) -> None:
    """`length` is the room along the axis, in SVG units."""
    title = ", ".join(printable(part) for part in (axis.title, axis.unit) if part)
    drawn.set_label_text(textwrap.fill(title, max(10, int(length / LETTER_WIDTH))))
    most_ticks = max(2, int(length / (70 if drawn.axis_name == "x" else 30)))  # type: ignore[attr-defined]
    if axis.categories:
        _name_categories(drawn, axis, length)
    elif axis.kind == "number":
        whole = axis.digits == 0
        drawn.set_major_locator(MaxNLocator(most_ticks, steps=[1, 2, 5, 10], integer=whole))
        drawn.set_major_formatter(FuncFormatter(lambda value, _: format_value(round(value, 10), 8)))
    else:
        low, high = drawn.get_view_interval()
        least = abs(high - low) / (most_ticks + 3)
        step = next((step for step in CLOCK_STEPS_MIN if step >= least), math.ceil(least / 1440) * 1440)
        drawn.set_major_locator(MultipleLocator(step))
        drawn.set_major_formatter(FuncFormatter(lambda value, _: word_value(axis, value)))


def _name_categories(drawn: DrawnAxis, axis: Axis, length: float) -> None:
    places = range(0, len(axis.categories), math.ceil(len(axis.categories) / MOST_CATEGORY_TICKS))
    names = [printable(axis.categories[place]) for place in places]
    drawn.grid(False)
    if drawn.axis_name == "y":  # type: ignore[attr-defined]
        drawn.set_ticks(places, [_shorten(name) for name in names])
        return
    letters = max(1, int(length * 0.85 / len(places) / LETTER_WIDTH))
    wrapped = [textwrap.wrap(name, letters, break_long_words=False) for name in names]
    if all(len(lines) <= 3 and all(len(line) <= letters for line in lines) for lines in wrapped):
        drawn.set_ticks(places, ["\n".join(lines) for lines in wrapped])
    else:
        drawn.set_ticks(places, map(_shorten, names), rotation=40, ha="right", rotation_mode="anchor")


def _shorten(name: str) -> str:
    return name if len(name) <= 24 else name[:23] + "…"
