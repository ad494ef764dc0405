"""What a calculation was asked, so that its result can be defended and repeated."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from depot.calculations import get_calculation
from depot.document import Cell, Column, Section, Table
from depot.document.formats import parse_iso
from depot.language import format_date
from depot.models import CalculationResult
from depot.wording.errors import INPUT_ERRORS

MOST_QUOTED_LINES = 12


def parameter_sections(result: CalculationResult) -> tuple[Section, ...]:
    """Empty where nothing was given."""
    rows = tuple(
        (str(capfirst(field.label or name)), _shown(field, value))
        for name, field in _fields(result).items()
        if (value := result.parameters.get(name)) not in (None, "", []) and not field.widget.is_hidden
    )
    columns = (Column("parameter", _("Parameter"), "text"), Column("value", _("Value"), "text"))
    table = Table("parameters", "", columns, rows)
    return (Section("given_parameters", _("Given parameters"), (table,)),) if rows else ()


def _fields(result: CalculationResult) -> dict[str, forms.Field]:
    """With the choices of the scenario as it is now, where it still suits the calculation."""
    form_class = get_calculation(result.calculation).form
    with suppress(*INPUT_ERRORS):
        return form_class(scenario=result.scenario.scenario).fields
    return form_class.base_fields


def _shown(field: forms.Field, value: Any) -> Cell:
    if isinstance(value, list):
        return ", ".join(str(_shown(field, item)) for item in value)
    if isinstance(field.widget, forms.Textarea):
        lines = str(value).strip().replace("\t", ";").splitlines()
        if len(lines) > MOST_QUOTED_LINES:
            return _("a table; lines: {count}").format(count=len(lines))
        return " / ".join(line.strip("; ").replace(";", "; ") for line in lines)
    if isinstance(field, forms.ChoiceField):
        return str(dict(_labels(field.widget.choices)).get(str(value), value))
    if isinstance(field, forms.DateField) and (day := parse_iso(str(value), "date")):
        return format_date(day)
    # A year takes no gap after its thousands.
    return str(value) if isinstance(value, int) and not isinstance(value, bool) and value < 10_000 else value


def _labels(choices: Iterable[tuple[Any, Any]]) -> Iterator[tuple[str, Any]]:
    for key, label in choices:
        yield from _labels(label) if isinstance(label, list | tuple) else [(str(key), label)]
