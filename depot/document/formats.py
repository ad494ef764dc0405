"""Cells, figures and workings as text, in the active language's formats."""

import math
import re
from datetime import date, datetime

from django.utils.translation import gettext

from depot.document.blocks import Cell, Column, Figure, Step
from depot.language import format_clock, format_date, format_duration, format_moment, format_number

# Letters, digits and subscripts go on a symbol; a power or a root sign does not.
_SYMBOL_PART = r"[^\W⁰¹²³⁴⁵⁶⁷⁸⁹]|[′″']"
_LITERAL = r"(?<![\w.])\d+\.\d+|,(?= )"


def format_value(value: float, significant: int = 5) -> str:
    """A number whose size is not known beforehand: all its whole digits, and no trailing zeros."""
    if not math.isfinite(value):
        return "—"
    size = math.floor(math.log10(abs(value))) + 1 if value else 1
    decimals = f"{value:.{min(max(significant - size, 0), 12)}f}".partition(".")[2]
    return format_number(value, len(decimals.rstrip("0")))


def _format_plain(value: Cell, digits: int | None) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, str):
        return value
    if digits is None or not math.isfinite(value):
        return format_value(value)
    return format_number(value, digits)


def parse_iso(text: str, kind: str) -> date | datetime | None:
    """None for other text in a date column, such as the word "Total"."""
    try:
        return date.fromisoformat(text) if kind == "date" else datetime.fromisoformat(text)
    except ValueError:
        return None


def format_cell(value: Cell, column: Column) -> str:
    if isinstance(value, str):
        parsed = parse_iso(value, column.kind) if column.kind in ("date", "moment") else None
        if parsed is None:
            return value
        return format_moment(parsed) if isinstance(parsed, datetime) else format_date(parsed)
    if value is not None and not isinstance(value, bool) and math.isfinite(value):
        if column.kind == "clock":
            return format_clock(round(value))
        if column.kind == "duration":
            return format_duration(value)
    return _format_plain(value, column.digits)


def format_heading(column: Column) -> str:
    return f"{column.title}, {column.unit}" if column.unit else str(column.title)


def format_figure(figure: Figure) -> str:
    """The value alone, without its unit."""
    return _format_plain(figure.value, figure.digits) or "—"


def _rewrite(formula: str, symbols: dict[str, str]) -> str:
    """Where the decimal sign is a comma, a function's arguments are parted by semicolons."""
    decimal_sign = format_number(0.5)[1]
    names = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True))) or r"(?!)"

    def replace(found: re.Match[str]) -> str:
        if found["symbol"]:
            after_digit = found.start() > 0 and formula[found.start() - 1].isdecimal()
            return "·" * (after_digit and symbols[found[0]] != found[0]) + symbols[found[0]]
        if found[0] == ",":
            return ";" if decimal_sign == "," else ","
        return found[0].replace(".", decimal_sign)

    return re.sub(rf"(?<![^\W\d])(?P<symbol>{names})(?!{_SYMBOL_PART})|{_LITERAL}", replace, formula)


def format_formula(step: Step) -> str:
    """The formula in symbols, its constants in the local format."""
    return _rewrite(step.formula, {symbol: symbol for symbol in step.values})


def fill_formula(step: Step) -> str:
    """The formula with the numbers put in for its symbols."""
    numbers = {symbol: format_value(value, 6) for symbol, value in step.values.items()}
    return _rewrite(step.formula, {s: f"({n})" if step.values[s] < 0 else n for s, n in numbers.items()})


def format_result(step: Step) -> str:
    return f"{_format_plain(step.result, step.digits)} {step.unit}".strip()


def format_step(step: Step) -> str:
    """`M = T / 24 = 1,832.95 / 24 = 76.4`, leaving out any part that repeats another."""
    parts = dict.fromkeys((step.symbol, format_formula(step), fill_formula(step)))
    parts.pop(_format_plain(step.result, step.digits), None)
    return " = ".join([*filter(None, parts), format_result(step)])
