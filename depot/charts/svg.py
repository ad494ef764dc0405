"""Writes SVG directly, for charts with thousands of bars. All text goes through `_escape`."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from html import escape
from typing import TypeVar

from depot.charts import style
from depot.document import Chart

T = TypeVar("T")
Look = Mapping[str, object]  # SVG attributes
LEGEND_HEIGHT = 26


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


def text_width(text: str, size: float) -> float:
    """Roughly, in the charts' font."""
    return size * sum(0.34 if sign in " .,:" else 0.75 if sign.isupper() else 0.64 for sign in text)


def clip_text(text: str, size: float, room: float) -> str:
    if text_width(text, size) <= room:
        return text
    text = text[: int(room / size / 0.34)]
    while text and text_width(text + "…", size) > room:
        text = text[:-1]
    return text.rstrip() + "…"


def split_evenly(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """Into the fewest pages of at most `most` items, so that the last is not nearly empty."""
    if not items:
        return []
    size = math.ceil(len(items) / math.ceil(len(items) / most))
    return [items[start : start + size] for start in range(0, len(items), size)]


@lru_cache(maxsize=256)
def _attributes(pairs: tuple[tuple[str, object], ...]) -> str:
    return "".join(f' {name.replace("_", "-")}="{_escape(value)}"' for name, value in pairs)


def _turn(angle: float, x: float, y: float) -> str:
    return f' transform="rotate({angle:.1f} {x:.1f} {y:.1f})"' if angle else ""


class Canvas:
    """Keyword arguments are SVG attributes, with `_` for `-`."""

    def __init__(self, key: str, title: str, height: float) -> None:
        self.width, self.height = style.WIDE_WIDTH, height
        self._key, self._title = key, title
        self._parts: list[str] = []

    def chart(self) -> Chart:
        markup = f'<g fill="{style.INK}" font-size="9">{"".join(self._parts)}</g>'
        return Chart(self._key, self._title, svg_root(self._title, self.width, self.height, markup))

    def rect(self, x: float, y: float, width: float, height: float, **look: object) -> None:
        place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
        self._parts.append(f"<rect {place}{_attributes(tuple(look.items()))}/>")

    def line(self, *points: tuple[float, float], **look: object) -> None:
        path = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
        self._parts.append(f'<path d="M{path}" fill="none"{_attributes(tuple(look.items()))}/>')

    def text(self, x: float, y: float, text: str, angle: float = 0, **look: object) -> None:
        place = f'x="{x:.1f}" y="{y:.1f}"{_turn(angle, x, y)}'
        self._parts.append(f"<text {place}{_attributes(tuple(look.items()))}>{_escape(text)}</text>")

    def centred(self, x: float, y: float, text: str, angle: float = 0, **look: object) -> None:
        self.text(x, y, text, angle, text_anchor="middle", **look)

    def backed(self, x: float, y: float, text: str, size: float, angle: float = 0, **look: object) -> None:
        """Centred text on a white ground, which lets the pointer through to what is under it."""
        width = text_width(text, size) + 1
        self._parts.append(f'<g pointer-events="none"{_turn(angle, x, y)}>')
        self.rect(x - width / 2, y - size / 2, width, size, fill="#fff")
        self.centred(x, y + size * 0.36, text, 0, font_size=size, **look)
        self._parts.append("</g>")

    @contextmanager
    def item(self, details: str, **data: object) -> Iterator[None]:
        """Shapes that show `details` on pointing. With `data`, a page can open them, also by keyboard."""
        marks = "".join(
            f' data-{name.replace("_", "-")}="{_escape(value)}"'
            for name, value in data.items()
            if value is not None
        )
        focus = ' tabindex="0"' if marks else ""
        self._parts.append(f"<g{marks}{focus}><title>{_escape(details)}</title>")
        yield
        self._parts.append("</g>")

    def hatching(self, name: str, ground: str, crossed: bool = False) -> str:
        """Defines a pattern, and returns it as a fill."""
        pattern = f"{style.id_prefix(self._key)}-{name}"
        strokes = "M-1 1L1-1M0 6L6 0M5 7L7 5" + ("M0 0L6 6" if crossed else "")
        self._parts.append(
            f'<defs><pattern id="{pattern}" width="6" height="6" patternUnits="userSpaceOnUse">'
            f'<rect width="6" height="6" fill="{ground}"/>'
            f'<path d="{strokes}" stroke="#9aa1ac" stroke-width="0.6"/></pattern></defs>'
        )
        return f"url(#{pattern})"

    def legend(self, samples: Mapping[str, Look]) -> None:
        """Along the bottom. A look with a fill is a box, perhaps with a `sign` in it; any other is a line."""
        x, y = 8.0, self.height - LEGEND_HEIGHT / 2
        for label, sample in samples.items():
            look = {name: value for name, value in sample.items() if name != "sign"}
            if "fill" in look:
                self.rect(x, y - 6, 22, 12, **look)
            else:
                self.line((x, y), (x + 22, y), **look)
            if "sign" in sample:
                self.centred(x + 11, y + 3.2, str(sample["sign"]), font_weight="bold")
            self.text(x + 27, y + 3.2, label)
            x += 39 + text_width(label, 9)
