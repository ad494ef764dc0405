"""Turns blocks into the plain data that the Typst templates set: worded cells, widths and page turns."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from depot.document.blocks import Block, Chart, Figures, Note, Section, Table, Workings
from depot.document.formats import format_cell, format_figure, format_heading, format_step
from depot.document.text import rows_left_out

# In points, between the margins of A4 that document.typ sets.
PORTRAIT_WIDTH = 493
LANDSCAPE_WIDTH = 757
CELL_PADDING = 7
FONT_SIZES = (9.0, 8.5, 8.0, 7.5, 7.0)
LEAST_PORTRAIT_FONT_SIZE = 8.0
MOST_ROWS = 1500
# In ems: longer text is wrapped, if it must be to as little as the second figure.
WRAP_TEXT_AT, SQUEEZE_TEXT_TO = 34.0, 11.0
WIDEST_PORTRAIT_CHART = 900

Laid = dict[str, Any]


def lay_out_section(section: Section) -> Laid:
    wide = any(map(_is_wide, section.blocks))
    room = LANDSCAPE_WIDTH if wide else PORTRAIT_WIDTH
    blocks = [laid for block in section.blocks for laid in lay_out_block(block, room)]
    for block in blocks:
        if block.get("title") == section.title:
            block["title"] = ""
    return {"title": section.title, "wide": wide, "blocks": blocks}


def lay_out_block(block: Block, room: float) -> Iterator[Laid]:
    match block:
        case Note():
            yield {"block": "note", "text": block.text, "level": block.level}
        case Chart():
            width, height = chart_size(block.svg)
            yield {"block": "chart", "title": block.title, "svg": block.svg, "width": width, "height": height}
        case Workings():
            steps = [{"title": step.title, "line": format_step(step)} for step in block.steps]
            yield {"block": "workings", "title": block.title, "steps": steps}
        case Figures():
            yield {"block": "figures", "title": block.title, "figures": list(_figures(block))}
        case Table():
            yield from _table_parts(block, room)


def chart_size(svg: str) -> tuple[float, float]:
    view = re.search(r'viewBox="[\d.-]+ [\d.-]+ ([\d.]+) ([\d.]+)"', svg)
    if view is None:
        raise ValueError("a chart's SVG needs a viewBox")
    return float(view[1]), float(view[2])


def _figures(block: Figures) -> Iterator[Laid]:
    for figure in block.figures:
        yield {
            "title": figure.title,
            "value": f"{format_figure(figure)} {figure.unit}".strip(),
            "remark": figure.remark,
            "steps": [
                {"title": "" if step.title == figure.title else step.title, "line": format_step(step)}
                for step in figure.working
            ],
        }


def _is_wide(block: Block) -> bool:
    if isinstance(block, Chart):
        return chart_size(block.svg)[0] > WIDEST_PORTRAIT_CHART
    if isinstance(block, Table):
        return _width(_needs(block, _worded_rows(block))[0], LEAST_PORTRAIT_FONT_SIZE) > PORTRAIT_WIDTH
    return False


def _worded_rows(table: Table) -> list[list[str]]:
    rows = (*table.rows[:MOST_ROWS], *filter(None, [table.totals]))
    return [
        [format_cell(cell, column) for cell, column in zip(row, table.columns, strict=True)] for row in rows
    ]


def _ems(text: str) -> float:
    """Roughly, and rather more than less, in the templates' font."""
    return sum(
        0.3 if sign in " .,:\xa0" else 0.72 if sign.isupper() or sign in "—→%‰" else 0.53 for sign in text
    )


def _needs(table: Table, rows: Sequence[Sequence[str]]) -> tuple[list[float], list[float]]:
    """Each column's least width in ems, and the width at which it would hardly wrap."""
    least, easy = [], []
    for index, column in enumerate(table.columns):
        heading = format_heading(column)
        header = max(_ems(heading) / 3.2, *(_ems(word) * 1.05 for word in heading.split() or [""]))
        longest = max(map(_ems, {line for row in rows for line in row[index].split("\n")}), default=0)
        squeezed = SQUEEZE_TEXT_TO if column.kind == "text" else WRAP_TEXT_AT
        least.append(max(min(header, SQUEEZE_TEXT_TO), min(longest, squeezed)))
        easy.append(max(least[-1], min(_ems(heading) * 1.1, 9), min(longest, WRAP_TEXT_AT)))
    return least, easy


def _width(ems: Sequence[float], font_size: float) -> float:
    return sum(ems) * font_size + CELL_PADDING * len(ems)


def _column_groups(least: Sequence[float], room: float) -> list[list[int]]:
    """A table too wide for the page even in small type is cut upright, and repeats its first column."""
    groups = [[0]]
    for index in range(1, len(least)):
        if _width([least[column] for column in (*groups[-1], index)], FONT_SIZES[-1]) > room:
            groups.append([0])
        groups[-1].append(index)
    return groups


def _table_parts(table: Table, room: float) -> Iterator[Laid]:
    rows = _worded_rows(table)
    least, easy = _needs(table, rows)
    for group in _column_groups(least, room):
        font_size, widths = _fit([least[index] for index in group], [easy[index] for index in group], room)
        cells = [[row[index] for index in group] for row in rows]
        yield {
            "block": "table",
            "title": table.title,
            "font_size": font_size,
            "widths": widths,
            "headings": [format_heading(table.columns[index]) for index in group],
            "is_text": [table.columns[index].kind == "text" for index in group],
            "totals": cells.pop() if table.totals else [],
            "rows": cells,
            "marked": [index for index in table.marked_rows if index < MOST_ROWS],
        }
    if len(table.rows) > MOST_ROWS:
        yield {"block": "note", "text": rows_left_out(MOST_ROWS, len(table.rows)), "level": "info"}


def _fit(least: Sequence[float], easy: Sequence[float], room: float) -> tuple[float, list[float]]:
    """The largest type that fits, and the columns' widths in points. Spare room goes to wrapped text."""
    font_size = next((size for size in FONT_SIZES if _width(least, size) <= room), FONT_SIZES[-1])
    tight, loose = _width(least, font_size), _width(easy, font_size)
    share = 1.0 if loose <= room else max(room - tight, 0) / max(loose - tight, 1)
    widths = [
        (low + (high - low) * share) * font_size + CELL_PADDING for low, high in zip(least, easy, strict=True)
    ]
    stretch = min(room / sum(widths), 1.35)
    return font_size, [round(width * stretch, 2) for width in widths]
