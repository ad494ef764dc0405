"""Finds a calculation, checks its parameters and runs it in this process."""

import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from depot.calculations.base import Calculation, Request
from depot.pipeline import Plan
from depot.scenario import Scenario

R = TypeVar("R")
GROUP_ORDER = ("traction", "turnaround", "crews", "study")


@dataclass(frozen=True)
class SavedStudy:
    """A calculation with its parameters, as the scenario's `studies` table keeps it."""

    name: str
    slug: str
    parameters: dict[str, str]


@cache
def all_calculations() -> tuple[Calculation[Any], ...]:
    """Each subpackage is an area, and lists its calculations in `CALCULATIONS`."""
    areas = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.ispkg)
    found = [item for area in areas for item in import_module(f"{__package__}.{area}").CALCULATIONS]
    return tuple(sorted(found, key=lambda calculation: GROUP_ORDER.index(calculation.group)))


def get_calculation(slug: str) -> Calculation[Any]:
    by_slug = {calculation.slug: calculation for calculation in all_calculations()}
    if slug not in by_slug:
        message = _("There is no calculation “{slug}”. Choose from: {choices}.")
        raise ValidationError(message.format(slug=slug, choices=", ".join(by_slug)))
    return by_slug[slug]


def parse_parameters(
    calculation: Calculation[Any], values: Mapping[str, Any], scenario: Scenario, plan: Plan | None = None
) -> dict[str, Any]:
    """The form's cleaned data, with defaults for what `values` leaves out. Raises `ValidationError`."""
    blank = calculation.form(scenario=scenario, plan=plan)
    data = {name: _default(blank[name]) for name in blank.fields}
    data |= {name: _as_submitted(blank.fields[name], value) for name, value in values.items() if name in data}
    form = calculation.form(data, scenario=scenario, plan=plan)
    errors = {name: list(messages) for name, messages in form.errors.items()}
    errors |= {name: [_unknown_parameter(name, list(data))] for name in values if name not in data}
    if errors:
        raise ValidationError(errors)
    return dict(form.cleaned_data)


def run_calculation(calculation: Calculation[R], request: Request) -> R:
    if calculation.split and calculation.compute_part:
        parts = calculation.split(request)
        results = []
        for index, part in enumerate(parts):
            stop = request.stop.covering(index / len(parts), (index + 1) / len(parts))
            results.append(calculation.compute_part(replace(request, stop=stop), part))
        request = replace(request, parts=tuple(results))
    return calculation.compute(request)


def saved_studies(scenario: Scenario) -> tuple[SavedStudy, ...]:
    studies: dict[str, SavedStudy] = {}
    for row in scenario.studies:
        study = studies.setdefault(row.study, SavedStudy(row.study, row.calculation, {}))
        if row.key:
            # A text of several lines may be given a line to a row.
            earlier = study.parameters.get(row.key)
            study.parameters[row.key] = f"{earlier}\n{row.value}" if earlier else row.value
    return tuple(studies.values())


def _default(field: forms.BoundField) -> Any:
    """What a browser would send for an untouched field."""
    if field.initial is None and isinstance(field.field, forms.ChoiceField) and field.field.required:
        first = [value for value, _label in field.field.widget.choices][:1]
        return first if isinstance(field.field, forms.MultipleChoiceField) else next(iter(first), None)
    return field.initial


def _as_submitted(field: forms.Field, value: Any) -> Any:
    """Text from a command line or a table, in the form that the field's widget expects."""
    if not isinstance(value, str):
        return value
    if isinstance(field, forms.MultipleChoiceField):
        return [item.strip() for item in value.split(",") if item.strip()]
    if isinstance(field, forms.BooleanField):
        return value.strip().lower() not in {"", "0", "no", "false", "off", "нет"}
    if isinstance(field, forms.IntegerField):
        return "".join(value.split()).replace(",", ".").replace("\N{MINUS SIGN}", "-")
    return value


def _unknown_parameter(name: str, known: list[str]) -> str:
    choices = get_close_matches(name, known, n=1) or known
    return _("There is no such parameter. Choose from: {choices}.").format(choices=", ".join(choices))
