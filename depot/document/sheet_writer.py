"""Writes one sheet: numbers, times and dates as such, and text always as text, never as a formula."""

import io
import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from django.utils.translation import get_language, gettext
from xlsxwriter import Workbook

from depot.document.blocks import Block, Cell, Chart, Column, Figure, Figures, Note, Step, Table, Workings
from depot.document.formats import (
    fill_formula,
    format_cell,
    format_formula,
    format_heading,
    format_step,
    format_value,
    parse_iso,
)
from depot.document.page_layout import chart_size
from depot.document.sheet_sizes import LETTER_WIDTH, LINE_HEIGHT, column_widths, wrapped_lines
from depot.document.sheets import Sheet
from depot.document.tables import make_table

DAY_MIN = 1440
TITLE_HEIGHT, MOST_LINES, POINTS_A_PIXEL = 24, 27, 0.75
PORTRAIT_LETTERS, A4_LETTERS = 100, 280  # a wider sheet is printed in landscape, or on A3
PICTURE_SCALE = 0.5  # pictures come at twice the screen's resolution
A3, A4, MOVE_WITHOUT_SIZING = 8, 9, 2  # Excel's codes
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
ALIGNMENTS: dict[str, dict[str, Any]] = {
    "@": {"text_wrap": True, "align": "left", "indent": 1},
    "hh:mm": {"align": "center"},
}


class Styles:
    """A workbook's formats, each made once."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        day = "dd.mm.yyyy" if (get_language() or "").startswith("ru") else "yyyy-mm-dd"
        self.by_kind = {"clock": "hh:mm", "duration": "[h]:mm", "date": day, "moment": f"{day} hh:mm"}
        self.get = cache(self._make)

    def _make(self, style: str, number_format: str = "General") -> Any:
        common = {"valign": "top", "border_color": "#C5CBD3", **ALIGNMENTS.get(number_format, {})}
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
    items: Sequence[Figure | Step]
    if isinstance(block, Figures):
        items, titles = block.figures, (gettext("Remark"), gettext("Working"))
        cells = [(f.title, f.value, f.unit, f.remark, _working_lines(f)) for f in block.figures]
    else:
        items, titles = block.steps, (gettext("Formula"), gettext("With the values"))
        cells = [
            (s.title, s.result, s.unit, f"{s.symbol} = {format_formula(s)}", fill_formula(s))
            for s in block.steps
        ]
    columns = (
        Column("title", gettext("Figure"), "text"),
        Column("value", gettext("Value")),
        *(Column(title, title, "text") for title in (gettext("Unit"), *titles)),
    )
    rows = ({column.key: cell for column, cell in zip(columns, row, strict=True)} for row in cells)
    return make_table("", block.title, columns, rows), [item.digits for item in items]


def _working_lines(figure: Figure) -> str:
    titles = ("" if step.title == figure.title else f"{step.title}: " for step in figure.working)
    return "\n".join(title + format_step(step) for title, step in zip(titles, figure.working, strict=True))


class SheetWriter:
    def __init__(
        self, workbook: Workbook, styles: Styles, sheet: Sheet, pictures: Mapping[str, bytes]
    ) -> None:
        self._sheet, self._styles, self._pictures = sheet, styles, pictures
        self._out = workbook.add_worksheet(sheet.name)
        blocks = (
            block for block in (sheet.listing, *sheet.blocks) if isinstance(block, Table | Figures | Workings)
        )
        tables = (block if isinstance(block, Table) else _as_table(block)[0] for block in blocks)
        self._widths = column_widths(tables) or [PORTRAIT_LETTERS]
        self._row = 0
        self._extra_lines = 0  # in rows of more than one line
        self._page_starts: list[tuple[int, int]] = [(0, 0)]  # each page's first row, and first line

    def write(self, footer: str) -> None:
        sheet = self._sheet
        for index, width in enumerate(self._widths):
            self._out.set_column(index, index, width)
        self._out.set_row(0, TITLE_HEIGHT)
        self._line(sheet.title, "title")
        if sheet.listing:
            self._listing(sheet.listing)
        for block in sheet.blocks:
            self._row += 1
            self._block(block)
        self._set_up_print(footer)

    def _heighten(self, lines: int) -> None:
        if lines > 1:
            self._out.set_row(self._row, LINE_HEIGHT * min(lines, MOST_LINES))
            self._extra_lines += min(lines, MOST_LINES) - 1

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

    def _heading(self, title: str) -> None:
        if title and title != self._sheet.title:
            self._line(title, "heading")

    def _block(self, block: Block) -> None:
        if isinstance(block, Note):
            self._note(block)
        elif isinstance(block, Chart):
            self._picture(block)
        else:
            self._heading(block.title)
            self._table(*((block, ()) if isinstance(block, Table) else _as_table(block)))

    def _note(self, note: Note) -> None:
        style = self._styles.get(note.level)
        if len(self._widths) > 1:
            self._out.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", style)
        self._heighten(wrapped_lines(str(note.text), sum(self._widths) * 0.9))
        self._line(note.text, note.level)

    def _picture(self, chart: Chart) -> None:
        """With its title, on a new printed page if it would not fit on this one."""
        lines = math.ceil(chart_size(chart.svg)[1] * POINTS_A_PIXEL / LINE_HEIGHT)
        letters, first_line = sum(self._widths), self._row + self._extra_lines
        page_shape = 0.62 if letters > PORTRAIT_LETTERS else 1.4
        page_lines = max(letters, PORTRAIT_LETTERS) * LETTER_WIDTH * page_shape / LINE_HEIGHT
        if first_line + lines - self._page_starts[-1][1] > page_lines and self._row > 2:
            self._page_starts.append((self._row, first_line))
        self._heading(chart.title)
        options = {"x_scale": PICTURE_SCALE, "y_scale": PICTURE_SCALE, "object_position": MOVE_WITHOUT_SIZING}
        picture = {"image_data": io.BytesIO(self._pictures[chart.svg]), "description": str(chart.title)}
        self._out.insert_image(self._row, 0, "chart.png", options | picture)
        self._row += lines

    def _table(self, table: Table, row_digits: Sequence[int | None] = (), filtered: bool = False) -> None:
        headings = [format_heading(column) for column in table.columns]
        for index, heading in enumerate(headings):
            self._text(self._row, index, heading, self._styles.get("header"))
        lines = max(map(wrapped_lines, headings, self._widths))
        self._heighten(lines + filtered)  # the filters' buttons take a line
        self._row += 1
        marked = set(table.marked_rows)
        for index, row in enumerate(table.rows):
            digits = row_digits[index] if row_digits else None
            self._cells(table.columns, row, "marked" if index in marked else "cell", digits)
        if table.totals:
            self._cells(table.columns, table.totals, "total", None)

    def _cells(self, columns: Sequence[Column], row: Sequence[Cell], style: str, digits: int | None) -> None:
        lines = 1
        for index, (column, value) in enumerate(zip(columns, row, strict=True)):
            self._cell(index, column, value, style, column.digits if digits is None else digits)
            if isinstance(value, str) and column.kind not in ("date", "moment"):
                lines = max(lines, wrapped_lines(value, self._widths[index]))
        self._heighten(lines)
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
        out.set_paper(A4 if sum(self._widths) <= A4_LETTERS else A3)
        if sum(self._widths) > PORTRAIT_LETTERS:
            out.set_landscape()
        out.fit_to_pages(1, 0)
        out.set_h_pagebreaks([row for row, _line in self._page_starts[1:]])
        out.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
        out.set_footer(f"&L&8 {footer[:100].replace('&', '&&')}&R&8 &A, &P / &N")
