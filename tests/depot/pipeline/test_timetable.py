import math

import pytest

from depot.pipeline.timetable import build_timetable
from depot.scenario import ScenarioError, scenario_from_tables
from depot.wording import describe_finding
from rostering.data.timetable import Leg
from tests.depot.small_depot import small_depot

STATIONS = [{"code": code} for code in "ABC"]
ARM = {"from": "A", "to": "B"}


def row(number, text, **cells):
    origin, departure, destination, *arrival = text.split()
    return {
        "number": number,
        "from": origin,
        "to": destination,
        "departure": departure,
        "arrival": "".join(arrival),
        **cells,
    }


def stage_of(**tables):
    return build_timetable(scenario_from_tables({"stations": STATIONS, **tables}))


def warnings_of(stage):
    return [describe_finding(finding) for finding in stage.warnings]


def test_times_keep_rising_over_midnight_and_over_legs():
    sections = [{**ARM, "length_km": 100}, {"from": "C", "to": "B", "length_km": 50}]
    stage = stage_of(
        sections=sections,
        trains=[row(1, "A 22:00 B 01:00"), row(1, "B 01:10 C 00:30"), row(2, "C 06:00 A 55:00")],
    )
    assert [train.legs for train in stage.timetable.trains] == [
        (Leg("A", "B", 1320, 1500, 100), Leg("B", "C", 1510, 2910, 50)),
        (Leg("C", "A", 360, 3300, 150),),
    ]
    assert stage.running_min == {"1": (None, None), "2": (None,)}


def test_past_24_00_is_the_next_day_of_a_cyclic_plan():
    (train,) = stage_of(trains=[row(1, "A 24:30 B 04:00", days="17")]).timetable.trains
    assert (train.legs, train.days) == ((Leg("A", "B", 30, 240),), (1, 2))


def test_traction_gives_the_arrival_the_length_and_the_light_run():
    stage = build_timetable(small_depot())
    train, (section,) = stage.timetable.trains[0], stage.timetable.sections
    (running_min,) = stage.running_min["2001"]
    assert train.legs == (Leg("A", "B", 0, math.ceil(running_min / 0.95), 60),)
    assert (train.classes, train.mass_t, section.length_km) == (("2ТЭ116",), 2000, 60)
    assert 45 < section.light_run_min < train.legs[0].arrival_min


def test_a_computed_arrival_holds_the_next_leg_up_rather_than_a_whole_day():
    trains = [row(2001, "A 06:00 B", consist="freight"), row(2001, "B 06:30 A")]
    stage = build_timetable(small_depot(trains=trains))
    first, second = stage.timetable.trains[0].legs
    assert second.departure_min == first.arrival_min
    assert warnings_of(stage) == [
        f"Train 2001 leaves B {first.arrival_min - 390} min later than given: it cannot arrive there sooner."
    ]


def test_only_a_train_of_a_known_kind_is_warned_of_its_number():
    trains = [
        row(17, "A 01:00 B 03:00", consist="freight"),
        row(3001, "A 02:00 B 04:00", category="сквозные"),
        row(3003, "A 02:00 B 04:00", category="Sectional"),
        row(99999, "A 03:00 B 05:00"),
    ]
    assert warnings_of(build_timetable(small_depot(trains=trains))) == [
        "Train 17 has a freight consist, but not a freight train's number.",
        "Train 3001 is of the category “сквозные”, whose numbers are 2001–2998.",
    ]


def test_a_freight_task_becomes_trains_numbered_from_the_depots_own_table():
    stage = stage_of(
        sections=[{**ARM, "length_km": 250}],
        traffic=[{**ARM, "annual_mtkm": 1300, "mass_t": 4000, "running_min": 300}],
        train_numbers=[{"first": 11, "last": 20, "group": "грузовые", "category": "наши"}],
    )
    assert [train.number for train in stage.timetable.trains] == ["11", "12", "13", "14"]
    assert stage.generated[0].pairs.result == 2


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"pairs": 2, "category": "thruogh"}, "There is no category thruogh. Did you mean “through”?"),
        ({"annual_mtkm": 900}, "Give the train's mass"),
        ({"annual_mtkm": 900, "mass_t": 3000, "to": "C"}, "The sections give no length"),
        ({"annual_mtkm": 9e8, "mass_t": 3000}, "The yearly work is in millions"),
        ({"pairs": 2, "window_min": 60}, "Give the time at which the window starts."),
        ({"pairs": 2, "running_min": None}, "Give the running time, or a consist"),
    ],
)
def test_a_faulty_task_is_refused_with_its_place(cells, words):
    with pytest.raises(ScenarioError) as raised:
        stage_of(sections=[{**ARM, "length_km": 250}], traffic=[{**ARM, "running_min": 300, **cells}])
    (issue,) = raised.value.issues
    assert (issue.table, issue.row) == ("traffic", 2)
    assert words in str(issue)


def test_an_unknown_halt_is_refused_with_its_row():
    with pytest.raises(ScenarioError) as raised:
        build_timetable(small_depot(trains=[row(2001, "A 06:00 B", consist="freight", stops="Nowhere")]))
    assert [(issue.table, issue.row, issue.column) for issue in raised.value.issues] == [
        ("trains", 2, "stops")
    ]
