"""A scenario's tables as the editor shows and changes them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from depot.document import Column, Table
from depot.scenario import (
    SETTINGS,
    TABLES,
    Scenario,
    ScenarioError,
    plain_row,
    read_table,
    scenario_from_tables,
    scenario_to_tables,
)
from depot.scenario.cells import worded_cell
from depot.scenario.model import FIRST_ROW, Source
from depot.scenario.tables import crews, line, traction, turnaround
from depot.scenario.tables.base import columns_of
from depot.scenario.units import unit_words
from depot.scenario.words import active_language

COLUMN_KINDS: dict[str, Any] = {"integer": "number", "number": "number", "date": "date", "moment": "moment"}


def shown_table(scenario: Scenario, name: str) -> Table:
    """Without the optional columns that no row uses, so that a wide table fits the page."""
    rows, language = getattr(scenario, name), active_language()
    used = [
        column
        for column in TABLES[name].columns.values()
        if column.required or any(getattr(row, column.attribute) != column.default for row in rows)
    ]
    return Table(
        name,
        str(TABLES[name].label),
        tuple(
            Column(
                item.name, str(item.label), COLUMN_KINDS.get(item.kind, "text"), str(unit_words(item.unit))
            )
            for item in used
        ),
        tuple(
            tuple(worded_cell(getattr(row, item.attribute), item, language) for item in used) for row in rows
        ),
    )


def setting_groups() -> Iterator[tuple[str, list[str]]]:
    groups = [
        (_("General"), line.GeneralSettings),
        (_("Traction calculations"), traction.TractionSettings),
        (_("Locomotive turnaround"), turnaround.TurnaroundSettings),
        (_("Crews, work and rest"), crews.CrewSettings),
    ]
    left = dict(SETTINGS)
    for title, model in groups:
        # The month is what planners change most often, so it does not wait among the labour rules.
        names = [*columns_of(model), "month"] if model is line.GeneralSettings else columns_of(model)
        yield title, [left.pop(name).name for name in names if name in left]
    yield _("Indicators and prices"), list(left)


def spliced(scenario: Scenario, name: str, place: slice, rows: Sequence[Any]) -> Scenario:
    """The scenario with `rows`, cells by column name, in that place of a table; checked as a whole."""
    tables = scenario_to_tables(scenario)
    tables.setdefault(name, [])[place] = rows
    return scenario_from_tables(tables)


def with_table_from_file(scenario: Scenario, name: str, content: bytes, append: bool) -> Scenario:
    """Errors give the rows of the file, wherever those land in the table."""
    loose = read_table(content, TABLES[name].model, name)
    start = len(getattr(scenario, name)) if append else 0
    try:
        changed = spliced(scenario, name, slice(start, None), [plain_row(row) for row in loose.rows])
    except ScenarioError as error:
        in_file: dict[int | None, int] = dict(enumerate(loose.row_numbers, FIRST_ROW + start))
        raise ScenarioError(
            replace(issue, row=in_file.get(issue.row, issue.row)) if issue.table == name else issue
            for issue in error.issues
        ) from None
    return changed.with_source(Source(warnings=(*loose.warnings, *changed.warnings)))
