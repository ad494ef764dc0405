"""Lays panels out on a matplotlib figure, and makes its SVG fit to stand inside a page."""

import io
import re
import threading
from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from depot.charts import style
from depot.charts.plot.details import pointing_details
from depot.charts.plot.layers import Axis, Bars, Histogram, Line, Panel
from depot.charts.plot.panel import PanelDrawing
from depot.charts.plot.scales import LETTER_WIDTH, dress_axis
from depot.charts.svg import svg_root

PANEL_HEIGHT = 250
LEAST_CATEGORY_PLACES = 3  # or a lone bar would fill the chart
SETTINGS = {
    "svg.fonttype": "none",
    "svg.hashsalt": "oborot",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
    "font.size": 10.5,
    "text.color": style.INK,
    "axes.labelcolor": style.INK,
    "axes.edgecolor": style.MUTED,
    "axes.axisbelow": True,
    "axes.ymargin": 0.1,
    "grid.color": style.GRID,
    "grid.linewidth": 0.6,
    "hatch.color": "#8b93a1",
    "hatch.linewidth": 0.5,
}
# matplotlib's settings and font caches are global, and a server draws in several threads.
_DRAWING = threading.Lock()


def draw_svg(key: str, title: str, x: Axis, panels: Sequence[Panel], wide: bool) -> str:
    width = style.WIDE_WIDTH if wide else style.NARROW_WIDTH
    height = round(70 + sum(PANEL_HEIGHT * panel.height + 12 for panel in panels))
    with _DRAWING, mpl.rc_context(SETTINGS):  # type: ignore[arg-type]
        figure = Figure(figsize=(width / 72, height / 72), dpi=72, layout="constrained")
        canvas = FigureCanvasSVG(figure)
        drawings = _draw_panels(figure, x, panels, width)
        drawn = io.StringIO()
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        canvas.print_svg(drawn, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        details = _pointing_areas(pointing_details(drawings), height)
    return svg_root(title, width, height, _inner_markup(drawn.getvalue(), key) + details)


def _draw_panels(figure: Figure, x: Axis, panels: Sequence[Panel], width: int) -> list[PanelDrawing]:
    ratios = [panel.height for panel in panels]
    column = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=ratios)[:, 0]
    drawings = [PanelDrawing(axes, x, panel) for axes, panel in zip(column, panels, strict=True)]
    needs_room = any(map(_stands_on_points, (layer for panel in panels for layer in panel.layers)))
    for drawing in drawings:
        drawing.axes.grid(drawing.panel.y is not None)
        for axes in (drawing.axes, drawing.right_axes):
            axes.set_xmargin(0.03 if needs_room else 0)
        drawing.draw_data()
    column[0].autoscale_view()
    if x.categories:
        spare = max(LEAST_CATEGORY_PLACES - len(x.categories), 0) / 2
        column[0].set_xlim(-0.6 - spare, len(x.categories) - 0.4 + spare)
    column[0].set_xlim(*_limits(x, column[0].get_xlim()))
    dress_axis(column[-1].xaxis, x, width - 80)
    for drawing in drawings:
        _dress_panel(drawing, width)
    figure.align_ylabels(list(column))
    return drawings


def _stands_on_points(layer: object) -> bool:
    return isinstance(layer, Bars | Histogram) or (isinstance(layer, Line) and "points" in layer.shape)


def _widened(axis: Axis, low: float, high: float) -> tuple[float, float]:
    """Values that hardly differ get a step of their last digit each way, so that no fleet is 2.9."""
    step = 0 if axis.digits is None else 10**-axis.digits
    if high - low >= 2 * step:
        return low, high
    middle = round((low + high) / 2, axis.digits)
    return min(low, middle - 1.2 * step), max(high, middle + 1.2 * step)


def _limits(axis: Axis, found: tuple[float, float]) -> tuple[float, float]:
    low = found[0] if axis.low is None else axis.low
    high = found[1] if axis.high is None else axis.high
    return (low, high) if low != high else (low, low + 1)


def _dress_panel(drawing: PanelDrawing, width: int) -> None:
    panel = drawing.panel
    if panel.y is None:
        drawing.axes.set_yticks([])
    for axes, axis in ((drawing.axes, panel.y), (drawing.right_axes, panel.right)):
        if axis is not None:
            _dress_y(axes, axis, PANEL_HEIGHT * panel.height)
    drawing.draw_within_limits()
    if drawing.legend:
        entries = [len(label) * LETTER_WIDTH * 0.92 + 48 for label in drawing.legend]
        room = width - 90
        drawing.axes.legend(
            drawing.legend.values(),
            drawing.legend.keys(),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=len(entries) if sum(entries) <= room else max(1, int(room / max(entries))),
            frameon=False,
            borderaxespad=0.1,
            borderpad=0.2,
            handlelength=2.4,
            columnspacing=1.4,
        )


def _dress_y(axes: Axes, axis: Axis, height: float) -> None:
    axes.autoscale_view(scalex=False)
    axes.set_ylim(*_limits(axis, _widened(axis, *axes.get_ylim())))
    dress_axis(axes.yaxis, axis, height)


def _inner_markup(svg: str, key: str) -> str:
    """Without the root, the page-wide style sheet, and ids that another chart might share."""
    inner = svg[svg.index("</defs>") + len("</defs>") : svg.rindex("</svg>")]
    prefix = style.id_prefix(key)

    def mend_tag(tag: re.Match[str]) -> str:
        text = re.sub(r'^<g id="[^"]*"', "<g", " ".join(tag[0].split()))
        if text.startswith("<path"):
            text = re.sub(r"(\.\d\d)\d+", r"\1", text)
        text = re.sub(r"font-family: '[^']*';?", "", text).replace("xlink:href", "href")
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}-", text)

    markup = re.sub(r"<[^>]+>", mend_tag, re.sub(r">\s+<", "><", inner.strip()))
    return f'<g stroke-linejoin="round">{markup}</g>'


def _pointing_areas(details: Iterable[tuple[Bbox, str]], height: int) -> str:
    areas = (
        f'<rect x="{box.xmin:.1f}" y="{height - box.ymax:.1f}" width="{abs(box.width):.1f}" '
        f'height="{abs(box.height):.1f}"><title>{escape(style.printable(text))}</title></rect>'
        for box, text in details
    )
    return f'<g class="chart-details" fill="none" pointer-events="all">{"".join(areas)}</g>'
