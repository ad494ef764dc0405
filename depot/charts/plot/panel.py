"""Draws one panel's layers. Looks differ in dash or hatching too, for black and white."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from numpy.typing import NDArray

from depot.charts import style
from depot.charts.plot.layers import Area, Axis, Bars, Histogram, Layer, Line, Mark, Panel, Rule, Spans
from depot.charts.plot.scales import word_value
from depot.charts.style import printable

COLOURS = (style.BLUE, style.RED, style.GREEN, style.AMBER, style.PURPLE, style.TEAL, style.INK)
DASHES = ("-", (0, (5, 2)), (0, (6, 2, 1, 2)), (0, (1.2, 1.6)), (0, (10, 3)), (0, (5, 1.5, 1, 1.5, 1, 1.5)))
MARKERS = ("o", "s", "^", "D", "v", "P")
FILLS = (style.PALE_BLUE, style.PALE_AMBER, style.PALE_GREEN, style.PALE_RED, style.PALE_PURPLE, "#ffffff")
HATCHES = ("", "///", "...", "xxx", "\\\\\\", "", "---")
LINE_WIDTHS = {"normal": 1.4, "strong": 2.2, "faint": 0.8}
MOST_FILL_POINTS = 1500
MOST_OUTLINED_BARS = 80
BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85}

Floats = NDArray[np.float64]


def floats(values: Collection[float | None]) -> Floats:
    array = np.array(values if isinstance(values, np.ndarray) else list(values), dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def _fill(look: int) -> dict[str, Any]:
    return {"facecolor": FILLS[look % len(FILLS)], "hatch": HATCHES[look % len(HATCHES)] or None}


class PanelDrawing:
    """`bar_details` holds each bar's left, right, bottom, top and the text shown on pointing at it."""

    def __init__(self, axes: Axes, x: Axis, panel: Panel) -> None:
        self.axes, self.x, self.panel = axes, x, panel
        self.y = panel.y or Axis()
        self.right_axes = axes.twinx() if panel.right else axes
        self.legend: dict[str, Artist] = {}
        self.bar_details: list[tuple[float, float, float, float, str]] = []
        self._looks: Counter[str] = Counter()
        self._bar_count = sum(isinstance(layer, Bars) for layer in panel.layers)
        self._bars_drawn = 0
        self._stack_tops: dict[tuple[float, bool], float] = {}

    def draw_data(self) -> None:
        for layer in self.panel.layers:
            match layer:
                case Line():
                    self._line(layer)
                case Area():
                    self._reach_area(layer)
                case Bars():
                    self._bars(layer)
                case Histogram():
                    self._histogram(layer)
                case Spans():
                    self._spans(layer)
                case Mark():
                    self._axes_of(layer).plot(
                        layer.x, layer.y, "o", color=style.INK, ms=5 * layer.dot, zorder=4
                    )
                case Rule():
                    self._rule(layer)

    def draw_within_limits(self) -> None:
        """What needs the axes' final limits: fills down to the floor, and names that stay inside."""
        for layer in self.panel.layers:
            match layer:
                case Area():
                    self._area(layer)
                case Mark() if layer.text:
                    self._name_mark(layer)
                case Rule() if layer.text:
                    self._name_rule(layer)

    def _axes_of(self, layer: Layer) -> Axes:
        return self.right_axes if getattr(layer, "right", False) else self.axes

    def _look(self, family: str, chosen: int | None) -> int:
        if chosen is not None:
            return chosen
        self._looks[family] += 1
        return self._looks[family] - 1

    def _list(self, label: str, sample: Artist) -> None:
        if label:
            self.legend.setdefault(printable(label), sample)

    def _line(self, line: Line) -> None:
        look = self._look("line", line.look)
        (drawn,) = self._axes_of(line).plot(
            floats(line.x),
            floats(line.y),
            color=COLOURS[look % len(COLOURS)],
            linestyle="none" if line.shape == "points" else DASHES[look % len(DASHES)],
            linewidth=LINE_WIDTHS[line.weight],
            marker=MARKERS[look % len(MARKERS)] if "points" in line.shape or len(line.x) == 1 else None,
            markersize=4.5,
            drawstyle="steps-post" if line.shape == "step" else "default",
            zorder=3,
        )
        self._list(line.label, drawn)

    def _reach_area(self, area: Area) -> None:
        drawstyle = "steps-post" if area.step else "default"
        self.axes.plot(floats(area.x), floats(area.y), color=style.MUTED, linewidth=0.9, drawstyle=drawstyle)
        if area.base is not None:
            self.axes.update_datalim([(0, area.base)], updatex=False)

    def _area(self, area: Area) -> None:
        fill = _fill(self._look("fill", area.look))
        base = self.axes.get_ylim()[0] if area.base is None else area.base
        # matplotlib thins a line's points by itself, but not a fill's.
        kept = np.linspace(0, len(area.x) - 1, min(len(area.x), MOST_FILL_POINTS)).round().astype(int)
        x, y = floats(area.x)[kept], floats(area.y)[kept]
        self.axes.fill_between(x, y, base, step="post" if area.step else None, linewidth=0, **fill)
        self._list(area.label, Patch(edgecolor=style.MUTED, **fill))

    def _bars(self, bars: Bars) -> None:
        x, y = floats(bars.x), floats(bars.y)
        width = np.broadcast_to(
            floats(bars.width) if isinstance(bars.width, Collection) else bars.width, x.shape
        )
        left, bottom = x - width / 2, np.zeros_like(x)
        if self.panel.stacked:
            for index, (place, height) in enumerate(zip(x, np.nan_to_num(y), strict=True)):
                bottom[index] = self._stack_tops.get((place, height < 0), 0.0)
                self._stack_tops[place, height < 0] = bottom[index] + height
        else:
            width = width / self._bar_count
            left = left + width * self._bars_drawn
        self._bars_drawn += 1
        places = [word_value(self.x, place) for place in x]
        self._boxes(bars, left, left + width, bottom, y, places)
        if bars.show_values:
            self._show_values(left + width / 2, bottom, y)

    def _histogram(self, histogram: Histogram) -> None:
        edges, counts = floats(histogram.edges), floats(histogram.counts)
        places = [
            f"{word_value(self.x, start, unit=False)} – {word_value(self.x, end)}"
            for start, end in pairwise(edges)
        ]
        self._boxes(histogram, edges[:-1], edges[1:], np.zeros_like(counts), counts, places)

    def _boxes(
        self,
        layer: Bars | Histogram,
        left: Floats,
        right: Floats,
        bottom: Floats,
        y: Floats,
        places: list[str],
    ) -> None:
        fill = _fill(self._look("fill", layer.look))
        corners = []
        for x0, x1, y0, height, place in zip(left, right, bottom, y, places, strict=True):
            if not np.isnan(height):
                corners.append([(x0, y0), (x0, y0 + height), (x1, y0 + height), (x1, y0)])
                text = f"{place}\n{layer.label or self.y.title}: {word_value(self.y, height)}"
                self.bar_details.append((x0, x1, y0, y0 + height, text))
        boxes = PolyCollection(
            corners,
            edgecolor=style.MUTED,
            linewidth=0.6 if len(corners) <= MOST_OUTLINED_BARS else 0.1,
            zorder=2,
            **fill,
        )
        boxes.sticky_edges.y.append(0)
        self.axes.add_collection(boxes)
        self._list(layer.label, Patch(edgecolor=style.MUTED, **fill))

    def _show_values(self, x: Floats, bottom: Floats, y: Floats) -> None:
        stacks = [
            np.abs(np.nan_to_num(floats(bars.y))) for bars in self.panel.layers if isinstance(bars, Bars)
        ]
        least = 0.07 * sum(stack.max(initial=0) for stack in stacks)
        for place, base, height in zip(x, bottom, y, strict=True):
            if np.isnan(height) or (self.panel.stacked and abs(height) <= least):
                continue
            text = word_value(self.y, height, unit=False)
            if self.panel.stacked:
                self.axes.text(
                    place, base + height / 2, text, ha="center", va="center", size=9.5, bbox=BACKING
                )
            else:
                offset = (0, 7 if height >= 0 else -8)
                self.axes.set_ymargin(0.1 / min(self.panel.height, 1))
                self._write(self.axes, text, (place, height), offset, ha="center", va="center")

    def _spans(self, spans: Spans) -> None:
        fill = _fill(self._look("fill", spans.look))
        corners = [[(start, 0), (start, 1), (end, 1), (end, 0)] for start, end in spans.ranges]
        shade = PolyCollection(corners, transform=self.axes.get_xaxis_transform(), lw=0, zorder=0.4, **fill)
        self.axes.add_collection(shade, autolim=False)
        if corners:
            self.axes.update_datalim([(edge, 0) for span in spans.ranges for edge in span], updatey=False)
            self._list(spans.label, Patch(edgecolor=style.MUTED, **fill))

    def _rule(self, rule: Rule) -> None:
        if rule.x is not None:
            self.axes.axvline(rule.x, color=style.MUTED, linewidth=0.9, linestyle=(0, (4, 3)), zorder=2.5)
        if rule.y is not None:
            self.axes.axhline(rule.y, color=style.INK, linewidth=0.9, linestyle=(0, (4, 3)), zorder=2.5)

    def _name_mark(self, mark: Mark) -> None:
        axes = self._axes_of(mark)
        across, up = axes.transLimits.transform((mark.x, mark.y))
        side, dx = ("right", -5) if across > 0.75 else ("left", 5)
        level, dy = ("top", -6) if up > 0.88 else ("bottom", 5)
        offset, side = ((dx, dy), side) if mark.dot else ((0, dy), "center")
        self._write(axes, mark.text, (mark.x, mark.y), offset, ha=side, va=level, bbox=BACKING)

    def _name_rule(self, rule: Rule) -> None:
        if rule.x is not None:
            at_right_edge = self.axes.transLimits.transform((rule.x, 0))[0] > 0.96
            side, dx = ("right", -2) if at_right_edge else ("left", 3)
            place = {"xycoords": ("data", "axes fraction"), "ha": side, "va": "bottom", "rotation": 90}
            self._write(self.axes, rule.text, (rule.x, 0), (dx, 4), bbox=BACKING, **place)
        elif rule.y is not None:
            place = {"xycoords": ("axes fraction", "data"), "ha": "right", "va": "bottom"}
            self._write(self.axes, rule.text, (1, rule.y), (-4, 3), bbox=BACKING, **place)

    @staticmethod
    def _write(axes: Axes, text: str, at: tuple[float, float], offset: tuple[int, int], **place: Any) -> None:
        note = axes.annotate(
            printable(text), at, offset, textcoords="offset points", size=9.5, zorder=5, **place
        )
        note.set_in_layout(False)
