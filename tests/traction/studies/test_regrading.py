import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.traction.stock import line_of
from traction.findings import TractionError
from traction.studies.regrading import Earthwork, ProfileBreak, profile_breaks, regrade


def test_only_a_difference_above_the_limit_is_a_break():
    line = line_of((1000, 0), (1000, 6), (0, 0, None, "junction"), (1000, 7), (1000, -1))
    assert profile_breaks(line) == (ProfileBreak(3000, 7, -1),)


def test_a_crest_is_cut_and_a_sag_is_filled():
    regrading = regrade(line_of((5000, 4), (5000, -4), (5000, 4)))
    assert [(e.length_m, e.grade_permille) for e in regrading.line.elements] == [
        *((4800, 4), (200, 3), (200, -3), (4600, -4), (200, -3), (200, 3), (4800, 4))
    ]
    assert regrading.earthworks == (
        Earthwork(4800, 5200, (4, -4), (3, -3), pytest.approx(0.2), 0),
        Earthwork(9800, 10200, (-4, 4), (-3, 3), 0, pytest.approx(0.2)),
    )


def test_a_station_keeps_its_site():
    regrading = regrade(line_of((1000, 3), (2000, 7), (1000, 0, 60, "Halt"), (3000, -2), (1000, -8)))
    assert regrading.line.halts[0].position_m == 3500
    assert [(e.length_m, e.grade_permille) for e in regrading.parts[2]] == [(1000, 0)]


def test_grades_can_be_cut_down_to_the_mean_and_no_further():
    line = line_of((5000, 0), (2000, 6), (5000, 0))
    cut = regrade(line, steepest_permille=4).line
    assert (cut.grades_permille.max(), cut.heights_m[-1]) == (4, pytest.approx(12, abs=0.01))
    with pytest.raises(TractionError, match="grade_below_mean"):
        regrade(line, steepest_permille=0.9)


elements = st.tuples(st.integers(0, 4000), st.integers(-250, 250).map(lambda tenths: tenths / 10))


@settings(max_examples=40, deadline=None)
@given(st.lists(elements, max_size=12))
def test_any_line_loses_its_breaks_and_keeps_its_length_heights_and_steepest_grade(more):
    line = line_of((500, 0), *more)
    regrading = regrade(line)
    new = regrading.line
    assert profile_breaks(new) == ()
    assert new.length_m == pytest.approx(line.length_m)
    assert np.abs(new.grades_permille).max() <= np.abs(line.grades_permille).max()
    ends_m = [line.length_m, *(m for work in regrading.earthworks for m in (work.start_m, work.end_m))]
    old_m, new_m = (np.interp(ends_m, each.edges_m, each.heights_m) for each in (line, new))
    assert new_m == pytest.approx(old_m, abs=0.02)
