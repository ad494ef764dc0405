"""An adjustment's rows, which go both into the plan's own inputs and into its scenario."""

from collections.abc import Sequence
from typing import Any, TypedDict

from depot.scenario import Scenario, plain_row, scenario_from_tables, scenario_to_tables


class RowEdit(TypedDict):
    """Drop the rows that match any of `drop`, then `add` one. Doing it twice is the same as once."""

    table: str
    drop: list[dict[str, Any]]  # by attribute
    add: dict[str, Any] | None  # by column


def apply_edits(scenario: Scenario, edits: Sequence[RowEdit]) -> Scenario:
    """At most one edit for a table."""
    tables = scenario_to_tables(scenario)
    for edit in edits:
        rows = [
            plain_row(row)
            for row in getattr(scenario, edit["table"])
            if not any(_matches(row, where) for where in edit["drop"])
        ]
        tables[edit["table"]] = [*rows, edit["add"]] if edit["add"] else rows
    return scenario_from_tables(tables)


def _matches(row: Any, where: dict[str, Any]) -> bool:
    return all(str(getattr(row, name)) == str(value) for name, value in where.items())
