"""Whatever the input, a reader gives a value or a ScenarioError that can be worded in both languages."""

import io
import random
import zipfile
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from depot.language import in_each_language
from depot.scenario import SETTINGS, TABLES, ScenarioError, load_scenario, read_upload, scenario_from_tables
from depot.scenario.cells import CellError, parse_cell
from depot.scenario.gtfs import import_gtfs
from tests.depot.scenario.feeds import FEED, feed_with
from tests.depot.scenario.samples import CLEAN, read_with, workbook_with, zipped

PIECES = [
    *"\",;\t\n\r\0-:./'=#%{}",
    "1e999",
    "nan",
    "²",
    "٣",
    "9" * 30,
    "24:00",
    "0",
    "Итого",
    "\ufeff",
    "PT1H",
]
ROUNDS = pytest.mark.parametrize("scale", [1, pytest.param(8, marks=pytest.mark.slow)])


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(data) + 1)
        other = rng.randrange(len(data) + 1)
        pieces = [
            b"",
            rng.choice(PIECES).encode(),
            rng.randbytes(rng.randint(1, 4)),
            data[other : other + 30],
        ]
        piece = rng.choice(pieces)
        data[start : start + rng.choice([0, len(piece), len(piece), 8])] = piece
    return bytes(data)


def is_accepted(read, *arguments, **keywords):
    try:
        accepted, issues = True, read(*arguments, **keywords).warnings
    except ScenarioError as error:
        accepted, issues = False, error.issues
    assert accepted or issues
    assert all(in_each_language(lambda: all(map(str, issues))).values())
    return accepted


def with_one_mutated(files, rng):
    name = rng.choice(sorted(files))
    content = files[name]
    return {**files, name: mutated(content if isinstance(content, bytes) else content.encode(), rng)}


@ROUNDS
def test_damaged_csv_files(scale):
    rng = random.Random(1)
    assert {is_accepted(read_with, **with_one_mutated(CLEAN, rng)) for _ in range(120 * scale)} == {
        True,
        False,
    }


@ROUNDS
def test_damaged_feeds(scale):
    rng = random.Random(2)
    feeds = (feed_with(**with_one_mutated(FEED, rng)) for _ in range(100 * scale))
    assert {is_accepted(import_gtfs, feed, date(2027, 3, 1)) for feed in feeds} == {True, False}


@ROUNDS
def test_damaged_zips(scale):
    rng = random.Random(3)
    archive, feed = zipped({f"{name}.csv": text for name, text in CLEAN.items()}), feed_with()
    outcomes = {is_accepted(read_upload, "depot.zip", mutated(archive, rng)) for _ in range(100 * scale)}
    outcomes |= {is_accepted(import_gtfs, mutated(feed, rng), date(2027, 3, 1)) for _ in range(100 * scale)}
    assert outcomes == {True, False}


@ROUNDS
def test_damaged_workbooks(scale):
    rng = random.Random(4)
    with zipfile.ZipFile(io.BytesIO(workbook_with())) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    books = (zipped(with_one_mutated(parts, rng)) for _ in range(12 * scale))
    assert {is_accepted(read_upload, "depot.xlsx", book) for book in books} == {True, False}


COLUMNS = [*SETTINGS.values(), *(column for table in TABLES.values() for column in table.columns.values())]
ONE_OF_EACH_KIND = list({column.kind: column for column in COLUMNS}.values())
scalars = (
    st.none() | st.booleans() | st.integers() | st.floats() | st.lists(st.sampled_from(PIECES)).map("".join)
)
json_values = st.recursive(
    scalars, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=5
)


@settings(max_examples=200)
@given(json_values | st.text() | st.datetimes() | st.times() | st.timedeltas())
def test_any_cell_in_any_column(cell):
    for column in ONE_OF_EACH_KIND:
        try:
            parse_cell(cell, column)
        except CellError as error:
            assert str(error.message)  # noqa: PT017


@settings(max_examples=60)
@given(st.sampled_from(sorted(TABLES)), json_values, st.data())
def test_any_json(table, value, data):
    row = {name: data.draw(scalars) for name in TABLES[table].columns}
    for tables in (value, {table: value}, {table: [row]}, {table: [dict.fromkeys(row, value)]}):
        is_accepted(scenario_from_tables, tables)
    is_accepted(load_scenario, {"format": value, "tables": {}})
