"""The rules of work and rest."""

from dataclasses import replace
from datetime import date

import pytest

from rostering.audit import audit_roster
from rostering.audit.roster import review_roster
from rostering.audit.work import measure_trip
from rostering.data.crews import Absence, ActualTime, CrewHandover, Handover, LabourRules, WorkedLeg
from rostering.data.roster import Trip, TripLeg
from rostering.data.timetable import Station
from tests.rostering.audit.plans import STATIONS, at, crew_problem_of, named, roster_of, train, with_leg

SHORT_DAY = train("1", "AB", "08:00", "10:00"), train("2", "BA", "11:00", "13:00")  # 5:50 of work
LONG_DAY = train("1", "AB", "08:00", "11:00"), train("2", "BA", "12:00", "15:10")  # 8 h, earning 20:48
NIGHT = train("1", "AB", "01:00", "02:00"), train("2", "BA", "03:00", "04:00")


def given(roster, *days):
    """Crew X works these days; every other trip has a crew to itself."""
    trips = (replace(trip, crew="X" if day in days else trip.code) for day, trip in enumerate(roster.trips))
    return replace(roster, trips=tuple(trips))


def audit(trains, *days, **fields):
    return named(audit_roster(crew_problem_of(*trains, **fields), given(roster_of(*trains), *days)))


def after(trains=(), **fields):
    """The usual trip comes home the day after it leaves, so the month before has driven its first return."""
    return Handover((CrewHandover("X", **fields),), () if trains else (WorkedLeg("2", "B", at("05:30")),))


def measure(*spans):
    routes = ("AB", "BA")
    legs = (
        TripLeg("drive", "1", *route, on, on, off, off)
        for route, (on, off) in zip(routes, spans, strict=True)
    )
    return measure_trip(Trip("t", tuple(legs)), LabourRules(), {"A": "base", "B": "rest"})


def test_textbook_trip():
    work = measure((at("16:00"), at("23:00")), (at("05:30", 1), at("12:45", 1)))
    assert (work.work_min, work.waits[0].duration_min, work.home_rest_min) == (855, 390, 1833)
    assert work.end_min + work.home_rest_min == at("19:18", 2)


def test_short_trip_earns_the_least_home_rest():
    assert measure((0, 180), (420, 600)).home_rest_min == 960


@pytest.mark.parametrize(
    ("wait_min", "work_min", "over_rest_min"), [(240, 821, 0), (241, 581, 0), (500, 581, 19)]
)
def test_481_minutes_of_work_need_241_of_rest(wait_min, work_min, over_rest_min):
    work = measure((0, 481), (481 + wait_min, 581 + wait_min))
    assert (work.work_min, work.over_rest_min) == (work_min, over_rest_min)


@pytest.mark.parametrize(
    ("sign_on", "expected"), [("16:00", []), ("15:59", [("work_stretch_too_long", "K1", 420, 421)])]
)
def test_work_at_a_stretch(sign_on, expected):
    trains = train("1", "AB", "16:30", "22:40"), train("2", "BA", "30:00", "33:00")
    roster = with_leg(roster_of(*trains), 9, 0, sign_on_min=at(sign_on, 9))
    assert named(audit_roster(crew_problem_of(*trains, rules={"max_work_min": 420}), roster)) == expected


def test_turnaround_rest_one_minute_short_becomes_work():
    assert audit_roster(crew_problem_of(), with_leg(roster_of(), 9, 1, sign_on_min=at("02:30", 10))) == ()
    assert named(
        audit_roster(crew_problem_of(), with_leg(roster_of(), 9, 1, sign_on_min=at("02:29", 10)))
    ) == [
        ("work_stretch_too_long", "K1", 720, 1245),
        ("turnaround_rest_too_short", "K1", 210, 209),
    ]


def test_no_rest_at_a_change_point():
    stations = (STATIONS[0], Station("B", crew_point="change"))
    assert {rule for rule, *_ in audit((), stations=stations)} == {"work_stretch_too_long"}


def test_home_rest():
    assert audit((), 9, 12) == []
    assert audit((), 9, 11) == [("home_rest_too_short", "X", 1833, 1635)]


def test_least_home_rest():
    assert audit(SHORT_DAY, 9, 10, rules={"min_home_rest_min": 1090}) == []
    assert audit(SHORT_DAY, 9, 10, rules={"min_home_rest_min": 1091}) == [
        ("home_rest_too_short", "X", 1091, 1090)
    ]


def test_cut_home_rest_is_made_up_after_the_next_trip():
    cut = {"home_rest_cut_share": 0.25}
    assert audit(LONG_DAY, 9, 10) == [("home_rest_too_short", "X", 1248, 960)]
    assert audit(LONG_DAY, 9, 10, 12, rules=cut) == []
    assert audit(LONG_DAY, 9, 10, 11, rules=cut) == [("home_rest_too_short", "X", 1248 + 288, 960)]
    owing = after(LONG_DAY, home_min=-600, rested_min=at("08:00"), rest_debt_min=60)
    assert audit(LONG_DAY, 0, rules=cut, handover=owing) == [("cut_rest_not_made_up", "X", 1080, 1050)]


def test_three_nights_running():
    assert audit(NIGHT, 9, 10, 12, 13) == []
    assert audit(NIGHT, 9, 10, 11) == [("too_many_nights", "X", 2, 3)]


def test_riding_home_is_not_a_night():
    trains = train("1", "AB", "20:00", "22:00"), train("2", "BA", "23:00", "25:00")
    roster = with_leg(given(roster_of(*trains), 9, 10, 11), 10, 1, role="ride")
    assert named(audit_roster(crew_problem_of(*trains), roster)) == [("train_without_crew", "2", 1, 0)]


def test_night_that_starts_before_midnight():
    trains = train("1", "AB", "18:00", "20:00"), train("2", "BA", "21:00", "22:30")
    assert audit(trains, 9, 10, 11) == []
    assert audit(trains, 9, 10, 11, rules={"night_start_min": at("22:00")}) == [
        ("too_many_nights", "X", 2, 3)
    ]


def test_nights_counted_by_trips():
    rules = {"night_rule": "trips", "min_home_rest_min": 1500}
    assert audit(NIGHT, 9, 11, 13, rules=rules | {"night_rule": "days"}) == []
    assert audit(NIGHT, 9, 11, 13, rules=rules) == [("too_many_night_trips", "X", 2, 3)]
    assert audit(NIGHT, 9, 11, 15, rules=rules) == []


def all_but(*days):
    return [day for day in range(31) if day not in days]


ROOMY = {"norm_min": 200 * 60}


def test_as_many_days_off_as_sundays():
    assert audit(SHORT_DAY, *all_but(6, 13, 20, 27), **ROOMY) == []
    assert audit(SHORT_DAY, *all_but(7, 15, 23), **ROOMY) == [("too_few_days_off", "X", 4, 3)]


def test_as_many_days_off_as_non_working_days():
    holidays = tuple(date(2027, 3, day) for day in (6, 7, 8, 13, 14))
    found = audit(
        SHORT_DAY,
        *all_but(6, 13, 20, 27),
        rules={"days_off_rule": "non_working"},
        non_working_days=holidays,
        **ROOMY,
    )
    assert found == [("too_few_days_off", "X", 5, 4)]


def test_day_off_needs_a_long_enough_gap():
    rules = {"min_day_off_gap_min": 42 * 60 + 11, "max_between_days_off_min": 744 * 60}
    assert audit(SHORT_DAY, *all_but(6, 13, 20, 30), rules=rules, **ROOMY) == [
        ("too_few_days_off", "X", 4, 0)
    ]


@pytest.mark.parametrize("first", [0, 9, 23])
def test_a_week_at_most_between_days_off(first):
    assert audit(SHORT_DAY, *range(first, first + 7)) == []
    assert audit(SHORT_DAY, *range(first, first + 8)) == [("too_long_without_day_off", "X", 10080, 10430)]


def test_overtime():
    assert audit((), 1, 5, 9, 13, norm_min=4 * 855 - 1440) == []
    assert audit((), 1, 5, 9, 13, norm_min=4 * 855 - 1441) == [("month_overtime_exceeded", "X", 1440, 1441)]


def test_absence_lowers_the_norm_and_overlaps_count_once():
    leave = Absence("X", at("00:00", 21), at("00:00", 40))
    found = audit((), 1, 5, 9, 13, norm_min=31 * 90, absences=(leave, leave))
    assert found == [("month_overtime_exceeded", "X", 1440, 4 * 855 - 21 * 90)]


def test_work_during_absence():
    assert audit((), 9, absences=(Absence("X", at("12:45", 10), at("00:00", 12)),)) == []
    assert audit((), 9, absences=(Absence("X", at("12:44", 10), at("00:00", 12)),)) == [
        ("works_while_absent", "X", 0, 1)
    ]


def test_month_of_leave_needs_no_days_off():
    assert audit((), 0, absences=(Absence("X", at("00:00", 2), at("00:00", 31)),)) == []


@pytest.mark.parametrize(
    ("trains", "before", "expected"),
    [
        ((), {"home_min": -600, "rested_min": 960}, []),
        ((), {"home_min": -600, "rested_min": 961}, [("home_rest_too_short", "X", 1561, 1560)]),
        ((), {"home_min": 1000, "rested_min": 2000}, [("called_while_away", "X", 0, 40)]),
        ((), {"day_off_end_min": -9000}, [("too_long_without_day_off", "X", 10080, 11205)]),
        ((), {"day_off_end_min": -9000, "home_min": -3000, "rested_min": -1000}, []),
        (NIGHT, {"night_days": (-2, -1)}, [("too_many_nights", "X", 2, 3)]),
        (NIGHT, {"night_days": (-3, -2)}, []),
    ],
)
def test_hand_over(trains, before, expected):
    assert audit(trains, 0, handover=after(trains, **before)) == expected


def test_year_s_overtime_adds_up_until_january():
    fields = {"norm_min": 800, "handover": after(year_overtime_min=7146)}
    assert audit((), 9, **fields) == [("year_overtime_exceeded", "X", 7200, 7201)]
    january = replace(crew_problem_of(**fields), month=date(2027, 1, 1))
    assert audit_roster(january, given(roster_of(), 9)) == ()


def test_timesheet_replaces_planned_times_in_rests():
    late = ActualTime("X", "2", date(2027, 3, 11), at("10:00", 10), at("21:00", 10))
    stray = replace(late, crew="nobody")
    review = review_roster(crew_problem_of(actuals=(late, stray)), given(roster_of(), 9, 12))
    assert (review.findings, review.unused_actuals) == ((), (stray,))
    later = replace(late, sign_on_min=at("14:00", 10), sign_off_min=at("03:30", 11))
    assert audit((), 9, 12, actuals=(later,)) == [
        ("work_stretch_too_long", "X", 720, 810),
        ("home_rest_too_short", "X", 2298, 2190),
    ]
