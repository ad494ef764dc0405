"""A year's monthly norms, by the production calendar."""

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, CalculationForm, Request
from depot.document import Block, Cell, Column, Document, Note, Section, Table
from depot.pipeline.crews import roster_month
from depot.pipeline.production_calendar import calendar_month

TITLE = _("Monthly norms of working time")


class NormsForm(CalculationForm):
    year = forms.IntegerField(label=_("Calendar year"), min_value=2013, max_value=2100)

    def prepare(self) -> None:
        self.fields["year"].initial = roster_month(self.scenario.settings).year


def _compute(request: Request) -> int:
    return request.parameters["year"]


def _present(year: int) -> Document:
    months = [calendar_month(year, month + 1) for month in range(12)]
    figures = [
        (
            len(month.working_days),
            len(month.shortened_days),
            len(month.non_working_days),
            month.norm_min // 60,
        )
        for month in months
    ]
    columns = (
        Column("month", str(_("Month")), "text"),
        Column("working_days", str(_("Working days")), digits=0),
        Column("shortened_days", str(_("Of them shortened")), digits=0),
        Column("non_working_days", str(_("Non-working days")), digits=0),
        Column("norm_h", str(_("Norm, h")), digits=0),
    )
    rows: tuple[tuple[Cell, ...], ...] = tuple((f"{n + 1:02}.{year}", *own) for n, own in enumerate(figures))
    totals: tuple[Cell, ...] = (str(_("Total")), *map(sum, zip(*figures, strict=True)))
    blocks: list[Block] = [Table("norms", str(_("A five-day week of 40 hours")), columns, rows, totals)]
    if not months[0].is_decreed:
        text = _(
            "This year's decree on moving days off is not known, so only the Labour Code's own transfers are"
            " made. Set the monthly norm for the months that the decree changes."
        )
        blocks.append(Note(str(text), "warning"))
    return Document(str(TITLE), (Section("norms", str(TITLE), tuple(blocks)),), str(year))


NORMS = Calculation(
    slug="monthly-norms",
    title=TITLE,
    summary=_("Working days, shortened days and hours for each month, by Russia's production calendar."),
    group="crews",
    form=NormsForm,
    compute=_compute,
    present=_present,
)
