"""Writes one sheet: numbers, times and dates as such, and text always as text, never as a formula."""

import io
import math
import textwrap
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from django.utils.translation import get_language, gettext
from xlsxwriter import Workbook

from depot.document.blocks import Block, Cell, Chart, Column, Figures, Note, Step, Table, Workings
from depot.document.formats import (
    fill_formula,
    format_cell,
    format_formula,
    format_heading,
    format_step,
    format_value,
    parse_iso,
)
from depot.document.sheets import Sheet

DAY_MIN = 1440
LINE_HEIGHT = 15
MOST_COLUMN_LETTERS = 60
PORTRAIT_LETTERS = 100
PICTURE_SCALE = 0.5  # pictures come at twice the screen's resolution
A4 = 9
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "font_size": 12},
    "header": {"bold": True, "bg_color": "#E4EAF2", "border": 1, "align": "center", "text_wrap": True},
    "cell": {"border": 1},
    "marked": {"border": 1, "bg_color": "#FDF0D5", "italic": True},
    "total": {"border": 1, "bold": True, "bg_color": "#F1F3F6"},
    "info": {"text_wrap": True},
    "good": {"text_wrap": True, "font_color": "#1B5E20"},
    "warning": {"text_wrap": True, "font_color": "#8A4B00", "bold": True},
    "error": {"text_wrap": True, "font_color": "#B42318", "bold": True},
}


class Styles:
    """A workbook's formats, each made once."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        day = "dd.mm.yyyy" if (get_language() or "").startswith("ru") else "yyyy-mm-dd"
        self.by_kind = {"clock": "hh:mm", "duration": "[h]:mm", "date": day, "moment": f"{day} hh:mm"}
        self.get = cache(self._make)

    def _make(self, style: str, number_format: str = "General") -> Any:
        common = {"valign": "top", "border_color": "#C5CBD3", "text_wrap": number_format == "@"}
        return self._workbook.add_format({**common, **STYLES[style], "num_format": number_format})


def plain_text(text: object) -> str:
    """XlsxWriter takes a string between these tags for its own markup, and would write it unescaped."""
    return f"{text} " if str(text).endswith("</r>") else str(text)


def _number_format(value: float, digits: int | None) -> str:
    if digits is None:
        digits = 0 if value == int(value) else len(f"{value:.5g}".partition(".")[2])
    return "#,##0" + ("." + "0" * digits if digits > 0 else "")


def _as_table(block: Figures | Workings) -> tuple[Table, list[int | None]]:
    """With the number of decimals in each row."""
    name, value, unit = gettext("Figure"), gettext("Value"), gettext("Unit")
    rows: list[tuple[Cell, ...]]
    if isinstance(block, Figures):
        texts = [gettext("Remark"), gettext("Working")]
        rows = [(f.title, f.value, f.unit, f.remark, _lines_of(f.working)) for f in block.figures]
        digits = [figure.digits for figure in block.figures]
    else:
        texts = [gettext("Formula"), gettext("With the values")]
        rows = [
            (s.title, s.result, s.unit, f"{s.symbol} = {format_formula(s)}", fill_formula(s))
            for s in block.steps
        ]
        digits = [step.digits for step in block.steps]
    columns = [Column("", name, "text"), Column("", value), *(Column("", t, "text") for t in (unit, *texts))]
    return Table("", block.title, tuple(columns), tuple(rows)), digits


def _lines_of(working: Sequence[Step]) -> str:
    return "\n".join(map(format_step, working))


def _wrapped_lines(text: str, letters: float) -> int:
    return sum(max(1, len(textwrap.wrap(line, max(1, int(letters))))) for line in text.split("\n"))


class SheetWriter:
    def __init__(
        self, workbook: Workbook, styles: Styles, sheet: Sheet, pictures: Mapping[str, bytes]
    ) -> None:
        self._sheet, self._styles, self._pictures = sheet, styles, pictures
        self._out = workbook.add_worksheet(sheet.name)
        self._row = 0
        self._widths: list[float] = []

    def write(self, footer: str) -> None:
        sheet = self._sheet
        for block in (sheet.listing, *sheet.blocks):
            if isinstance(block, Table | Figures | Workings):
                self._widen(block if isinstance(block, Table) else _as_table(block)[0])
        self._widths = self._widths or [PORTRAIT_LETTERS]
        for index, width in enumerate(self._widths):
            self._out.set_column(index, index, width)
        self._line(sheet.title, "title")
        if sheet.listing:
            self._listing(sheet.listing)
        for block in sheet.blocks:
            self._row += 1
            self._block(block)
        self._set_up_print(footer)

    def _widen(self, table: Table) -> None:
        rows = (*table.rows, *filter(None, [table.totals]))
        for index, column in enumerate(table.columns):
            cells = {row[index] for row in rows} - {None}
            if column.kind != "text" and len(cells) > 200:  # the widest are among the extremes
                ordered = sorted(cells, key=lambda cell: (isinstance(cell, str), cell))
                cells = {*ordered[:100], *ordered[-100:]}
            lines = [line for cell in cells for line in format_cell(cell, column).split("\n")]
            heading = format_heading(column)
            least = max(len(heading) / 3, *map(len, heading.split() or [""])) * 1.1 + 1
            width = min(max(least, max(map(len, lines), default=0) * 1.05), MOST_COLUMN_LETTERS) + 2
            self._widths += [0] * (index + 1 - len(self._widths))
            self._widths[index] = max(self._widths[index], width)

    def _text(self, row: int, column: int, text: str, style: Any) -> None:
        self._out.write_string(row, column, plain_text(text), style)

    def _line(self, text: str, style: str) -> None:
        self._text(self._row, 0, str(text), self._styles.get(style))
        self._row += 1

    def _listing(self, table: Table) -> None:
        header = self._row
        self._table(table, filtered=True)
        self._out.freeze_panes(header + 1, 1 if self._widths[0] < 30 else 0)
        self._out.autofilter(header, 0, header + len(table.rows), len(table.columns) - 1)
        self._out.repeat_rows(header)

    def _block(self, block: Block) -> None:
        if isinstance(block, Note):
            self._note(block)
            return
        if block.title and block.title != self._sheet.title:
            self._line(block.title, "heading")
        if isinstance(block, Chart):
            self._picture(block)
        elif isinstance(block, Table):
            self._table(block)
        else:
            self._table(*_as_table(block))

    def _note(self, note: Note) -> None:
        style = self._styles.get(note.level)
        if len(self._widths) > 1:
            self._out.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", style)
        self._out.set_row(self._row, LINE_HEIGHT * _wrapped_lines(str(note.text), sum(self._widths) * 0.85))
        self._line(note.text, note.level)

    def _picture(self, chart: Chart) -> None:
        png = self._pictures[chart.svg]
        options = {"x_scale": PICTURE_SCALE, "y_scale": PICTURE_SCALE, "description": str(chart.title)}
        self._out.insert_image(self._row, 0, "chart.png", {"image_data": io.BytesIO(png), **options})
        height_px = int.from_bytes(png[20:24]) * PICTURE_SCALE
        self._row += math.ceil(height_px * 0.75 / LINE_HEIGHT)

    def _table(self, table: Table, row_digits: Sequence[int | None] = (), filtered: bool = False) -> None:
        headings = [format_heading(column) for column in table.columns]
        for index, heading in enumerate(headings):
            self._text(self._row, index, heading, self._styles.get("header"))
        lines = max(
            _wrapped_lines(text, (width - 2) / 1.1)
            for text, width in zip(headings, self._widths, strict=False)
        )
        self._out.set_row(self._row, LINE_HEIGHT * (lines + filtered))  # the filters' buttons take a line
        self._row += 1
        marked = set(table.marked_rows)
        for index, row in enumerate(table.rows):
            digits = row_digits[index] if row_digits else None
            self._cells(table.columns, row, "marked" if index in marked else "cell", digits)
        if table.totals:
            self._cells(table.columns, table.totals, "total", None)

    def _cells(self, columns: Sequence[Column], row: Sequence[Cell], style: str, digits: int | None) -> None:
        for index, (column, value) in enumerate(zip(columns, row, strict=True)):
            self._cell(index, column, value, style, column.digits if digits is None else digits)
        self._row += 1

    def _cell(self, index: int, column: Column, value: Cell, style: str, digits: int | None) -> None:
        out, row, kind, styled = self._out, self._row, column.kind, self._styles.get
        if value is None or value == "":
            out.write_blank(row, index, None, styled(style))
        elif isinstance(value, str) and kind in ("date", "moment") and (moment := parse_iso(value, kind)):
            out.write_datetime(row, index, moment, styled(style, self._styles.by_kind[kind]))
        elif isinstance(value, str | bool) or (
            kind == "duration" and value < 0
        ):  # Excel has no negative times
            self._text(row, index, format_cell(value, column), styled(style, "@"))
        elif not math.isfinite(value):
            self._text(row, index, format_value(value), styled(style))
        elif kind in ("clock", "duration"):
            minutes = value % DAY_MIN if kind == "clock" else value
            out.write_number(row, index, minutes / DAY_MIN, styled(style, self._styles.by_kind[kind]))
        else:
            out.write_number(row, index, value, styled(style, _number_format(value, digits)))

    def _set_up_print(self, footer: str) -> None:
        out = self._out
        out.hide_gridlines(2)
        out.set_paper(A4)
        if sum(self._widths) > PORTRAIT_LETTERS:
            out.set_landscape()
        out.fit_to_pages(1, 0)
        out.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
        out.set_footer(f"&L&8 {footer[:100].replace('&', '&&')}&R&8 &A, &P / &N")
