import json

import numpy as np
import pytest
from django.utils import translation

from depot.document import (
    Chart,
    Column,
    Document,
    Figure,
    Figures,
    Note,
    Section,
    Step,
    Table,
    Workings,
    dump_document,
    fill_formula,
    format_cell,
    format_step,
    load_document,
)
from depot.document.text import render_text

STEP = Step("fleet", "Fleet", "M", "Σt / 24", {"Σt": 1832.95}, 76.373, "loco", 1)


@pytest.mark.parametrize(
    ("value", "kind", "digits", "english", "russian"),
    [
        (-1234.56, "number", 1, "−1,234.6", "−1\xa0234,6"),
        (0.00025, "number", None, "0.00025", "0,00025"),
        (1234567.8, "number", None, "1,234,568", "1\xa0234\xa0568"),
        (float("inf"), "number", 1, "—", "—"),
        (None, "clock", None, "", ""),
        (True, "text", None, "yes", "да"),
        (1505, "clock", None, "01:05", "01:05"),
        (1833, "duration", None, "30:33", "30:33"),
        ("2027-03-01", "date", None, "2027-03-01", "01.03.2027"),
        ("2027-03-01T04:35", "moment", None, "2027-03-01 04:35", "01.03.2027 04:35"),
        ("Total", "moment", None, "Total", "Total"),
    ],
)
def test_a_cell_in_each_language(value, kind, digits, english, russian):
    column = Column("key", "", kind, digits=digits)

    assert format_cell(value, column) == english
    with translation.override("ru"):
        assert format_cell(value, column) == russian


def test_only_whole_symbols_are_replaced():
    values = {"t": 1, "t_w": 855, "r": -3.5, "w": 2, "w′": 3, "a": 4, "L": 5}
    step = Step("", "", "x", "max(2.6·t_w − r², t) + w′·w + √a + 2L", values, 0)

    assert fill_formula(step) == "max(2.6·855 − (−3.5)², 1) + 3·2 + √4 + 2·5"
    with translation.override("ru"):
        assert fill_formula(step) == "max(2,6·855 − (−3,5)²; 1) + 3·2 + √4 + 2·5"


def test_a_step_repeats_no_part():
    assert format_step(STEP) == "M = Σt / 24 = 1,832.95 / 24 = 76.4 loco"
    assert format_step(Step("", "", "N", "P", {"P": 35}, 35)) == "N = P = 35"


def document_with(rows):
    table = Table(
        "t", "Trains", (Column("n", "Train", "text"), Column("m", "Mass", unit="t")), rows, ("Total", 7), (1,)
    )
    figures = Figures((Figure("fleet", "Fleet", 77, remark="optimal", working=(STEP,)),))
    blocks = figures, Note("Mind\x1b[2J", "warning"), Chart("c", "", "<svg/>"), Workings((STEP,)), table
    return Document("Plan", (Section("s", "Result", blocks),))


def test_a_document_comes_back_from_json_whole():
    document = document_with((("1", 1), ("2", 2.5), (None, True)))

    assert load_document(json.loads(json.dumps(dump_document(document)))) == document


def test_numpy_numbers_and_nan_are_stored_as_plain_json():
    stored = dump_document(document_with(((np.int64(3), float("nan")),)))

    assert json.dumps(stored["sections"][0]["blocks"][-1]["rows"]) == "[[3, null]]"


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="format 2"):
        load_document({**dump_document(document_with(())), "format": 2})


def test_text_for_the_terminal():
    assert render_text(document_with((("1", 1), ("2", 2.5), ("3", 3.5))), max_rows=2).splitlines() == [
        *("Plan", "====", "", "Result", "------", ""),
        *("Fleet: 77 (optimal)", "    M = Σt / 24 = 1,832.95 / 24 = 76.4 loco", ""),
        *("! Mind [2J", ""),
        *("Fleet: M = Σt / 24 = 1,832.95 / 24 = 76.4 loco", ""),
        *("Trains", "Train  Mass, t", "1            1", "2          2.5  *", "Total        7", ""),
        "Rows shown: 2 of 3. The workbook holds them all.",
    ]
