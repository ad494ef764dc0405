"""What a roster must cover, and what each trip must be."""

from dataclasses import replace
from datetime import date

import pytest

from rostering.audit import audit_roster
from rostering.data.crews import Absence, Crew, Handover, PinnedTrip, Shift, SignTimes, WorkedLeg
from rostering.data.roster import Roster, Trip, TripLeg, UncoveredTrip
from rostering.data.timetable import Leg, Station, Train
from rostering.findings import Finding
from tests.rostering.audit.plans import (
    EVENING,
    MORNING,
    STATIONS,
    at,
    crew_problem_of,
    leg_of,
    named,
    plan_of,
    roster_of,
    rows,
    task,
    train,
    with_leg,
    with_trip,
)

PROBLEM, ROSTER = crew_problem_of(), roster_of()
STAFF = tuple(Crew(f"K{place}", "A") for place in range(4))


def audit(roster=ROSTER, problem=PROBLEM, **changes):
    return named(audit_roster(replace(problem, **changes), roster))


def rules_of(found):
    return {rule for rule, *_ in found}


def test_lawful_roster_passes():
    assert audit() == []


def test_missing_trip_is_a_fault_unless_the_roster_lists_it():
    short = roster_of(days=[day for day in range(31) if day != 9])
    findings = audit_roster(PROBLEM, short)
    assert [(f.rule, f.subject, f.details["at"]) for f in findings] == [
        ("train_without_crew", "1", "2027-03-10T16:30"),
        ("train_without_crew", "2", "2027-03-11T06:00"),
    ]
    assert audit(replace(short, uncovered=(UncoveredTrip(ROSTER.trips[9], Finding("any")),))) == []


def test_first_outbound_train_is_due_and_early_inbound_ones_are_not():
    assert audit(roster_of(days=range(1, 31))) == [("train_without_crew", "1", 1, 0)]


def test_hand_over_says_which_inbound_trains_are_taken():
    assert audit(handover=Handover()) == [("train_without_crew", "2", 1, 0)]
    worked = WorkedLeg("2", "B", at("05:30"))
    assert audit(handover=Handover(worked_legs=(worked,))) == []
    twice = Handover(worked_legs=(worked, WorkedLeg("2", "B", at("05:30", 1))))
    assert audit(handover=twice) == [("too_many_crews", "2", 1, 2)]


def test_second_crew_may_ride_but_not_drive():
    def with_extra(role):
        legs = (leg_of(EVENING, 9, role), leg_of(MORNING, 9, "ride"))
        return replace(ROSTER, trips=(*ROSTER.trips, Trip("extra", legs, "X")))

    assert audit(with_extra("ride")) == []
    assert audit(with_extra("drive")) == [("too_many_crews", "1", 1, 2)]


def test_riding_drives_nothing_and_needs_a_real_train():
    assert audit(with_leg(ROSTER, 9, 1, role="ride")) == [("train_without_crew", "2", 1, 0)]
    problem = replace(PROBLEM, turnaround=plan_of(rows(EVENING, MORNING)))
    assert ("no_such_train_then", "K1", None, None) in audit(
        with_leg(ROSTER, 9, 1, role="ride", number="77"), problem
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"sign_on_min": at("15:50", 9)}, []),
        ({"sign_on_min": at("16:01", 9)}, [("sign_on_too_late", "K1", 30, 29)]),
        ({"sign_off_min": at("22:59", 9)}, [("sign_off_too_early", "K1", 20, 19)]),
    ],
)
def test_sign_times(changes, expected):
    assert audit(with_leg(ROSTER, 9, 0, **changes)) == expected


def test_sign_times_are_those_of_the_series_that_hauls():
    trains = [replace(t, classes=("E", "D")) for t in (EVENING, MORNING)]
    problem = crew_problem_of(*trains, sign_times={"E": SignTimes(30, 20), "D": SignTimes(45, 20)})
    assert audit(problem=problem) == []
    assert audit(problem=problem, turnaround=plan_of(rows(*trains), series="E")) == []
    assert rules_of(audit(problem=problem, turnaround=plan_of(rows(*trains), series="D"))) == {
        "sign_on_too_late"
    }


def test_trip_runs_from_base_to_base():
    assert audit(with_trip(ROSTER, 30, legs=(leg_of(EVENING, 30),))) == [
        ("ends_away_from_base", "K2", None, None)
    ]
    early = Trip("early", (leg_of(MORNING, -1),), "X")
    assert ("starts_away_from_base", "X", None, None) in audit(replace(ROSTER, trips=(early, *ROSTER.trips)))


def test_legs_join():
    other = train("2", "CA", "30:00", "36:25")
    assert rules_of(audit(roster_of(EVENING, other), crew_problem_of(EVENING, other))) == {"crew_elsewhere"}


def test_sign_on_follows_sign_off():
    trains = train("1", "AB", "08:00", "12:00"), train("2", "BA", "12:49", "17:00")
    assert audit(roster_of(*trains), crew_problem_of(*trains))[0] == (
        "sign_on_before_sign_off",
        "K0",
        None,
        1,
    )


def test_weekly_timetable_follows_the_month_s_weekdays():
    trains = [replace(t, days=(5,)) for t in (EVENING, MORNING)]
    assert audit(roster_of(days=range(4, 31, 7)), crew_problem_of(*trains)) == []
    in_april = audit(roster_of(days=range(1, 30, 7)), crew_problem_of(*trains), month=date(2027, 4, 1))
    assert in_april == []
    assert rules_of(audit(roster_of(days=[3]), crew_problem_of(*trains))) == {
        "no_such_train_then",
        "train_without_crew",
    }


def test_timetable_in_another_time_zone():
    moscow = train("1", "AB", "14:30", "20:40"), train("2", "BA", "28:00", "34:25")
    assert audit(problem=crew_problem_of(*moscow, clock_shift_min=120)) == []
    assert rules_of(audit(problem=crew_problem_of(*moscow))) == {"sign_on_too_late"}


def test_light_run_needs_a_crew_under_any_number():
    turnaround = plan_of((*rows(EVENING), task("light", "4302", "BA", "30:00", "33:00")))
    problem = crew_problem_of(EVENING, turnaround=turnaround)
    roster = roster_of(EVENING, train("R-1", "BA", "30:00", "33:00"))
    assert audit(roster, problem) == []
    assert audit(with_leg(roster, 9, 1, role="ride"), problem) == [("light_without_crew", "4302", 1, 0)]


def test_with_no_turnaround_a_light_run_need_only_be_possible():
    problem = crew_problem_of(EVENING)
    assert audit(roster_of(EVENING, train("9", "BA", "30:00", "33:00")), problem) == []
    assert rules_of(audit(roster_of(EVENING, train("9", "BA", "30:00", "31:00")), problem)) == {
        "no_such_train_then"
    }


THROUGH = Train("1", (Leg("A", "B", at("08:00"), at("10:00")), Leg("B", "C", at("10:05"), at("12:00"))))
HOME = train("2", "CA", "13:00", "17:00")


def test_through_train_may_be_one_row_or_a_row_a_leg():
    problem = crew_problem_of(THROUGH, HOME)
    roster = roster_of(THROUGH, HOME)
    whole, home = roster.trips[0].legs
    parts = (
        replace(whole, destination="B", sign_off_min=at("10:00")),
        replace(whole, origin="B", sign_on_min=at("10:05")),
    )
    assert audit(with_trip(roster, 0, legs=(*parts, home)), problem) == []


@pytest.mark.parametrize(("point", "expected"), [("change", set()), (None, {"relief_off_crew_point"})])
def test_crews_change_only_at_crew_points(point, expected):
    stations = (STATIONS[0], Station("B", crew_point=point), STATIONS[2])
    roster = roster_of(THROUGH, HOME)
    whole, home = roster.trips[0].legs
    first = replace(whole, destination="B", sign_off_min=at("10:05"))
    second = replace(whole, origin="B", sign_on_min=at("09:55"))
    back = train("4", "BA", "11:00", "13:00")
    out = train("3", "AB", "07:00", "09:00")
    others = [
        Trip("x", (leg_of(out, 0, "ride"), second, home), "X"),
        *(Trip(f"y{day}", (leg_of(out, day), leg_of(back, day)), f"Y{day % 4}") for day in range(31)),
    ]
    roster = with_trip(roster, 0, legs=(first, leg_of(back, 0, "ride")))
    problem = crew_problem_of(THROUGH, HOME, out, back, stations=stations)
    assert rules_of(audit(replace(roster, trips=(*roster.trips, *others)), problem)) == expected


@pytest.mark.parametrize(
    ("crews", "expected"), [(1, []), (2, [("shift_without_crew", "yard", 2, 1)] * 5)], ids=["manned", "short"]
)
def test_shifts(crews, expected):
    times = [(at("08:00", day), at("20:00", day)) for day in range(0, 31, 7)]
    trips = (Trip(str(on), (TripLeg("drive", "yard", "A", "A", on, on, off, off),), "S") for on, off in times)
    shift = Shift("yard", "A", at("08:00"), 720, days=(1,), crews=crews)
    assert audit(Roster((), (*ROSTER.trips, *trips)), shifts=(shift,)) == expected


def test_named_crews():
    assert audit(crews=STAFF) == []
    assert audit(crews=STAFF[:3]) == [("crew_not_on_staff", "K3", None, None)]


def test_number_of_crews():
    assert audit(crew_count=4) == []
    assert audit(crew_count=3) == [("more_crews_than_set", "", 3, 4)]


@pytest.mark.parametrize(
    ("qualified", "expected"),
    [
        ({"sections": (("B", "A"),), "classes": ("E",)}, set()),
        ({"sections": (("B", "C"),)}, {"not_qualified_for_section"}),
        ({"classes": ("D",)}, {"not_qualified_for_series"}),
    ],
)
def test_qualifications(qualified, expected):
    problem = crew_problem_of(*(replace(t, classes=("E",)) for t in (EVENING, MORNING)))
    assert rules_of(audit(problem=problem, crews=(replace(STAFF[0], **qualified), *STAFF[1:]))) == expected


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ((("A", "C"),), set()),
        ((("A", "B"), ("B", "C")), set()),
        ((("A", "B"),), {"not_qualified_for_section"}),
    ],
)
def test_qualification_for_an_arm_or_for_its_sections(sections, expected):
    crews = (replace(STAFF[0], sections=sections), *STAFF[1:])
    assert rules_of(audit(roster_of(THROUGH, HOME), crew_problem_of(THROUGH, HOME), crews=crews)) == expected


def test_pinned_trip():
    pin = PinnedTrip("K3", "1", date(2027, 3, 10))
    assert audit(pins=(replace(pin, crew="K1"),)) == []
    assert audit(pins=(pin,)) == [("pinned_crew_replaced", "K3", None, None)]
    assert audit(pins=(pin,), absences=(Absence("K3", at("00:00", 9), at("00:00", 10)),)) == []


def test_light_run_from_beyond_the_crew_points_is_not_the_crews_work():
    turnaround = plan_of((*rows(EVENING, MORNING), task("light", "4302", "CA", "13:00", "17:30")))
    assert rules_of(audit(turnaround=turnaround)) == {"light_without_crew"}
    assert audit(problem=crew_problem_of(turnaround=turnaround, stations=(*STATIONS[:2], Station("C")))) == []


def test_past_of_a_repaired_roster_may_follow_an_earlier_timetable():
    problem = replace(PROBLEM, turnaround=plan_of(rows(EVENING, MORNING)))
    renamed = with_leg(ROSTER, 9, 0, number="cancelled")
    assert audit(replace(renamed, repaired_from_min=at("16:01", 9)), problem) == []
    found = audit(replace(renamed, repaired_from_min=at("16:00", 9)), problem)
    assert rules_of(found) == {"no_such_train_then", "train_without_crew"}


def test_crew_that_falls_ill_on_the_way_finishes_its_trip():
    ill = (Absence("K1", at("20:00", 9), at("00:00", 12), "sickness"),)
    assert audit(replace(ROSTER, repaired_from_min=at("20:00", 9)), absences=ill) == []
    assert rules_of(audit(absences=ill)) == {"works_while_absent"}


def test_hand_over_tells_light_runs_apart_by_their_sign_on():
    passing, own = task("light", "7", "CA", "04:20", "08:50"), task("light", "8", "BA", "06:00", "09:00")
    problem = crew_problem_of(EVENING, turnaround=plan_of([passing], [own]))
    findings = audit_roster(
        replace(problem, handover=Handover((), (WorkedLeg("9", "B", at("05:30")),))), Roster((), ())
    )
    assert {f.subject for f in findings if f.details["at"].startswith("2027-03-01")} == {"1", "7"}
