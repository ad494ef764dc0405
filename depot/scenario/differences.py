"""What changed between two scenarios."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, Literal

from django.utils.translation import gettext

from depot.language import format_date, format_moment, format_month, format_number
from depot.scenario.cells import worded_cell
from depot.scenario.model import FIRST_ROW, Scenario
from depot.scenario.tables import SETTINGS, TABLES
from depot.scenario.tables.base import Column, Row, TableDefinition
from depot.scenario.words import active_language

__all__ = ["Difference", "diff_scenarios"]

Numbered = tuple[int, Row]
Pair = tuple[Numbered | None, Numbered | None]


def _shown(value: Any, column: Column) -> str:
    if value is not None and column.kind in ("date", "moment"):
        return format_date(value) if column.kind == "date" else format_moment(value)
    if value is not None and column.kind == "month":
        return format_month(value)
    cell = worded_cell(value, column, active_language())
    return format_number(cell) if isinstance(cell, float) else "—" if cell is None else str(cell)


@dataclass(frozen=True)
class Difference:
    """A changed cell or setting, with its two values; or a row added or removed, which is one of them.

    `row` is numbered as in an export. `subject` says which row it is: `2001 A B`.
    """

    action: Literal["changed", "added", "removed"]
    table: str
    row: int | None = None
    subject: str = ""
    column: str = ""
    before: Any = None
    after: Any = None

    def texts(self) -> tuple[str, str, str]:
        """The place, what was there and what is there now, in the active language."""
        table = TABLES[self.table]
        place = [str(table.label), self.subject]
        if self.action == "changed":
            column = (SETTINGS if self.table == "settings" else table.columns)[self.column]
            place.append(str(column.label))
            before, after = _shown(self.before, column), _shown(self.after, column)
        else:
            before, after = (_row_text(table, row) for row in (self.before, self.after))
        return ", ".join(filter(None, place)), before, after

    def __str__(self) -> str:
        place, before, after = self.texts()
        if self.action == "added":
            return gettext("{place}: row added ({cells})").format(place=place, cells=after)
        if self.action == "removed":
            return gettext("{place}: row removed ({cells})").format(place=place, cells=before)
        return f"{place}: {before} → {after}"


def _row_text(table: TableDefinition, row: Row | None) -> str:
    if row is None:
        return "—"
    cells = ((getattr(row, column.attribute), column) for column in table.columns.values())
    # A row's kind says what it does, even where it is the default one.
    return "; ".join(
        f"{column.label}: {_shown(value, column)}"
        for value, column in cells
        if column.required or value != column.default or column.name == "kind"
    )


def _subject(table: TableDefinition, row: Row) -> str:
    names = table.unique or [
        name for name, column in table.columns.items() if column.required and column.kind == "text"
    ]
    return " ".join(filter(None, (str(getattr(row, table.columns[name].attribute)) for name in names)))


def _pairs(table: TableDefinition, before: Sequence[Row], after: Sequence[Row]) -> Iterator[Pair]:
    """Rows about the same subject are compared in their order, so a sorted table has no differences."""
    sides: dict[str, tuple[list[Numbered], list[Numbered]]] = {}
    for side, rows in enumerate((before, after)):
        for number, row in enumerate(rows, FIRST_ROW):
            sides.setdefault(_subject(table, row), ([], []))[side].append((number, row))
    for old, new in sides.values():
        old_rows, new_rows = [row for _number, row in old], [row for _number, row in new]
        if old_rows == new_rows:
            continue
        repeats_much = max(Counter(new_rows).values(), default=0) > 200  # would make the search quadratic
        matcher = SequenceMatcher(None, old_rows, new_rows, autojunk=repeats_much)
        for tag, old_start, old_end, new_start, new_end in matcher.get_opcodes():
            if tag != "equal":
                yield from zip_longest(old[old_start:old_end], new[new_start:new_end])


def _changed_cells(columns: dict[str, Column], before: Row, after: Row) -> Iterator[tuple[str, Any, Any]]:
    for name, column in columns.items():
        old, new = getattr(before, column.attribute), getattr(after, column.attribute)
        if old != new:
            yield name, old, new


def _table_differences(
    table: TableDefinition, before: Sequence[Row], after: Sequence[Row]
) -> Iterator[Difference]:
    for old, new in _pairs(table, before, after):
        if old and new:
            for cell in _changed_cells(table.columns, old[1], new[1]):
                yield Difference("changed", table.name, new[0], _subject(table, new[1]), *cell)
        elif new:
            yield Difference("added", table.name, new[0], _subject(table, new[1]), after=new[1])
        elif old:
            yield Difference("removed", table.name, old[0], _subject(table, old[1]), before=old[1])


def diff_scenarios(before: Scenario, after: Scenario) -> tuple[Difference, ...]:
    found = [
        Difference("changed", "settings", None, "", *cell)
        for cell in _changed_cells(SETTINGS, before.settings, after.settings)
    ]
    for name, table in TABLES.items():
        if name != "settings":
            found += _table_differences(table, getattr(before, name), getattr(after, name))
    return tuple(found)
