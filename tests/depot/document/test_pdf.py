from dataclasses import replace

from django.utils import translation

from depot.charts.svg import Canvas
from depot.document import Column, Document, Figure, Figures, Note, Section, Step, Table, Workings
from depot.document.pdf import render_pdf, render_wall_sheets
from tests.depot.document.reading import page_text, pdf_pages, size_mm

PORTRAIT, LANDSCAPE = (210, 297), (297, 210)


def table_of(columns, rows):
    headings = tuple(Column(str(n), f"Heading{n}") for n in range(columns))
    return Table(
        "t", "", headings, tuple(tuple(range(100 + row, 100 + row + columns)) for row in range(rows))
    )


def wide_chart(text="Берёзовая"):
    canvas = Canvas("c", "Graph", 600)
    canvas.text(10, 20, text)
    return canvas.chart()


def test_users_text_is_never_evaluated():
    hostile = '#panic("x") $a$ *b* <c> @d \\ plan_two'
    table = Table("t", hostile, (Column("a", hostile, "text"),), ((hostile,),))
    blocks = Note(hostile), table, Figures((Figure("f", hostile, hostile),))
    (page,) = pdf_pages(render_pdf(Document(hostile, (Section("s", hostile + "!", blocks),))))

    assert page_text(page).count(hostile) == 9


def test_a_long_document_has_contents_and_turns_the_page_for_what_is_wide():
    step = Step("fleet", "Парк", "M", "T / 24", {"T": 1832.95}, 76.37, digits=1)
    chapters = [Workings((step,)), Note("b"), Note("c"), wide_chart(), table_of(12, 2)]
    document = Document("Записка", tuple(Section("s", f"Глава{n}", (b,)) for n, b in enumerate(chapters, 1)))
    with translation.override("ru"):
        pages = pdf_pages(render_pdf(document))

    assert [size_mm(page) for page in pages] == [PORTRAIT, PORTRAIT, LANDSCAPE, LANDSCAPE]
    assert "Содержание 1 Глава1" in page_text(pages[0])
    assert "M = T / 24 = 1 832,95 / 24 = 76,4" in page_text(pages[1])
    assert page_text(pages[1]).endswith("2 / 4")
    assert "Берёзовая" in page_text(pages[2])


def test_a_tables_header_repeats_on_each_page():
    pages = pdf_pages(render_pdf(Document("T", (Section("s", "S", (table_of(8, 150),)),))))

    assert len(pages) > 1
    assert all("Heading0 Heading1" in page_text(page) for page in pages)


def test_a_totals_row_is_never_alone_on_a_page():
    tables = (replace(table_of(8, rows), totals=("Total",) * 8) for rows in (64, 65))
    documents = [pdf_pages(render_pdf(Document("T", (Section("s", "S", (table,)),)))) for table in tables]

    assert [len(pages) for pages in documents] == [1, 2]
    assert "Heading7 164 165 166 167 168 169 170 171 Total" in page_text(documents[1][1])


def test_a_table_wider_than_the_page_is_cut_and_loses_no_column():
    (page,) = pdf_pages(render_pdf(Document("T", (Section("s", "S", (table_of(40, 1),)),))))
    numbers = [int(word) for word in page_text(page).split() if len(word) == 3 and word.isdecimal()]

    assert set(numbers) == set(range(100, 140))
    assert numbers.count(100) == 3


def test_wall_sheets_take_more_paper_rather_than_become_illegible():
    document = Document("W", (Section("s", "Graphs", (wide_chart(),) * 5), Section("e", "Empty", ())))
    small, large = (pdf_pages(render_wall_sheets(document, paper)) for paper in ("A3", "A1"))

    assert [sorted(size_mm(page)) for page in small] == [[297, 420]] * 2
    assert [sorted(size_mm(page)) for page in large] == [[594, 841]]
    assert [page_text(page).count("Берёзовая") for page in (*small, *large)] == [3, 2, 5]
