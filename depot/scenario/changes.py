"""Variants of a scenario, by copy with changes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _

from depot.scenario.cells import CellError, cell_text, parse_cell, plain_cell
from depot.scenario.headings import find_table, headings_of, nearest_table
from depot.scenario.issues import Issue, ScenarioError, refusal
from depot.scenario.model import Scenario
from depot.scenario.names import with_suggestion
from depot.scenario.plain import scenario_from_tables, scenario_to_tables
from depot.scenario.tables import TABLES
from depot.scenario.words import worded

__all__ = ["Change", "apply_changes"]


@dataclass(frozen=True)
class Change:
    """`where` picks the rows that have all of its values; an empty one picks every row.

    Both mappings hold cells by column name. Removing a setting restores its default, and
    `Change("set", "settings", {"key": k}, {"value": v})` sets one.
    """

    action: Literal["set", "add", "remove"]
    table: str
    where: dict[str, Any] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)


def _plain_cells(table: str, cells: Mapping[str, Any]) -> dict[str, Any]:
    headings = headings_of(TABLES[table].model)
    plain, issues = {}, []
    for key, cell in cells.items():
        heading = headings.find(key)
        if heading is None or heading.fault:
            spelling, _column = headings.nearest(key) or (None, None)
            message = (
                heading.fault if heading else with_suggestion(_("There is no such column."), key, spelling)
            )
            issues.append(Issue(table, None, key, message))
            continue
        try:
            value = parse_cell(cell, heading.column, factor=heading.factor)
            plain[heading.column.name] = plain_cell(value, heading.column)
        except CellError as error:
            issues.append(Issue(table, None, heading.column.name, error.message))
    if issues:
        raise ScenarioError(issues)
    return plain


def _changed_rows(table: str, rows: list[dict[str, Any]], change: Change) -> list[dict[str, Any]]:
    values = _plain_cells(table, change.values)
    if change.action == "add":
        return [*rows, values]
    where = _plain_cells(table, change.where)
    picked = [all(row.get(name) == cell for name, cell in where.items()) for row in rows]
    if where and not any(picked):
        wanted = [f"{name} = {cell_text(cell)}" for name, cell in where.items()]
        raise refusal(table, _("No row has {values}."), values=wanted)
    if change.action == "remove":
        return [row for row, is_picked in zip(rows, picked, strict=True) if not is_picked]
    return [{**row, **values} if is_picked else row for row, is_picked in zip(rows, picked, strict=True)]


def apply_changes(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    """The changes are made in order, and the result is checked as a whole."""
    tables = scenario_to_tables(scenario)
    settings: dict[str, object] = {}
    for change in changes:
        table = find_table(change.table)
        if table is None:
            spelling, _table = nearest_table(change.table) or (None, None)
            message = with_suggestion(_("There is no such table."), change.table, spelling)
            raise ScenarioError([Issue(change.table, message=message)])
        if change.action not in ("set", "add", "remove"):
            message = _("“{value}” is not one of: {allowed}.")
            raise ScenarioError(
                [Issue(table, message=worded(message, value=change.action, allowed="set, add, remove"))]
            )
        if table == "settings":
            key = cell_text({**change.values, **change.where}.get("key"))
            settings.pop(key, None)
            settings[key] = None if change.action == "remove" else change.values.get("value")
        else:
            tables[table] = _changed_rows(table, tables.get(table, []), change)
    return scenario_from_tables(tables, settings)
