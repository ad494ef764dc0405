"""Between a cell as people write it and its column's value."""

from depot.scenario.cells.parsing import habits_of, parse_cell
from depot.scenario.cells.text import CellError, Habits, cell_text, code_text, is_blank
from depot.scenario.cells.writing import PlainCell, clock_text, plain_cell, worded_cell

__all__ = [
    "CellError",
    "Habits",
    "PlainCell",
    "cell_text",
    "clock_text",
    "code_text",
    "habits_of",
    "is_blank",
    "parse_cell",
    "plain_cell",
    "worded_cell",
]
