"""From a table's cells to its rows."""

from dataclasses import dataclass
from typing import Any, TypeVar

from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from depot.scenario.cells import CellError, habits_of, parse_cell
from depot.scenario.layout import RawTable
from depot.scenario.report import Report
from depot.scenario.tables.base import Row, columns_of

__all__ = ["Draft", "finish_row", "parse_rows"]

R = TypeVar("R", bound=Row)
HOPELESS_FAULTS = 5000


@dataclass
class Draft:
    """The values that could be read from a row, by column name."""

    number: int | None
    values: dict[str, Any]
    sound: bool = True


def parse_rows(table: str, model: type[Row], raw: RawTable, report: Report) -> list[Draft]:
    columns = columns_of(model)
    cells = ((columns[name], cell) for _number, row in raw.rows for name, cell in row.items())
    habits = habits_of(cells, raw.decimal_mark)
    drafts = [Draft(number, {}, sound=not raw.missing) for number, _row in raw.rows]
    faults = 0
    for name, column in columns.items():
        if name in raw.missing or not (column.required or name in raw.factors):
            continue
        parsed: dict[tuple[type, str], Any] = {}  # a column repeats few values many times
        for draft, (_number, row) in zip(drafts, raw.rows, strict=True):
            cell = row.get(name)
            key = type(cell), str(cell)
            if key not in parsed:
                try:
                    parsed[key] = parse_cell(cell, column, habits, raw.factors.get(name))
                except CellError as error:
                    parsed[key] = error.with_traceback(None)
            if isinstance(parsed[key], CellError):
                draft.sound = False
                report.error(table, draft.number, name, parsed[key].message)
                if (faults := faults + 1) >= HOPELESS_FAULTS:
                    report.error(
                        table, None, "", _("There are too many errors. The rest of the table was not read.")
                    )
                    report.give_up(table)
                    return []
            else:
                draft.values[name] = parsed[key]
    return drafts


def finish_row(table: str, model: type[R], draft: Draft, report: Report) -> R | None:
    """The row, unless it is at fault."""
    if not draft.sound:
        return None
    columns = columns_of(model)
    try:
        row = model(**{columns[name].attribute: value for name, value in draft.values.items()})
    except ValidationError as error:
        names = {column.attribute: name for name, column in columns.items()}
        for fault in error.errors():
            report.error(table, draft.number, names.get(str(next(iter(fault["loc"]), "")), ""), fault["msg"])
        return None
    problems = list(row.problems())
    for name, message in problems:
        report.error(table, draft.number, name, message)
    return None if problems else row
