"""A scenario as plain JSON: the form of the API and of the database."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_TABLE_COLUMNS, MAX_TABLE_ROWS
from depot.scenario.assembly import assemble
from depot.scenario.cells import PlainCell, cell_text, plain_cell
from depot.scenario.files.sheet import too_many_rows
from depot.scenario.headings import find_table, nearest_table
from depot.scenario.issues import refusal
from depot.scenario.layout import RawTable, match_headings
from depot.scenario.model import FIRST_ROW, Scenario
from depot.scenario.names import with_suggestion
from depot.scenario.report import Report
from depot.scenario.tables import SETTINGS, TABLES
from depot.scenario.tables.base import Row, columns_of
from depot.scenario.versions import SCENARIO_FORMAT, check_format
from depot.scenario.words import worded

__all__ = [
    "PlainRow",
    "dump_scenario",
    "load_scenario",
    "plain_row",
    "scenario_from_tables",
    "scenario_to_tables",
]

PlainRow = dict[str, PlainCell]


def plain_row(row: Row) -> PlainRow:
    """Every column by name; an empty cell is None."""
    columns = columns_of(type(row))
    return {name: plain_cell(getattr(row, column.attribute), column) for name, column in columns.items()}


def scenario_to_tables(scenario: Scenario) -> dict[str, list[PlainRow]]:
    """The tables that have rows. `settings` lists those that differ from their defaults."""
    settings: list[PlainRow] = [
        {"key": name, "value": plain_cell(value, column)}
        for name, column in SETTINGS.items()
        if (value := getattr(scenario.settings, column.attribute)) != column.default
    ]
    tables = {
        name: settings if name == "settings" else list(map(plain_row, getattr(scenario, name)))
        for name in TABLES
    }
    return {name: rows for name, rows in tables.items() if rows}


def _shallow(cell: object, depth: int = 2) -> object:
    """No cell is deeper than a list of pairs, and what is deeper may be too deep even to print."""
    if isinstance(cell, list | tuple) and depth:
        return [_shallow(item, depth - 1) for item in cell]
    return {} if isinstance(cell, list | tuple | Mapping) else cell


def _raw_table(table: str, rows: object, report: Report) -> RawTable:
    if table == "settings" and isinstance(rows, Mapping):
        rows = [{"key": key, "value": value} for key, value in rows.items()]
    if (
        isinstance(rows, str)
        or not isinstance(rows, Sequence)
        or not all(isinstance(row, Mapping) for row in rows)
    ):
        report.error(table, None, "", _("A table is a list of rows, each with its values by column name."))
        report.give_up(table)
        return RawTable()
    keys = list(dict.fromkeys(key for row in rows for key in row))
    if len(rows) > MAX_TABLE_ROWS:
        raise too_many_rows(table)
    if len(keys) > MAX_TABLE_COLUMNS:
        raise refusal(table, _("There are more than {limit} columns."), limit=MAX_TABLE_COLUMNS)
    if not rows:
        return RawTable()
    texts = [cell_text(key) or "?" for key in keys]
    places, missing = match_headings(table, TABLES[table].model, None, texts, report)
    names = {keys[place]: heading.column.name for place, heading in places.items()}
    return RawTable(
        [
            (number, {names[key]: _shallow(cell) for key, cell in row.items() if key in names})
            for number, row in enumerate(rows, FIRST_ROW)
        ],
        {heading.column.name: heading.factor for heading in places.values()},
        missing=missing,
    )


def scenario_from_tables(
    tables: Mapping[str, Any], overrides: Mapping[str, object] | None = None, name: str = ""
) -> Scenario:
    """Check tables given as lists of rows, with cells in any accepted form. `settings` may be a mapping.

    An unknown table, column or setting is an error. Rows are numbered as in an export: from 2.
    """
    report = Report(strict=True)
    return assemble(_raw_tables(tables, report), report, overrides, name)


def _raw_tables(tables: Mapping[str, Any], report: Report) -> dict[str, RawTable]:
    if not isinstance(tables, Mapping):
        raise refusal("", _("A scenario is a set of tables by name."))
    raw: dict[str, RawTable] = {}
    for key, rows in tables.items():
        typed = cell_text(key)[:60]
        table = find_table(typed)
        if table is None:
            spelling, meant = nearest_table(typed) or (None, "")
            report.error(typed, None, "", with_suggestion(_("There is no such table."), typed, spelling))
            report.give_up(meant)
        elif table in raw:
            message = _("The table is given twice: as “{first}” and as “{second}”.")
            report.error(table, None, "", worded(message, first=table, second=typed))
        else:
            if typed != table:  # under its name for programs, a message gives its title too
                report.spellings[table, ""] = typed
            raw[table] = _raw_table(table, rows, report)
    return raw


def dump_scenario(scenario: Scenario) -> dict[str, Any]:
    """Plain JSON values, with the format's version."""
    return {"format": SCENARIO_FORMAT, "tables": scenario_to_tables(scenario)}


def load_scenario(stored: Mapping[str, Any]) -> Scenario:
    """What the checks across tables find only warns here: they may be stricter than when it was saved."""
    if not isinstance(stored, Mapping) or "format" not in stored:
        raise refusal("", _("This is not a stored scenario."))
    check_format(stored["format"])
    report = Report(strict=True, stored=True)
    return assemble(_raw_tables(stored.get("tables", ()), report), report)
