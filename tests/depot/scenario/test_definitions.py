"""Whoever adds a table, a column or a setting is held to these."""

import subprocess
import sys
from pathlib import Path

import pytest

from depot.scenario import SETTINGS, TABLES, Settings
from depot.scenario.cells import parse_cell, plain_cell, worded_cell
from depot.scenario.headings import find_table, heading_words, headings_of
from depot.scenario.tables.base import columns_of
from depot.scenario.units import UNITS

MODELS = {**{name: table.model for name, table in TABLES.items()}, "each setting": Settings}


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_each_name_of_a_column_finds_that_column(model):
    for column in columns_of(model).values():
        for name in (
            column.name,
            heading_words(column).ru,
            column.label.ru,
            column.label.en,
            *column.aliases,
        ):
            found = headings_of(model).find(name)
            # A name that two columns share is refused as ambiguous, which the exported headings never are.
            is_exported = name in (column.name, heading_words(column).ru)
            assert (found.fault and not is_exported) or (found.column is column and not found.fault), name


def test_each_name_of_a_table_finds_that_table():
    for name, table in TABLES.items():
        assert {find_table(text) for text in (name, table.label.en, table.label.ru, *table.aliases)} == {name}
        assert len(table.label.ru) <= 31  # a sheet's name


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_defaults_and_choices_read_back_in_both_languages(model):
    for column in columns_of(model).values():
        assert not column.unit or column.unit in UNITS
        assert column.refers in ("", "classes", *TABLES)
        assert bool(column.hint.en) == bool(column.hint.ru)
        for value in (*column.choices, *(() if column.required else (column.default,))):
            cells = (plain_cell(value, column), worded_cell(value, column, "ru"))
            assert [parse_cell(cell, column) for cell in cells] == [value, value], column.name


def test_every_setting_has_a_default():
    assert [name for name, column in SETTINGS.items() if column.required] == []


def test_the_reference_page_is_current():
    script = Path(__file__).parents[3] / "scripts" / "scenario_reference.py"
    done = subprocess.run([sys.executable, script, "--check"], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
