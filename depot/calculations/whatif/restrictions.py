"""The scenario's speed restrictions, ranked by what lifting each would save."""

from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Proposal, Request
from depot.calculations.whatif.comparison import Comparison, Costed, closing_blocks, compare
from depot.calculations.whatif.form import MAX_VARIANTS, VariantsForm
from depot.calculations.whatif.variants import Variant, as_parts, run_variant
from depot.charts.plot import Axis, bar_chart
from depot.document import Block, Column, Document, Note, Section, Table
from depot.language import format_number
from depot.scenario import Change, plain_row
from depot.wording import word_unit

MOST_BARS = 15
NOT_SAVED = ("running_min", "pairs_a_day", "gross_tkm_day", "crew_bound")


class RankingForm(VariantsForm):
    def clean(self) -> None:
        if not 0 < len(self.scenario.restrictions) <= MAX_VARIANTS:
            message = gettext("The scenario needs from 1 to {most} speed restrictions to rank.")
            raise ValidationError(message.format(most=MAX_VARIANTS))


def _split(request: Request) -> list[dict[str, Any]]:
    rows = dict.fromkeys(request.scenario.restrictions)
    return as_parts([Variant(changes=(Change("remove", "restrictions", plain_row(row)),)) for row in rows])


def _name(row: Costed) -> str:
    cells = row.outcome.variant.changes[0].where
    return gettext("{origin} – {destination}, km {start}–{end}, {speed} km/h").format(
        origin=cells["from"],
        destination=cells["to"],
        start=format_number(cells["start_m"] / 1000),
        end=format_number(cells["end_m"] / 1000),
        speed=format_number(cells["speed_kmh"]),
    )


def _ranked(comparison: Comparison) -> list[Costed]:
    def saved(row: Costed) -> tuple[float, ...]:
        return tuple(comparison.base.above(row, key) or 0 for key in ("cost", "train_h_day"))

    return sorted(comparison.variants, key=saved, reverse=True)


def _present(comparison: Comparison) -> Document:
    base, ranked = comparison.base, _ranked(comparison)
    hours = Column("train_h_day", gettext("Train-hours a day"), digits=2)
    columns = [
        hours,
        *(column for column in comparison.columns() if column.key not in NOT_SAVED),
    ]
    table = Table(
        "restriction_ranking",
        gettext("What lifting each restriction would save"),
        (
            Column("rank", gettext("Rank"), digits=0),
            Column("restriction", gettext("Restriction"), "text"),
            *(
                replace(column, title=gettext("{figure}: saved").format(figure=column.title))
                for column in columns
            ),
            Column("remark", gettext("Remark"), "text"),
        ),
        tuple(
            (
                rank,
                _name(row),
                *(base.above(row, column.key) for column in columns),
                row.failure or row.cost_gap(base),
            )
            for rank, row in enumerate(ranked, start=1)
        ),
    )
    shown = ranked[:MOST_BARS]
    chart = bar_chart(
        "restriction_ranking_chart",
        gettext("Train-hours saved a day, by rank"),
        [str(rank) for rank in range(1, len(shown) + 1)],
        {"": [base.above(row, hours.key) for row in shown]},
        Axis(hours.title, word_unit("h"), digits=2),
    )
    blocks: list[Block] = [Note(base.failure, "error")] if base.failure else []
    blocks += [table, chart, *closing_blocks(comparison, _name)]
    title = str(RESTRICTION_RANKING.title)
    return Document(title, (Section("restriction_ranking", title, tuple(blocks)),))


def _propose(comparison: Comparison) -> tuple[Proposal, ...]:
    return tuple(
        Proposal(gettext("Lift {restriction}").format(restriction=_name(row)), row.outcome.variant.changes)
        for row in _ranked(comparison)
    )


RESTRICTION_RANKING: Calculation[Comparison] = Calculation(
    slug="restriction-ranking",
    title=_("Ranking of speed restrictions"),
    summary=_(
        "Lifts each restriction in turn, and ranks them by the time, locomotives, crews and money saved."
    ),
    group="study",
    form=RankingForm,
    compute=compare,
    present=_present,
    propose=_propose,
    split=_split,
    compute_part=run_variant,
)
