"""From the rows of the `settings` table to their values."""

from collections.abc import Iterator, Mapping

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_SETTING_ROWS
from depot.scenario.cells import CellError, cell_text, habits_of, is_blank, parse_cell
from depot.scenario.files.sheet import too_many_rows
from depot.scenario.headings import Heading, headings_of
from depot.scenario.layout import RawTable
from depot.scenario.names import name_key, with_suggestion
from depot.scenario.report import Report
from depot.scenario.rows import Draft, finish_row
from depot.scenario.tables import Settings
from depot.scenario.versions import FORMAT_KEY, check_format
from depot.scenario.words import worded

__all__ = ["parse_settings", "refuse_newer_file"]

_FORMAT_KEYS = {name_key(FORMAT_KEY.en), name_key(FORMAT_KEY.ru)}
Entry = tuple[int | None, Heading, object]


def refuse_newer_file(raw: RawTable) -> None:
    for _number, cells in raw.rows:
        if name_key(cell_text(cells.get("key"))) in _FORMAT_KEYS:
            check_format(cell_text(cells.get("value")))


def _recognise(number: int | None, key: str, report: Report, must_exist: bool) -> Heading | None:
    headings = headings_of(Settings)
    heading = headings.find(key)
    if heading is None:
        spelling, _column = headings.nearest(key) or (None, None)
        message = with_suggestion(_("There is no such setting."), key, spelling)
        report.unknown("settings", number, key[:60], message, misspelt=must_exist or spelling is not None)
    elif heading.fault:
        report.error("settings", number, heading.column.name, heading.fault)
        return None
    else:
        report.spellings["settings", heading.column.name] = key
    return heading


def _entries(raw: RawTable, report: Report) -> Iterator[Entry]:
    first_rows: dict[str, int | None] = {}
    if len(raw.rows) > MAX_SETTING_ROWS:
        raise too_many_rows("settings", MAX_SETTING_ROWS)
    for number, cells in () if raw.missing else raw.rows:
        key, cell = cell_text(cells.get("key")), cells.get("value")
        if not key and not is_blank(cell):
            report.error("settings", number, "", _("This value has no setting's name beside it."))
        if not key or name_key(key) in _FORMAT_KEYS:
            continue
        heading = _recognise(number, key, report, must_exist=False)
        if heading is None or is_blank(cell):
            continue
        first = first_rows.setdefault(heading.column.name, number)
        if first != number:
            report.error(
                "settings", number, heading.column.name, worded(_("This is already in row {row}."), row=first)
            )
        yield number, heading, cell


def parse_settings(
    raw: RawTable, overrides: Mapping[str, object], default_name: str, report: Report
) -> tuple[Settings, dict[str, int | None]]:
    """The settings, with defaults for those at fault, and the row of each one given."""
    entries = {
        heading.column.name: (number, heading, cell) for number, heading, cell in _entries(raw, report)
    }
    for key, cell in overrides.items():
        if heading := _recognise(None, cell_text(key), report, must_exist=True):
            entries[heading.column.name] = None, heading, cell
    habits = habits_of(
        ((heading.column, cell) for _number, heading, cell in entries.values()), raw.decimal_mark
    )
    draft = Draft(None, {})
    for name, (number, heading, cell) in entries.items():
        try:
            draft.values[name] = parse_cell(cell, heading.column, habits, heading.factor)
        except CellError as error:
            report.error("settings", number, name, error.message)
    draft.values["name"] = draft.values.get("name") or cell_text(default_name)
    settings = finish_row("settings", Settings, draft, report) or Settings()
    return settings, {name: entry[0] for name, entry in entries.items()}
