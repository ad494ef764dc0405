"""A cell's value, by its column's kind."""

import re
import zoneinfo
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, time, timedelta
from functools import cache
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_CELL_CHARACTERS
from depot.scenario.cells import times
from depot.scenario.cells.numbers import decimal_mark_of, parse_number
from depot.scenario.cells.text import CellError, Habits, cell_text, code_text, is_blank
from depot.scenario.cells.writing import clock_text
from depot.scenario.names import name_key, nearest, with_suggestion
from depot.scenario.tables.base import Column
from depot.scenario.words import Words

__all__ = ["habits_of", "parse_cell"]

NO_HABITS = Habits()
# Other text names a thing, and a spreadsheet may have taken it for a number.
FREE_TEXT = frozenset({"name", "value", "halt", "stops", "currency", "study"})
_FLAGS = {
    **dict.fromkeys(map(name_key, ("yes", "y", "true", "on", "1", "+", "да", "д", "истина", "есть")), True),
    **dict.fromkeys(map(name_key, ("no", "n", "false", "off", "0", "нет", "н", "ложь")), False),
}
_DASHES = frozenset("-–—−")
_NOTHING = frozenset({"none", "no", "нет"})
_FORMULA_ERROR = re.compile(r"#(N/A|Н/Д|[A-ZА-Я/0]{3,8}[!?])|Err:\d{3}|#+(?<=###)")
_FIXED_ZONE = re.compile(r"(utc|gmt|мск|msk) ?(?:([+−-]) ?(\d\d?)(?::00)?)?")


def _only(styles: Iterable[str]) -> Any:
    found = set(styles) - {""}
    return found.pop() if len(found) == 1 else ""


def habits_of(cells: Iterable[tuple[Column, object]], decimal_mark: str = "") -> Habits:
    """`decimal_mark` is what the file's form suggests, and holds where the cells do not tell."""
    texts: dict[str, set[str]] = {"number": set(), "clock": set(), "date": set()}
    for column, cell in cells:
        kind = "date" if column.kind == "moment" else column.kind
        if kind in texts and (isinstance(cell, str) or (kind == "clock" and isinstance(cell, float))):
            texts[kind].add(cell_text(cell)[:MAX_CELL_CHARACTERS])
    suggested = [decimal_mark for text in texts["number"] if decimal_mark in text]
    return Habits(
        _only(map(decimal_mark_of, texts["number"])) or _only(suggested),
        _only(map(times.bare_time_style_of, texts["clock"])),
        _only(map(times.slashed_date_order_of, texts["date"])),
    )


def _text(cell: object, column: Column) -> str:
    if column.name in FREE_TEXT:
        return cell_text(cell)
    if isinstance(cell, date | time | timedelta):
        message = _(
            "The spreadsheet has turned this text into a date or time: {value}. Format the cell as text."
        )
        raise CellError(message, cell)
    return code_text(cell)


def _flag(cell: object) -> bool:
    flag = _FLAGS.get(name_key(code_text(cell)))
    if flag is None:
        raise CellError(_("“{value}” is neither yes nor no."), cell)
    return flag


def _choice(cell: object, column: Column) -> str:
    key = name_key(cell_text(cell))
    for value, names in column.choices.items():
        if key in map(name_key, (value, *names)):
            return value
    allowed = [Words(value, names[0]) for value, names in column.choices.items()]
    if column.kind == "count_or_choice":
        raise CellError(_("“{value}” is neither a number nor one of: {allowed}."), cell, allowed=allowed)
    raise CellError(_("“{value}” is not one of: {allowed}."), cell, allowed=allowed)


def _items(cell: object, separators: str) -> list[str]:
    text = ";".join(map(cell_text, cell)) if isinstance(cell, list | tuple) else cell
    lines = text.splitlines() if isinstance(text, str) else [cell_text(text)]
    parts = (cell_text(part) for line in lines for part in re.split(separators, line))
    return list(dict.fromkeys(filter(None, parts)))


def _section(text: str) -> tuple[str, str]:
    """A station's code may hold a hyphen; the dash between two such stations then has spaces round it."""
    for dash in (" – ", " [-—] ", " ?[–—→>] ?", "-"):
        ends = [end.strip() for end in re.split(dash, text)]
        if len(ends) == 2 and all(ends):
            return ends[0], ends[1]
    raise CellError(_("“{value}” is not a section. Write two stations with a dash between: A – B."), text)


def _sections(cell: object) -> tuple[tuple[str, str], ...]:
    if isinstance(cell, list | tuple):
        cell = [" – ".join(map(cell_text, item)) if isinstance(item, list | tuple) else item for item in cell]
    return tuple(dict.fromkeys(map(_section, _items(cell, "[,;|]"))))


@cache
def _zones() -> dict[str, str]:
    return {name.lower(): name for name in sorted(zoneinfo.available_timezones() - {"localtime"})}


def _timezone(cell: object) -> str:
    text = cell_text(cell)
    fixed = _FIXED_ZONE.fullmatch(text.lower())
    if fixed and text.lower() not in ("utc", "gmt"):
        hours = int(fixed[3] or 0) * (1 if fixed[2] == "+" else -1) + (3 if fixed[1] in ("мск", "msk") else 0)
        text = f"Etc/GMT{-hours:+}"  # these zones' signs are reversed
    if text.lower() in _zones():
        return _zones()[text.lower()]
    error = CellError(_("“{value}” is not a time zone. Write one such as Asia/Omsk, UTC+6 or МСК+3."), cell)
    error.message = with_suggestion(error.message, text, nearest(text, _zones().values()))
    raise error


def _clock(cell: object, column: Column, habits: Habits, factor: float | None) -> int:
    if factor is not None and re.fullmatch(r"[\d ]+", cell_text(cell)):  # the heading says that it is minutes
        return int(parse_number(cell, column, habits, factor))
    minutes = times.parse_clock(cell, habits)
    if column.at_most is not None and minutes > column.at_most:
        raise CellError(
            _("“{value}” is too late: the latest is {limit}."), cell, limit=clock_text(int(column.at_most))
        )
    return minutes


def _stands_for_nothing(text: str, column: Column) -> bool:
    if column.kind == "text" and not column.refers:
        return False
    if text in _DASHES:
        return not column.required
    is_choice = any(text.lower() in (value, *names) for value, names in column.choices.items())
    return (
        not column.required
        and column.default is None
        and column.kind != "flag"
        and (text.lower() in _NOTHING and not is_choice)
    )


def _refuse_unreadable(cell: object, text: str, column: Column) -> None:
    if len(text) > MAX_CELL_CHARACTERS:
        raise CellError(_("The cell is longer than {limit} characters."), limit=MAX_CELL_CHARACTERS)
    if _FORMULA_ERROR.fullmatch(text):
        raise CellError(
            _("The cell holds {value} in place of a value. Mend it, and save the file again."), text
        )
    is_list = isinstance(cell, list | tuple)
    if isinstance(cell, dict | set | bytes) or (
        is_list and column.kind not in ("list", "weekdays", "sections")
    ):
        raise CellError(_("One value is needed here, not “{value}”."), text)


def parse_cell(cell: object, column: Column, habits: Habits = NO_HABITS, factor: float | None = None) -> Any:
    """The value, or the column's default for an empty cell. `factor` converts from the heading's unit."""
    text = "" if is_blank(cell) else cell_text(cell)
    if not text or _stands_for_nothing(text, column):
        if column.required:
            raise CellError(_("A value is needed."))
        return column.default
    _refuse_unreadable(cell, text, column)
    match column.kind:
        case "text":
            return _text(cell, column)
        case "integer" | "number":
            return parse_number(cell, column, habits, factor or 1.0)
        case "count_or_choice" if text[0].isdigit() or text[0] in "+-−":
            return parse_number(cell, replace(column, at_least=1, at_most=10_000), habits, 1.0)
        case "choice" | "count_or_choice":
            return _choice(cell, column)
        case "flag":
            return _flag(cell)
        case "clock":
            return _clock(cell, column, habits, factor)
        case "date":
            return times.parse_date(cell, habits)
        case "moment":
            return times.parse_moment(cell, habits)
        case "month":
            return times.parse_month(cell, habits)
        case "weekdays":
            return times.parse_weekdays(cell)
        case "list":
            return tuple(_items(cell, "[,;|/]" if column.refers == "classes" else "[,;|]"))
        case "sections":
            return _sections(cell)
        case "timezone":
            return _timezone(cell)
