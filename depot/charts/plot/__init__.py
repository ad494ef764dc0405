"""Charts of lines, areas and bars, for any calculation.

xy_chart("speed", title, Axis("Distance", "km"),
         Panel(Axis("Speed", "km/h", low=0), [Line("Speed", km, speed), Line("Limit", km, limit, "step")]),
         Panel(Axis("Height", "m"), [Area("", km, height)], height=0.4))
"""

from collections.abc import Mapping, Sequence

from depot.charts.plot.layers import Area, Axis, Bars, Histogram, Line, Mark, Panel, Rule, Spans, Values
from depot.document import Chart

__all__ = [
    "Area",
    "Axis",
    "Bars",
    "Histogram",
    "Line",
    "Mark",
    "Panel",
    "Rule",
    "Spans",
    "bar_chart",
    "xy_chart",
]

MOST_BARS_WITH_VALUES = 24


def xy_chart(key: str, title: str, x: Axis, *panels: Panel, wide: bool = False) -> Chart:
    """The panels stand one above another and share `x`. A `wide` chart takes a landscape page."""
    from depot.charts.plot.figure import draw_svg  # matplotlib is slow to load

    return Chart(key, str(title), draw_svg(key, str(title), x, panels, wide))


def bar_chart(
    key: str,
    title: str,
    categories: Sequence[str],
    series: Mapping[str, Values],
    y: Axis,
    stacked: bool = False,
) -> Chart:
    """A bar, or a stack, for each category. A lone series named "" gets no legend."""
    places = range(len(categories))
    show_values = len(categories) * (1 if stacked else len(series)) <= MOST_BARS_WITH_VALUES
    bars = [Bars(label, places, values, 0.7, show_values) for label, values in series.items()]
    return xy_chart(key, title, Axis(categories=tuple(categories)), Panel(y, bars, stacked=stacked))
