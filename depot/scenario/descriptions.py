"""What a column takes, in words: for the workbook's hints, the forms and the reference."""

from django.utils.translation import gettext

from depot.language import format_number
from depot.scenario.cells import worded_cell
from depot.scenario.tables.base import Column
from depot.scenario.words import active_language

__all__ = ["accepted_values", "choice_words", "default_text"]


def choice_words(column: Column) -> list[str]:
    """The words of a drop-down list; none for a column that has no such list."""
    values = (True, False) if column.kind == "flag" else column.choices
    return [str(worded_cell(value, column, active_language())) for value in values]


def _range(column: Column) -> str:
    bounds = (("≥", column.at_least), (">", column.above), ("≤", column.at_most))
    if column.at_least is not None and column.at_most is not None:
        return f"{format_number(column.at_least)} … {format_number(column.at_most)}"
    return ", ".join(f"{sign} {format_number(bound)}" for sign, bound in bounds if bound is not None)


def accepted_values(column: Column) -> str:
    if column.kind in ("flag", "choice"):
        return ", ".join(choice_words(column))
    if column.kind == "count_or_choice":
        return ", ".join([gettext("a whole number"), *choice_words(column)])
    if column.kind in ("integer", "number"):
        kind = gettext("a whole number") if column.kind == "integer" else gettext("a number")
        return f"{kind} {_range(column)}".strip()
    return {
        "text": gettext("any text"),
        "date": gettext("a date"),
        "moment": gettext("a date and time"),
        "clock": gettext("a time, HH:MM"),
        "month": gettext("a month, such as March 2027"),
        "weekdays": gettext("digits from 1 to 7"),
        "list": gettext("names, separated by commas"),
        "sections": gettext("sections, separated by commas"),
        "timezone": gettext("a time zone, such as Asia/Omsk"),
    }[column.kind]


def default_text(column: Column) -> str:
    cell = worded_cell(column.default, column, active_language())
    return format_number(cell) if isinstance(cell, float) else "" if cell is None else str(cell)
