"""Makes each name that points at a station, a consist, a crew or a series the name that it has there."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import islice
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.scenario.names import name_key, nearest, with_suggestion
from depot.scenario.report import Report
from depot.scenario.rows import Draft
from depot.scenario.tables import TABLES
from depot.scenario.tables.base import Column
from depot.scenario.words import Words, worded
from traction.catalogue import find_series, find_shunter, normalise_series_name, series_names

__all__ = ["resolve_references"]

SEARCHED_NAMES = 2000  # for a suggestion
GENERATED_IF_EMPTY = ("crews",)  # the plan then names them, and their codes cannot be checked here


def _table_words(table: str) -> Words:
    return Words(table, f"«{TABLES[table].label.ru}»")


class Codes:
    """The values of a table's first column."""

    def __init__(self, table: str, drafts: list[Draft]) -> None:
        self.table = table
        key = next(iter(TABLES[table].columns))
        rows = [draft.values for draft in drafts if key in draft.values]
        self.codes = dict.fromkeys(row[key] for row in rows)
        self.by_key = {
            name_key(row[name]): row[key] for name in ("name", key) for row in rows if row.get(name)
        }
        self.by_digits = defaultdict(list)
        for code in filter(str.isdigit, self.codes):
            self.by_digits[code.lstrip("0")].append(code)

    def find(self, typed: str) -> str | None:
        """A spreadsheet drops the leading zero of a code in one table, and keeps it in another."""
        if typed in self.codes:
            return typed
        alike = self.by_digits.get(typed.lstrip("0"), []) if typed.isdigit() else []
        return alike[0] if len(alike) == 1 else None

    def complaint(self, typed: str) -> Text:
        message = worded(
            _("“{name}” is not in the table {table}."), name=typed, table=_table_words(self.table)
        )
        meant = self.by_key.get(name_key(typed)) or nearest(typed, islice(self.codes, SEARCHED_NAMES))
        return with_suggestion(message, typed, meant)


@lru_cache(maxsize=1024)
def _catalogue_name(typed: str) -> str | None:
    """The letter З is often typed for the digit 3, as in ТЭЗ."""
    for spelling in (typed, typed.upper().replace("З", "3")):
        if found := find_series(spelling) or find_shunter(spelling):
            return found.name
    return None


def _series_key(name: str) -> str:
    return normalise_series_name(name).replace("З", "3") or name


class SeriesNames:
    """The catalogue's series, the depot's own, and any other classes that the scenario names."""

    def __init__(self, own: Iterable[str], classes: Iterable[str]) -> None:
        self.own = {_series_key(name): name for name in own}
        self.classes: dict[str, str] = {}
        for name in classes:
            self.classes.setdefault(_series_key(name), name)

    def find(self, typed: str) -> str | None:
        return _catalogue_name(typed) or self.own.get(_series_key(typed))

    def spell(self, typed: str) -> str:
        return self.find(typed) or self.classes.get(_series_key(typed), typed)

    def split(self, typed: str) -> list[str]:
        """`ВЛ10 ВЛ11` is two classes, but `ВЛ 10` is one."""
        parts = typed.split()
        known = [self.find(part) or _series_key(part) in self.classes for part in parts]
        return parts if self.find(typed) is None and all(known) else [typed]

    def complaint(self, typed: str) -> Text:
        message = _("The series “{name}” is neither in the catalogue nor in the table {table}.")
        names = [*series_names(), *islice(self.own.values(), SEARCHED_NAMES)]
        return with_suggestion(
            worded(message, name=typed, table=_table_words("series")), typed, nearest(typed, names)
        )


def _names_in(value: Any) -> list[str]:
    if isinstance(value, tuple):
        return [name for item in value for name in _names_in(item)]
    return [value] if value else []


def _respelt(value: Any, spell: Callable[[str], str | None]) -> Any:
    if isinstance(value, tuple):
        return tuple(_respelt(item, spell) for item in value)
    return value and spell(value)


def _referring(drafts: Mapping[str, list[Draft]]) -> list[tuple[str, Column, list[Draft]]]:
    return [
        (table, column, [draft for draft in rows if draft.values.get(name)])
        for table, rows in drafts.items()
        for name, column in TABLES[table].columns.items()
        if column.refers
    ]


def _spell_classes(column: Column, rows: list[Draft], series: SeriesNames) -> None:
    for draft in rows:
        value = draft.values[column.name]
        if isinstance(value, tuple):
            value = tuple(dict.fromkeys(series.spell(part) for name in value for part in series.split(name)))
        draft.values[column.name] = _respelt(value, series.spell)


def _resolve(
    table: str, column: Column, rows: list[Draft], known: Codes | SeriesNames, report: Report
) -> None:
    for draft in rows:
        value = draft.values[column.name]
        unknown = [name for name in _names_in(value) if known.find(name) is None]
        if not unknown:
            draft.values[column.name] = _respelt(value, known.find)
            continue
        draft.sound = False
        report.incomplete.add(table)
        if column.refers not in report.unread:
            is_listed = not report.is_full(table, column.name)
            report.error(table, draft.number, column.name, known.complaint(unknown[0]) if is_listed else "")


def resolve_references(drafts: Mapping[str, list[Draft]], report: Report) -> None:
    """`drafts` has every table. Rows at fault still give their names, so one error breeds no more."""
    referring = _referring(drafts)
    classes = [
        name
        for _table, column, rows in referring
        if column.refers == "classes"
        for draft in rows
        for name in _names_in(draft.values[column.name])
    ]
    series = SeriesNames(filter(None, (draft.values.get("series") for draft in drafts["series"])), classes)
    targets = {column.refers for _table, column, rows in referring if rows} - {"series", "classes"}
    codes = {target: Codes(target, drafts[target]) for target in targets}
    for table, column, rows in referring:
        if column.refers == "classes":
            _spell_classes(column, rows, series)
        elif rows and (drafts[column.refers] or column.refers not in GENERATED_IF_EMPTY):
            known = codes.get(column.refers, series)
            if isinstance(known, Codes) and not known.codes and column.refers not in report.unread:
                if not drafts[column.refers]:
                    message = _("“{name}” must be in the table {table}, which is missing or empty.")
                    name = _names_in(rows[0].values[column.name])[0]
                    text = worded(message, name=name, table=_table_words(column.refers))
                    report.error(table, rows[0].number, column.name, text)
                report.give_up(column.refers)
            _resolve(table, column, rows, known, report)
