from dataclasses import replace

import pytest

from tests.traction.stock import TEXTBOOK_TRAIN, freight, line_of, passenger
from tests.traction.workings import assert_adds_up
from traction.braking import BrakingCase, brake, descents_of, permitted_speed, solve_braking
from traction.findings import TractionError


@pytest.mark.parametrize(
    ("grade", "seconds", "idle_m", "braking_m"), [(0, 10, 222, 675), (-10, 14.68, 326, 912)]
)
def test_the_textbook_train_stops(grade, seconds, idle_m, braking_m):
    braking = brake(TEXTBOOK_TRAIN, BrakingCase(80, 0, grade))
    assert braking.preparation.result == pytest.approx(seconds, abs=0.005)
    assert (braking.preparation_m, braking.effective_m) == pytest.approx((idle_m, braking_m), abs=1)
    for working in braking.workings:
        assert_adds_up(working)


@pytest.mark.parametrize(
    ("train", "options", "seconds"),
    [
        (freight(wagons=50), {}, 7),
        (freight(wagons=75), {}, 10),
        (freight(wagons=76), {}, 12),
        (freight(wagons=0), {}, 7),
        (passenger(), {}, 4),
        (passenger(brake_control="electro-pneumatic"), {}, 2),
        (freight(), {"autostop": True}, 21),
        (freight(), {"hand_brakes": True, "grade_permille": -5}, 60),
        (freight(), {"grade_permille": 40}, 0),
    ],
)
def test_preparation_time(train, options, seconds):
    assert brake(train, BrakingCase(80, **options)).preparation.result == seconds


@pytest.mark.parametrize("unknown", ["initial_kmh", "final_kmh", "grade_permille", "brake_ratio"])
def test_each_unknown_is_found_again_from_the_distance(unknown):
    case = BrakingCase(73, 22, -8.5, 0.41)
    distance_m = brake(TEXTBOOK_TRAIN, case).distance_m
    other = replace(case, **{unknown: 0.9 * getattr(case, unknown)})
    solved = solve_braking(TEXTBOOK_TRAIN, other, unknown, distance_m)
    assert getattr(solved.case, unknown) == pytest.approx(getattr(case, unknown), rel=1e-3)


def test_problems_with_no_answer_are_refused():
    with pytest.raises(TractionError, match="does_not_slow"):
        brake(TEXTBOOK_TRAIN, BrakingCase(80, 0, -40))
    with pytest.raises(TractionError, match="braking_has_no_solution"):
        solve_braking(TEXTBOOK_TRAIN, BrakingCase(80), "brake_ratio", 100)


def test_the_permitted_speed_stops_the_train_within_the_norm():
    train = replace(TEXTBOOK_TRAIN, speed_limit_kmh=80)
    assert permitted_speed(train, 0) == (80, 1000)
    speed_kmh, norm_m = permitted_speed(train, -15)
    assert norm_m == 1200
    assert brake(train, BrakingCase(speed_kmh, 0, -15)).distance_m == pytest.approx(1200, abs=2)
    assert permitted_speed(replace(train, speed_limit_kmh=90), -2) == (90, 1300)
    assert permitted_speed(train, -95)[0] == 0


def test_each_descent_is_listed_against_its_limit():
    line = line_of((1000, 0), (3000, -15, 100), (2000, 3), (3000, -2, 60), (1000, 0))
    listed = [(d.grade.start_m, d.permitted_kmh < d.line_limit_kmh) for d in descents_of(line, freight())]
    assert listed == [(1000, True), (6000, False)]
