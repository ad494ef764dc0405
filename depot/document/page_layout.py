"""Turns blocks into the plain data that the Typst templates set: worded cells, widths and page turns."""

import re
from collections.abc import Iterator
from typing import Any

from depot.document.blocks import Block, Chart, Figures, Note, Section, Table, Workings
from depot.document.formats import format_figure, format_step
from depot.document.shortening import shortened
from depot.document.table_layout import TableLayout

# In points, between the margins of A4 that document.typ sets.
PORTRAIT_WIDTH = 493
LANDSCAPE_WIDTH = 757
LEAST_PORTRAIT_FONT_SIZE = 8.0
WIDEST_PORTRAIT_CHART = 900
MOST_ROWS, MOST_WALL_ROWS = 1500, 60
# How many square millimetres of a wall sheet a square SVG unit takes, for a chart to stay legible.
WALL_MM2_A_UNIT = 0.062

Laid = dict[str, Any]


def lay_out_section(section: Section) -> Laid:
    """The section lies in landscape if any of its blocks is wide."""
    blocks = [_measured(block) for block in shortened(section, MOST_ROWS).blocks]
    wide = any(map(_is_wide, blocks))
    laid = [part for block in blocks for part in _lay_out(block, LANDSCAPE_WIDTH if wide else PORTRAIT_WIDTH)]
    return {"title": section.title, "wide": wide, "blocks": [_untitled(part, section.title) for part in laid]}


def lay_out_wall(section: Section, paper_mm2: float) -> Iterator[Laid]:
    """As many sheets as keep the section's charts legible."""
    blocks: list[Laid] = []
    taken_mm2 = 0.0
    for block in shortened(section, MOST_WALL_ROWS).blocks:
        for part in _lay_out(_measured(block), LANDSCAPE_WIDTH):
            needed_mm2 = part.get("width", 0) * part.get("height", 0) * WALL_MM2_A_UNIT
            if taken_mm2 and taken_mm2 + needed_mm2 > paper_mm2:
                yield {"title": section.title, "blocks": blocks}
                blocks, taken_mm2 = [], 0.0
            blocks.append(_untitled(part, section.title))
            taken_mm2 += needed_mm2
    if blocks:
        yield {"title": section.title, "blocks": blocks}


def _measured(block: Block) -> Block | TableLayout:
    return TableLayout(block) if isinstance(block, Table) else block


def _is_wide(block: Block | TableLayout) -> bool:
    if isinstance(block, Chart):
        return chart_size(block.svg)[0] > WIDEST_PORTRAIT_CHART
    return isinstance(block, TableLayout) and not block.fits(PORTRAIT_WIDTH, LEAST_PORTRAIT_FONT_SIZE)


def _untitled(part: Laid, heading: str) -> Laid:
    """A block does not repeat the heading over it."""
    return {**part, "title": ""} if part.get("title") == heading else part


def _lay_out(block: Block | TableLayout, room: float) -> Iterator[Laid]:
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
        case TableLayout():
            yield from block.parts(room)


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
