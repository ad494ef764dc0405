"""Fits a table to a page: the size of its type, its columns' widths and, if need be, where to cut it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from depot.document.blocks import Column, Table
from depot.document.formats import format_cell, format_heading

CELL_PADDING, GUTTER = 6.5, 14
FONT_SIZES = (9.0, 8.5, 8.0, 7.5, 7.0)
SHORT_TABLE_ROWS, LONG_TABLE_ROWS, SMALL_FONT_SIZE = 8, 60, 8.0
MOST_STRETCH = 1.35
# In ems: a heading's word may be hyphenated to the first; text wraps at the third, or if it must the second.
HYPHENATE_TO, SQUEEZE_TEXT_TO, WRAP_TEXT_AT = 4.4, 13.0, 40.0
ALIGNMENTS = {"text": "left", "number": "right", "duration": "right"}


@dataclass(frozen=True)
class Need:
    """A column's width in ems: with hyphenated headings, without, and with hardly any wrapping."""

    least: float
    neat: float
    easy: float


@lru_cache(maxsize=512)
def _letter_ems(sign: str) -> float:
    """Roughly, and rather more than less, in the templates' font."""
    if sign in " .,:;'ijlI\xa0":
        return 0.28
    if sign.isdecimal():
        return 0.48
    wide = 0.24 * (sign.lower() in "мжшщюыфmw—→%‰№")
    return wide + (0.69 if sign.isupper() or not sign.isalpha() else 0.52)


def _ems(text: str) -> float:
    return sum(map(_letter_ems, text))


def _need(column: Column, cells: Sequence[str]) -> Need:
    lines = [line for cell in cells for line in cell.split("\n")]
    ems = {line: _ems(line) for line in set(lines)}
    longest = usual = max(ems.values(), default=0)
    if column.kind == "text" and lines:  # a rare long text may wrap
        longest_word = max(_ems(word) for line in ems for word in re.split(r"[ -]", line))
        usual = min(
            max(sorted(map(ems.__getitem__, lines))[len(lines) * 9 // 10], longest_word), SQUEEZE_TEXT_TO
        )
    heading = format_heading(column)
    word = min(max(_ems(word) * 1.1 + 0.1 for word in heading.split(" ")), SQUEEZE_TEXT_TO)
    least = max(usual, min(_ems(heading) / 4, SQUEEZE_TEXT_TO), min(word, HYPHENATE_TO))
    neat = max(least, word)
    return Need(least, neat, max(neat, min(_ems(heading) * 1.1, 9), min(longest, WRAP_TEXT_AT)))


def _width(ems: Sequence[float], font_size: float) -> float:
    return sum(ems) * font_size + CELL_PADDING * len(ems)


def _fits(needs: Sequence[Need], room: float, font_size: float) -> bool:
    return _width([need.neat for need in needs], font_size) <= room


def _fit(needs: Sequence[Need], room: float, largest: float) -> tuple[float, list[float]]:
    """The largest type that fits, and the columns' widths in points."""
    least, neat, easy = [n.least for n in needs], [n.neat for n in needs], [n.easy for n in needs]
    font_size = next(
        (size for size in FONT_SIZES if size <= largest and _width(neat, size) <= room), FONT_SIZES[-1]
    )
    low, high = (neat, easy) if _width(neat, font_size) <= room else (least, neat)
    tight, loose = _width(low, font_size), _width(high, font_size)
    share = 1.0 if loose <= room else max(room - tight, 0) / max(loose - tight, 1)
    widths = [(a + (b - a) * share) * font_size + CELL_PADDING for a, b in zip(low, high, strict=True)]
    stretch = min(room / sum(widths), MOST_STRETCH)
    return font_size, [round(width * stretch, 2) for width in widths]


class TableLayout:
    def __init__(self, table: Table) -> None:
        self._table = table
        rows = (*table.rows, *filter(None, [table.totals]))
        self._rows = [
            [format_cell(cell, column) for cell, column in zip(row, table.columns, strict=True)]
            for row in rows
        ]
        self._needs = [
            _need(column, [row[index] for row in self._rows]) for index, column in enumerate(table.columns)
        ]

    def fits(self, room: float, font_size: float) -> bool:
        return _fits(self._needs, room, font_size)

    def parts(self, room: float) -> Iterator[dict[str, Any]]:
        """A long and narrow table runs in two columns of the page."""
        table = self._table
        is_long, half = len(table.rows) > LONG_TABLE_ROWS, (room - GUTTER) / 2
        largest = SMALL_FONT_SIZE if len(table.rows) > SHORT_TABLE_ROWS else FONT_SIZES[0]
        halved = is_long and not self._wraps() and self.fits(half, largest)
        room = half if halved else room
        for group in self._column_groups(room):
            needs = [self._needs[index] for index in group]
            font_size, widths = _fit(needs, room, largest)
            cells = [[row[index] for index in group] for row in self._rows]
            yield {
                "block": "table",
                "title": table.title,
                "font_size": font_size,
                "widths": widths,
                "hyphenate": not _fits(needs, room, font_size),
                "page_columns": 2 if halved else 1,
                "headings": [format_heading(table.columns[index]) for index in group],
                "alignments": [ALIGNMENTS.get(table.columns[index].kind, "center") for index in group],
                "totals": cells.pop() if table.totals else [],
                "rows": cells,
                "marked": table.marked_rows,
            }

    def _wraps(self) -> bool:
        return any(need.easy > SQUEEZE_TEXT_TO for need in self._needs)

    def _column_groups(self, room: float) -> list[list[int]]:
        """A table too wide for the page even in small type is cut upright, and repeats its first column."""
        groups = [[0]]
        for index in range(1, len(self._needs)):
            if _width([self._needs[column].least for column in (*groups[-1], index)], FONT_SIZES[-1]) > room:
                groups.append([0])
            groups[-1].append(index)
        return groups
