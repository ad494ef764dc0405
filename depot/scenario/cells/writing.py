"""A value as a cell that reads back as the same value."""

from typing import Any

from depot.scenario.tables.base import Column

__all__ = ["PlainCell", "clock_text", "plain_cell", "worded_cell"]

PlainCell = str | int | float | bool | None


def clock_text(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def plain_cell(value: Any, column: Column) -> PlainCell:
    """The form for programs, fit for JSON. None is an empty cell."""
    if value is None or value in ("", ()):
        return None
    match column.kind:
        case "clock":
            return clock_text(value)
        case "date":
            return value.isoformat()
        case "moment":
            return value.isoformat(timespec="minutes")
        case "month":
            return f"{value:%Y-%m}"
        case "weekdays":
            return "".join(map(str, value))
        case "list":
            return ", ".join(value)
        case "sections":
            return ", ".join(" – ".join(ends) for ends in value)
    return value


def worded_cell(value: Any, column: Column, language: str) -> PlainCell:
    """The plain form, with flags and choices as words of `language`."""
    if isinstance(value, bool):
        return (("нет", "да") if language == "ru" else ("no", "yes"))[value]
    if language == "ru" and value in column.choices:
        return column.choices[value][0]
    return plain_cell(value, column)
