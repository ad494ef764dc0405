from dataclasses import replace
from datetime import date

import pytest

from rostering.audit import audit_turnaround
from rostering.data.timetable import Leg, Section, Train
from rostering.data.turnaround import Link, LocomotiveClass, Rotation, Turnaround
from rostering.findings import Finding
from tests.rostering.audit.plans import at, named, plan_of, problem_of, rows, task, train

OUT, BACK = train("1", "AB", "06:00", "10:00"), train("2", "BA", "10:20", "15:00")
PAIR = problem_of(OUT, BACK)
LIGHT_BACK = task("light", "4302", "BA", "10:20", "13:20")
THROUGH = Train("5", (Leg("A", "B", at("06:00"), at("10:00")), Leg("B", "C", at("10:05"), at("12:00"))))
HOME = train("6", "CA", "13:00", "20:00")


def audit(problem, *task_lists, **fields):
    return named(audit_turnaround(problem, plan_of(*task_lists, **fields)))


@pytest.mark.parametrize(
    "tasks",
    [rows(OUT, BACK), rows(BACK) + rows(OUT, day=1), rows(OUT, BACK, day=3)],
    ids=["plain", "from the second row", "from a later day"],
)
def test_lawful_rotation_passes(tasks):
    assert audit(PAIR, tasks) == []


def test_turn_one_minute_short():
    early = train("2", "BA", "10:19", "15:00")
    findings = audit_turnaround(problem_of(OUT, early), plan_of(rows(OUT, early)), ["north"])
    details = {"day": 1, "minute": 619, "arriving": "1", "departing": "2", "station": "B"}
    assert findings == (Finding("turn_too_short", "north", 20, 19, details),)


def test_turn_across_the_end_of_the_cycle():
    late = train("2", "BA", "11:00", "29:31")
    assert audit(problem_of(OUT, late), rows(OUT, late)) == [("turn_too_short", "1", 30, 29)]


def test_departure_before_arrival():
    early = train("2", "BA", "09:00", "15:00")
    assert audit(problem_of(OUT, early), rows(OUT, early)) == [("leaves_before_arrival", "1", None, 60)]


def test_fleet_understated():
    tasks = rows(OUT) + rows(BACK, day=1)
    assert audit(PAIR, tasks, locomotives=2) == []
    assert audit(PAIR, tasks) == [("rotation_does_not_close", "1", 2, 1)]
    assert ("rotation_without_locomotives", "1", 1, 0) in audit(PAIR, tasks, locomotives=0)


def test_rotation_that_ends_elsewhere():
    assert audit(problem_of(OUT), rows(OUT)) == [("locomotive_elsewhere", "1", None, None)]


def test_open_plan_starts_and_ends_anywhere_with_one_locomotive_a_rotation():
    problem = problem_of(OUT, horizon="open")
    assert audit(problem, rows(OUT)) == []
    assert audit(problem, rows(OUT), locomotives=2) == [("open_rotation_locomotives", "1", 1, 2)]
    assert [rule for rule, *_ in audit(problem, rows(OUT, day=1))] == [
        "train_not_hauled",
        "train_not_in_timetable",
    ]


def test_train_left_out_is_a_fault_unless_the_plan_says_so():
    tasks = (*rows(OUT), LIGHT_BACK)
    assert audit(PAIR, tasks) == [("train_not_hauled", "2", None, None)]
    assert audit(PAIR, tasks, unhauled=(Finding("any", "2", details={"day": 0}),)) == []


def test_train_hauled_twice():
    assert audit(PAIR, rows(OUT, BACK), (*rows(OUT), LIGHT_BACK)) == [("locomotive_count_wrong", "1", 1, 2)]


def test_train_off_its_times():
    assert audit(PAIR, (task("train", "1", "AB", "06:00", "09:59"), *rows(BACK))) == [
        ("train_not_hauled", "1", None, None),
        ("train_not_in_timetable", "1", None, None),
    ]


def test_weekly_plan_hauls_each_day_of_a_train():
    problem = problem_of(replace(OUT, days=(1, 3)), replace(BACK, days=(1, 3)))
    assert audit(problem, rows(OUT, BACK) + rows(OUT, BACK, day=2)) == []
    findings = audit_turnaround(problem, plan_of(rows(OUT, BACK)))
    assert [(f.rule, f.subject, f.details["day"]) for f in findings] == [
        ("train_not_hauled", "1", 3),
        ("train_not_hauled", "2", 3),
    ]


def test_dated_plan_follows_the_weekdays_of_its_dates():
    problem = problem_of(replace(OUT, days=(3,)), horizon="open")
    tuesday = replace(problem.timetable, first_day=date(2027, 3, 2), day_count=3)
    assert audit(replace(problem, timetable=tuesday), rows(OUT, day=1)) == []


@pytest.mark.parametrize(
    ("changes", "arrival", "expected"),
    [
        ({}, "13:20", []),
        ({}, "14:00", []),
        ({}, "13:19", [("light_run_too_quick", "1", 180, 179)]),
        ({"light_runs": False}, "13:20", [("light_run_not_allowed", "1", None, None)]),
        ({"sections": ()}, "13:20", [("light_run_without_path", "1", None, None)]),
    ],
)
def test_light_run(changes, arrival, expected):
    tasks = (*rows(OUT), task("light", "any", "BA", "10:20", arrival))
    assert audit(problem_of(OUT, **changes), tasks) == expected


def test_light_run_needs_a_turn_at_its_ends_and_none_on_the_way():
    far = train("1", "AC", "06:00", "10:00")
    home = (task("light", "1", "CB", "10:20", "11:50"), task("light", "1", "BA", "11:50", "14:50"))
    assert audit(problem_of(far), (*rows(far), *home)) == []
    hasty = task("light", "1", "CA", "10:10", "14:40")
    assert audit(problem_of(far), (*rows(far), hasty)) == [("turn_too_short", "1", 20, 10)]


@pytest.mark.parametrize(
    "tasks",
    [
        rows(THROUGH, HOME),
        (task("train", "5", "AC", "06:00", "12:00"), *rows(HOME)),
        rows(THROUGH, HOME)[1:] + rows(THROUGH, day=1)[:1],
    ],
    ids=["a row a leg", "one row", "from the second leg"],
)
def test_train_of_two_legs_needs_no_turn(tasks):
    assert audit(problem_of(THROUGH, HOME), tasks) == []


def test_train_keeps_its_locomotive():
    first, second = rows(THROUGH)
    assert audit(problem_of(THROUGH, horizon="open"), [first], [second]) == [
        ("locomotive_changed_on_the_way", "5", 1, 0)
    ]


def test_double_heading():
    problem = problem_of(replace(OUT, locomotives=2), horizon="open")
    assert audit(problem, rows(OUT), rows(OUT)) == []
    assert audit(problem, rows(OUT)) == [("locomotive_count_wrong", "1", 2, 1)]


@pytest.mark.parametrize(
    ("pushers", "expected"),
    [
        (["P"], []),
        ([], [("locomotive_count_wrong", "1", 2, 1)]),
        (["E"], [("series_may_not_push", "2", None, None)]),
    ],
)
def test_pusher_is_told_from_the_lead_by_its_series(pushers, expected):
    pushed = Train("1", (replace(OUT.legs[0], pushers=1, pusher_classes=("P",)),), classes=("E",))
    plan = Turnaround(tuple(Rotation(1, series, rows(pushed)) for series in [*pushers, "E"]))
    assert named(audit_turnaround(problem_of(pushed, horizon="open"), plan)) == expected


def test_series():
    problem = problem_of(replace(OUT, classes=("E", "D")), BACK)
    assert audit(problem, rows(OUT, BACK), series="D") == []
    assert audit(problem, rows(OUT, BACK), series="X") == [("series_may_not_haul", "1", None, None)]


@pytest.mark.parametrize(
    ("wire", "supply", "faults"),
    [
        ("ac", "ac", 0),
        ("ac", "dual", 0),
        ("ac", "diesel", 0),
        (None, "dc", 0),
        ("ac", "dc", 2),
        ("diesel", "dual", 2),
    ],
)
def test_supply_binds_trains_and_light_runs(wire, supply, faults):
    far = train("1", "AC", "06:00", "10:00")
    sections = (Section("A", "B", 200, 180), Section("B", "C", 100, 90, wire))
    problem = problem_of(far, sections=sections, classes=(LocomotiveClass("E", supply),))
    tasks = (*rows(far), task("light", "9", "CA", "10:20", "14:50"))
    assert audit(problem, tasks, series="E") == [("wrong_supply", "1", None, None)] * faults


@pytest.mark.parametrize(("cap", "expected"), [(2, []), (1, [("fleet_cap_exceeded", "E", 1, 2)])])
def test_fleet_cap(cap, expected):
    problem = replace(PAIR, classes=(LocomotiveClass("E", fleet_cap=cap),))
    assert audit(problem, rows(OUT, BACK), series="E", locomotives=2) == expected


def test_false_lower_bound():
    assert audit(PAIR, rows(OUT, BACK), fleet_bound=2) == [("fleet_below_bound", "", 2, 1)]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"dead_runs": True}, []),
        ({}, [("dead_run_not_allowed", "2", None, None)]),
        ({"dead_runs": True, "dead_per_train": 0}, [("too_many_dead", "2", 0, 1)]),
    ],
)
def test_dead_run(changes, expected):
    dead = (*rows(OUT), task("dead", "2", "BA", "10:20", "15:00"))
    assert audit(problem_of(replace(OUT, locomotives=2), BACK, **changes), rows(OUT, BACK), dead) == expected


def test_dead_locomotive_does_not_haul():
    dead = (*rows(OUT), task("dead", "2", "BA", "10:20", "15:00"))
    found = audit(replace(PAIR, dead_runs=True), dead, unhauled=(Finding("any", "2", details={"day": 0}),))
    assert found == [("dead_in_unhauled_train", "2", None, None)]


@pytest.mark.parametrize(
    ("link", "rule"),
    [
        (Link("1", "2", "pin"), None),
        (Link("2", "1", "pin"), None),
        (Link("1", "4", "forbid"), None),
        (Link("1", "2", "forbid", day=1), None),
        (Link("1", "4", "pin"), "pinned_link_broken"),
        (Link("1", "2", "forbid"), "forbidden_link_used"),
    ],
)
def test_links(link, rule):
    others = train("3", "AB", "07:00", "11:00"), train("4", "BA", "12:00", "16:00")
    found = audit(problem_of(OUT, BACK, *others, links=(link,)), rows(OUT, BACK), rows(*others))
    assert found == ([(rule, "1", None, None)] if rule else [])


def test_pin_binds_the_lead_where_a_file_says_which_that_is():
    pushed = Train("1", (replace(OUT.legs[0], pushers=1),))
    problem = problem_of(pushed, BACK, links=(Link("1", "2", "pin"),))
    first = (*rows(pushed), LIGHT_BACK)
    assert audit(problem, first, rows(pushed, BACK)) == []
    second = (replace(rows(pushed)[0], role="pusher"), *rows(BACK))
    assert audit(problem, first, second) == [("pinned_link_broken", "1", None, None)]
