"""The variants side by side: one table, and one chart with the steps marked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from django.utils import translation
from django.utils.translation import gettext as _

from depot.calculations.base import Proposal, Request
from depot.calculations.whatif.variants import Outcome, outcomes_of, yearly_cost
from depot.charts.plot import Axis, Line, Mark, Panel, xy_chart
from depot.document import Block, Cell, Chart, Column, Note, Table, Workings
from depot.wording import describe_finding, word_unit, word_working
from rostering.working import Working

CHARTED = ("running_min", "pairs_a_day", "fleet", "attendance", "energy_kwh_day", "fuel_kg_day", "cost")
STEPPED = ("fleet", "attendance")
CARRIER_PRICES = {"energy_kwh_day": "price_per_kwh", "fuel_kg_day": "price_per_fuel_kg"}
MOST_WORKINGS = 12


@dataclass(frozen=True)
class Costed:
    outcome: Outcome
    cost: Working | None
    unpriced: frozenset[str]  # of the carriers

    @property
    def name(self) -> str:
        return self.outcome.variant.name or _("As it stands")

    @property
    def failure(self) -> str:
        failure = self.outcome.failure
        return failure.get((translation.get_language() or "")[:2], failure.get("en", ""))

    def get(self, key: str) -> float | None:
        if key == "cost":
            return self.cost.result if self.cost else None
        return self.outcome.figures.get(key)

    def above(self, other: "Costed", key: str) -> float | None:
        own, others = self.get(key), other.get(key)
        if own is None or others is None or (key == "cost" and self.cost_gap(other)):
            return None
        return own - others

    def cost_gap(self, other: "Costed") -> str:
        """Why the two costs do not cover the same things, so that their difference would mislead."""
        if not (self.cost and other.cost):
            return ""
        own, others = ({key for key in CARRIER_PRICES if row.get(key)} for row in (self, other))
        if not (own | others) - self.unpriced:
            return ""
        if not (own and others):
            return _("costs are not compared: the energy or fuel of one of the two is not known")
        if any(self.get(key) != other.get(key) for key in self.unpriced):
            return _("costs are not compared: give the prices of both energy and fuel")
        return ""


@dataclass(frozen=True)
class Comparison:
    base: Costed
    variants: tuple[Costed, ...]
    currency: str

    @property
    def rows(self) -> tuple[Costed, ...]:
        return (self.base, *self.variants)

    @property
    def millions(self) -> str:
        return _("million {currency}").format(currency=self.currency)

    def columns(self) -> list[Column]:
        """Those of which some variant has a figure."""
        columns = [
            Column("running_min", _("Mean running time"), unit=word_unit("min"), digits=1),
            Column("pairs_a_day", _("Pairs a day"), digits=1),
            Column("gross_tkm_day", _("Gross work a day"), unit=word_unit("t·km"), digits=0),
            Column("fleet", _("Fleet"), digits=0),
            Column("attendance", _("Attendance strength"), digits=0),
            Column("crew_bound", _("Fewest crews by the labour rules"), digits=0),
            Column("crews", _("Crews in the roster"), digits=0),
            Column("energy_kwh_day", _("Energy a day"), unit=word_unit("kWh"), digits=0),
            Column("fuel_kg_day", _("Fuel a day"), unit=word_unit("kg"), digits=0),
            Column("cost", _("Yearly cost"), unit=self.millions, digits=2),
        ]
        return [column for column in columns if any(row.get(column.key) is not None for row in self.rows)]


def compare(request: Request) -> Comparison:
    prices = request.parameters
    unpriced = frozenset(key for key, price in CARRIER_PRICES.items() if not prices.get(price))
    base, *variants = (
        Costed(outcome, yearly_cost(outcome.figures, prices), unpriced) for outcome in outcomes_of(request)
    )
    return Comparison(base, tuple(variants), request.scenario.settings.currency)


def proposals(comparison: Comparison, prefix: str = "") -> tuple[Proposal, ...]:
    changed = (row for row in comparison.variants if row.outcome.changes)
    return tuple(Proposal(prefix + row.name, row.outcome.changes) for row in changed)


def _steps(row: Costed, before: Costed | None) -> list[str]:
    texts = {"fleet": _("locomotives {step}"), "attendance": _("crews {step}")}
    steps = {key: row.above(before, key) for key in texts} if before else {}
    return [texts[key].format(step=_signed(step)) for key, step in steps.items() if step]


def _remark(row: Costed, before: Costed | None, base: Costed) -> str:
    """Why the variant failed; else the locomotives and crews gained since `before`, and what is amiss."""
    if row.failure:
        return row.failure
    parts = [*_steps(row, before), *filter(None, [row.cost_gap(base)])]
    if (row.get("fleet_bound") or 0) < (row.get("fleet") or 0):
        parts.append(_("the fleet is not proven least"))
    for key, text in (("uncovered", _("uncovered: {value}")), ("violations", _("rules broken: {value}"))):
        if count := row.get(key):
            parts.append(text.format(value=int(count)))
    known = {note.rule for note in base.outcome.notes}
    parts += [describe_finding(note).rstrip(".") for note in row.outcome.notes if note.rule not in known]
    return "; ".join(parts)


def comparison_table(
    key: str, comparison: Comparison, before: Sequence[Costed | None], varied: str = ""
) -> Table:
    """`before` holds, for each variant, the one from which its steps are counted."""
    columns = comparison.columns()
    has_cost = any(column.key == "cost" for column in columns)
    change = [Column("cost_change", _("Change in cost"), unit=comparison.millions, digits=2)] * has_cost
    pairs = list(zip(comparison.rows, (None, *before), strict=True))
    rows: list[tuple[Cell, ...]] = [
        (
            row.name,
            *(row.get(column.key) for column in columns),
            *[row.above(comparison.base, "cost")] * has_cost,
            _remark(row, earlier, comparison.base),
        )
        for row, earlier in pairs
    ]
    return Table(
        key,
        _("Variants"),
        (
            Column("variant", varied or _("Variant"), "text"),
            *columns,
            *change,
            Column("remark", _("Steps and remarks"), "text"),
        ),
        tuple(rows),
        marked_rows=tuple(n for n, (row, earlier) in enumerate(pairs) if row.failure or _steps(row, earlier)),
    )


def comparison_chart(
    key: str, comparison: Comparison, x: Axis, lines: dict[str, list[tuple[float, Costed]]], joined: bool
) -> Chart:
    """Each line is its variants by place on `x`. Unless `joined`, steps are counted from its first."""
    panels: list[Panel] = []
    for column in comparison.columns():
        if column.key not in CHARTED:
            continue
        layers: list[Line | Mark] = []
        for label, points in lines.items():
            places, values = (
                [place for place, _row in points],
                [row.get(column.key) for _place, row in points],
            )
            legend = "" if panels else label
            layers.append(Line(legend, places, values, "line_points" if joined else "points"))
            if column.key in STEPPED:
                layers += _step_marks(points, column.key, joined)
        panels.append(Panel(Axis(column.title, column.unit, digits=column.digits), layers, height=0.42))
    return xy_chart(key, _("What each variant does to the depot"), x, *panels)


def closing_blocks(
    comparison: Comparison, name: Callable[[Costed], str] = lambda row: row.name
) -> list[Block]:
    """The costs' working, and what the comparison cannot see."""
    steps = tuple(
        replace(
            word_working(row.cost, 2),
            title=row.name if row is comparison.base else name(row),
            unit=comparison.millions,
        )
        for row in comparison.rows[:MOST_WORKINGS]
        if row.cost
    )
    if steps:
        legend = _(
            "E is kWh a day, G is kg of fuel a day, M is the fleet and H is crew-hours a day; c is the price "
            "of each. What the change itself would cost is not included."
        )
        blocks: list[Block] = [Workings(steps, _("Yearly cost")), Note(legend)]
    else:
        blocks = [Note(_("Give prices to see each variant's yearly cost."))]
    if given := comparison.base.get("given_arrivals"):
        text = _(
            "Train legs with a given arrival: {count}. A change to the line or the consist does not move "
            "them. Leave their arrivals empty to have them computed."
        )
        blocks.append(Note(text.format(count=int(given)), "warning"))
    return blocks


def _step_marks(points: list[tuple[float, Costed]], key: str, joined: bool) -> list[Mark]:
    planned = [(place, row) for place, row in points if row.get(key) is not None]
    return [
        Mark(place, row.get(key) or 0, _signed(step), dot=False)
        for index, (place, row) in enumerate(planned[1:])
        if (step := row.above(planned[index if joined else 0][1], key))
    ]


def _signed(step: float) -> str:
    return f"{step:+.0f}".replace("-", "\N{MINUS SIGN}")
