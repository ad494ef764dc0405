"""Short ways to make the blocks of a document from traction's results."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np
from django.utils.translation import gettext_lazy as _

from depot.document import Block, Cell, Column, Document, Figure, Figures, Note, Section, Table, Workings
from depot.language import Text
from depot.wording import describe_finding, word_unit, word_working
from traction.findings import Finding
from traction.working import Working

DIGITS_BY_UNIT = {"t": 0, "m": 0, "kg": 1, "kWh": 0, "km/h": 1, "°C": 0, "kN": 1, "N/kN": 3, "": 3}


def number(key: str, title: Text, unit: str = "", digits: int | None = None) -> Column:
    return Column(key, str(title), "number", word_unit(unit), digits)


def text(key: str, title: Text) -> Column:
    return Column(key, str(title), "text")


def start_column() -> Column:
    return number("start_km", _("Start"), "km", 2)


def length_column() -> Column:
    return number("length_m", _("Length"), "m", 0)


def grade_column() -> Column:
    return number("grade_permille", _("Grade"), "‰", 2)


def table(
    key: str, title: Text, columns: Sequence[Column], rows: Iterable[Iterable[Any]], **more: Any
) -> Table:
    return Table(key, str(title), tuple(columns), tuple(tuple(map(_cell, row)) for row in rows), **more)


def figure(
    key: str, title: Text, value: Any, unit: str = "", digits: int | None = None, remark: Text = ""
) -> Figure:
    return Figure(key, str(title), _cell(value), word_unit(unit), digits, str(remark))


def worked(working: Working, *before: Working) -> Figure:
    """A figure that opens to its working, and to those that lead up to it."""
    *_, step = steps = workings((*before, working)).steps
    return Figure(step.key, step.title, step.result, step.unit, step.digits, working=steps)


def figures(*items: Figure | None) -> Figures:
    return Figures(tuple(item for item in items if item and item.value is not None))


def workings(items: Iterable[Working], title: Text = "") -> Workings:
    return Workings(tuple(word_working(item, DIGITS_BY_UNIT.get(item.unit, 2)) for item in items), str(title))


def note(message: Text, level: Literal["info", "good", "warning", "error"] = "info") -> Note:
    return Note(str(message), level)


def warnings(findings: Iterable[Finding]) -> list[Note]:
    return [Note(describe_finding(finding), "warning") for finding in findings]


def section(key: str, title: Text, *blocks: Block | None) -> Section:
    """Leaves out what is None, and tables with no rows."""
    kept = (block for block in blocks if block and (not isinstance(block, Table) or block.rows))
    return Section(key, str(title), tuple(kept))


def document(title: Text, subtitle: str, *sections: Section) -> Document:
    return Document(str(title), tuple(part for part in sections if part.blocks), subtitle)


def _cell(value: Any) -> Cell:
    if isinstance(value, np.generic):
        return value.item()
    return value if value is None or isinstance(value, bool | int | float) else str(value)
