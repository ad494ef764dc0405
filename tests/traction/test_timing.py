"""Equilibrium speeds, times between halts, and the cost of restrictions."""

from dataclasses import replace

import numpy as np
import pytest

from tests.traction.stock import freight, ideal, line_of
from tests.traction.workings import assert_adds_up
from traction.equilibrium import SteadyStretch, equilibrium_time, steady_stretches
from traction.line import Restriction
from traction.motion import Journey, Method, Stop, run_train
from traction.slowing import length_cost_working, restriction_costs, slowing_table
from traction.stretch_times import speed_workings, stretch_times

TWO_STRETCHES = line_of((1000, 0), (14_000, 1), (1000, 0, None, "B"), (14_000, -1), (1000, 0))


def test_the_textbook_time_by_equilibrium_speeds():
    elements = ((1500, 91), (2000, 75), (7000, 23.4), (2000, 58), (1500, 91))
    working = equilibrium_time([SteadyStretch(0, length_m, 0, speed_kmh) for length_m, speed_kmh in elements])
    assert working.result == pytest.approx(26.6, abs=0.005)
    assert_adds_up(working)


def test_what_sets_each_equilibrium_speed():
    train = freight()
    line = line_of((1000, 0, 60), (5000, 6), (800, 20), (5000, -6), (1000, 0))
    stretches = steady_stretches(line, train)
    assert [s.set_by for s in stretches] == ["limit", "power", "design_speed", "coasting", "limit"]
    speed = np.array([stretches[1].speed_kmh])
    assert train.force_kn(speed) * 1000 / (train.mass_t * 9.81) - train.resistance(speed) == pytest.approx(
        6, abs=1e-3
    )
    assert [stretches[index].speed_kmh for index in (0, 2, 3)] == [60, 24.2, 80]


def test_times_between_halts_add_up_to_the_run_that_stops():
    train = freight(wagons=20)
    first, second = stretch_times(TWO_STRETCHES, train, ends=("A", "C"))
    assert [(s.start.name, s.end.name) for s in (first, second)] == [("A", "B"), ("B", "C")]
    curve = run_train(TWO_STRETCHES, train, Journey(stops=(Stop(15_500, 300),)))
    minutes = sum(s.passing_min + s.start_addition_min + s.stop_addition_min for s in (first, second))
    assert minutes == pytest.approx(curve.running_s / 60, abs=0.005)
    technical, section = speed_workings(curve)
    assert (technical.result, section.result) == pytest.approx(
        (31 * 60 / minutes, 31 * 60 / (minutes + 5)), rel=1e-3
    )
    assert_adds_up(section)


def test_a_side_track_raises_both_additions():
    main, side = (stretch_times(TWO_STRETCHES, freight(wagons=20), frog=frog)[0] for frog in (None, "1/9"))
    assert side.passing_min == main.passing_min
    assert side.start_addition_min > main.start_addition_min
    assert side.stop_addition_min > main.stop_addition_min


def test_a_halt_where_the_train_could_not_start_again_has_no_additions():
    line = line_of((9000, 0), (900, 25, None, "B"), (9000, 0))
    first, second = stretch_times(line, freight())
    assert (first.stop_addition_min, second.start_addition_min) == (None, None)


@pytest.mark.parametrize(("speed_kmh", "minutes"), [(25, 1.728), (40, 0.785), (60, 0.262)])
def test_the_length_of_a_train_adds_to_a_restriction(speed_kmh, minutes):
    line = line_of((30_000, 0), restrictions=(Restriction(10_000, 11_000, speed_kmh),))
    train = ideal(length_m=1047.1, max_speed_kmh=80)
    long, point = (
        run_train(line, train, method=Method(length_at_limits=counted)) for counted in (True, False)
    )
    assert (long.total_s - point.total_s) / 60 == pytest.approx(minutes, abs=5e-4)
    assert length_cost_working(1047.1, speed_kmh, 80).result == pytest.approx(minutes, abs=5e-4)


def test_each_restriction_is_costed_alone():
    limits = (Restriction(20_000, 20_100, 40), Restriction(20_020, 20_080, 60))
    line = line_of((8000, 0, 100), (500, 0, 50), (31_500, 0, 100), restrictions=limits)
    train = freight(wagons=20)
    dip, listed, hidden = restriction_costs(line, train)
    assert (dip.in_profile, dip.restriction) == (True, Restriction(8000, 8500, 50))
    without = run_train(replace(line, restrictions=limits[1:]), train)
    assert listed.minutes == pytest.approx((run_train(line, train).total_s - without.total_s) / 60)
    length_cost = length_cost_working(train.length_m, 50, 80)
    assert dip.minutes - dip.point_minutes == pytest.approx(length_cost.result, abs=0.002)
    assert_adds_up(length_cost)
    assert listed.fuel_kg > 0
    assert hidden.minutes == pytest.approx(0, abs=1e-4)


def test_the_slowing_table():
    down, level, steep = slowing_table(freight(), 80, [75], [-6, 0, 20])
    assert down.coasting_m is None
    assert level.coasting_m == pytest.approx(
        500 / 120 * (80**2 - 75**2) / freight().resistance(np.array([77.5]), coasting=True)[0]
    )
    assert down.braking_m > level.braking_m > steep.braking_m
    assert not level.coasting_is_as_short
    assert slowing_table(freight(), 80, [79], [10])[0].coasting_is_as_short
