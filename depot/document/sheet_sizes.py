"""Columns' widths and rows' heights in a workbook, since a file cannot ask Excel to fit them."""

import textwrap
from collections.abc import Iterable
from functools import lru_cache

from depot.document.blocks import Cell, Column, Table
from depot.document.formats import format_cell, format_heading

LINE_HEIGHT = 15  # in points; widths are in letters
LETTER_WIDTH = 5.25
MARGIN_LETTERS = 3
SHORT_TEXT_LETTERS, MOST_COLUMN_LETTERS = 7, 56
MOST_CELLS_MEASURED = 200


def column_widths(tables: Iterable[Table]) -> list[float]:
    """For tables that stand one under another."""
    widths: list[float] = []
    for table in tables:
        rows = (*table.rows, *filter(None, [table.totals]))
        widths += [0] * (len(table.columns) - len(widths))
        for index, column in enumerate(table.columns):
            heading = format_heading(column)
            header = max(len(heading) / 3, *map(len, heading.split(" "))) * 1.1
            cells = _cell_letters(column, [row[index] for row in rows if row[index] is not None]) * 1.05
            widths[index] = max(widths[index], min(max(header, cells), MOST_COLUMN_LETTERS) + MARGIN_LETTERS)
    return widths


def _cell_letters(column: Column, cells: list[Cell]) -> int:
    if column.kind != "text":  # the widest are among the extremes
        ordered = sorted(set(cells), key=lambda cell: (isinstance(cell, str), cell))
        extremes = (*ordered[:MOST_CELLS_MEASURED], *ordered[-MOST_CELLS_MEASURED:])
        return max((len(format_cell(cell, column)) for cell in extremes), default=0)
    texts = [format_cell(cell, column) for cell in cells]
    lines = [line for text in texts for line in text.split("\n")]
    lengths = sorted(map(len, lines)) or [0]
    if len(lines) > len(texts) and lengths[len(lengths) // 2] <= SHORT_TEXT_LETTERS:
        return min(lengths[-1], SHORT_TEXT_LETTERS)  # a grid of short entries stays narrow; a long one wraps
    return lengths[-1]


@lru_cache(maxsize=4096)
def wrapped_lines(text: str, width: float) -> int:
    letters = max(1, round((width - MARGIN_LETTERS) / 1.05))
    return sum(1 if len(line) <= letters else len(textwrap.wrap(line, letters)) for line in text.split("\n"))
