"""Reads a workbook from standard input, and prints a line of JSON before and after each sheet.

It runs as a process of its own, and imports nothing of Oborot. calamine lays a sheet out as a full grid, so
two cells far apart, or a damaged size field, can end the process that opens them.
"""

import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

Place = tuple[int, int]
Span = tuple[Place, Place]
NO_VALUE = "#VALUE!"
_SUSPECT_XLSX = re.compile(rb"""t=["']e["']|<(\w+:)?f[ >/]""")
_ISO_DURATION = re.compile(r"PT(\d{1,6})H(\d\d)M(\d\d(?:\.\d+)?)S")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def cap_memory(limit_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not on Windows, nor under a lower cap
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (limit_bytes, limit_bytes))


def xlsx_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
        parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
    return parts


def xlsx_errors(content: bytes) -> Iterator[tuple[Place, str]]:
    """calamine gives a failed formula, and one never computed, as an empty cell."""
    if not _SUSPECT_XLSX.search(content):
        return
    for _event, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag.endswith("}row"):
            element.clear()
        elif element.tag.endswith("}c") and (place := re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", ""))):
            value, kind = element.findtext("{*}v"), element.get("t")
            if kind == "e" or (element.find("{*}f") is not None and not value and kind != "str"):
                column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(place[1][::-1]))
                yield (int(place[2]) - 1, column - 1), value or NO_VALUE


def ods_marks(content: bytes) -> Iterator[tuple[str, Span, str]]:
    """Each merged range and each failed formula, with its sheet: calamine gives neither."""
    name, row = "", 0
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start" and element.tag == f"{_TABLE}table":
            name, row = element.get(f"{_TABLE}name", ""), 0
        elif event == "end" and element.tag == f"{_TABLE}table-row":
            column = 0
            for cell in element:
                down, across = (
                    int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns")
                )
                error = NO_VALUE if cell.get(_CALC_TYPE) == "error" else ""
                if error or down > 1 or across > 1:
                    yield name, ((row, column), (row + down - 1, column + across - 1)), error
                column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
            element.clear()


class Marks:
    """What a zipped workbook's XML says beyond the values."""

    def __init__(self, data: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        names = self.archive.namelist() if self.archive else []
        self.parts = xlsx_parts(self.archive) if self.archive and "xl/workbook.xml" in names else {}
        self.is_ods = "content.xml" in names
        self.ods = list(ods_marks(self.archive.read("content.xml"))) if self.archive and self.is_ods else []

    def errors(self, sheet: str) -> dict[Place, str]:
        if self.archive and sheet in self.parts:
            return dict(xlsx_errors(self.archive.read(self.parts[sheet])))
        return {span[0]: error for name, span, error in self.ods if name == sheet and error}

    def merged(self, sheet: CalamineSheet) -> list[Span]:
        return sheet.merged_cell_ranges or [span for name, span, _error in self.ods if name == sheet.name]


def with_duration(cell: Any) -> Any:
    """calamine leaves an .ods time of 24 hours or more as its ISO text."""
    found = _ISO_DURATION.fullmatch(cell) if isinstance(cell, str) else None
    return timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3])) if found else cell


def describe(sheet: CalamineSheet, marks: Marks, cells_left: int) -> dict[str, Any]:
    errors = marks.errors(sheet.name)
    corners = [*errors, *filter(None, (sheet.start, sheet.end))]
    if not corners:
        return {"rows": [], "cells": 0}
    last_row, last_column = map(max, zip(*corners, strict=True))
    cells = (last_row + 1) * (last_column + 1)
    if cells > cells_left:
        return {"last_cell": (last_row, last_column), "cells": 0}
    grid: list[list[Any]] = sheet.to_python(skip_empty_area=False) if sheet.start else []
    grid += [[] for _row in range(last_row + 1 - len(grid))]
    for row in grid:
        row += [""] * (last_column + 1 - len(row))
    for (row_index, column), error in errors.items():
        grid[row_index][column] = error
    # A value merged down serves each of its rows. One merged across is a title, or one wide cell.
    for (top, left), (bottom, _right) in marks.merged(sheet):
        for row in grid[top + 1 : bottom + 1] if left <= last_column else ():
            row[left] = grid[top][left]
    rows = [(number, row) for number, row in enumerate(grid, 1) if any(cell != "" for cell in row)]
    if marks.is_ods:
        rows = [(number, list(map(with_duration, row))) for number, row in rows]
    return {"rows": rows, "cells": cells}


def tagged(value: Any) -> dict[str, Any]:
    kind = type(value).__name__
    return {kind: value.total_seconds() if kind == "timedelta" else value.isoformat()}


def say(**message: Any) -> None:
    sys.stdout.write(json.dumps(message, default=tagged) + "\n")
    sys.stdout.flush()


def main(memory_bytes: int, cells_left: int) -> None:
    cap_memory(memory_bytes)
    data = sys.stdin.buffer.read()
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        return say(locked=True)
    marks = Marks(data)
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            say(opening=about.name)
            sheet = describe(workbook.get_sheet_by_name(about.name), marks, cells_left)
            cells_left -= sheet["cells"]
            say(name=about.name, **sheet)
    return None


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
