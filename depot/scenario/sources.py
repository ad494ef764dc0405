"""The sheets that a user's file or folder holds."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from django.utils.translation import gettext_lazy as _

from depot.limits import (
    MAX_ARCHIVE_FILES,
    MAX_SCENARIO_CELLS,
    MAX_SHEETS,
    MAX_UNZIPPED_BYTES,
    MAX_UPLOAD_BYTES,
)
from depot.scenario.files.archive import (
    ZIP_MARK,
    check_size,
    is_litter,
    members,
    open_archive,
    read_file,
    unzip,
)
from depot.scenario.files.delimited import read_delimited
from depot.scenario.files.sheet import Sheet, too_many_cells, too_many_sheets
from depot.scenario.files.workbook import WORKBOOK_SUFFIXES, is_workbook, read_workbook
from depot.scenario.headings import find_table, headings_of
from depot.scenario.issues import Issue, refusal
from depot.scenario.tables import TABLES

__all__ = ["sheets_in_file", "sheets_in_folder"]

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab")
File = tuple[PurePosixPath, Callable[[], bytes]]


def _text_sheet(name: str, data: bytes) -> Sheet:
    model = TABLES[find_table(name) or "trains"].model
    return read_delimited(name, data, headings_of(model).count)


def _sheets_in(path: PurePosixPath, read: Callable[[], bytes], is_alone: bool) -> list[Sheet]:
    """Among other files, a workbook counts only if it is named after a table."""
    suffix, is_table = path.suffix.lower(), find_table(path.stem) is not None
    if not is_table and not is_alone and suffix not in TEXT_SUFFIXES:
        unread = Issue(path.name, message=_("This file is not one of the tables. It was left out."))
        return [Sheet(path.name, warnings=(unread,))] if suffix in WORKBOOK_SUFFIXES else []
    data = read()
    check_size(path.name, len(data), MAX_UPLOAD_BYTES)
    if not is_workbook(path.name, data):
        return [_text_sheet(path.stem, data)]
    sheets = read_workbook(path.name, data)
    filled = [sheet for sheet in sheets if sheet.rows or sheet.faults]
    if is_table and filled and not any(find_table(sheet.name) for sheet in filled):
        return [replace(filled[0], name=path.stem), *filled[1:]]
    return sheets


def _sheets_in_files(name: str, files: Sequence[File]) -> list[Sheet]:
    readable = [file for file in files if file[0].suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, "")]
    workbooks = [path for path, _read in readable if path.suffix.lower() in WORKBOOK_SUFFIXES]
    has_tables = any(find_table(path.stem) for path, _read in readable)
    sheets: list[Sheet] = []
    cells = 0
    for path, read in readable:
        found = _sheets_in(path, read, is_alone=workbooks == [path] and not has_tables)
        sheets += found
        cells += sum(len(row) for sheet in found for _number, row in sheet.rows)
        if cells > MAX_SCENARIO_CELLS:
            raise too_many_cells(name)
        if len(sheets) > MAX_SHEETS:
            raise too_many_sheets(name)
    return sheets


def sheets_in_file(name: str, data: bytes) -> list[Sheet]:
    """A workbook, a zip of CSV files, or one CSV file: told apart by content."""
    check_size(name, len(data), MAX_UPLOAD_BYTES)
    if data.startswith(ZIP_MARK) and not is_workbook(name, data):
        archive = open_archive(name, data, MAX_UNZIPPED_BYTES)
        return _sheets_in_files(
            name, [(path, partial(unzip, name, archive, entry)) for path, entry in members(archive)]
        )
    return _sheets_in(PurePosixPath(name), lambda: data, is_alone=True)


def sheets_in_folder(folder: Path) -> list[Sheet]:
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file())
    except OSError as error:
        raise refusal(str(folder), _("It cannot be read: {reason}."), reason=error.strerror) from None
    if len(paths) > MAX_ARCHIVE_FILES:
        raise refusal(folder.name, _("It holds more than {limit} files."), limit=float(MAX_ARCHIVE_FILES))
    files = [(PurePosixPath(path.name), partial(read_file, path, MAX_UPLOAD_BYTES)) for path in paths]
    return _sheets_in_files(folder.name, [file for file in files if not is_litter(file[0])])
