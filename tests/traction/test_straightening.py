import pytest

from tests.traction.public import trainruns_case
from tests.traction.stock import TEXTBOOK_LINE, TEXTBOOK_TRAIN, line_of
from tests.traction.workings import assert_adds_up
from traction.line import Curve
from traction.ruling_grade import straighten_around_ruling
from traction.straightening import straighten, straightened_line


def groups(grades):
    return [[test.index for test in grade.elements] for grade in grades]


def test_the_textbook_line():
    grades = straighten_around_ruling(TEXTBOOK_LINE, TEXTBOOK_TRAIN)
    assert groups(grades) == [[0], [1, 2, 3], [4], [5], [6], [7, 8], [9]]
    up, down = grades[1], grades[5]
    assert (up.mean_permille, up.curves_permille, up.forward_permille) == pytest.approx(
        (2.81, 0.486, 3.30), abs=0.005
    )
    assert (down.mean_permille, down.curves_permille) == pytest.approx((-3.72, 0.253), abs=0.005)
    assert (down.forward_permille, down.backward_permille) == pytest.approx((-3.46, 3.97), abs=0.006)
    assert [round(test.longest_m) for test in up.elements] == [2819, 6885, 1680]
    for working in (*up.workings, *down.workings):
        assert_adds_up(working)


def test_a_curve_by_its_angle():
    line = line_of((1000, 0), curves=(Curve.from_angle(100, 500, 30),))
    assert straighten(line)[0].curves_permille == pytest.approx(12.2 * 30 / 1000, rel=0.002)


def test_halts_signs_and_kept_elements_part_the_groups():
    line = line_of(
        (500, 0),
        (300, 1),
        (300, 2),
        (300, 2, None, "Halt"),
        (300, 1),
        (300, -1),
        (300, -9),
        (300, 9),
        (500, 0),
    )
    assert groups(straighten(line)) == [[0], [1, 2], [3], [4], [5], [6], [7], [8]]
    assert [1] in groups(straighten(line, keep=[1]))


def test_a_real_line_passes_every_test_and_keeps_its_heights(shared):
    line, _ = trainruns_case(shared, "freight", "realworld")
    grades = straighten(line)
    assert len(grades) < len(line.elements) / 3
    assert all(
        test.length_m <= (test.longest_m or test.length_m) for grade in grades for test in grade.elements
    )
    assert straightened_line(line, grades).heights_m[-1] == pytest.approx(line.heights_m[-1])
    back = straighten(line.reversed())
    assert [g.forward_permille for g in back] == pytest.approx(
        [g.backward_permille for g in reversed(grades)]
    )
