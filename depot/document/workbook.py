"""A document as an Excel workbook."""

import io
from collections.abc import Sequence

from django.utils.translation import gettext
from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname

from depot.document.blocks import Chart, Document
from depot.document.pdf import render_pictures
from depot.document.sheet_writer import SheetWriter, Styles, plain_text
from depot.document.sheets import Sheet, lay_out_sheets

__all__ = ["render_workbook"]

MOST_SHEETS_WITHOUT_CONTENTS = 4


def render_workbook(document: Document) -> bytes:
    """A sheet for each section and for each long table. Charts go in as pictures."""
    contents_name = gettext("Contents")
    sheets = lay_out_sheets(document, taken=(contents_name,))
    charts = list({block.svg: None for sheet in sheets for block in sheet.blocks if isinstance(block, Chart)})
    pictures = dict(zip(charts, render_pictures(charts), strict=True))
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True, "remove_timezone": True}) as workbook:
        workbook.set_properties({"title": str(document.title), "subject": str(document.subtitle)})
        styles = Styles(workbook)
        if not sheets or len(sheets) > MOST_SHEETS_WITHOUT_CONTENTS:
            _write_contents(workbook, styles, contents_name, document, sheets)
        footer = ". ".join(str(part) for part in (document.title, document.subtitle) if part)
        for sheet in sheets:
            SheetWriter(workbook, styles, sheet, pictures).write(footer)
    return file.getvalue()


def _write_contents(
    workbook: Workbook, styles: Styles, name: str, document: Document, sheets: Sequence[Sheet]
) -> None:
    out = workbook.add_worksheet(name)
    out.hide_gridlines(2)
    out.set_column(0, 0, 90)
    out.fit_to_pages(1, 0)
    out.write_string(0, 0, plain_text(document.title), styles.get("title"))
    out.write_string(1, 0, plain_text(document.subtitle))
    for row, sheet in enumerate(sheets, start=3):
        out.write_url(row, 0, f"internal:{quote_sheetname(sheet.name)}!A1", string=plain_text(sheet.title))
