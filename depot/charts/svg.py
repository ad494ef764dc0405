"""Writes SVG directly, for charts with thousands of bars. All text goes through `_escape`."""

from html import escape

from depot.charts import style


def _escape(text: object) -> str:
    return escape(style.printable(text))


def svg_root(title: str, width: float, height: float, markup: str) -> str:
    """The white ground keeps a chart legible on a dark page."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" width="{width:g}" '
        f'height="{height:g}" class="chart" role="group" aria-label="{_escape(title)}" '
        f'font-family="{style.FONT_FAMILY}">'
        f'<rect width="{width:g}" height="{height:g}" fill="#fff"/>{markup}</svg>'
    )
