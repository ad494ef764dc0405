"""A form for any row of a scenario, or for its settings, from the tables' own definitions.

The form takes text and checks nothing: the scenario's reader does, so typing is as forgiving as a file.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from depot.admin.fields import DayInput, RevisionForm, coming_months
from depot.language import format_month
from depot.scenario import TABLES, Scenario, ScenarioError
from depot.scenario.cells import worded_cell
from depot.scenario.descriptions import accepted_values, choice_words, default_text
from depot.scenario.tables.base import Column, Row
from depot.scenario.units import unit_words
from depot.scenario.words import active_language
from traction.catalogue import series_names

SELF_EVIDENT_KINDS = ("text", "integer", "number", "flag", "choice", "date")


class SuggestingInput(forms.TextInput):
    """Offers some values, and takes any."""

    def __init__(self, suggestions: list[str]) -> None:
        super().__init__()
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        field = super().render(name, value, {**(attrs or {}), "list": f"{name}-values"}, renderer)
        options = format_html_join("", '<option value="{}">', ((text,) for text in self.suggestions))
        return format_html('{}<datalist id="{}-values">{}</datalist>', field, name, options)


def column_label(column: Column) -> str:
    return f"{column.label}, {unit_words(column.unit)}" if column.unit else str(column.label)


def _typed(value: Any, column: Column) -> str:
    """The value as a user would type it."""
    if value and column.kind == "month":
        return format_month(value)
    cell = worded_cell(value, column, active_language())
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return text.replace(".", ",") if active_language() == "ru" else text
    return "" if cell is None else str(cell)


def _cell(text: str, column: Column) -> str | float:
    """In a file `1,234` may be ambiguous; in a form the reader's language settles it."""
    mark = "[.,]" if active_language() == "ru" else r"\."
    if column.kind == "number" and re.fullmatch(rf"-?[0-9]+{mark}[0-9]+", text):
        return float(text.replace(",", "."))
    return text


def _referred(scenario: Scenario, table: str) -> dict[str, str]:
    """The codes in a table's first column, each with its name if it has one."""
    key = next(iter(TABLES[table].columns.values())).attribute
    return {getattr(row, key): getattr(row, "name", "") for row in getattr(scenario, table)}


def _widget(column: Column, scenario: Scenario) -> forms.Widget:
    if column.kind in ("flag", "choice"):
        default = default_text(column)
        others = [(word, word) for word in choice_words(column) if word != default]
        return forms.Select(choices=[("", default), *others])
    if column.kind == "date":
        return DayInput()
    if column.kind == "month":
        return SuggestingInput([name for _month, name in coming_months()])
    if column.kind == "count_or_choice":
        return SuggestingInput(choice_words(column))
    if column.refers in ("series", "classes"):
        return SuggestingInput([*_referred(scenario, "series"), *series_names()])
    if column.refers and column.kind == "text":
        names = _referred(scenario, column.refers).items()
        choices = [(code, f"{code} — {name}" if name and name != code else code) for code, name in names]
        return forms.Select(choices=[("", ""), *choices])
    return forms.TextInput()


def _field(column: Column, scenario: Scenario, row: Row | None) -> forms.CharField:
    value = getattr(row, column.attribute) if row else column.default
    widget = _widget(column, scenario)
    if isinstance(widget, forms.TextInput) and not column.required:
        widget.attrs["placeholder"] = default_text(column)
    hint = str(column.hint)
    if column.kind not in SELF_EVIDENT_KINDS and not hint:
        hint = _("Takes {values}.").format(values=accepted_values(column))
    return forms.CharField(
        label=column_label(column),
        help_text=hint,
        required=column.required,
        widget=widget,
        initial="" if value == column.default else _typed(value, column),
    )


class RowForm(RevisionForm):
    """A field that is left empty takes its default, which it shows in grey."""

    def __init__(
        self, *args: Any, columns: Mapping[str, Column], scenario: Scenario, row: Row | None, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.columns = columns
        self.fields.update({name: _field(column, scenario, row) for name, column in columns.items()})

    def cells(self) -> dict[str, Any]:
        return {name: _cell(self.cleaned_data[name], column) for name, column in self.columns.items()}

    @contextmanager
    def issues_at_fields(self, table: str, row_number: int | None = None) -> Iterator[None]:
        """What is wrong in this row goes beside its field; what it breaks elsewhere goes on top."""
        try:
            yield
        except ScenarioError as error:
            for issue in error.issues:
                is_here = issue.table == table and row_number in (None, issue.row)
                if is_here and issue.column in self.columns:
                    self.add_error(issue.column, str(issue.message))
                else:
                    self.add_error(None, str(issue))
