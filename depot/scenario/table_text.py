"""A file's table as the text that a user could have pasted."""

import csv
import io
from datetime import date, datetime, time, timedelta

from depot.language import format_duration
from depot.scenario.cells import cell_text
from depot.scenario.files.encoding import decode_text
from depot.scenario.files.workbook import is_workbook, read_workbook
from depot.scenario.issues import ScenarioError

__all__ = ["file_as_text"]


def _pasted(cell: object) -> str:
    if isinstance(cell, timedelta):
        return format_duration(cell.total_seconds() / 60)
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="minutes")
    return cell.isoformat() if isinstance(cell, date) else cell_text(cell)


def file_as_text(name: str, content: bytes) -> str:
    """A text file decoded; or a workbook's first filled sheet, with tabs between the cells."""
    if not is_workbook(name, content):
        return decode_text(name, content)[0]
    sheet = next((sheet for sheet in read_workbook(name, content) if sheet.rows or sheet.faults), None)
    if sheet and sheet.faults:
        raise ScenarioError(sheet.faults)
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows(map(_pasted, cells) for _number, cells in (sheet.rows if sheet else ()))
    return text.getvalue()
