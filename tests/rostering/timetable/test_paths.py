from dataclasses import replace
from itertools import pairwise

import pytest

from rostering.data.timetable import Station
from rostering.findings import PlanningError
from rostering.timetable import (
    STANDARD_CATEGORIES,
    Category,
    FreightTask,
    find_category,
    generate_trains,
    pairs_a_day,
)
from rostering.turnaround.shifts import with_shifts
from tests.rostering.turnaround.problems import problem, solved, train

STATIONS = (Station("A", 30), Station("B", 20), Station("C", 20))
THROUGH = find_category(STANDARD_CATEGORIES, "Сквозные")
TASK = FreightTask("A", "B", pairs=8, out_min=250, back_min=235, category=THROUGH)


def departures(trains, origin):
    return [item.legs[0].departure_min for item in trains if item.legs[0].origin == origin]


def test_pairs_are_rounded_up():
    assert pairs_a_day(20_000, 1.1, 4000, 500).result == 16  # 15.07
    assert pairs_a_day(14_600, 1.1, 4000, 550).result == 10  # exactly


def test_trains_are_evenly_spaced_and_numbered_odd_out_and_even_back():
    (trains,) = generate_trains([TASK], STATIONS, [train(2003, "C 01:00 B 02:00", classes=("X",))])
    assert [(item.number, item.legs[0].origin) for item in trains[:4]] == [
        ("2001", "A"),
        ("2002", "B"),
        ("2005", "A"),
        ("2006", "B"),
    ]
    assert {later - earlier for end in "AB" for earlier, later in pairwise(departures(trains, end))} == {180}


@pytest.mark.parametrize(("pairs", "window_min"), [(8, 120), (8, 180), (50, 240), (1, 720), (720, 720)])
def test_no_train_leaves_in_the_window(pairs, window_min):
    category = Category(("any",), "freight", ((1, 2000),))
    task = replace(TASK, pairs=pairs, window_start_min=1380, window_min=window_min, category=category)
    (trains,) = generate_trains([task], STATIONS)
    assert len(trains) == 2 * pairs
    assert min((item.legs[0].departure_min - 1380) % 1440 for item in trains) >= window_min


def test_no_other_offset_needs_fewer_locomotives():
    (trains,) = generate_trains([TASK], STATIONS)
    task = problem(*trains, stations=STATIONS, sections=())
    returning = [item.number for item in trains[1::2]]
    fleets = [solved(with_shifts(task, dict.fromkeys(returning, shift))).fleet for shift in range(0, 180, 9)]
    assert (fleets[0], min(fleets), max(fleets)) == (3, 3, 4)


def test_two_arms_are_placed_to_share_their_locomotives():
    arms = (
        replace(TASK, pairs=2, out_min=100, back_min=90),
        replace(TASK, pairs=2, destination="C", out_min=210, back_min=210),
    )
    trains = [item for arm in generate_trains(arms, STATIONS) for item in arm]
    assert solved(problem(*trains, stations=STATIONS, sections=())).fleet == 1


def test_a_category_with_too_few_numbers_is_refused():
    with pytest.raises(PlanningError) as raised:
        generate_trains([replace(TASK, category=find_category(STANDARD_CATEGORIES, "personnel"))], STATIONS)
    assert [(item.rule, item.limit, item.actual) for item in raised.value.findings] == [
        ("numbers_run_out", 4, 8)
    ]


def test_the_standard_ranges_do_not_overlap():
    spans = sorted(span for category in STANDARD_CATEGORIES for span in category.spans)
    assert all(earlier[1] < later[0] for earlier, later in pairwise(spans))
