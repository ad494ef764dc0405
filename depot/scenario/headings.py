"""Which column, setting or table a heading names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.scenario.cells import cell_text
from depot.scenario.names import LONGEST_NAME, name_key, name_words, nearest
from depot.scenario.tables import TABLES
from depot.scenario.tables.base import Column, Row, columns_of
from depot.scenario.units import conversion, find_unit, unit_words
from depot.scenario.words import Words, worded

__all__ = ["Heading", "Headings", "find_table", "heading_words", "headings_of", "nearest_table"]

LONGEST_UNIT_WORDS = 3
COUNTED_CELLS = 60  # of a row that may be the header
_REMARK = re.compile(r"(.+?)[(\[](.*)[)\]]\W*|(.+?),(.*)")
_IN = frozenset(name_words("in в"))


@dataclass(frozen=True)
class Heading:
    """`factor` converts from the unit that it states. A `loose` one has a remark that was passed over."""

    column: Column
    factor: float | None = None
    loose: bool = False
    fault: Text = ""


def heading_words(column: Column) -> Words:
    """What an export puts over a column."""
    unit = unit_words(column.unit).ru
    return Words(column.name, f"{column.label.ru}, {unit}" if unit else column.label.ru)


def _stem(column: Column) -> list[str]:
    """`length` for `length_m`."""
    stem, _sep, last = column.name.rpartition("_")
    return [stem] if stem and column.unit and find_unit(last, column.unit) == column.unit else []


def _in_unit(column: Column, stated: str) -> Heading | None:
    unit = find_unit(stated, column.unit)
    if unit == "HH:MM" and (column.kind == "clock" or conversion("min", column.unit)):
        return Heading(column)
    if column.kind == "clock":
        return Heading(column, 1.0) if unit == "min" else None
    factor = conversion(unit, column.unit) if unit and column.kind in ("integer", "number") else None
    return Heading(column, factor) if factor else None


def _cuts(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to part a heading into a key and a tail, and whether the tail is set off as a remark."""
    words = name_words(text)
    for count in range(1, min(LONGEST_UNIT_WORDS, len(words) - 1) + 1):
        head = words[:-count]
        yield "".join(head[:-1] if head[-1] in _IN else head), "".join(words[-count:]), False
    if remark := _REMARK.fullmatch(text):
        yield name_key(remark[1] or remark[3]), (remark[2] or remark[4] or "").strip(), True


class Headings:
    """Finds a row model's columns by any of their names."""

    def __init__(self, columns: Iterable[Column]) -> None:
        self._by_key: dict[str, list[Column]] = defaultdict(list)
        self._spellings: dict[str, Column] = {}
        self._exact: dict[str, Column] = {}
        for column in columns:
            names = (column.name, column.label.en, column.label.ru, *column.aliases, *_stem(column))
            self._spellings.update({name: column for name in names if name not in self._spellings})
            self._exact[name_key(column.name)] = column
            for key in {name_key(name) for name in names}:
                self._by_key[key].append(column)
            if column.kind != "clock":
                self._exact.setdefault(name_key(column.attribute), column)
        for column in self._spellings.values():
            self._exact.setdefault(name_key(heading_words(column).ru), column)

    def find(self, text: str) -> Heading | None:
        if len(text) > LONGEST_NAME or not (key := name_key(text)):
            return None
        if key in self._exact:
            return Heading(self._exact[key])
        if named := self._by_key.get(key):
            message = _("“{name}” may be any of: {names}. Write the whole name.")
            fault = worded(message, name=text, names=[item.name for item in named]) if len(named) > 1 else ""
            return Heading(named[0], fault=fault)
        return self._with_tail(text)

    def _with_tail(self, text: str) -> Heading | None:
        cuts = [
            (column, tail, set_off)
            for key, tail, set_off in _cuts(text)
            for column in self._by_key.get(key, ())
        ]
        for column, tail, _set_off in cuts:
            if found := _in_unit(column, tail):
                return found
        for column, tail, set_off in reversed(cuts):
            if column.unit and (set_off or find_unit(tail)):
                message = _("“{name}” is in a unit that cannot be used here. Give it in {unit}.")
                return Heading(
                    column, loose=True, fault=worded(message, name=text, unit=unit_words(column.unit))
                )
            if set_off:
                return Heading(column, loose=True)
        return None

    def count(self, cells: Iterable[object]) -> int:
        """How many different columns a row names."""
        texts = islice((cell for cell in cells if isinstance(cell, str) and cell), COUNTED_CELLS)
        found = (self.find(cell_text(text[: LONGEST_NAME + 1])) for text in texts)
        return len({heading.column.name for heading in found if heading})

    def nearest(self, text: str) -> tuple[str, Column] | None:
        """The name that `text` misspells, and its column."""
        remark = _REMARK.fullmatch(text[:LONGEST_NAME])
        meant = nearest(text, self._spellings) or (
            remark and nearest(remark[1] or remark[3], self._spellings)
        )
        if not meant:
            return None
        column = self._spellings[meant]
        return column.name if meant.isascii() else column.label.ru, column


@cache
def headings_of(model: type[Row]) -> Headings:
    return Headings(columns_of(model).values())


@cache
def _table_spellings() -> dict[str, str]:
    return {
        spelling: name
        for name, table in TABLES.items()
        for spelling in (name, table.label.ru, *table.aliases, table.label.en)
    }


def find_table(text: str) -> str | None:
    """A sheet's name may start with its number: `2. Trains`."""
    key = name_key(text).lstrip("0123456789")
    return next((name for spelling, name in _table_spellings().items() if name_key(spelling) == key), None)


def nearest_table(text: str) -> tuple[str, str] | None:
    """The name that `text` misspells, and its table."""
    meant = nearest(text, _table_spellings())
    return (meant, _table_spellings()[meant]) if meant else None
