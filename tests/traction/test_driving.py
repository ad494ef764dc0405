from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.traction.motion.cases import assert_keeps_the_limits, runs
from tests.traction.public import ECO_OPTIMUM_KWH, ECO_TIME_S, eco_card, trainruns_case
from tests.traction.stock import freight, line_of
from traction.driving import driving_card
from traction.findings import TractionError
from traction.motion import Method, Mode, run_train
from traction.search import last_passing


def work_kwh(curve):
    return curve.work_kwh(curve.forces.traction_kn)


def test_the_published_optimum(shared):
    card, energy_kwh = eco_card(shared)
    assert energy_kwh == pytest.approx(ECO_OPTIMUM_KWH, rel=0.002)
    assert card.curve.total_s == pytest.approx(ECO_TIME_S, abs=0.1)


def test_a_level_run_is_power_hold_coast_brake():
    line, train = line_of((40_000, 0)), freight("ВЛ80С")
    card = driving_card(line, train, 45 * 60)
    assert [phase.mode for phase in card.instructions] == [Mode.POWER, Mode.HOLD, Mode.COAST, Mode.BRAKE]


def test_it_beats_a_lower_top_speed_on_a_real_line(shared):
    line, _ = trainruns_case(shared, "freight", "realworld")
    train, time_s = freight(wagons=20), 89 * 60

    def capped(speed_kmh):
        return run_train(line, replace(train, speed_limit_kmh=speed_kmh))

    steady = capped(last_passing(lambda speed_kmh: capped(speed_kmh).total_s <= time_s, 80, 40, 0.01))
    card = driving_card(line, train, time_s)
    assert work_kwh(card.curve) < 0.9 * work_kwh(steady) < 0.9 * work_kwh(card.flat_out)


def test_a_descent_is_drawn_out_by_braking():
    card = driving_card(line_of((8000, -8)), freight(), 30 * 60)
    assert card.curve.total_s == pytest.approx(1800, abs=0.5)


@pytest.mark.parametrize("descent", [0, -8])
@pytest.mark.parametrize("slack", [1.5, 3, 6])
def test_a_train_that_needs_momentum_keeps_its_run_up_and_loses_the_time_elsewhere(descent, slack):
    line, train = line_of((9000, 0), (2200, 15), (12_000, descent)), freight("ВЛ10", 79)
    time_s = slack * run_train(line, train).total_s
    card = driving_card(line, train, time_s)
    assert card.curve.total_s == pytest.approx(time_s, abs=0.5)
    assert card.curve.speed_at(8500) > 45


def test_a_time_that_cannot_be_kept_is_refused():
    line = line_of((10_000, 0))
    with pytest.raises(TractionError, match="time_too_short") as error:
        driving_card(line, freight(), 300)
    assert error.value.findings[0].limit == pytest.approx(run_train(line, freight()).total_s / 60, rel=1e-4)
    with pytest.raises(TractionError, match="time_too_long"):
        driving_card(line, freight(), 1e6)


@settings(max_examples=25)
@given(runs(), st.floats(1.0, 1.6))
def test_any_card_keeps_its_time_and_the_limits_and_saves_work(run, slack):
    line, train, journey = run
    time_s = slack * run_train(line, train, journey, Method(brake_cycles=False)).total_s
    card = driving_card(line, train, time_s, journey)
    assert card.curve.total_s == pytest.approx(time_s, abs=1)
    assert work_kwh(card.curve) <= work_kwh(card.flat_out) * 1.001
    assert_keeps_the_limits(line, train, card.curve)
