"""One or two values of the scenario, each taken through a range."""

import re
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.whatif.comparison import (
    Comparison,
    Costed,
    closing_blocks,
    compare,
    comparison_chart,
    comparison_table,
    proposals,
)
from depot.calculations.whatif.form import MAX_VARIANTS, VariantsForm
from depot.calculations.whatif.levers import LEVERS, Move, lever_named, parse_number
from depot.calculations.whatif.variants import Variant, as_parts, run_variant
from depot.charts.plot import Axis
from depot.document import Document, Section
from depot.scenario import SETTINGS, TABLES, Scenario
from depot.scenario.tables.base import Column
from depot.scenario.units import unit_words

RANGE = re.compile(r"(.+?)(?:\.\.|…)(.+):(.+)")
RANGE_IN_WORDS = re.compile(
    r"(?:from|от) (.+) (?:to|до) (.+?),? (?:step|by|с шагом|шаг|через) (.+)", re.IGNORECASE
)
HYPHEN_AS_SIGN = re.compile(r"^-(?=\d)")
VALUES_HELP = _("A list, as 0; 250; 500, or a range, as “from 0 to 1000 step 250” or 0..1000:250.")
WHERE_HELP = _("Empty: everywhere. Else a consist's name or, for a table's column, rows as code=A.")


@dataclass(frozen=True)
class Sweep:
    comparison: Comparison
    first: str
    second: str


def parse_values(text: str) -> list[str]:
    span = RANGE.fullmatch(text.strip()) or RANGE_IN_WORDS.fullmatch(" ".join(text.split()))
    if span is None:
        return list(dict.fromkeys(value.strip() for value in re.split(r"[;\n]|,\s", text) if value.strip()))
    first, last, step = map(parse_number, span.groups())
    if step <= 0 or not 0 <= (last - first) / step < MAX_VARIANTS:
        message = gettext("A range rises by a positive step, and has at most {most} values.")
        raise ValidationError(message.format(most=MAX_VARIANTS))
    return [
        f"{round(first + index * step, 9):.10g}" for index in range(int((last - first) / step + 1e-9) + 1)
    ]


def _column_title(column: Column) -> str:
    return f"{column.label}, {unit_words(column.unit)}" if column.unit else str(column.label)


def _title(what: str) -> str:
    table, _dot, name = what.rpartition(".")
    if table:
        return f"{TABLES[table].label}: {_column_title(TABLES[table].columns[name])}"
    return str(LEVERS[what].label) if what in LEVERS else _column_title(SETTINGS[what])


def _choices(scenario: Scenario) -> list[tuple[str, list[tuple[str, str]]]]:
    """The levers, the settings, and the numbers of the tables that have rows."""
    columns = [
        f"{name}.{key}"
        for name, table in TABLES.items()
        for key, column in table.columns.items()
        if name != "settings" and getattr(scenario, name) and column.kind in ("integer", "number")
    ]
    groups = {
        gettext("Common questions"): list(LEVERS),
        str(TABLES["settings"].label): [name for name in SETTINGS if name not in ("name", "currency")],
        gettext("Columns of the tables"): columns,
    }
    return [(group, [(what, _title(what)) for what in whats]) for group, whats in groups.items()]


class WhatField(forms.ChoiceField):
    """On the command line a lever may be typed by its Russian name."""

    def to_python(self, value: Any) -> str:
        typed = str(super().to_python(value))
        return lever_named(typed) or typed


class SweepForm(VariantsForm):
    what = WhatField(label=_("What to vary"), initial="traffic_percent")
    values = forms.CharField(label=_("Its values"), initial="-20..40:10", help_text=VALUES_HELP)
    where = forms.CharField(label=_("Where"), required=False, help_text=WHERE_HELP)
    second_what = WhatField(label=_("A second thing to vary"), required=False)
    second_values = forms.CharField(label=_("Its values"), required=False, help_text=VALUES_HELP)
    second_where = forms.CharField(label=_("Where"), required=False, help_text=WHERE_HELP)

    def prepare(self) -> None:
        super().prepare()
        choices = _choices(self.scenario)
        for name, blank in (("what", []), ("second_what", [("", "—")])):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = [*blank, *choices]

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        if bool(data["second_what"]) != bool(data["second_values"]):
            self.add_error("second_values", gettext("Give both the second thing and its values, or neither."))
        elif not 0 < len(_variants(data)) <= MAX_VARIANTS:
            self.add_error("values", gettext("Give from 1 to {most} variants.").format(most=MAX_VARIANTS))


def _variants(parameters: dict[str, Any]) -> list[Variant]:
    def moves(prefix: str) -> list[tuple[Move, ...]]:
        what, values, where = (parameters[prefix + name] for name in ("what", "values", "where"))
        return [(Move(what, value, where),) for value in parse_values(values)] if what else [()]

    pairs = (first + second for second in moves("second_") for first in moves(""))
    return [
        Variant("; ".join(HYPHEN_AS_SIGN.sub("\N{MINUS SIGN}", move.value) for move in own), own)
        for own in pairs
    ]


def _split(request: Request) -> list[dict[str, Any]]:
    return as_parts(_variants(request.parameters))


def _compute(request: Request) -> Sweep:
    return Sweep(compare(request), request.parameters["what"], request.parameters["second_what"])


def _places(values: list[str]) -> tuple[dict[str, float], tuple[str, ...]]:
    """Each value's place on the axis, and the axis's categories where the values are not numbers."""
    try:
        return {value: parse_number(value) for value in values}, ()
    except ValidationError:
        return {value: float(index) for index, value in enumerate(values)}, tuple(values)


def _present(sweep: Sweep) -> Document:
    comparison = sweep.comparison
    places, categories = _places(
        list(dict.fromkeys(row.outcome.variant.moves[0].value for row in comparison.variants))
    )
    lines: dict[str, list[tuple[float, Costed]]] = {}
    before: list[Costed | None] = []
    for row in comparison.variants:
        first, *second = row.outcome.variant.moves
        line = lines.setdefault(second[0].value if second else "", [])
        before.append(next((earlier for _place, earlier in reversed(line) if not earlier.failure), None))
        line.append((places[first.value], row))

    varied = "; ".join(_title(what) for what in (sweep.first, sweep.second) if what)
    blocks = [
        comparison_table("sweep", comparison, before, varied),
        comparison_chart(
            "sweep_chart", comparison, Axis(_title(sweep.first), categories=categories), lines, True
        ),
        *closing_blocks(comparison),
    ]
    title = str(SWEEP.title)
    return Document(title, (Section("sweep", title, tuple(blocks)),), varied)


SWEEP: Calculation[Sweep] = Calculation(
    slug="sweep",
    title=_("Sweep of values"),
    summary=_("Takes one or two values through a range, and finds where a locomotive or a crew is gained."),
    group="study",
    form=SweepForm,
    compute=_compute,
    present=_present,
    propose=lambda sweep: proposals(sweep.comparison, f"{_title(sweep.first)}: "),
    split=_split,
    compute_part=run_variant,
)
