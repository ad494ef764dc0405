from dataclasses import replace

import pytest

from tests.traction.stock import freight, line_of
from tests.traction.studies.arithmetic import misprinted
from traction.stretch_times import stretch_times
from traction.studies.capacity import CapacityRules, Direction, line_capacity, pairs_a_day

LEVEL = line_of((9500, 0, 60), (1000, 0, 60, "B"), (19_000, 0, 60), (1000, 0, 60, "C"), (4500, 0, 60))


def capacity(line=LEVEL, back=None, **rules):
    train = freight(wagons=20)
    ways = Direction(line, train), Direction(back or line.reversed(), train)
    return line_capacity(*ways, CapacityRules(**rules), ("A", "D"))


def test_the_published_period():
    assert pairs_a_day(20, CapacityRules()) == pytest.approx(62.7)
    double = capacity(headway_min=20, other_trains=((4, 1.5), (1, 2))).double
    assert [step.result for step in double.workings] == pytest.approx([20, 62, 54, 365 * 54 * 20 * 57 / 1e6])


def test_the_longest_stretch_limits_a_single_track():
    found = capacity()
    assert [(s.name, round(s.out_min, 3), round(s.back_min, 3)) for s in found.stretches] == [
        *(("A – B", 10, 10), ("B – C", 20, 20), ("C – D", 5, 5))
    ]
    stop_min = stretch_times(LEVEL, freight(wagons=20))[1].stop_addition_min
    assert found.single.limiting_stretch == "B – C"
    assert found.single.period.result == pytest.approx(40 + 2 * stop_min + 6, abs=0.01)
    assert misprinted((*found.single.workings, *found.double.workings)) == []


def test_the_slowest_place_sets_the_headway():
    line = line_of((10_000, 0, 60), (1000, 0, 60, "B"), (2000, 0, 60), (9000, 0, 30), (3000, 0, 60))
    double = capacity(line).double
    assert double.limiting_stretch in {"B – D", "D – B"}
    assert double.period.result == pytest.approx(0.06 * (6000 + 316) / 30)


def test_trains_cross_only_where_both_directions_have_a_halt():
    back = LEVEL.reversed()
    back = replace(back, elements=tuple(replace(e, halt="") if e.halt == "C" else e for e in back.elements))
    assert [(s.name, round(s.out_min)) for s in capacity(back=back).stretches] == [
        ("A – B", 10),
        ("B – D", 25),
    ]
