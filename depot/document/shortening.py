"""Cuts long tables, for print and for the terminal."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext

from depot.document.blocks import Block, Note, Section, Table


def shortened(section: Section, most_rows: int) -> Section:
    """Each longer table is cut to `most_rows`, and says so. Its totals stay those of all its rows."""
    return replace(section, blocks=tuple(part for block in section.blocks for part in _cut(block, most_rows)))


def _cut(block: Block, most_rows: int) -> Iterator[Block]:
    if not isinstance(block, Table) or len(block.rows) <= most_rows:
        yield block
        return
    marked = tuple(index for index in block.marked_rows if index < most_rows)
    yield replace(block, rows=block.rows[:most_rows], marked_rows=marked)
    text = gettext("Rows shown: {shown} of {total}. The workbook holds them all.")
    yield Note(text.format(shown=most_rows, total=len(block.rows)))
