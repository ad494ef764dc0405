from dataclasses import replace

import pytest

from rostering.audit import audit_turnaround
from rostering.data.turnaround import BookedRepair, Locomotive, Rotation, ServicingRule, Turnaround
from tests.rostering.audit.plans import STATIONS, at, named, plan_of, problem_of, rows, task, train

# 9 h and 400 km from leaving A to coming back; then 15 h there.
OUT, BACK = train("1", "AB", "06:00", "10:00"), train("2", "BA", "11:00", "15:00")
ONE_BERTH = (replace(STATIONS[0], berths=1), *STATIONS[1:])


@pytest.mark.parametrize("tasks", [rows(OUT, BACK), rows(BACK) + rows(OUT, day=1)])
@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (ServicingRule(900, 540, 400), []),
        (ServicingRule(901, 540, 400), [("rotation_never_serviced", "1", 901, None)]),
        (ServicingRule(900, 539, 400), [("too_long_unserviced", "1", 539, 540)]),
        (ServicingRule(900, 540, 399), [("too_far_unserviced", "1", 399, 400)]),
    ],
)
def test_long_stand_is_a_servicing_with_no_row(tasks, rule, expected):
    assert named(audit_turnaround(problem_of(OUT, BACK, servicing=rule), plan_of(tasks))) == expected


def test_light_kilometres_count():
    plan = plan_of((*rows(OUT), task("light", "9", "BA", "11:00", "14:00")))
    findings = audit_turnaround(problem_of(OUT, servicing=ServicingRule(90, None, 399)), plan)
    assert named(findings) == [("too_far_unserviced", "1", 399, 400)]


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        (task("service", "", "AA", "15:00", "30:00"), None),
        (task("service", "", "AA", "02:00", "03:00"), None),
        (task("service", "", "AA", "14:59", "17:00"), "servicing_outside_stand"),
        (task("service", "", "AA", "15:00", "30:00", berth_min=at("29:00")), "servicing_outside_stand"),
        (task("service", "", "BB", "10:00", "11:00"), "station_does_not_service"),
    ],
)
def test_service_row(row, rule):
    findings = audit_turnaround(
        problem_of(OUT, BACK, servicing=ServicingRule(90)), plan_of((*rows(OUT, BACK), row))
    )
    assert named(findings) == ([(rule, "1", None, None)] if rule else [])


def test_service_row_in_a_short_stand():
    stations = (STATIONS[0], replace(STATIONS[1], servicing=True))
    plan = plan_of((*rows(OUT), task("service", "", "BB", "10:00", "11:00"), *rows(BACK)))
    findings = audit_turnaround(problem_of(OUT, BACK, stations=stations, servicing=ServicingRule(90)), plan)
    assert named(findings) == [("servicing_too_short", "1", 90, 60)]


def test_open_plan_counts_from_its_first_departure_to_its_last_arrival():
    problem = problem_of(BACK, horizon="open", servicing=ServicingRule(90, 239))
    assert named(audit_turnaround(problem, plan_of(rows(BACK)))) == [("too_long_unserviced", "1", 239, 240)]


def two_locomotives(service_min):
    trains = replace(OUT, locomotives=2), replace(BACK, locomotives=2)
    return problem_of(*trains, stations=ONE_BERTH, servicing=ServicingRule(service_min, 2880))


@pytest.mark.parametrize(("second", "expected"), [("24:30", []), ("24:29", [("berths_exceeded", "A", 1, 2)])])
def test_berths_across_midnight(second, expected):
    services = (
        task("service", "", "AA", "15:00", "30:00", berth_min=at(start)) for start in ("23:00", second)
    )
    plan = plan_of(*((*rows(OUT, BACK), service) for service in services))
    assert named(audit_turnaround(two_locomotives(90), plan)) == expected


def test_stand_without_a_berth_is_no_servicing_where_others_state_theirs():
    service = task("service", "", "AA", "15:00", "30:00", berth_min=at("15:00"))
    plan = plan_of((*rows(OUT, BACK), service), rows(OUT, BACK))
    assert named(audit_turnaround(two_locomotives(90), plan)) == [("rotation_never_serviced", "2", 90, None)]


@pytest.mark.parametrize(
    ("service_min", "expected"), [(450, []), (451, [("berths_cannot_serve", "A", 1, None)])]
)
def test_plan_with_no_berth_times_passes_if_some_order_will_do(service_min, expected):
    plan = plan_of(rows(OUT, BACK), rows(OUT, BACK))
    assert named(audit_turnaround(two_locomotives(service_min), plan)) == expected


ENGINE = Locomotive("101", "E", "A", at("05:00"), since_service_min=600)


def audit_dated(locomotives, *numbers, **fields):
    trains = (replace(t, locomotives=len(numbers)) for t in (OUT, BACK))
    problem = problem_of(
        *trains, horizon="open", servicing=ServicingRule(90, 1200, 1000), locomotives=locomotives, **fields
    )
    return named(
        audit_turnaround(problem, Turnaround(tuple(Rotation(1, "E", rows(OUT, BACK), n) for n in numbers)))
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"station": "B"}, [("locomotive_starts_elsewhere", "101", None, None)]),
        ({"free_min": at("06:01")}, [("locomotive_not_yet_free", "101", None, 1)]),
        ({"locomotive_class": "D"}, [("locomotive_of_other_series", "101", None, None)]),
        ({"number": "102"}, [("locomotive_not_listed", "101", None, None)]),
        ({"since_service_min": 601}, [("too_long_unserviced", "101", 1200, 1201)]),
        ({"since_service_km": 601}, [("too_far_unserviced", "101", 1000, 1001)]),
        ({"since_service_min": 5000, "free_min": at("04:30")}, []),
    ],
)
def test_numbered_locomotive(changes, expected):
    assert audit_dated((replace(ENGINE, **changes),), "101") == expected


def test_locomotive_in_two_rotations():
    assert audit_dated((ENGINE,), "101", "101") == [("locomotive_used_twice", "101", None, None)]


def test_rotations_without_numbers_are_matched_to_locomotives():
    away, spare = replace(ENGINE, number="100", station="B"), replace(ENGINE, number="102")
    assert audit_dated((away, ENGINE, spare), "", "") == []
    assert [rule for rule, *_ in audit_dated((away, ENGINE), "", "")] == ["no_locomotive_fits"]


@pytest.mark.parametrize(
    ("number", "station", "start", "is_kept"),
    [
        ("101", "A", "15:00", True),
        ("101", "A", "14:59", False),
        ("101", "B", "15:00", False),
        ("102", "A", "08:00", True),
        ("102", "B", "08:00", False),
    ],
)
def test_booked_repair(number, station, start, is_kept):
    repair = BookedRepair(number, station, at(start), at("20:00"))
    found = audit_dated((ENGINE, replace(ENGINE, number="102")), "101", repairs=(repair,))
    assert found == ([] if is_kept else [("booked_repair_missed", number, None, None)])


def test_repair_counts_as_a_servicing():
    repair = BookedRepair("101", "B", at("10:00"), at("11:00"))
    assert audit_dated((replace(ENGINE, since_service_min=900),), "101", repairs=(repair,)) == []
