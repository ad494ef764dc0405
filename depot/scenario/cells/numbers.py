"""Numbers as spreadsheets and people write them."""

import math
import re
from datetime import date, time, timedelta

from django.utils.translation import gettext_lazy as _

from depot.scenario.cells.text import CellError, Habits, cell_text
from depot.scenario.tables.base import Column
from depot.scenario.units import conversion, find_unit

__all__ = ["decimal_mark_of", "parse_number"]

LARGEST_NUMBER = 1e12
_MINUSES = str.maketrans("−–—‐‑‒", "------")
_NUMBER = re.compile(r"([+-]?) ?(\d[\d.,' ’]*|[.,]\d+)([eE][+-]?\d{1,3})? ?(\D*)", re.ASCII)
_DURATION = re.compile(r"(\d{1,4}):([0-5]\d)(?::00)?")
_SPACED = re.compile(r"\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_PLAIN = re.compile(r"\d+([.,]\d*)?|[.,]\d+")
_GROUPED = {
    ",": re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
    ".": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}
_CLEAR_DECIMAL = re.compile(r"\D?(?:[\d ]+([.,])(?:\d{1,2}|\d{4,})|(?:0|[\d ]{4,})([.,])\d+)")


def decimal_mark_of(text: str) -> str:
    """The mark in a number where it cannot be a thousands separator."""
    found = _CLEAR_DECIMAL.fullmatch(text)
    return (found[1] or found[2]) if found else ""


def _readings(digits: str, habits: Habits) -> list[str]:
    """Each thing that the digits may mean: `1,234` is a decimal in Russian and a thousand in English."""
    if _SPACED.fullmatch(digits):
        digits = re.sub("[ '’]", "", digits)
    decimal = [digits.replace(",", ".")] if _PLAIN.fullmatch(digits) else []
    mark = next((mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(digits)), None)
    if mark is None or (decimal and mark == (habits.decimal_mark or ".")):
        return decimal
    return [*decimal, digits.replace(mark, "").replace(",", ".")]


def _from_text(text: str, column: Column, habits: Habits, factor: float) -> list[float]:
    if (duration := _DURATION.fullmatch(text)) and (per_minute := conversion("min", column.unit)):
        return [(int(duration[1]) * 60 + int(duration[2])) * per_minute]
    found = _NUMBER.fullmatch(text.translate(_MINUSES))
    if not found:
        return []
    sign, digits, exponent, unit = found.groups("")
    if unit:
        factor = conversion(find_unit(unit, column.unit) or "?", column.unit) or 0.0
    readings = _readings(digits.strip(), habits) if factor else []
    return [_scaled(float(sign + reading + exponent), factor) for reading in readings]


def _scaled(number: float, factor: float) -> float:
    return number if factor == 1 else float(f"{number * factor:.12g}")


def _fault(number: float, column: Column, cell: object) -> CellError | None:
    if not math.isfinite(number) or abs(number) > LARGEST_NUMBER:
        return CellError(_("“{value}” is too large."), cell)
    if column.kind != "number" and abs(number - round(number)) > 1e-6:
        return CellError(_("“{value}” is not a whole number."), cell)
    if column.at_least is not None and number < column.at_least:
        return CellError(
            _("“{value}” is too small: the least is {limit}."), cell, limit=float(column.at_least)
        )
    if column.above is not None and number <= column.above:
        return CellError(
            _("“{value}” is too small: it must be above {limit}."), cell, limit=float(column.above)
        )
    if column.at_most is not None and number > column.at_most:
        return CellError(_("“{value}” is too large: the most is {limit}."), cell, limit=float(column.at_most))
    return None


def parse_number(cell: object, column: Column, habits: Habits, factor: float) -> float | int:
    """`factor` converts from the heading's unit."""
    if isinstance(cell, date):
        message = _(
            "The spreadsheet has turned this number into the date {value}. Format the cell as a number."
        )
        raise CellError(message, cell)
    if isinstance(cell, bool):
        readings = []
    elif isinstance(cell, float):
        readings = [] if math.isnan(cell) else [_scaled(float(cell), factor)]
    else:
        readings = _from_text(
            cell_text(cell), column, habits, 1.0 if isinstance(cell, time | timedelta) else factor
        )
    if not readings:
        raise CellError(_("“{value}” is not a number."), cell)
    faults = [_fault(number, column, cell) for number in readings]
    possible = [number for number, fault in zip(readings, faults, strict=True) if fault is None]
    if not possible:
        raise next(filter(None, faults))
    if len(possible) > 1:
        message = _("“{value}” may be a fraction or thousands. Write {whole} or {fraction}.")
        raise CellError(message, cell, whole=f"{possible[1]:.0f}", fraction=f"{possible[0]:.4f}")
    return possible[0] + 0.0 if column.kind == "number" else round(possible[0])
