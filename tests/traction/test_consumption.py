"""Fuel, energy, the heating of motors, and trip norms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.traction.stock import TEXTBOOK_LINE, freight, line_of, passenger
from tests.traction.workings import assert_adds_up
from traction.catalogue import find_series, series_names
from traction.consumption import consumption_of, fuel_workings
from traction.heating import motor_heating
from traction.motion import Journey, Stop, run_train
from traction.norms import Trip, energy_passport, trip_norm
from traction.resistance import Conditions

ROLLING = line_of(*[(3000, grade) for grade in (0, 4, 7, 1, -2, -7, -4, 0) * 3])
THROUGH = Journey(None, None)


def used(line, train, journey=Journey(), **options):  # noqa: B008
    return consumption_of(train, run_train(line, train, journey), **options)


def test_the_textbook_fuel():
    workings = fuel_workings([(14.8, 0.7), (17.1, 35.9)], (0.76, 12.8), 5250, 47.6)
    assert [working.result for working in workings] == pytest.approx([634, 25.4, 36.8], abs=0.05)
    for working in workings:
        assert_adds_up(working)


def test_a_diesel_burns_its_full_rate_on_a_climb_and_idles_on_a_descent():
    train = freight("2ТЭ10М")
    for grade, rate in ((8, 17.1), (-8, 0.76)):
        curve = run_train(line_of((9000, grade)), train, THROUGH)
        assert consumption_of(train, curve).fuel_kg / (curve.total_s / 60) == pytest.approx(rate, rel=0.005)
    assert consumption_of(train, curve, yard_min=10).fuel_kg == pytest.approx(
        0.76 * curve.total_s / 60 + 10, rel=0.005
    )


def test_an_electric_draws_its_tabulated_current():
    train = freight("ВЛ10", speed_limit_kmh=None)
    grade = 1000 * 263.9 / (train.mass_t * 9.81) - train.resistance(np.array([70.0]))[0]
    curve = run_train(line_of((70_000, grade)), train, Journey(70, None))
    result = consumption_of(train, curve)
    assert np.median(result.line_currents_a) == pytest.approx(1840, rel=0.002)
    assert result.energy_kwh == pytest.approx(3000 * 1840 / 1000 + 2.08 * 60, rel=0.005)
    assert result.fuel_kg is None
    for working in result.workings:
        assert_adds_up(working)


@pytest.mark.parametrize("name", [name for name in series_names() if not find_series(name).is_diesel])
def test_rim_power_never_exceeds_line_power(name):
    train = freight(name, wagons=10, speed_limit_kmh=None)
    curve = run_train(TEXTBOOK_LINE, train)
    volts = 25_000 if train.series.supply == "ac" else 3000
    line_kj = consumption_of(train, curve, regeneration=False).line_currents_a * volts / 1000 * curve.steps_s
    assert (line_kj >= curve.forces.traction_kn * curve.steps_m - 1e-6).all()


def test_specific_use_is_in_the_usual_range():
    for train, low, high in ((freight("ВЛ80С"), 10, 20), (passenger(), 20, 30)):
        wh_per_t_km = used(ROLLING, train).workings[1].result / 10
        assert low < wh_per_t_km < high


def test_regeneration_returns_part_of_the_braking_work():
    train, line = freight("ВЛ10"), line_of((9000, -8))
    curve = run_train(line, train, THROUGH)
    with_it, without = (consumption_of(train, curve, regeneration=on) for on in (True, False))
    assert with_it.regenerated_kwh == pytest.approx(0.85 * curve.work_kwh(curve.forces.braking_kn))
    assert without.energy_kwh - with_it.energy_kwh == pytest.approx(with_it.regenerated_kwh)
    assert used(line, freight("ВЛ80С"), THROUGH).regenerated_kwh == 0


def test_the_cab_is_heated_in_season():
    warm, cool = (
        used(ROLLING, freight("ВЛ80С", conditions=Conditions(0, temperature_c=c))) for c in (20, 10)
    )
    assert cool.energy_kwh - warm.energy_kwh == pytest.approx(0.07 * cool.workings[0].values["t"])


def test_a_diesel_pusher_behind_an_electric_uses_both():
    result = used(ROLLING, replace(freight(), locomotives=(find_series("ВЛ80С"), find_series("М62"))))
    assert result.fuel_kg > 0
    assert 0 < result.energy_kwh < used(ROLLING, freight("ВЛ80С")).energy_kwh * 1.05


def test_motors_heat_along_the_exponential():
    train = freight("ВЛ10", speed_limit_kmh=None)
    grade = 1000 * 393.4 / (train.mass_t * 9.81) - train.resistance(np.array([60.0]))[0]
    heating = motor_heating(train, run_train(line_of((20_000, grade)), train, Journey(60, None)))
    assert heating.peak_c == pytest.approx(222.5 + (15 - 222.5) * math.exp(-20 / 20), rel=0.01)
    assert [(finding.rule, finding.limit) for finding in heating.findings] == [("motors_overheat", 130)]
    assert_adds_up(heating.working)
    assert motor_heating(train, run_train(ROLLING, train)).findings == ()
    assert motor_heating(freight(), run_train(ROLLING, freight())) is None


def test_the_passport_rises_with_speed_and_ends_where_power_does():
    ((slow, fast),), ((_, beyond),) = (
        energy_passport(freight(), [mass_t], [50, 80]) for mass_t in (3200, 12_000)
    )
    assert slow < fast
    assert beyond is None


@pytest.mark.parametrize("series", ["2ТЭ116", "ВЛ80С"])
def test_a_corrected_norm_is_close_to_running_that_trip(series):
    train = freight(series)
    norm = trip_norm(ROLLING, train, Trip(mass_t=3400, temperature_c=-40, stops=1, standing_min=20))
    actual = freight(series, conditions=Conditions(0, temperature_c=-40)).with_consist_mass(3400)
    result = used(ROLLING, actual, Journey(stops=(Stop(0.4 * ROLLING.length_m, 1200),)))
    assert norm.norm == pytest.approx(result.fuel_kg or result.energy_kwh, rel=0.015)
    assert norm.norm > 1.08 * norm.basic
    signs = {influence.factor: np.sign(influence.coefficient) for influence in norm.influences}
    assert signs == {
        "mass": 1,
        "axle_load": -1,
        "speed": 1,
        "temperature": -1,
        "stops": 1,
        "restrictions": 1,
        "standing": 1,
    }
    for working in norm.workings:
        assert_adds_up(working)
