from dataclasses import fields, replace

import numpy as np
import pytest

from tests.traction.stock import TEXTBOOK_SPEEDS_KMH, TEXTBOOK_TRAIN, freight, passenger
from tests.traction.workings import assert_adds_up
from traction.forces import brake_ratio_working, force_table, force_workings
from traction.resistance import (
    JOINTED,
    WELDED,
    Conditions,
    locomotive_resistance,
    starting_resistance,
    wagon_resistance,
)
from traction.wagons import WagonGroup, shoe_friction


def test_the_textbook_table():
    table = force_table(TEXTBOOK_TRAIN, TEXTBOOK_SPEEDS_KMH)
    assert len(fields(table)) == 17
    traction = [12.92, 10.62, 10.08, 9.64, 9.22, 8.93, 6.69, 2.71, 1.08, 0.19, -0.39, -0.81]
    braking = [89.1, 65.3, 53.5, 46.3, 41.6, 39.2, 38.2, 35.6, 33.7, 32.1, 30.8, 29.7]
    assert table.traction == pytest.approx(traction, abs=0.006)
    assert table.braking == pytest.approx(braking, abs=0.06)
    assert table.service == pytest.approx(table.coasting + table.braking / 2)


def test_the_rows_are_every_ten_and_the_corners():
    assert force_table(TEXTBOOK_TRAIN).speed_kmh.tolist() == list(TEXTBOOK_SPEEDS_KMH)
    assert {43.5, 55} <= set(force_table(freight("ВЛ80С")).speed_kmh)


@pytest.mark.parametrize(
    ("kind", "axle_load_t", "jointed", "welded"),
    [
        ("4-axle", 20, 0.7 + 38 / 20, 0.7 + 32 / 20),
        ("4-axle-plain", 20, 0.7 + 43 / 20, 0.7 + 36 / 20),
        ("6-axle", 20, 0.7 + 43 / 20, 0.7 + 36 / 20),
        ("4-axle", 6, 7.8, 6.8),
        ("6-axle", 5, 7.8, 6.8),
        ("4-axle-plain", 6, 8.7, 7.5),
        ("8-axle", 20, 0.7 + 30.8 / 20, 0.7 + 25.6 / 20),
        ("passenger", 14, 0.7 + 56 / 14, 0.7 + 47 / 14),
    ],
)
def test_wagon_resistance_at_100(kind, axle_load_t, jointed, welded):
    on_track = [
        wagon_resistance(kind, axle_load_t, track)(100) for track in (JOINTED, WELDED, Conditions(0.5))
    ]
    assert on_track == pytest.approx([jointed, welded, (jointed + welded) / 2])


def test_other_resistances():
    laws = [
        locomotive_resistance(track, coasting=idle) for idle in (False, True) for track in (JOINTED, WELDED)
    ]
    assert [law(100) for law in laws] == pytest.approx([5.9, 5.2, 7.0, 6.8])
    assert wagon_resistance("4-axle", 20, Conditions(1, "2016"))(100) * 9.81 == pytest.approx(
        5.2 + 383.9 / 20
    )
    assert wagon_resistance("4-axle", 20, Conditions(0, "2016"))(100) * 9.81 == pytest.approx(
        5.2 + 327.4 / 20
    )
    assert (starting_resistance("4-axle", 21), starting_resistance("4-axle-plain", 13)) == (1, 7.1)


def test_a_mixed_consist_takes_the_mean_by_mass():
    train = replace(freight(), wagons=(WagonGroup("4-axle", 30, 80), WagonGroup("4-axle", 25, 24)))
    assert train.consist_law(100) == pytest.approx(0.8 * 2.3 + 0.2 * 6.8)


def test_frost_and_wind_multiply_resistance():
    speeds = np.array([20.0, 80, 100])
    assert Conditions(temperature_c=-40).weather_factor(speeds, False) == pytest.approx([1.01, 1.09, 1.12])
    assert Conditions(temperature_c=-55, wind_factor=1.1).weather_factor(speeds, True)[2] == pytest.approx(
        1.205
    )
    assert Conditions(temperature_c=-20).weather_factor(speeds, False) == 1
    windy = freight(conditions=Conditions(0, wind_factor=1.2))
    assert windy.resistance(speeds) == pytest.approx(1.2 * freight().resistance(speeds))


@pytest.mark.parametrize(
    ("group", "own_kn", "as_cast_iron_kn"),
    [
        (WagonGroup("4-axle", 1, 80), 70, 70),
        (WagonGroup("4-axle", 1, 40), 50, 50),
        (WagonGroup("4-axle", 1, 24), 35, 35),
        (WagonGroup("4-axle", 1, 80, shoes="composite"), 30, 70),
        (WagonGroup("4-axle", 1, 80, shoes="composite", brake_setting="loaded"), 42.5, 85),
        (WagonGroup("4-axle", 1, 80, tare_t=39, body="refrigerator"), 90, 90),
        (WagonGroup("passenger", 1, 58), 100, 100),
        (WagonGroup("passenger", 1, 54, tare_t=50, shoes="composite"), 40, 90),
        (WagonGroup("passenger", 1, 58, body="ric-high-speed"), 150, 150),
    ],
)
def test_shoe_forces(group, own_kn, as_cast_iron_kn):
    assert (group.shoe_kn_per_axle, group.cast_iron_kn_per_axle) == (own_kn, as_cast_iron_kn)


def test_friction():
    assert [shoe_friction(shoes, 100) for shoes in ("cast-iron", "phosphorus", "composite")] == pytest.approx(
        [0.09, 0.1, 0.36 * 250 / 350]
    )


def test_a_freight_locomotive_counts_in_the_brake_ratio_only_on_steep_descents():
    train = freight("ВЛ10", brake_ratio=None)
    assert brake_ratio_working(train, -20).result == pytest.approx(160 * 70 / (3200 * 9.81))
    assert brake_ratio_working(train, -21).result == pytest.approx((160 * 70 + 8 * 60) / (3384 * 9.81))
    assert brake_ratio_working(passenger()).result == pytest.approx((60 * 100 + 6 * 160) / (996 * 9.81))


def test_the_workings_add_up():
    train = freight(conditions=Conditions(0.3, "2016", -45, 1.1))
    for working in (
        *force_workings(train, 55),
        *force_workings(TEXTBOOK_TRAIN, 46.7),
        brake_ratio_working(train),
    ):
        assert_adds_up(working)
