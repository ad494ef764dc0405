import random
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rostering.data.timetable import Section, Station
from rostering.data.turnaround import (
    BookedRepair,
    Link,
    Locomotive,
    LocomotiveClass,
    Rotation,
    ServicingRule,
    Task,
    Turnaround,
)
from rostering.findings import Finding, PlanningError
from rostering.turnaround import LinkChange, Work, changed_links, connections, fleet_working
from tests.rostering.turnaround.brute_force import least_fleet_and_light
from tests.rostering.turnaround.problems import (
    leg,
    outline,
    problem,
    shuttle,
    solved,
    tangled_problem,
    tiny_problem,
    train,
    with_timetable,
)

OUT, BACK = train(1, "A 06:00 B 10:00"), train(2, "B 12:00 A 16:00")
LATER_OUT, LATER_BACK = train(3, "A 07:00 B 11:00"), train(4, "B 13:00 A 17:00")
TWO_PAIRS = (OUT, BACK, LATER_OUT, LATER_BACK)
DATED = {"horizon": "open", "first_day": date(2027, 3, 1), "days": 2}
seeds = st.integers(0, 10**6)


def test_a_pair_of_trains_takes_one_locomotive():
    tasks = (Task("train", "1", "A", "B", 360, 600), Task("train", "2", "B", "A", 720, 960))
    assert solved(problem(OUT, BACK)) == Turnaround((Rotation(1, "", tasks),), fleet_bound=1)


def test_no_trains_take_none():
    assert solved(problem()) == solved(problem(horizon="open")) == Turnaround(())


@pytest.mark.parametrize(("departure", "fleet"), [("10:20", 1), ("10:19", 2)])
def test_the_turn_is_kept_to_the_minute(departure, fleet):
    assert solved(problem(OUT, train(2, f"B {departure} A 16:00"))).fleet == fleet


def test_a_light_run_takes_the_quickest_path_with_a_turn_at_its_ends_only():
    (rotation,) = solved(problem(train(1, "A 06:00 C 12:00"))).rotations
    assert rotation.tasks[1] == Task("light", "4302", "C", "A", 740, 980)


def test_light_runs_are_numbered_by_direction_and_by_the_train_that_they_serve():
    trains = train(4301, "B 06:00 A 10:00"), train(7, "B 06:10 C 08:00", classes=("P",), passenger=True)
    assert outline(solved(problem(*trains))) == [["4301", "light"], ["7", "light"]]
    assert [rotation.tasks[1].number for rotation in solved(problem(*trains)).rotations] == ["4303", "4202"]


def test_a_weekly_plan_counts_from_monday():
    plan = solved(problem(replace(OUT, days=(2,)), replace(BACK, days=(7,))))
    assert [task.start_min for task in plan.rotations[0].tasks] == [1440 + 360, 6 * 1440 + 720]


def test_a_train_that_leaves_at_24_00_is_one_that_leaves_at_midnight():
    late, early = (problem(train(1, text), BACK) for text in ("A 24:00 B 28:00", "A 00:00 B 04:00"))
    assert solved(late) == solved(early)


def test_an_open_plan_starts_and_ends_anywhere():
    assert outline(solved(problem(OUT, LATER_OUT, BACK, horizon="open"))) in (
        [["1", "2"], ["3"]],
        [["1"], ["3", "2"]],
    )


def test_a_train_keeps_its_locomotive_with_no_turn_between_legs():
    plan = solved(problem(train(1, "A 06:00 B 10:00", "B 10:05 C 12:00"), train(2, "C 13:00 A 20:00")))
    assert (plan.fleet, outline(plan)) == (1, [["1", "1", "2"]])


def test_double_heading_and_a_pusher_each_take_a_locomotive():
    heavy = train(
        1, "A 06:00 B 10:00", leg("B 10:10 C 12:00", pushers=1, pusher_classes=("P",)), locomotives=2
    )
    plan = solved(problem(heavy, train(2, "C 13:00 A 20:00", locomotives=2)))
    assert {rotation.locomotive_class: rotation.locomotives for rotation in plan.rotations} == {"": 2, "P": 1}
    assert plan.light_min == 90


def test_a_train_open_to_two_series_takes_the_one_that_saves_a_locomotive():
    plan = solved(problem(replace(OUT, classes=("X", "Y")), replace(BACK, classes=("Y",))))
    assert [(rotation.locomotives, rotation.locomotive_class) for rotation in plan.rotations] == [(1, "Y")]


def test_an_electric_series_keeps_under_its_wire_also_when_light():
    sections = (
        Section("A", "B", 200, 150, "diesel"),
        Section("A", "C", 150, 100, "ac"),
        Section("C", "B", 150, 100, "ac"),
    )
    trains = (
        train(1, "A 06:00 C 08:00", "C 08:00 B 10:00", classes=("E",)),
        replace(LATER_OUT, classes=("E", "D")),
    )
    classes = LocomotiveClass("E", "ac"), LocomotiveClass("D", "diesel")
    plan = solved(problem(*trains, sections=sections, classes=classes))
    light = {r.locomotive_class: r.tasks[-1].end_min - r.tasks[-1].start_min for r in plan.rotations}
    assert light == {"D": 150, "E": 200}


def test_a_cap_moves_trains_to_another_series():
    trains = [replace(item, classes=("X", "Y")) for item in TWO_PAIRS]
    plan = solved(
        problem(*trains, classes=(LocomotiveClass("X", fleet_cap=1), LocomotiveClass("Y", fleet_cap=1)))
    )
    assert ([rotation.locomotive_class for rotation in plan.rotations], plan.optimal) == (["X", "Y"], True)


def test_too_few_locomotives_haul_what_they_can():
    evening = train(5, "A 18:00 B 21:00"), train(6, "B 22:00 A 26:00")
    plan = solved(problem(*TWO_PAIRS, *evening, classes=(LocomotiveClass("", fleet_cap=1),)))
    assert (plan.fleet, plan.fleet_bound, plan.optimal) == (1, 2, False)
    assert [finding.rule for finding in plan.unhauled] == ["train_unhauled"] * 2


def test_a_dead_run_takes_the_place_of_a_light_one():
    plan = solved(problem(OUT, LATER_OUT, BACK, dead_runs=True))
    assert (plan.fleet, plan.light_min, outline(plan)[0].count("dead")) == (2, 0, 1)


def test_servicing_is_the_whole_stand_and_no_more_often_than_needed():
    plan = solved(problem(*TWO_PAIRS, servicing=ServicingRule(90, 48 * 60)))
    services = [task for task in plan.rotations[0].tasks if task.kind == "service"]
    assert (plan.fleet, len(services)) == (2, 1)
    assert services[0].end_min - services[0].start_min >= 13 * 60


def test_a_locomotive_runs_light_to_servicing_that_no_train_passes():
    plan = solved(
        problem(train(1, "B 06:00 C 08:00"), train(2, "C 09:00 B 11:00"), servicing=ServicingRule(90, 1440))
    )
    assert (outline(plan), plan.light_min, plan.light_bound) == (
        [["1", "2", "light", "service", "light"]],
        300,
        300,
    )


@pytest.mark.parametrize(("interval_km", "fleet"), [(800, 1), (799, 2)])
def test_servicing_by_distance_can_cost_a_locomotive_and_the_bound_proves_it(interval_km, fleet):
    times = ("A 00:00 B 04:00", "B 05:00 A 09:00", "A 10:00 B 14:00", "B 15:00 A 19:00")
    trains = [train(number, text) for number, text in enumerate(times, start=1)]
    plan = solved(problem(*trains, servicing=ServicingRule(240, interval_km=interval_km)))
    assert (plan.fleet, plan.fleet_bound) == (fleet, fleet)


@pytest.mark.parametrize(("berths", "fleet"), [(2, 2), (1, 3)])
def test_a_single_berth_makes_a_locomotive_wait(berths, fleet):
    stations = (Station("A", 30, servicing=True, berths=berths), Station("B", 20))
    trains = [train(n, "A 02:00 B 12:00" if n % 2 else "B 13:00 A 24:00") for n in range(1, 5)]
    plan = solved(problem(*trains, stations=stations, sections=(), servicing=ServicingRule(90, 1440)))
    assert (plan.fleet, plan.unhauled) == (fleet, ())


def test_too_few_berths_haul_as_many_trains_as_they_allow():
    """Each pair needs a servicing of its own, and the berth has room for three a day."""
    stations = (Station("A", 30, servicing=True, berths=1), Station("B", 20))
    trains = []
    for hour in range(0, 20, 4):
        back = (hour + 7) % 24
        trains.append(train(hour + 1, f"A {hour}:00 B {hour + 6}:00"))
        trains.append(train(hour + 2, f"B {back}:00 A {back + 6}:00"))
    plan = solved(problem(*trains, stations=stations, sections=(), servicing=ServicingRule(420, 1440)))
    assert len(plan.unhauled) == 4


def test_rotations_are_joined_where_that_costs_nothing():
    assert len(solved(shuttle(20)).rotations) == 1


def test_of_equal_plans_the_tightest_link_gets_most_slack():
    trains = (OUT, train(3, "A 07:00 B 11:40"), train(2, "B 12:00 A 16:00"), train(4, "B 14:00 A 18:00"))
    task = problem(*trains)
    assert min(item.slack_min for item in connections(task, solved(task))) == 100


@pytest.mark.parametrize("link", [Link("1", "4", "pin"), Link("1", "2", "forbid")])
def test_a_link_is_pinned_or_forbidden(link):
    task = problem(*TWO_PAIRS, links=(link,))
    followers = {item.arriving.number: item.departing.number for item in connections(task, solved(task))}
    assert (followers["1"], followers["3"]) == ("4", "2")


def test_a_pin_that_costs_a_locomotive_raises_the_bound_too():
    plan = solved(
        problem(
            OUT,
            BACK,
            train(5, "A 18:00 B 21:00"),
            train(6, "B 22:00 A 26:00"),
            links=(Link("1", "6", "pin"),),
        )
    )
    assert (plan.fleet, plan.optimal) == (2, True)


def test_a_dated_plan_starts_each_locomotive_where_and_when_it_is_free():
    units = Locomotive("101", "", "A", free_min=400), Locomotive("102", "", "B", 0)
    plan = solved(problem(OUT, BACK, locomotives=units, **DATED))
    assert [
        (rotation.locomotive, *names) for rotation, names in zip(plan.rotations, outline(plan), strict=True)
    ] == [("102", "light", "1", "2", "1", "2")]


def test_an_overdue_locomotive_is_serviced_before_it_moves():
    units = (Locomotive("101", "", "A", 0, since_service_min=5000),)
    plan = solved(problem(OUT, BACK, locomotives=units, servicing=ServicingRule(90, 2880), **DATED))
    assert plan.rotations[0].tasks[0] == Task("service", "", "A", "A", 0, 360)


def test_a_booked_repair_is_kept_and_another_locomotive_takes_over():
    units = Locomotive("101", "", "A"), Locomotive("102", "", "A", free_min=1000)
    plan = solved(
        problem(OUT, BACK, locomotives=units, repairs=(BookedRepair("101", "A", 1200, 2800),), **DATED)
    )
    assert outline(plan) == [["1", "2", "repair"], ["1", "2"]]


def test_a_train_that_no_numbered_locomotive_reaches_is_listed():
    plan = solved(problem(OUT, BACK, locomotives=(Locomotive("101", "", "B", 300),), **DATED))
    assert plan.unhauled == (Finding("train_unhauled", "1", details={"day": 0, "day_number": 1}),)


@pytest.mark.parametrize("servicing", [None, ServicingRule(90, 2880)])
def test_replanning_an_unchanged_problem_changes_nothing(servicing):
    task = shuttle(15, servicing=servicing)
    approved = solved(task, seed=1)
    assert changed_links(task, approved, solved(task, seed=2, previous=approved)) == ()


def test_replanning_changes_only_the_links_that_it_must():
    task = problem(*TWO_PAIRS, train(5, "A 08:00 B 11:30"), train(6, "B 14:00 A 18:00"))
    pins = tuple(Link(*pair, "pin") for pair in ("16", "32", "54"))
    approved = solved(replace(task, links=pins))
    trains = [train(3, "A 07:00 B 12:30") if item.number == "3" else item for item in task.timetable.trains]
    late = with_timetable(task, trains=tuple(trains))
    changes = changed_links(late, approved, solved(late, previous=approved))
    assert changes in [
        tuple(LinkChange(*(Work("lead", number) for number in numbers)) for numbers in option)
        for option in (("162", "326"), ("324", "542"))
    ]


def test_the_same_seed_gives_the_same_plan():
    task = shuttle(15, servicing=ServicingRule(150, 2000))
    assert solved(task, seed=5) == solved(task, seed=5)


@settings(max_examples=40)
@given(seeds, st.integers(1, 6))
def test_brute_force_agrees_without_servicing(seed, count):
    task = tiny_problem(random.Random(seed), count, servicing=False)
    plan = solved(task)
    assert (plan.fleet, plan.light_min) == (plan.fleet_bound, plan.light_bound) == least_fleet_and_light(task)


@settings(max_examples=40)
@given(seeds, st.integers(1, 4))
def test_brute_force_agrees_with_servicing(seed, count):
    task = tiny_problem(random.Random(seed), count, servicing=True)
    plan = solved(task)
    assert (plan.fleet, plan.light_min) == (plan.fleet_bound, plan.light_bound) == least_fleet_and_light(task)


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 120), marks=pytest.mark.slow)])
def test_the_auditor_passes_plans_under_every_kind_of_constraint(seeds):
    planned = 0
    for seed in seeds:
        task = tangled_problem(random.Random(seed), pairs=2 + seed % 4)
        try:
            plan = solved(task)
        except PlanningError:
            continue
        planned += 1
        assert plan.unhauled or plan.fleet_bound <= plan.fleet
        if working := fleet_working(task, plan):
            assert working.result == plan.fleet
    assert planned > len(seeds) / 2
