import pytest

from tests.traction.stock import line_of
from tests.traction.studies.arithmetic import misprinted
from traction.catalogue import find_series
from traction.line import Curve
from traction.resistance import JOINTED, WELDED, locomotive_resistance, wagon_resistance
from traction.studies.target_speed import (
    Extras,
    Place,
    SpeedCheck,
    hardest_places,
    holding_workings,
    nameplate_force,
    reduced_starting_mass,
)
from traction.train import Train
from traction.wagons import WagonGroup


def published(power_kw, locomotive_t, consist_t, axle_load_t, speed_kmh, grade, length_m, in_curve_m=133.81):
    """The paper takes welded track for the locomotive and jointed for the wagons."""
    extras = Extras(in_curve_m / (20_000 * length_m), cold=0.008, wind=0.425, propelling=True)
    return SpeedCheck(
        nameplate_force(power_kw, speed_kmh).result,
        locomotive_t,
        consist_t,
        locomotive_resistance(WELDED)(speed_kmh),
        wagon_resistance("4-axle", axle_load_t, JOINTED)(speed_kmh),
        grade,
        extras,
    )


def test_the_freight_train_keeps_its_speed_only_in_calm_weather():
    check = published(9600, 200, 3500, 25, 100, 4.2, 680)
    assert round(1000 * check.force_kn) == 241_938
    assert (check.locomotive_resistance, check.consist_resistance) == pytest.approx((5.2, 2.22))
    assert round(check.mean_resistance.result, 2) == 2.38
    assert [mass.result for mass in check.masses] == pytest.approx([3549, 2875], abs=0.6)
    assert misprinted((check.mean_resistance, *check.extra_resistances, *check.masses)) == []


def test_the_multiple_unit():
    check = published(3900, 40, 260.6, 33.75, 160, 1.5, 134.54)
    assert round(1000 * check.force_kn) == 61_430
    assert (check.locomotive_resistance, check.consist_resistance) == pytest.approx((9.58, 3.16), abs=0.01)
    # Its 11.18 is the formula for jointed track.
    jointed = SpeedCheck(**vars(check) | {"locomotive_resistance": locomotive_resistance(JOINTED)(160)})
    assert (jointed.locomotive_resistance, jointed.masses[1].result) == pytest.approx((11.18, 789), abs=0.6)


def test_starting_and_holding():
    train = Train((find_series("БКГ1"),), (WagonGroup("4-axle", 35, 100),))
    starting, holding = reduced_starting_mass(train, 4.2), holding_workings(4 * 18 * 9.81, 3700, 4.2)
    assert starting.result == pytest.approx(14_277, abs=1)
    assert [step.result for step in holding] == pytest.approx([176.6, 152.4, 4.86], abs=0.05)
    assert misprinted((starting, *holding, nameplate_force(9600, 100))) == []


def test_a_short_steep_grade_is_not_the_hardest_for_a_long_train():
    elements = (1000, 0), (200, 20), (1000, 0), (3000, 6), (2000, -5)
    climb, descent = hardest_places(line_of(*elements, curves=(Curve(3000, 1000, 700),)), 1000)
    assert climb == Place(3500, pytest.approx(6), pytest.approx(1 / 700))
    assert descent.grade_permille == pytest.approx(-5)
