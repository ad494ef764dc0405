from datetime import datetime, time, timedelta

from depot.charts.svg import svg_root
from depot.document import Chart, Column, Document, Figure, Figures, Note, Section, Table
from depot.document.workbook import render_workbook
from tests.depot.document.reading import open_workbook


def workbook_of(*sections):
    return open_workbook(render_workbook(Document("Plan & co", sections)))


def section_of(columns, *rows, title="List", totals=()):
    return Section("s", title, (Table("t", "", columns, rows, totals),))


def test_numbers_times_and_dates_are_real_under_a_frozen_filtered_header():
    kinds = ("text", "number", "clock", "duration", "date", "moment")
    columns = tuple(Column(kind, kind, kind, digits=1) for kind in kinds)
    row = "007", 1234.56, 1505, 1833, "2027-03-01", "2027-03-01T04:35"
    sheet = workbook_of(section_of(columns, row, totals=("Total", 5, None, -30, "all", None))).active

    assert list(sheet.values)[1:] == [
        kinds,
        (
            "007",
            1234.56,
            time(1, 5),
            timedelta(minutes=1833),
            datetime(2027, 3, 1),
            datetime(2027, 3, 1, 4, 35),
        ),
        ("Total", 5, None, "−0:30", "all", None),
    ]
    assert sheet["B3"].number_format == "#,##0.0"
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("B3", "A2:F3", "$2:$2")
    assert sheet.column_dimensions["F"].width > len("2027-03-01 04:35")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_users_text_stays_text():
    hostile = ["=1+1", "{=A1}", "@SUM(1)", "http://example.com", "<r><t>a</t></x></r>"]
    sheet = workbook_of(section_of((Column("a", "=2", "text"),), *zip(hostile))).active
    cells = [row[0] for row in sheet.iter_rows(min_row=2)]

    assert [cell.value.strip() for cell in cells] == ["=2", *hostile]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_sheet_names_are_legal_and_distinct_and_the_contents_link_to_them():
    titles = [
        "a/b[1]?",
        "A B 1",
        "History",
        "'",
        "Соблюдение режима труда и отдыха",
        "Straightened profile: Alpha → Bravo",
        "x" * 40,
    ]
    workbook = workbook_of(*(Section("s", title, (Note("text"),)) for title in titles))

    assert workbook.sheetnames == [
        *("Contents", "a b 1", "A B 1 (2)", "History (2)", "1", "Соблюдение режима труда"),
        *("Straightened pr…e Alpha → Bravo", "x" * 30 + "…"),
    ]
    assert (workbook.active["A4"].value, workbook.active["A4"].hyperlink.location) == (
        "a/b[1]?",
        "'a b 1'!A1",
    )


def test_a_long_table_gets_its_own_sheet_and_the_rest_share_one():
    columns = (Column("n", "N"),)
    blocks = (
        Figures((Figure("fleet", "Fleet", 15, remark="word " * 30),)),
        Table("short", "Short", columns, ((1,),)),
        Table("long", "Long", columns, tuple(zip(range(50)))),
        Chart("c", "Chart", svg_root("", 100, 50, "")),
    )
    shared, own = workbook_of(Section("s", "Result", blocks)).worksheets

    assert [row[0] for row in shared.values if row[0]] == [
        "Result",
        "Figure",
        "Fleet",
        "Short",
        "N",
        1,
        "Chart",
    ]
    assert shared.row_dimensions[4].height == 45
    assert [(image.width, image.height) for image in shared._images] == [(200, 100)]
    assert (own.title, own.max_row) == ("Long", 52)
