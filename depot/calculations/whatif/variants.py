"""Runs one variant through the chain. Variants and their outcomes are plain JSON, so any worker can."""

import calendar
from dataclasses import dataclass, field, replace
from functools import partial
from statistics import fmean
from typing import Any, Literal

from pydantic import TypeAdapter

from depot.calculations.base import Request
from depot.calculations.whatif.levers import Move, varied
from depot.language import in_each_language
from depot.pipeline import Plan, PlanOptions, plan_depot
from depot.pipeline.crews import crew_problem
from depot.scenario import Change, apply_changes
from depot.wording.errors import INPUT_ERRORS, describe_error
from rostering.crews import roster_strength, staff_strength
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding
from rostering.working import Working

YEAR_DAYS = 365
FROM_INDICATORS = ("pairs_a_day", "gross_tkm_day", "energy_kwh_day", "fuel_kg_day")


@dataclass(frozen=True)
class Variant:
    """The scenario as it stands has no name. `changes` are made first, then `moves`."""

    name: str = ""
    moves: tuple[Move, ...] = ()
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """A variant that failed has no `figures`, and its `failure` in each language."""

    variant: Variant
    figures: dict[str, float] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    failure: dict[str, str] = field(default_factory=dict)
    notes: tuple[Finding, ...] = ()


VARIANTS, OUTCOMES = TypeAdapter(list[Variant]), TypeAdapter(list[Outcome])


def as_parts(variants: list[Variant]) -> list[dict[str, Any]]:
    """The scenario as it stands comes first."""
    return list(VARIANTS.dump_python([Variant(), *variants], mode="json"))


def outcomes_of(request: Request) -> list[Outcome]:
    return OUTCOMES.validate_python(request.parts)


def run_variant(request: Request, part: dict[str, Any]) -> dict[str, Any]:
    (variant,) = VARIANTS.validate_python([part])
    try:
        outcome = _plan(request, variant)
    except INPUT_ERRORS as error:
        causes = in_each_language(partial(describe_error, error))
        outcome = Outcome(variant, failure={key: " ".join(lines[:3]) for key, lines in causes.items()})
    return dict(OUTCOMES.dump_python([outcome], mode="json")[0])


def _plan(request: Request, variant: Variant) -> Outcome:
    scenario = apply_changes(request.scenario, variant.changes) if variant.changes else request.scenario
    scenario, changes = varied(scenario, list(variant.moves))
    only: Literal["turnaround"] | None = None if request.parameters["roster"] else "turnaround"
    stop = replace(request.stop, listener=lambda progress: request.stop.report("variants", progress.fraction))
    plan = plan_depot(scenario, PlanOptions(0, request.parameters["time_limit_s"], only), stop)
    figures = _train_figures(plan) | _crew_figures(plan)
    first_of_each_rule = {note.rule: note for note in reversed(plan.notes)}
    return Outcome(variant, figures, (*variant.changes, *changes), notes=tuple(first_of_each_rule.values()))


def _train_figures(plan: Plan) -> dict[str, float]:
    timetable, indicators = plan.timetable, plan.indicators.flat()
    # Traction's own time where there is one: the timetable's is rounded up, and would hide a small change.
    minutes = [
        computed or leg.arrival_min - leg.departure_min
        for train in timetable.trains
        for leg, computed in zip(train.legs, plan.running_min[train.number], strict=True)
        for _day in timetable.start_days(train)
    ]
    given = sum(computed is None for legs in plan.running_min.values() for computed in legs)
    return {
        "running_min": fmean(minutes) if minutes else 0.0,
        "train_h_day": sum(minutes) / 60 / (timetable.period_min / DAY_MIN),
        "given_arrivals": given,
        "fleet": plan.turnaround.fleet,
        "fleet_bound": plan.turnaround.fleet_bound,
        "light_min": plan.turnaround.light_min,
        "uncovered": len(plan.uncovered),
        "violations": len(plan.violations),
        **{key: indicators[key] for key in FROM_INDICATORS if key in indicators},
    }


def _crew_figures(plan: Plan) -> dict[str, float]:
    problem = plan.crew_problem or crew_problem(plan.scenario, plan.timetable, plan.turnaround)
    if problem is None:
        return {}
    strength = roster_strength(problem, plan.roster) if plan.roster else staff_strength(problem)
    days = calendar.monthrange(problem.month.year, problem.month.month)[1]
    figures: dict[str, float] = {
        "attendance": strength.attendance,
        "crew_bound": strength.crew_bound,
        "crew_h_day": strength.work_min / 60 / days,
    }
    return figures | ({"crews": plan.roster.working_crews} if plan.roster else {})


def yearly_cost(figures: dict[str, float], prices: dict[str, Any]) -> Working | None:
    """In millions. A term counts where it has both a quantity and a price; None if none has."""
    terms = (
        ("E·c_E", "E", "energy_kwh_day", "c_E", "price_per_kwh"),
        ("G·c_G", "G", "fuel_kg_day", "c_G", "price_per_fuel_kg"),
        ("24·M·c_M", "M", "fleet", "c_M", "price_per_locomotive_h"),
        ("H·c_H", "H", "crew_h_day", "c_H", "price_per_crew_h"),
    )
    values: dict[str, float] = {}
    formulas, daily = [], 0.0
    for formula, quantity, figure, rate, price in terms:
        if figure in figures and prices.get(price):
            formulas.append(formula)
            values |= {quantity: figures[figure], rate: prices[price]}
            daily += figures[figure] * prices[price] * (24 if figure == "fleet" else 1)
    if not formulas:
        return None
    formula = f"{YEAR_DAYS}·({' + '.join(formulas)}) / 10⁶"
    return Working("yearly_cost", "C", formula, values, YEAR_DAYS * daily / 1e6, "")
