"""What pointing at a plot shows: the areas to point at, in the figure's units, each with its text."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.transforms import Bbox

from depot.charts.plot.layers import Area, Axis, Line, Spans
from depot.charts.plot.panel import PanelDrawing, floats
from depot.charts.plot.scales import word_value

STRIPS = 120


def pointing_details(drawings: Sequence[PanelDrawing]) -> Iterator[tuple[Bbox, str]]:
    """Upright strips give every curve's value at their x; bars lie on top, with their own."""
    top, bottom = drawings[0].axes, drawings[-1].axes
    places = _strip_places(drawings)
    readings = [reading for drawing in drawings for reading in _readings(drawing, places)]
    centres = top.transData.transform([(place, 0) for place in places])[:, 0] if len(places) else places
    edges = [top.bbox.x0, *((centres[:-1] + centres[1:]) / 2), top.bbox.x1]
    for index, (place, (left, right)) in enumerate(zip(places, pairwise(edges), strict=False)):
        if lines := [reading[index] for reading in readings if reading[index]]:
            text = "\n".join([word_value(drawings[0].x, place), *lines])
            yield Bbox.from_extents(left, bottom.bbox.y0, right, top.bbox.y1), text
    for drawing in drawings:
        for x0, x1, y0, y1, text in drawing.bar_details:
            yield Bbox([[x0, y0], [x1, y1]]).transformed(drawing.axes.transData), text


def _strip_places(drawings: Sequence[PanelDrawing]) -> np.ndarray:
    """The data's own points where they are few, and even steps where they are many."""
    layers = [layer for drawing in drawings for layer in drawing.panel.layers]
    low, high = sorted(drawings[0].axes.get_xlim())
    own = np.unique(
        np.concatenate([[], *(floats(item.x) for item in layers if isinstance(item, Line | Area))])
    )
    own = own[(own >= low) & (own <= high)]
    if len(own) <= STRIPS and not any(isinstance(layer, Spans) for layer in layers):
        return own
    return np.linspace(low, high, 2 * STRIPS + 1)[1::2]


def _readings(drawing: PanelDrawing, places: np.ndarray) -> Iterator[list[str]]:
    for layer in drawing.panel.layers:
        if isinstance(layer, Spans):
            yield [
                str(layer.label) * any(a <= place <= b for a, b in layer.ranges) for place in places.tolist()
            ]
        elif isinstance(layer, Line | Area) and len(layer.x):
            on_right = isinstance(layer, Line) and layer.right
            axis: Axis = drawing.panel.right if on_right and drawing.panel.right else drawing.y
            name = layer.label or axis.title
            yield ["" if np.isnan(y) else f"{name}: {word_value(axis, y)}" for y in _values_at(layer, places)]


def _values_at(layer: Line | Area, places: np.ndarray) -> np.ndarray:
    x, y = floats(layer.x), floats(layer.y)
    order = np.argsort(x, kind="stable")[: np.count_nonzero(~np.isnan(x))]
    x, y = x[order], y[order]
    if not len(x):
        return np.full(len(places), np.nan)
    shape = layer.shape if isinstance(layer, Line) else "step" if layer.step else "line"
    before = np.maximum(np.searchsorted(x, places, side="right") - 1, 0)
    if shape == "points":
        return np.where(x[before] == places, y[before], np.nan)
    values = y[before] if shape == "step" else np.interp(places, x, y)
    return np.where((places >= x[0]) & (places <= x[-1]), values, np.nan)
