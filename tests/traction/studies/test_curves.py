from dataclasses import replace

import pytest

from tests.traction.stock import freight, line_of
from tests.traction.studies.arithmetic import misprinted
from traction.line import Curve, Restriction
from traction.motion import run_train
from traction.studies.curves import cant_excesses, curve_drag

SHARP = Curve(1000, 400, 250, cant_mm=150)


def excesses(*restrictions, both_ways=True):
    line = line_of((3000, 0, 70), curves=(SHARP,), restrictions=restrictions)
    return cant_excesses(line, (line if both_ways else replace(line, restrictions=())).reversed())


def test_the_published_curve():
    (excess,) = excesses(Restriction(900, 1500, 40))
    assert [step.result for step in excess.workings] == pytest.approx([-0.427, 1.44, 80.3], rel=2e-3)
    assert (excess.suitable_mm, misprinted(excess.workings)) == (80, [])


def test_cant_stays_for_the_trains_that_are_not_restricted():
    assert excesses() == excesses(Restriction(900, 1500, 40), both_ways=False) == ()
    (partly,) = excesses(Restriction(900, 1100, 40))
    assert partly.suitable_mm == 135  # 70 km/h at 0.7 m/s² needs 132 mm


def test_four_reverse_curves_under_a_long_train():
    curves = tuple(Curve(2000 + 280 * n, 250, 250, ("left", "right")[n % 2]) for n in range(4))
    line = line_of((6000, 0), curves=curves)
    drag = curve_drag(line, 1200, run_train(line, freight()))
    assert (drag.plain.max(), drag.reverse.max()) == pytest.approx((700 / 250 / 1.2, 1050 / 250 / 1.2))
