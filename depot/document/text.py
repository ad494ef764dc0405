"""A document as plain text, for the terminal."""

import re
from collections.abc import Iterator

from depot.document.blocks import Block, Chart, Document, Figures, Note, Table, Workings
from depot.document.formats import format_cell, format_figure, format_heading, format_step
from depot.document.shortening import shortened

__all__ = ["render_text"]

NOTE_SIGNS = {"info": "", "good": "", "warning": "! ", "error": "!! "}
# Users' text must not steer the terminal.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def render_text(document: Document, max_rows: int | None = 60) -> str:
    """Charts are left out. A table shows its first `max_rows` rows, and says how many it has."""
    lines = [document.title, "=" * len(document.title), *filter(None, [document.subtitle])]
    for section in document.sections:
        shown = section if max_rows is None else shortened(section, max_rows)
        blocks = [block for block in shown.blocks if not isinstance(block, Chart)]
        if blocks and section.title != document.title:
            lines += ["", section.title, "-" * len(section.title)]
        for block in blocks:
            lines += ["", *_block_lines(block)]
    return "".join(_CONTROL.sub(" ", str(line)).rstrip() + "\n" for line in lines)


def _block_lines(block: Block) -> Iterator[str]:
    if isinstance(block, Note):
        yield from f"{NOTE_SIGNS[block.level]}{block.text}".splitlines()
        return
    if block.title:
        yield block.title
    match block:
        case Figures():
            for figure in block.figures:
                value = f"{format_figure(figure)} {figure.unit}".strip()
                yield f"{figure.title}: {value}" + (f" ({figure.remark})" if figure.remark else "")
                yield from (f"    {format_step(step)}" for step in figure.working)
        case Workings():
            yield from (f"{step.title}: {format_step(step)}" for step in block.steps)
        case Table():
            yield from _table_lines(block)


def _table_lines(table: Table) -> Iterator[str]:
    rows = [[format_heading(column) for column in table.columns]]
    for row in (*table.rows, *filter(None, [table.totals])):
        rows.append([format_cell(cell, column) for cell, column in zip(row, table.columns, strict=True)])
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    marked = {index + 1 for index in table.marked_rows}
    for index, texts in enumerate(rows):
        cells = (
            text.ljust(width) if column.kind == "text" else text.rjust(width)
            for text, width, column in zip(texts, widths, table.columns, strict=True)
        )
        yield "  ".join(cells) + ("  *" if index in marked else "")
