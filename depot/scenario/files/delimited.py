"""CSV files and pasted text."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_SCENARIO_CELLS, MAX_TABLE_COLUMNS
from depot.scenario.files.encoding import decode_text
from depot.scenario.files.sheet import MAX_SHEET_ROWS, Sheet, too_many_cells, too_many_rows
from depot.scenario.issues import Issue, ScenarioError

__all__ = ["CountHeadings", "choose_delimiter", "defuse_formula", "read_delimited"]

CountHeadings = Callable[[Sequence[object]], int]
DELIMITERS = "\t;,|"
HEAD_LINES = 40
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[^\w\r\n]*(?=[\r\n])', re.IGNORECASE)
_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')


def defuse_formula(text: str) -> str:
    """Text that a spreadsheet will not run as a formula. The reader takes the apostrophe off again."""
    return "'" + text if _FORMULA_START.match(text) else text


def _restored(cell: str) -> str:
    if cell[:1] == "'" and _FORMULA_START.match(cell):
        return cell[1:]
    kept_as_text = cell[:1] == "=" and _QUOTED_FORMULA.fullmatch(cell)  # ="0123" keeps its zero in Excel
    return kept_as_text[1] if kept_as_text else cell


def choose_delimiter(text: str, count_headings: CountHeadings) -> str:
    """The one that gives the best header; failing that, the most frequent."""
    lines = list(islice(filter(str.strip, text[:65536].splitlines()), HEAD_LINES))

    def merit(delimiter: str) -> tuple[int, int]:
        rows = (next(csv.reader([line], delimiter=delimiter))[:MAX_TABLE_COLUMNS] for line in lines)
        return max(map(count_headings, rows), default=0), sum(delimiter in line for line in lines)

    return max(DELIMITERS, key=merit)


def _open_quote(name: str, row: int) -> ScenarioError:
    return ScenarioError([Issue(name, row, message=_("A quotation mark opens here and is not closed."))])


def _records(name: str, text: str, delimiter: str, strict: bool) -> tuple[tuple[int, list[object]], ...]:
    """Read leniently, a quotation mark may stand inside a cell; but it must not swallow the next rows."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    rows: list[tuple[int, list[object]]] = []
    number = cell_count = 0
    try:
        for number, cells in enumerate(reader, 1):
            if not strict and reader.line_num > number:
                raise _open_quote(name, number)
            cell_count += len(cells) or 1
            if cell_count > MAX_SCENARIO_CELLS:
                raise too_many_cells(name)
            if any(cells):
                rows.append((number, list(map(_restored, cells))))
            if len(rows) > MAX_SHEET_ROWS:
                raise too_many_rows(name)
    except csv.Error:
        if strict:
            return _records(name, text, delimiter, strict=False)
        message = _("A cell is far too long, or a quotation mark is not closed.")
        raise ScenarioError([Issue(name, number + 1, message=message)]) from None
    return tuple(rows)


def _read_text(name: str, text: str, count_headings: CountHeadings) -> Sheet:
    text = text.replace("\r\r\n", "\n").removeprefix("\ufeff")
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared else choose_delimiter(text, count_headings)
    if text.count(delimiter) > MAX_SCENARIO_CELLS:
        raise too_many_cells(name)
    return Sheet(name, _records(name, text[declared.end() if declared else 0 :], delimiter, True), delimiter)


def read_delimited(name: str, content: bytes | str, count_headings: CountHeadings) -> Sheet:
    """`count_headings` tells how many known columns a row names."""
    try:
        text, warnings = (content, ()) if isinstance(content, str) else decode_text(name, content)
        return replace(_read_text(name, text, count_headings), warnings=warnings)
    except ScenarioError as error:
        return Sheet(name, faults=error.issues)
