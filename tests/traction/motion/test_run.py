import csv
import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from tests.traction.motion.cases import assert_keeps_the_limits
from tests.traction.public import trainruns_case, ttobench_line
from tests.traction.stock import TEXTBOOK_LINE, TEXTBOOK_TRAIN, freight, ideal, line_of, passenger
from traction import railtoolkit
from traction.findings import TractionError
from traction.line import Curve, Restriction
from traction.motion import Journey, Method, Mode, RedSignal, SideTrack, Stop, run_train
from traction.motion.grades import curve_resistance, unbalanced_acceleration
from traction.resistance import Quadratic
from traction.slowing import slowing_table

LEVEL = line_of((20_000, 0))
THROUGH = Journey(None, None)


def failure(line, train, journey=Journey()):  # noqa: B008
    with pytest.raises(TractionError) as error:
        run_train(line, train, journey)
    (finding,) = error.value.findings
    return finding


def test_the_published_times(shared):
    with (shared / "public" / "trainruns" / "expected.csv").open() as file:
        cases = list(csv.DictReader(file))
    assert len(cases) == 8
    for case in cases:
        time_s = run_train(
            *trainruns_case(shared, case["train"], case["path"]), method=railtoolkit.METHOD
        ).total_s
        assert time_s == pytest.approx(float(case["published_s"]), rel=0.007)
        assert time_s == pytest.approx(float(case["converged_s"]), rel=0.0003)


@pytest.mark.parametrize("name", ["CH_Fribourg_Bern", "CH_StGallen_Wil", "CN_Songjiazhuang_Yizhuang"])
@pytest.mark.parametrize("train", [passenger(), freight("ВЛ80С", 20)], ids=["passenger", "freight"])
def test_real_lines_run_both_ways(shared, name, train):
    line, stops = ttobench_line(shared / "public" / "ttobench" / f"{name}.json")
    stops_back = tuple(replace(stop, position_m=line.length_m - stop.position_m) for stop in stops)
    for way, calls in ((line, stops), (line.reversed(), stops_back)):
        curve, finer = (run_train(way, train, Journey(stops=calls), Method(step_m)) for step_m in (50, 25))
        assert_keeps_the_limits(way, train, curve)
        assert curve.total_s == pytest.approx(finer.total_s, rel=5e-4)
        assert curve.seconds_in(Mode.STAND) == pytest.approx(30 * len(stops))


def test_constant_forces_give_the_trapezium():
    curve = run_train(line_of((5000, 5)), ideal())
    assert curve.total_s == pytest.approx(20 / 0.2 + (5000 - 1000 - 400) / 20 + 20 / 0.5)
    phases = curve.phases()
    assert [phase.mode for phase in phases] == [Mode.POWER, Mode.HOLD, Mode.BRAKE]
    assert [phase.end_m for phase in phases] == pytest.approx([1000, 4600, 5000])
    assert curve.time_at(250) == pytest.approx(50)


def test_a_short_run_gives_the_triangle():
    peak = math.sqrt(2 * 600 / (1 / 0.25 + 1 / 0.5))
    assert run_train(line_of((600, 0)), ideal()).total_s == pytest.approx(peak / 0.25 + peak / 0.5)


def test_constant_power_gives_the_cube_law():
    train = ideal(lambda speeds: 1000 / (speeds.clip(1) / 3.6), max_speed_kmh=300)
    curve = run_train(line_of((3000, 0)), train, Journey(36, None))
    speed = (10**3 + 3 * 10 * 3000) ** (1 / 3)
    assert (curve.speeds_kmh[-1], curve.total_s) == pytest.approx(
        (3.6 * speed, (speed**2 - 10**2) / 20), rel=1e-4
    )


def test_air_resistance_gives_the_hyperbolic_tangent():
    train = ideal(resistance=Quadratic(0, 0, 25 / 108**2), max_speed_kmh=200)
    curve = run_train(line_of((6000, 0)), train, Journey(0, None))
    assert curve.total_s == pytest.approx(120 * math.acosh(math.exp(6000 / 3600)), rel=1e-4)


@pytest.mark.parametrize(
    ("speed", "minutes"), [(25, 31.80), (40, 19.88), (50, 15.90), (60, 13.25), (70, 11.36), (80, 9.94)]
)
def test_a_train_passes_through_at_speed(speed, minutes):
    assert run_train(line_of((13_250, 0, speed)), freight(), THROUGH).total_s / 60 == pytest.approx(
        minutes, abs=0.0051
    )


def test_a_limit_binds_from_the_head_to_the_tail_and_overlapping_ones_all_apply():
    line = replace(LEVEL, restrictions=(Restriction(9000, 9000.4, 30), Restriction(8500, 10_000, 50)))
    curve = run_train(line, ideal(length_m=600))
    assert curve.speed_at(np.array([8200, 8700, 9300.4, 10_300])) == pytest.approx([50, 30, 30, 50])
    assert (curve.speed_at(np.array([8190, 8690, 9310, 10_310])) > [50, 30, 30, 50]).all()


def test_the_grade_is_averaged_over_a_train_longer_than_the_line():
    train = freight()
    curve = run_train(line_of((0, 50), (0.4, -30), (200, 20), (0, -9)), train)
    assert curve.grades_permille == pytest.approx((4000 - 12) / train.length_m)


@pytest.mark.parametrize(
    ("train", "margins_kmh"),
    [
        (freight(brake_ratio=0.5), [0, 4, 4, 4, 4, 5, 6, 7, 8]),
        (passenger(), [0, 2, 2, 3, 4, 6, 7, 8, 9]),
        (passenger(brake_control="electro-pneumatic"), [0, 2, 2, 3, 3, 3, 3, 3, 3]),
    ],
)
def test_descents_are_held_below_the_limit(train, margins_kmh):
    curves = (run_train(line_of((8000, -grade, 70)), train, THROUGH) for grade in (3.9, *range(4, 19, 2)))
    assert [70 - curve.speed_at(4000) for curve in curves] == pytest.approx(margins_kmh)


@pytest.mark.parametrize(("length_m", "grade", "margin_kmh"), [(25_000, -12, 5), (9000, -22, 10)])
def test_long_and_steep_descents_are_run_in_cycles(length_m, grade, margin_kmh):
    curve = run_train(line_of((length_m, grade, 70)), freight(brake_ratio=0.6), THROUGH)
    inner = [phase for phase in curve.phases() if phase.start_m > 1000 and phase.end_m < length_m - 1000]
    assert len(inner) > 6
    assert {phase.mode for phase in inner} == {Mode.BRAKE, Mode.COAST}
    assert max(phase.start_kmh for phase in inner) == pytest.approx(70)
    assert np.mean([phase.start_kmh for phase in inner[:6]]) == pytest.approx(70 - margin_kmh, abs=0.5)


@pytest.mark.parametrize(("grade", "slower_kmh"), [(12, 78), (12, 70), (12, 60), (3, 78), (3, 70), (0, 70)])
def test_a_slowing_is_coasted_where_the_slowing_table_finds_that_as_short(grade, slower_kmh):
    train = freight("ВЛ80С", 10)
    line = line_of((6000, grade), restrictions=(Restriction(4000, 4500, slower_kmh),))
    (slowing,) = slowing_table(train, 80, [slower_kmh], [grade])
    (phase,) = (p for p in run_train(line, train, THROUGH).phases() if p.end_kmh < p.start_kmh - 1)
    assert phase.mode == (Mode.COAST if slowing.coasting_is_as_short else Mode.BRAKE)
    assert (phase.mode == Mode.COAST) == ((grade, slower_kmh) == (12, 78))


def test_a_constant_deceleration_gives_way_to_coasting_on_a_steep_climb():
    curve = run_train(line_of((3000, 20)), ideal(deceleration_m_s2=0.1))
    assert curve.phases()[-1].mode == Mode.COAST
    assert curve.work_kwh(curve.forces.braking_kn) == 0


@pytest.mark.parametrize(("train", "lowest_kmh"), [(freight(), 40), (passenger(), 50)])
def test_a_brake_test_takes_speed_off(train, lowest_kmh):
    power, test, *_ = run_train(LEVEL, train, Journey(brake_test=True)).phases()
    assert (test.mode, power.end_kmh, test.end_kmh) == (
        Mode.BRAKE,
        pytest.approx(60, abs=0.01),
        pytest.approx(lowest_kmh, abs=0.01),
    )


def test_the_head_meets_the_switch_of_a_side_track_at_its_limit():
    train = passenger()
    curve = run_train(LEVEL, train, Journey(side_tracks=(SideTrack(20_000, "1/9", 700),)))
    at_switch_m = 19_300 - train.length_m / 2
    assert curve.speed_at(at_switch_m) == pytest.approx(40)
    assert curve.speed_at(at_switch_m - 20) > 41


def test_the_approach_to_a_red_signal():
    train = passenger()
    curve = run_train(LEVEL, train, Journey(red_signals=(RedSignal(12_000, 90, 2000),)))
    heads_m = np.array([10_000, 11_600, 12_000])
    assert curve.speed_at(heads_m - train.length_m / 2) == pytest.approx([60, 20, 0], abs=0.01)
    assert curve.total_s - curve.running_s == pytest.approx(90)


def test_start_and_end_speeds():
    curve = run_train(LEVEL, freight(), Journey(30, 45))
    assert curve.speeds_kmh[[0, -1]] == pytest.approx([30, 45])
    assert failure(line_of((300, 0)), freight(), Journey(80)).rule == "start_too_fast"


def test_cant_that_does_not_suit_the_speed():
    bend = Curve(2000, 1500, 250, "left", 150)
    assert unbalanced_acceleration(250, 150, 40) == pytest.approx(-0.427, abs=5e-4)
    assert curve_resistance(bend, 40) == pytest.approx(1.44, abs=0.005)
    line = line_of((6000, 0, 40), curves=(bend,))
    peaks = [
        run_train(line, freight(), method=Method(cant=cant)).grades_permille.max() for cant in (False, True)
    ]
    assert peaks == pytest.approx([700 / 250, 1.44], abs=0.005)


@pytest.mark.parametrize(
    ("hands", "factor"), [("l", 700), ("ll", 700), ("lr", 730), ("lrl", 880), ("lrlrl", 1050)]
)
def test_reverse_curves_resist_more(hands, factor):
    bends = tuple(
        Curve(5000 + 100 * n, 80, 200, {"l": "left", "r": "right"}[hand]) for n, hand in enumerate(hands)
    )
    train = freight()
    for line in (replace(LEVEL, curves=bends), replace(LEVEL, curves=bends).reversed()):
        curve = run_train(line, train, method=Method(reverse_curves=True))
        assert curve.grades_permille.max() == pytest.approx(factor / 200 * 80 * len(hands) / train.length_m)


@pytest.mark.parametrize(
    ("line", "journey", "rule", "km"),
    [
        (line_of((3000, 0), (9000, 25)), Journey(), "stalls", (3.3, 5)),
        (
            line_of((9000, 0), (900, 25), (3000, 0)),
            Journey(stops=(Stop(9450),)),
            "cannot_start",
            (9.45, 9.45),
        ),
    ],
)
def test_a_train_that_is_too_heavy_is_told_the_mass_that_would_pass(line, journey, rule, km):
    train = freight()
    finding = failure(line, train, journey)
    assert (finding.rule, finding.subject, finding.actual) == (rule, "freight", 3200)
    assert km[0] - 1e-9 <= finding.details["km"] <= km[1] + 1e-9
    assert finding.details["grade"] == pytest.approx(25)
    assert run_train(line, train.with_consist_mass(finding.limit), journey).total_s > 0
    assert failure(line, train.with_consist_mass(finding.limit + 12), journey).limit == finding.limit


def test_a_train_with_weak_brakes_is_told_the_mass_that_they_would_hold():
    line = line_of((1000, 0), (6000, -30), (3000, 0))
    finding = failure(line, freight(brake_ratio=0.15))
    assert (finding.rule, finding.details["grade"]) == ("cannot_hold", pytest.approx(-30))
    assert 1 <= finding.details["km"] <= 7
    assert run_train(line, freight(brake_ratio=0.15 * 3200 / finding.limit)).total_s > 0


def test_a_train_that_cannot_stop_on_a_descent():
    finding = failure(
        line_of((1000, 0), (700, -30), (3000, 0)), freight(brake_ratio=0.15), Journey(stops=(Stop(1350),))
    )
    assert (finding.rule, finding.details["km"]) == ("cannot_stop", pytest.approx(1.35))


def test_brakes_that_hold_only_a_lower_speed_give_a_warning():
    line = line_of((5000, 0), (6000, -22), (5000, 0))
    (warning,) = run_train(line, freight()).findings
    assert (warning.rule, warning.details["grade"]) == ("brakes_limit_speed", pytest.approx(-22))
    assert 30 < warning.limit < 70
    assert run_train(line, freight(brake_ratio=0.6)).findings == ()


@pytest.mark.parametrize(
    "build",
    [
        line_of,
        lambda: line_of((0, 0)),
        lambda: line_of((100, math.nan)),
        lambda: line_of((-5, 0), (100, 0)),
        lambda: line_of((100, 0, 0)),
        lambda: Restriction(10, 5, 40),
        lambda: SideTrack(0, "1/7"),
        lambda: run_train(LEVEL, freight(), Journey(stops=(Stop(20_001),))),
        lambda: run_train(LEVEL, ideal(lambda speeds: speeds * math.nan)),
    ],
)
def test_impossible_input_is_refused(build):
    with pytest.raises(TractionError):
        build()


def test_the_same_loops_run_without_numba():
    code = """
import sys
sys.modules["numba"] = None
from tests.traction.stock import *
from traction.motion import run_train
print(run_train(TEXTBOOK_LINE, TEXTBOOK_TRAIN).total_s)
"""
    uncompiled_s = float(subprocess.check_output([sys.executable, "-c", code], text=True))
    assert uncompiled_s == pytest.approx(run_train(TEXTBOOK_LINE, TEXTBOOK_TRAIN).total_s, rel=1e-9)
