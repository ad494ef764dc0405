from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.traction.motion.cases import assert_keeps_the_limits, lines, runs
from tests.traction.stock import freight
from traction.findings import TractionError
from traction.motion import Journey, Method, dynamics_of, run_train

METHODS = st.builds(Method, average_grade=st.booleans(), reverse_curves=st.booleans(), cant=st.booleans())


@given(runs(), METHODS)
def test_no_part_of_the_train_exceeds_a_limit(run, method):
    line, train, journey = run
    curve = run_train(line, train, journey, method)
    assert_keeps_the_limits(line, train, curve)
    assert curve.length_m == pytest.approx(line.length_m, abs=1e-4)
    assert (curve.steps_m >= 0).all()
    assert (curve.steps_s >= 0).all()
    for place_m in (0, line.length_m, *(stop.position_m for stop in journey.stops)):
        assert curve.speed_at(place_m) < 0.1


@given(runs())
def test_work_and_energy_balance(run):
    """From rest to rest, traction pays for resistance, braking, curves and the height gained."""
    line, train, journey = run
    curve = run_train(line, train, journey, Method(average_grade=False))
    forces = curve.forces
    in_curves_m = (
        np.diff(np.clip([c.start_m, c.end_m], 0, line.length_m))[0] / c.radius_m for c in line.curves
    )
    lift_kwh = train.mass_t * 9.81 * (line.heights_m[-1] + 0.7 * sum(in_curves_m)) / 3600
    traction_kwh, spent_kwh = (
        curve.work_kwh(kn) for kn in (forces.traction_kn, forces.resistance_kn + forces.braking_kn)
    )
    assert traction_kwh == pytest.approx(spent_kwh + lift_kwh, abs=0.001 * (traction_kwh + spent_kwh))
    assert (forces.traction_kn <= 1.001 * train.force_kn(curve.step_speeds_kmh)).all()


@given(lines(0, 9), st.integers(1, 40), st.floats(1.01, 1.3))
def test_a_heavier_train_is_never_quicker_uphill(line, wagons, share):
    """Both are of one length, and neither brakes at the end: braking favours the one that rolls worse."""
    light = dynamics_of(freight(wagons=wagons))
    heavy = replace(light, consist_mass_t=light.consist_mass_t * share)
    light_s, heavy_s = (run_train(line, train, Journey(0, None)).total_s for train in (light, heavy))
    assert heavy_s >= light_s - 0.01


@given(runs())
def test_halving_the_step_hardly_moves_the_time(run):
    usual, finer = (run_train(*run, Method(step_m=Method().step_m / parts)).running_s for parts in (1, 2))
    assert finer == pytest.approx(usual, rel=5e-4)


@settings(max_examples=60)
@given(lines(-70, 70), st.integers(0, 150), st.floats(0.02, 0.6), st.booleans())
def test_a_hopeless_run_ends_in_a_curve_or_a_finding(line, wagons, brake_ratio, brake_test):
    train = freight(wagons=wagons, brake_ratio=brake_ratio)
    try:
        curve = run_train(line, train, Journey(brake_test=brake_test))
    except TractionError as error:
        (finding,) = error.findings
        assert finding.rule in ("stalls", "cannot_start", "cannot_hold", "cannot_stop")
        assert 0 <= finding.details["km"] <= line.length_m / 1000 + 1e-6
        assert 0 <= finding.limit < finding.actual
    else:
        assert np.isfinite([curve.times_s, curve.speeds_kmh]).all()
        assert_keeps_the_limits(line, train, curve)
