import math
import re
from dataclasses import replace

import pytest
from django.utils import translation

from depot.document import format_step
from depot.wording import word_working
from depot.wording.subscripts import SUBSCRIPTS
from rostering.data.crews import Shift
from rostering.data.timetable import Leg, Train
from rostering.data.turnaround import Rotation, ServicingRule, Turnaround
from rostering.findings import PlanningError
from rostering.indicators import (
    INDICATOR_DIGITS,
    ForecastBasis,
    LegRun,
    RepairInterval,
    compute_indicators,
    forecast_fleet,
)
from rostering.indicators.locomotives import locomotive_workings
from rostering.indicators.tally import Tally
from tests.rostering.audit.plans import (
    EVENING,
    MORNING,
    at,
    crew_problem_of,
    plan_of,
    problem_of,
    roster_of,
    rows,
    task,
    train,
)

OUT, BACK = train("1", "AB", "06:00", "10:00", mass_t=4000), train("2", "BA", "11:00", "15:00", mass_t=3000)
PAIR, PLAN = problem_of(OUT, BACK), plan_of(rows(OUT, BACK))


def evaluated(working):
    """The printed formula, worked out with its own values."""
    text = re.sub(
        r"[^\W\d]\w*",
        lambda symbol: f"({working.values[symbol[0]]})",
        working.formula.replace("10⁴", "10000"),
    )
    text = text.translate({ord("·"): "*", ord("−"): "-", ord("⌈"): "ceil(round(", ord("⌉"): ", 9))"})
    return eval(text, {"ceil": math.ceil})


def checked(indicators):
    """The depot's figures, once every group's workings are seen to be worded and to give their results."""
    for group in (indicators.depot, *indicators.arms, *indicators.series):
        for working in group.workings:
            assert word_working(working, INDICATOR_DIGITS[working.key]).title
            assert evaluated(working) == pytest.approx(working.result), working
            subscripts = re.findall(r"_([a-z]{2,})", f"{working.symbol} {working.formula}")
            assert set(subscripts) <= SUBSCRIPTS.keys()
    return indicators.flat()


def some(figures, *keys):
    return [figures.get(key) for key in keys]


def test_textbook_depot():
    run_km = 2 * (310 * 51 + 225 * 49)
    tally = Tally(
        trains=200, train_km=run_km, hauling_km=run_km, hauling_min=1832.95 * 60, unweighed_legs=200
    )
    figures = {
        working.key: working.result for working in locomotive_workings(tally, 1, 0.95, whole_fleet=True)
    }
    assert some(figures, "run_km_day", "operating_fleet", "locomotive_km_day") == pytest.approx(
        [53_670, 77, 697.0], abs=0.05
    )


def test_one_pair_of_trains():
    problem = replace(PAIR, servicing=ServicingRule(90))
    plan = plan_of((*rows(OUT, BACK), task("service", "", "AA", "15:00", "30:00")))
    leg_runs = {(t.number, t.legs[0]): LegRun(200, fuel_kg=1400) for t in (OUT, BACK)}
    assert checked(compute_indicators(problem, plan, leg_runs=leg_runs)) == pytest.approx(
        {
            "pairs_a_day": 1,
            "run_km_day": 400,
            "run_km_month": 12_160,
            "run_km_year": 146_000,
            "gross_tkm_day": 1.4e6,
            "gross_tkm_year": 511e6,
            "full_turnaround_h": 24,
            "demand_coefficient": 1,
            "operating_fleet": 1,
            "inventory_fleet": 2,
            "locomotive_km_day": 400,
            "mean_section_speed_kmh": 50,
            "mean_technical_speed_kmh": 60,
            "light_share": 0,
            "productivity_tkm_day": 1.4e6,
            "hauling_h": 8,
            "light_h": 0,
            "servicing_h": 1.5,
            "waiting_h": 14.5,
            "fuel_kg_day": 2800,
            "fuel_kg_per_10k_tkm": 20,
        }
    )


def test_energy_of_only_some_trains_gives_a_rate_and_no_total():
    figures = checked(
        compute_indicators(PAIR, PLAN, leg_runs={("1", OUT.legs[0]): LegRun(200, energy_kwh=9600)})
    )
    assert some(figures, "energy_kwh_day", "energy_kwh_per_10k_tkm", "mean_technical_speed_kmh") == [
        None,
        pytest.approx(120),
        50 / 0.95,
    ]


def test_light_running():
    plan = plan_of((*rows(OUT), task("light", "9", "BA", "11:00", "14:00")))
    figures = checked(compute_indicators(problem_of(OUT), plan))
    assert some(figures, "pairs_a_day", "light_share", "light_h", "productivity_tkm_day") == [
        0.5,
        1,
        3,
        400_000,
    ]


def test_double_heading_counts_the_train_once():
    problem = problem_of(*(replace(t, locomotives=2) for t in (OUT, BACK)))
    second = [replace(row, role="second") for row in rows(OUT, BACK)]
    figures = checked(compute_indicators(problem, plan_of(rows(OUT, BACK), second)))
    assert some(figures, "run_km_day", "operating_fleet", "locomotive_km_day", "productivity_tkm_day") == [
        400,
        2,
        400,
        0.7e6,
    ]


def test_arms_and_series_add_up_to_the_depot():
    there, home = train("3", "AC", "16:00", "18:00"), train("4", "CA", "19:00", "21:00")
    others = replace(OUT, number="5"), replace(BACK, number="6")
    plan = Turnaround((Rotation(1, "E", rows(OUT, BACK, there, home)), Rotation(1, "D", rows(*others))))
    indicators = compute_indicators(problem_of(OUT, BACK, there, home, *others), plan)
    keys = "pairs_a_day", "operating_fleet", "inventory_fleet"
    assert some(checked(indicators), *keys) == [3, 2, 4]
    assert {group.name: some(group.flat(), *keys) for group in (*indicators.arms, *indicators.series)} == {
        "A – B": [2, 1.75, 3.5],
        "A – C": [1, 0.25, 0.5],
        "D": [1, 1, 2],
        "E": [2, 1, 2],
    }


def test_weekly_plan_gives_a_mean_day():
    problem = problem_of(*(replace(t, days=(1,)) for t in (OUT, BACK)))
    assert some(
        checked(compute_indicators(problem, PLAN)), "run_km_day", "operating_fleet", "hauling_h"
    ) == pytest.approx([400 / 7, 1, 8 / 7])


def test_open_plan_with_no_lengths_or_masses():
    night = Train("1", (Leg("A", "B", at("20:00"), at("26:00")),))
    assert checked(compute_indicators(problem_of(night, horizon="open"), plan_of(rows(night)))) == {
        "pairs_a_day": 0.5,
        "full_turnaround_h": 48,
        "demand_coefficient": 2,
        "operating_fleet": 1,
        "inventory_fleet": 2,
        "hauling_h": 6,
        "light_h": 0,
        "servicing_h": 0,
        "waiting_h": 18,
    }


def test_plan_that_hauls_nothing_has_no_figures():
    assert compute_indicators(PAIR, Turnaround(())).flat() == {}


def test_inventory_from_the_repair_cycle():
    # 400 km a day: a heavy repair each 100 days, and a light one each 10, of which it replaces one in ten.
    cycle = [
        RepairInterval("light", 12, interval_km=8000, interval_days=10),
        RepairInterval("heavy", 240, interval_km=40_000),
        RepairInterval("heavy", 9999, interval_km=1, locomotive_class="other"),
    ]
    figures = checked(compute_indicators(PAIR, PLAN, repair_cycle=cycle, operating_share=0.1))
    assert some(figures, "fleet_under_repair", "inventory_fleet") == pytest.approx([(240 + 9 * 12) / 2400, 2])


def test_crews_and_fixed_duties():
    trains = EVENING, train("2", "BA", "31:30", "37:55")  # 7 h of work, 8 h of rest, 7:15 of work
    shifts = (
        Shift("day", "A", at("08:00"), 720),
        Shift("night", "A", at("20:00"), 720),
        Shift("spare", "A", 0, 480, "standby"),
    )
    crews = crew_problem_of(*trains, norm_min=110 * 60, shifts=shifts)
    figures = checked(
        compute_indicators(
            problem_of(EVENING, MORNING), plan_of(rows(EVENING, MORNING)), crews, roster_of(*trains)
        )
    )
    assert {key: value for key, value in figures.items() if key.startswith(("crew", "fixed"))} == {
        "crew_work_h": 31 * 14.25,
        "crew_mean_work_h": 31 * 14.25 / 4,
        "crew_overtime_h": 3 * 4,
        "crew_mean_nights": 0,
        "crew_over_rest_h": 31,
        "fixed_locomotives": 1,
        "fixed_crews": 10,
    }


BASIS = ForecastBasis(73e9, train_mass_t=4000, arm_length_km=250, locomotive_km_day=700, full_turnaround_h=18)


def test_forecast_in_three_ways():
    forecast = forecast_fleet(BASIS)  # 220 million t·km, 55,000 km and 110 pairs a day
    assert [working.result for working in (*forecast.fleets, forecast.inventory)] == [83, 79, 83, 119]
    for working in (*forecast.steps, *forecast.fleets):
        assert evaluated(working) == pytest.approx(word_working(working).result)


def test_subscripts_are_worded_in_the_symbols_and_the_values_alike():
    with translation.override("ru"):
        line = format_step(word_working(forecast_fleet(BASIS).steps[0]))
    assert " ".join(line.split()) == "A = A_год·k / 365 = 73 000 000 000·1,1 / 365 = 220 000 000 т·км"


def test_forecast_refuses_a_train_with_no_mass():
    with pytest.raises(PlanningError, match="train_mass_t"):
        replace(BASIS, train_mass_t=0)
