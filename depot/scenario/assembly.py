"""From the cells of all tables to one checked scenario, or to all of its errors."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _

from depot.scenario.layout import RawTable
from depot.scenario.model import Scenario, Source
from depot.scenario.references import resolve_references
from depot.scenario.report import Report
from depot.scenario.rows import Draft, finish_row, parse_rows
from depot.scenario.setting_rows import parse_settings, refuse_newer_file
from depot.scenario.tables import CHECKS, TABLES
from depot.scenario.tables.base import Row, TableDefinition
from depot.scenario.words import worded

__all__ = ["assemble"]


def _refuse_repeats(table: TableDefinition, drafts: list[Draft], report: Report) -> None:
    first_rows: dict[tuple[object, ...], int | None] = {}
    columns = [table.columns[name] for name in table.unique]
    for draft in drafts if columns else ():
        if any(column.required and column.name not in draft.values for column in columns):
            continue
        key = tuple(draft.values.get(column.name, column.default) for column in columns)
        if first_rows.setdefault(key, draft.number) != draft.number:
            draft.sound = False
            message = worded(_("“{name}” is already in row {row}."), name=key, row=first_rows[key])
            report.error(table.name, draft.number, table.unique[-1], message)


def _sound_rows(table: TableDefinition, drafts: list[Draft], report: Report) -> dict[int, Row]:
    _refuse_repeats(table, drafts, report)
    rows = [(draft, finish_row(table.name, table.model, draft, report)) for draft in drafts]
    spoiled = {draft.values.get(table.group) for draft, row in rows if row is None and table.group}
    return {
        draft.number or 0: row
        for draft, row in rows
        if row is not None and draft.values.get(table.group) not in spoiled
    }


def assemble(
    tables: Mapping[str, RawTable],
    report: Report,
    overrides: Mapping[str, object] | None = None,
    name: str = "",
) -> Scenario:
    """`report` holds what was found in getting the cells. `name` serves where the settings give none."""
    raw_settings = tables.get("settings", RawTable())
    refuse_newer_file(raw_settings)
    settings, setting_rows = parse_settings(raw_settings, overrides or {}, name, report)
    drafts = {
        table.name: parse_rows(table.name, table.model, tables.get(table.name, RawTable()), report)
        for table in TABLES.values()
        if table.name != "settings"
    }
    resolve_references(drafts, report)
    rows = {table: _sound_rows(TABLES[table], drafts[table], report) for table in drafts}
    row_numbers = {table: tuple(numbered) for table, numbered in rows.items()}
    content = {"settings": settings, **{table: tuple(numbered.values()) for table, numbered in rows.items()}}
    scenario = Scenario.model_validate(content).with_source(Source(row_numbers, setting_rows))

    incomplete = frozenset(report.incomplete)
    for check in CHECKS:
        if incomplete.isdisjoint(check.whole):
            only_warns = check.warns or report.stored
            (report.warnings.extend if only_warns else report.extend)(check.find(scenario))
    report.raise_errors()
    return scenario.with_source(Source(row_numbers, setting_rows, report.listed_warnings()))
