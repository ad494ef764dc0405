"""Reads a scenario, or one loose table, from a user's files."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Generic, TypeVar

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.limits import MAX_UPLOAD_BYTES
from depot.scenario.assembly import assemble
from depot.scenario.cells import cell_text
from depot.scenario.files.archive import check_size, read_file
from depot.scenario.files.delimited import read_delimited
from depot.scenario.files.sheet import Sheet
from depot.scenario.files.workbook import is_workbook, read_workbook
from depot.scenario.headings import find_table, headings_of, nearest_table
from depot.scenario.issues import Issue, refusal
from depot.scenario.layout import RawTable, find_header, table_in_sheet
from depot.scenario.model import Scenario
from depot.scenario.names import name_key, with_suggestion
from depot.scenario.report import Report
from depot.scenario.rows import finish_row, parse_rows
from depot.scenario.sources import sheets_in_file, sheets_in_folder
from depot.scenario.tables import GUIDE_SHEET, TABLES, SettingRow, Settings
from depot.scenario.tables.base import Row
from depot.scenario.words import Words, worded

__all__ = ["LooseTable", "read_scenario", "read_table", "read_upload"]

R = TypeVar("R", bound=Row)
COLUMNS_THAT_TELL_A_TABLE = 3


def read_scenario(path: Path | str, overrides: Mapping[str, object] | None = None) -> Scenario:
    """Read a workbook, or a folder or zip of CSV files. `overrides` replace its settings."""
    path = Path(path)
    if path.is_dir():
        return _from_sheets(path.resolve().name, sheets_in_folder(path), overrides)
    return read_upload(path.name, read_file(path, MAX_UPLOAD_BYTES), overrides)


def read_upload(name: str, data: bytes, overrides: Mapping[str, object] | None = None) -> Scenario:
    file = PurePosixPath(name.replace("\\", "/"))
    return _from_sheets(file.stem, sheets_in_file(file.name, data), overrides)


def _resembled_table(sheet: Sheet) -> str | None:
    corner = replace(sheet, rows=tuple((number, cells[:20]) for number, cells in sheet.rows[:5]))
    counts = {name: find_header(corner, table.model)[1] for name, table in TABLES.items()}
    best = max(counts, key=lambda name: counts[name])
    required = sum(column.required for column in TABLES[best].columns.values())
    return best if counts[best] >= max(COLUMNS_THAT_TELL_A_TABLE, required) else None


def _report_extra_sheet(sheet: Sheet, given: Mapping[str, Sheet], report: Report) -> None:
    if not sheet.rows and not sheet.faults:
        report.warnings.extend(sheet.warnings)
        return
    spelling, meant = nearest_table(sheet.name) or (None, None)
    message: Text = _("There is no such table.")
    if meant and meant not in given:
        message = with_suggestion(message, sheet.name, spelling)
    elif (meant := _resembled_table(sheet)) and meant not in given:
        template = _("There is no such table, but it has the columns of “{table}”. Give it that name.")
        message = worded(template, table=TABLES[meant].label)
    else:
        meant = None
    report.unknown(sheet.name, None, "", message, misspelt=meant is not None)
    if meant:
        report.give_up(meant)


def _with_settings_header(sheet: Sheet) -> Sheet:
    """A list of settings is clear without its header."""
    if not sheet.rows or find_header(sheet, SettingRow)[1]:
        return sheet
    has_keys = headings_of(Settings).count(cells[0] for _number, cells in sheet.rows[:100])
    return replace(sheet, rows=((0, ["key", "value"]), *sheet.rows)) if has_keys else sheet


def _named_sheets(sheets: Sequence[Sheet], report: Report) -> dict[str, Sheet]:
    given: dict[str, Sheet] = {}
    extra = []
    for sheet in sheets:
        table = find_table(sheet.name)
        if table is None:
            extra.append(sheet)
        elif table in given:
            message = _("The table is given twice: as “{first}” and as “{second}”.")
            report.error(table, None, "", worded(message, first=given[table].name, second=sheet.name))
        else:
            report.spellings[table, ""] = cell_text(sheet.name)
            given[table] = _with_settings_header(sheet) if table == "settings" else sheet
    for sheet in extra:
        if name_key(sheet.name) not in (name_key(GUIDE_SHEET.en), name_key(GUIDE_SHEET.ru)):
            _report_extra_sheet(replace(sheet, name=cell_text(sheet.name)), given, report)
    return given


def _from_sheets(name: str, sheets: Sequence[Sheet], overrides: Mapping[str, object] | None) -> Scenario:
    report = Report()
    tables: dict[str, RawTable] = {
        table: table_in_sheet(table, TABLES[table].model, sheet, report)
        for table, sheet in _named_sheets(sheets, report).items()
    }
    if not report.errors and not any(raw.rows for table, raw in tables.items() if table != "settings"):
        report.extend(fault for sheet in sheets for fault in sheet.faults)
        report.raise_errors()
        message = _(
            "No table with rows was found. Sheets or CSV files have names such as “{first}” and “{second}”."
        )
        raise refusal(name, message, first=TABLES["stations"].label, second=TABLES["trains"].label)
    return assemble(tables, report, overrides, name)


@dataclass(frozen=True)
class LooseTable(Generic[R]):
    rows: tuple[R, ...]
    row_numbers: tuple[int, ...]
    warnings: tuple[Issue, ...]

    def numbered(self) -> Iterator[tuple[int, R]]:
        return zip(self.row_numbers, self.rows, strict=True)


def _sheet_for(model: type[Row], name: str, content: bytes | str) -> Sheet:
    check_size(name, len(content), MAX_UPLOAD_BYTES)
    if isinstance(content, str) or not is_workbook(name, content):
        return read_delimited(name, content, headings_of(model).count)
    sheets = read_workbook(name, content)
    return max(
        sheets, key=lambda sheet: (find_header(sheet, model)[1], bool(sheet.faults)), default=Sheet(name)
    )


def read_table(source: Path | bytes | str, model: type[R], name: str = "") -> LooseTable[R]:
    """Read one table whose columns `model` defines: from a CSV file, a workbook, or pasted text (a `str`).

    In a workbook it is the sheet that has the most of those columns. Errors call the table `name`, or the
    file's name. Names that point at other tables are not checked.
    """
    if isinstance(source, Path):
        name, source = name or source.name, read_file(source, MAX_UPLOAD_BYTES)
    report = Report()
    report.spellings[name, ""] = Words(name, TABLES[name].label.ru) if name in TABLES else name
    sheet = _sheet_for(model, name, source)
    if not sheet.rows and not sheet.faults:
        raise refusal(name, _("It is empty."))
    drafts = parse_rows(name, model, table_in_sheet(name, model, sheet, report), report)
    rows = [finish_row(name, model, draft, report) for draft in drafts]
    report.raise_errors()
    sound = tuple(row for row in rows if row is not None)
    return LooseTable(sound, tuple(draft.number or 0 for draft in drafts), report.listed_warnings())
