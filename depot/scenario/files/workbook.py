"""The sheets of an .xlsx, .xls or .ods workbook."""

import json
import subprocess
import sys
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.limits import (
    MAX_SCENARIO_CELLS,
    MAX_SHEETS,
    MAX_UNZIPPED_BYTES,
    MAX_WORKBOOK_MEMORY_BYTES,
    MAX_WORKBOOK_READ_S,
)
from depot.scenario.files.archive import ZIP_MARK, open_archive
from depot.scenario.files.sheet import MAX_SHEET_ROWS, Sheet, column_letters, too_many_rows, too_many_sheets
from depot.scenario.issues import ScenarioError, refusal

__all__ = ["WORKBOOK_SUFFIXES", "is_workbook", "read_workbook"]

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
XLS_MARK = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_OUT_OF_ROOM = (b"memory allocation", b"MemoryError", b"limit")  # as Rust, Python and calamine say it
_READER = Path(__file__).with_name("workbook_process.py")
_TAGS: dict[str, Callable[[Any], object]] = {
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "datetime": datetime.fromisoformat,
    "timedelta": lambda seconds: timedelta(seconds=seconds),
}


def is_workbook(name: str, data: bytes) -> bool:
    """By content, not by name. A zip past the limits is refused here."""
    if data.startswith(ZIP_MARK):
        return not _WORKBOOK_PARTS.isdisjoint(open_archive(name, data, MAX_UNZIPPED_BYTES).namelist())
    return data.startswith(XLS_MARK)


def _untagged(record: dict[str, Any]) -> object:
    tag = next(iter(record), "")
    return _TAGS[tag](record[tag]) if tag in _TAGS else record


def _sheet(record: dict[str, Any]) -> Sheet:
    name = record["name"]
    if "last_cell" in record:
        row, column = record["last_cell"]
        message = _(
            "The sheet reaches cell {cell}, and a workbook may span {limit} cells. Delete the stray ones."
        )
        error = refusal(
            name, message, cell=f"{column_letters(column)}{row + 1}", limit=float(MAX_SCENARIO_CELLS)
        )
        return Sheet(name, faults=error.issues)
    if len(record["rows"]) > MAX_SHEET_ROWS:
        return Sheet(name, faults=too_many_rows(name).issues)
    return Sheet(name, tuple((number, cells) for number, cells in record["rows"]))


def _failure(name: str, output: bytes, complaint: bytes) -> ScenarioError:
    if not any(sign in complaint for sign in _OUT_OF_ROOM):
        return refusal(name, _("The file is damaged or cut short. Save it again."))
    last_line = output.rstrip().rpartition(b"\n")[2]
    if last_line.startswith(b'{"opening"'):
        name = json.loads(last_line)["opening"]
    return refusal(name, _("It spans too many cells to open. Delete the stray cells far from the table."))


def read_workbook(name: str, data: bytes) -> list[Sheet]:
    """`data` has passed `is_workbook`."""
    command = [sys.executable, "-P", str(_READER), str(MAX_WORKBOOK_MEMORY_BYTES), str(MAX_SCENARIO_CELLS)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=MAX_WORKBOOK_READ_S, check=False
        )
    except subprocess.TimeoutExpired:
        raise refusal(name, _("The workbook did not open in {limit} s."), limit=MAX_WORKBOOK_READ_S) from None
    if done.returncode:
        raise _failure(name, done.stdout, done.stderr)
    records = [json.loads(line, object_hook=_untagged) for line in done.stdout.splitlines()]
    if any("locked" in record for record in records):
        raise refusal(name, _("The file is protected by a password. Save it without one."))
    sheets = [_sheet(record) for record in records if "name" in record]
    if len(sheets) > MAX_SHEETS:
        raise too_many_sheets(name)
    return sheets
