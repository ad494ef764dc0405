"""An adjustment's row, which goes both into the plan's own inputs and into its scenario."""

from typing import Any, TypedDict

from depot.scenario import Scenario, scenario_from_tables, scenario_to_tables


class RowEdit(TypedDict):
    """Drop the rows that match any of `drop`, then `add` one. Doing it twice is the same as once."""

    table: str
    drop: list[dict[str, Any]]  # by attribute
    add: dict[str, Any] | None  # by column


def apply_edit(scenario: Scenario, edit: RowEdit) -> Scenario:
    name = edit["table"]
    tables = scenario_to_tables(scenario)
    rows = [
        plain
        for row, plain in zip(getattr(scenario, name), tables.get(name, []), strict=True)
        if not any(_matches(row, where) for where in edit["drop"])
    ]
    return scenario_from_tables(tables | {name: [*rows, edit["add"]] if edit["add"] else rows})


def _matches(row: Any, where: dict[str, Any]) -> bool:
    return all(str(getattr(row, name)) == str(value) for name, value in where.items())
