"""A scenario as a workbook with hints and drop-down lists, in the active language."""

import io
from typing import Any

from django.utils.translation import gettext

from depot.language import format_month
from depot.limits import MAX_TABLE_ROWS
from depot.scenario.cells import worded_cell
from depot.scenario.descriptions import accepted_values, choice_words, default_text
from depot.scenario.headings import heading_words
from depot.scenario.model import Scenario
from depot.scenario.tables import GUIDE_SHEET, SETTINGS, SETTINGS_NOTES, TABLES
from depot.scenario.tables.base import Column, TableDefinition
from depot.scenario.versions import FORMAT_KEY, SCENARIO_FORMAT
from depot.scenario.words import Words, active_language
from traction.catalogue import series_names

__all__ = ["blank_workbook", "write_workbook"]

DAY_MIN = 1440
MAX_PROMPT, MAX_PROMPT_TITLE = 255, 32  # Excel's limits
CATALOGUE_COLUMN = "D"  # of the guide
REQUIRED_FILL, OPTIONAL_FILL = "#1F4E79", "#DDEBF7"
FIRST_TABLES = ("settings", "stations", "trains")


def _sheet_name(table: TableDefinition) -> str:
    return str(Words(table.name, table.label.ru))[:31]


def _write_text(sheet: Any, row: int, place: int, text: str, style: Any = None) -> None:
    # XlsxWriter takes a string in <r> tags for ready XML. The space, which the reader drops, keeps it text.
    sheet.write_string(row, place, text + " " if text.startswith("<r>") else text, style)


class _Writer:
    def __init__(self, book: Any, scenario: Scenario) -> None:
        self.book, self.scenario, self.language = book, scenario, active_language()
        heading = {
            "bold": True,
            "text_wrap": True,
            "align": "center",
            "valign": "vcenter",
            "border": 1,
            "border_color": "#BFBFBF",
        }
        self.required = book.add_format({**heading, "bg_color": REQUIRED_FILL, "font_color": "white"})
        self.optional = book.add_format({**heading, "bg_color": OPTIONAL_FILL})
        self.note = book.add_format(
            {"text_wrap": True, "valign": "top", "indent": 1, "font_color": "#595959"}
        )
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        day = "dd.mm.yyyy" if self.language == "ru" else "yyyy-mm-dd"
        self.number_formats = {"clock": "[hh]:mm", "date": day, "integer": "General", "number": "General"}

    def style(self, column: Column, **more: Any) -> Any:
        """Text cells keep a code's leading zero, and keep `1-5` from turning into a date."""
        number_format = self.number_formats.get(column.kind, "@")
        align = "left" if number_format == "@" else "right"
        return self.book.add_format({"num_format": number_format, "align": align, "indent": 1, **more})

    def write_value(self, sheet: Any, row: int, place: int, value: Any, column: Column, style: Any) -> None:
        cell = worded_cell(value, column, self.language)
        if cell is None:
            sheet.write_blank(row, place, None, style)
        elif column.kind == "clock":
            sheet.write_number(row, place, value / DAY_MIN, style)
        elif column.kind == "date":
            sheet.write_datetime(row, place, value, style)
        elif column.kind == "month":
            _write_text(sheet, row, place, format_month(value), style)
        elif isinstance(cell, str):
            _write_text(sheet, row, place, cell, style)
        elif (
            float(f"{cell:.16G}") != cell
        ):  # a number cell is written with 16 digits, and a float may need 17
            _write_text(sheet, row, place, repr(cell), style)
        else:
            sheet.write_number(row, place, cell, style)

    def validation(self, column: Column) -> dict[str, Any]:
        prompt = f"{column.hint} ({accepted_values(column)})" if str(column.hint) else accepted_values(column)
        rule: dict[str, Any] = {
            "validate": "any",
            "input_title": str(column.label)[:MAX_PROMPT_TITLE],
            "input_message": prompt[:MAX_PROMPT],
        }
        if words := choice_words(column):
            rule |= {"validate": "list", "source": words, "show_error": column.kind != "count_or_choice"}
        elif column.refers in ("series", "classes"):
            cells = f"${CATALOGUE_COLUMN}$4:${CATALOGUE_COLUMN}${len(series_names()) + 3}"
            rule |= {"validate": "list", "source": f"='{GUIDE_SHEET}'!{cells}", "show_error": False}
        elif column.refers and column.kind == "text":
            last_row = len(getattr(self.scenario, column.refers)) + 500
            source = f"='{_sheet_name(TABLES[column.refers])}'!$A$2:$A${last_row}"
            rule |= {"validate": "list", "source": source, "error_type": "warning"}
        return rule

    def add_sheet(self, name: str, header_row: int = 0) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.freeze_panes(header_row + 1, 0)
        sheet.repeat_rows(header_row)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        return sheet

    def write_table(self, table: TableDefinition) -> None:
        sheet = self.add_sheet(_sheet_name(table))
        rows = getattr(self.scenario, table.name)
        if rows or table.name in FIRST_TABLES:
            sheet.set_tab_color(REQUIRED_FILL)
        sheet.set_row(0, 48 if self.language == "ru" else 20)
        for place, column in enumerate(table.columns.values()):
            heading, style = str(heading_words(column)), self.style(column)
            values = [getattr(row, column.attribute) for row in rows]
            texts = [str(worded_cell(value, column, self.language) or "") for value in values[:500]]
            longest = max(map(len, [*heading.split(), *texts, *choice_words(column)]))
            sheet.set_column(place, place, min(max(longest + 4, len(heading) / 2.2, 12), 45), style)
            _write_text(sheet, 0, place, heading, self.required if column.required else self.optional)
            sheet.data_validation(1, place, MAX_TABLE_ROWS, place, self.validation(column))
            for row, value in enumerate(values, 1):
                if value is not None and value not in ("", ()):
                    self.write_value(sheet, row, place, value, column, style)

    def write_settings(self) -> None:
        """Every setting has its row. One that keeps its default is left empty."""
        sheet = self.add_sheet(_sheet_name(TABLES["settings"]))
        sheet.set_tab_color(REQUIRED_FILL)
        headings = [*map(heading_words, TABLES["settings"].columns.values()), *SETTINGS_NOTES]
        for place, (heading, width) in enumerate(zip(headings, (46, 26, 18, 90), strict=True)):
            sheet.set_column(place, place, width)
            _write_text(sheet, 0, place, str(heading), self.required if place < 2 else self.optional)
        for row, column in enumerate(SETTINGS.values(), 1):
            value = getattr(self.scenario.settings, column.attribute)
            style = self.style(column, align="left", valign="top", border=1, border_color="#BFBFBF")
            _write_text(sheet, row, 0, str(heading_words(column)), self.wrapped)
            self.write_value(sheet, row, 1, None if value == column.default else value, column, style)
            _write_text(sheet, row, 2, default_text(column), self.note)
            label = f"{column.label}." if self.language == "en" else ""
            _write_text(sheet, row, 3, f"{label} {column.hint}".strip(), self.note)
            sheet.data_validation(row, 1, row, 1, self.validation(column))
        _write_text(sheet, len(SETTINGS) + 1, 0, str(FORMAT_KEY), self.note)
        _write_text(sheet, len(SETTINGS) + 1, 1, str(SCENARIO_FORMAT), self.note)

    def write_guide(self, tables: list[TableDefinition]) -> None:
        sheet = self.add_sheet(str(GUIDE_SHEET), header_row=2)
        advice = gettext(
            "Fill in only the sheets that you need: stations and trains are enough for a turnaround. "
            "Columns with a dark heading are required. Select a cell to see its hint."
        )
        sheet.merge_range(0, 0, 0, 1, "", self.wrapped)
        _write_text(sheet, 0, 0, advice, self.wrapped)
        sheet.set_row(0, 36)
        columns = (
            (gettext("Sheet"), 26),
            (gettext("What it holds"), 90),
            ("", 3),
            (gettext("Catalogue series"), 20),
        )
        for place, (heading, width) in enumerate(columns):
            sheet.set_column(place, place, width)
            _write_text(sheet, 2, place, heading, self.optional if heading else None)
        for row, table in enumerate(tables, 3):
            sheet.write_url(row, 0, f"internal:'{_sheet_name(table)}'!A1", string=_sheet_name(table))
            _write_text(sheet, row, 1, str(table.hint), self.wrapped)
        sheet.write_column(f"{CATALOGUE_COLUMN}4", series_names())


def write_workbook(scenario: Scenario) -> bytes:
    """An .xlsx that reads back as the same scenario. Empty tables have their sheets too, to be filled in."""
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        writer = _Writer(book, scenario)
        later = [table for table in TABLES.values() if table.name not in FIRST_TABLES]
        later.sort(key=lambda table: not getattr(scenario, table.name))
        tables = [*(TABLES[name] for name in FIRST_TABLES), *later]
        writer.write_guide(tables)
        writer.write_settings()
        for table in tables[1:]:
            writer.write_table(table)
    return output.getvalue()


def blank_workbook() -> bytes:
    return write_workbook(Scenario())
