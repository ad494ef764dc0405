"""Named variants, each any number of changes to the scenario."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Request
from depot.calculations.whatif.comparison import (
    Comparison,
    closing_blocks,
    compare,
    comparison_chart,
    comparison_table,
    proposals,
)
from depot.calculations.whatif.form import MAX_VARIANTS, VariantsForm
from depot.calculations.whatif.levers import Move
from depot.calculations.whatif.variants import VARIANTS, Variant, as_parts, run_variant
from depot.charts.plot import Axis
from depot.document import Document, Section
from depot.scenario import Row, ScenarioError, column, read_table


class MoveRow(Row):
    variant: str = column("Variant", "Вариант", aliases="name|название")
    what: str = column("What", "Что", aliases="что меняется|параметр")
    value: str = column("Value", "Значение", "")
    where: str = column("Where", "Где", "")


def _variants(text: str) -> list[Variant]:
    moves: dict[str, list[Move]] = {}
    for row in read_table(text, MoveRow, gettext("Variants")).rows if text.strip() else ():
        moves.setdefault(row.variant, []).append(Move(row.what, row.value, row.where))
    return [Variant(name, tuple(own)) for name, own in moves.items()]


class WhatIfForm(VariantsForm):
    variants = forms.CharField(
        label=_("Variants"),
        widget=forms.Textarea,
        required=False,
        help_text=_(
            "A table, typed or pasted from Excel; rows that share a name make one variant. “What” is "
            "train_mass_t, train_mass_only_t, traffic_percent, locomotive, steepest_permille, any setting "
            "(temperature_c), or table.column (stations.turn_min), with “Where” picking rows: code=A. "
            "A table's name with the value add or remove adds or removes the row in “Where”."
        ),
    )
    # Variants that other calculations proposed: [{"name": ..., "changes": [...]}].
    proposed = forms.JSONField(required=False, widget=forms.HiddenInput)

    def prepare(self) -> None:
        super().prepare()
        rows = [gettext("Variant;What;Value;Where"), gettext("Traffic +20%;traffic_percent;20;")]
        if any(row.wagon != "passenger" and row.count for row in self.scenario.consists):
            rows.append(gettext("Mass +500 t;train_mass_t;500;"))
        self.fields["variants"].initial = "\n".join(rows)

    def clean_proposed(self) -> list[dict[str, Any]]:
        try:
            proposed = VARIANTS.validate_python(self.cleaned_data["proposed"] or [])
        except ValueError as error:
            raise ValidationError(gettext("These are not variants with their changes.")) from error
        return list(VARIANTS.dump_python(proposed, mode="json"))

    def clean_variants(self) -> str:
        try:
            _variants(self.cleaned_data["variants"])
        except ScenarioError as error:
            raise ValidationError([str(issue) for issue in error.issues]) from error
        return str(self.cleaned_data["variants"])

    def clean(self) -> None:
        if not self.errors and not 0 < len(_all_variants(self.cleaned_data)) <= MAX_VARIANTS:
            self.add_error("variants", gettext("Give from 1 to {most} variants.").format(most=MAX_VARIANTS))


def _all_variants(parameters: dict[str, Any]) -> list[Variant]:
    return _variants(parameters["variants"]) + VARIANTS.validate_python(parameters["proposed"])


def _split(request: Request) -> list[dict[str, Any]]:
    return as_parts(_all_variants(request.parameters))


def _present(comparison: Comparison) -> Document:
    x = Axis(categories=tuple(row.name for row in comparison.rows))
    blocks = [
        comparison_table("what_if", comparison, [comparison.base] * len(comparison.variants)),
        comparison_chart(
            "what_if_chart", comparison, x, {"": list(enumerate(comparison.rows))}, joined=False
        ),
        *closing_blocks(comparison),
    ]
    title = str(WHAT_IF.title)
    return Document(title, (Section("what_if", title, tuple(blocks)),))


WHAT_IF: Calculation[Comparison] = Calculation(
    slug="what-if",
    title=_("What if"),
    summary=_("Named variants of the scenario, each planned through to its fleet, crews, energy and cost."),
    group="study",
    form=WhatIfForm,
    compute=compare,
    present=_present,
    propose=proposals,
    split=_split,
    compute_part=run_variant,
)
