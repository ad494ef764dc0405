"""Each kind of trip, planned through to a roster that the auditor accepts."""

from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

from rostering.audit import audit_roster
from rostering.crews import solve_roster, staff_strength
from rostering.data.crews import Crew, LabourRules, Shift
from rostering.data.timetable import Section
from rostering.data.turnaround import Task
from rostering.findings import Finding, PlanningError
from tests.rostering.crews.depots import at, depot, named, patterns, shuttles, train


def solved(trains, crews=None, **fields):
    problem = depot(trains, crews=crews or named(14), **fields)
    roster = solve_roster(problem)
    assert audit_roster(problem, roster) == ()
    return roster


def test_short_legs_turn_round_without_rest():
    trains = [train("1", "AB", "08:00", "09:30"), train("2", "BA", "10:30", "12:00")]
    roster = solved([*trains, train("3", "AB", "17:00", "18:30"), train("4", "BA", "19:30", "21:00")])
    assert patterns(roster) == {"1 2", "3 4"}
    assert not roster.uncovered


def test_long_legs_wait_for_a_rest_though_an_earlier_train_leaves():
    out = [train("1", "AB", "06:00", "12:00"), train("3", "AB", "01:00", "07:00")]
    back = [train("2", "BA", "13:00", "19:00"), train("4", "BA", "18:00", "24:00")]
    assert patterns(solved(out + back)) == {"3 2", "1 4"}


def test_very_short_trips_join_into_one_duty():
    clocks = [("08:00", "08:40"), ("09:40", "10:20"), ("11:20", "12:00"), ("13:00", "13:40")]
    trains = [train(str(n + 1), "BA" if n % 2 else "AB", *times) for n, times in enumerate(clocks)]
    assert patterns(solved(trains)) == {"1 2 3 4"}


def test_a_crew_rides_home_when_more_trains_go_out_than_come_back():
    trains = [train("1", "AB", "06:00", "11:00"), train("3", "AB", "07:00", "12:00")]
    found = patterns(solved([*trains, train("2", "BA", "17:00", "22:00")]))
    assert {kind.replace("3", "1") for kind in found} == {"1 2", "1 ~2"}


def test_a_crew_rides_out_when_more_trains_come_back():
    trains = [train("2", "BA", "17:00", "22:00"), train("4", "BA", "18:00", "23:00")]
    found = patterns(solved([*trains, train("1", "AB", "06:00", "11:00")]))
    assert found in ({"1 2", "~1 4"}, {"~1 2", "1 4"})


def test_a_light_run_takes_a_crew():
    light = Task("light", "4302", "B", "A", at(1, "16:00"), at(1, "20:00"))
    assert patterns(solved([train("1", "AB", "06:00", "11:00")], light=[light])) == {"1 4302"}


def test_a_light_run_too_long_for_one_crew_changes_crews_on_the_way():
    light = Task("light", "4302", "B", "V", at(1, "06:00"), at(1, "19:20"))
    trains = [train("1", "AB", "12:00", "19:00"), train("2", "VA", "03:00", "10:00")]
    problem = depot(trains, {"A": "base", "B": "rest", "V": "rest"}, [light], crews=named(12))
    sections = (Section("A", "B", light_run_min=400), Section("A", "V", light_run_min=400))
    problem = replace(problem, timetable=replace(problem.timetable, sections=sections))
    roster = solve_roster(problem)
    assert (patterns(roster), roster.uncovered) == ({"1 4302", "4302 2"}, ())
    assert audit_roster(problem, roster) == ()


def test_a_weekly_train_runs_on_its_weekdays():
    trains = [train("1", "AB", "18:00", "23:00", days=(3,)), train("2", "BA", "07:00", "12:00", days=(4,))]
    roster = solved(trains, month=date(2027, 2, 1))
    assert [trip.code for trip in roster.trips] == ["03-1", "10-1", "17-1", "24-1"]


def test_local_time_moves_the_trains():
    roster = solved(shuttles(1), clock_shift_min=240)
    assert roster.trips[0].legs[0].departure_min == at(1, "06:00")


def test_crews_change_along_a_through_train_and_each_base_keeps_its_side():
    points = {"A": "base", "C": "rest", "B": "base"}
    trains = [
        train("1", "ACB", "06:00", "11:00", "11:10", "16:00"),
        train("2", "BCA", "12:00", "17:00", "17:10", "22:00"),
    ]
    roster = solved(trains, named(5) + named(5, "B"), points=points)
    routes = {(trip.crew[0], *(leg.origin for leg in trip.legs)) for trip in roster.trips}
    assert routes == {("A", "A", "C"), ("B", "B", "C")}
    assert not roster.uncovered


def test_a_trip_of_four_legs_passes_a_change_point():
    points = {"A": "base", "C": "change", "B": "rest"}
    trains = [
        train("1", "AC", "06:00", "09:00"),
        train("3", "CB", "10:00", "13:00"),
        train("4", "BC", "19:00", "22:00"),
        train("2", "CA", "23:00", "26:00"),
    ]
    assert patterns(solved(trains, points=points)) == {"1 3 4 2"}


def test_no_trip_is_made_that_breaks_the_night_rule_by_itself():
    trains = [train("1", "AB", "01:00", "08:00"), train("2", "BA", "23:00", "30:00")]
    trains += [train("3", "AB", "07:00", "14:00"), train("4", "BA", "19:00", "26:00")]
    roster = solved(trains, named(20), rules=LabourRules(max_nights_running=1))
    assert not roster.uncovered


def test_two_bases_share_an_arm_by_their_crews():
    roster = solved(shuttles(6), named(20) + named(10, "B"), points={"A": "base", "B": "base"})
    trips = Counter(trip.crew[0] for trip in roster.trips)
    assert not roster.uncovered
    assert trips["A"] / trips["B"] == pytest.approx(2, rel=0.1)


def test_legs_that_need_a_rare_qualification_are_kept_together():
    trains = [
        train("1", "AB", "06:00", "11:00", series="E"),
        train("3", "AB", "07:00", "12:00", series="D"),
        train("4", "BA", "16:00", "21:00", series="D"),
        train("2", "BA", "18:00", "23:00", series="E"),
    ]
    crews = named(4, classes=("D",)) + tuple(Crew(f"E{n}", "A", classes=("E",)) for n in range(4))
    roster = solved(trains, crews)
    assert (patterns(roster), roster.uncovered) == ({"1 2", "3 4"}, ())


def test_each_place_on_a_shift_is_filled_on_its_days():
    roster = solved([], shifts=(Shift("yard", "A", 20 * 60, 720, days=(1,), crews=2),))
    assert [trip.code for trip in roster.trips[:3]] == ["01-yard", "01-yard-2", "08-yard"]
    assert len(roster.trips) == 10


def test_a_leg_over_twelve_hours_is_named_before_solving():
    problem = depot([train("1", "AB", "06:00", "17:11"), train("2", "BA", "06:00", "17:10")])
    with pytest.raises(PlanningError) as refusal:
        solve_roster(problem)
    assert refusal.value.findings == (Finding("leg_too_long", "1", 720, 721, {"origin": "A", "to": "B"}),)


def test_a_leg_from_which_no_crew_can_return_is_uncovered():
    trains = [train("1", "AB", "06:00", "13:00"), train("2", "BA", "14:00", "21:00")]
    roster = solved(trains, points={"A": "base", "B": "change"})
    assert {item.reason.rule for item in roster.uncovered} == {"leg_out_of_reach"}
    assert (roster.trips, roster.extra_crews_needed) == ((), 0)


def test_a_station_where_no_crew_can_sign_on_is_noted():
    roster = solve_roster(depot(shuttles(1), points={"A": "base", "B": None}))
    assert roster.notes == (Finding("train_beyond_crew_points", "B", actual=2),)


def test_pushers_are_noted_as_having_no_trips():
    out, back = shuttles(1)
    trains = [replace(out, legs=(replace(out.legs[0], pushers=1),)), back]
    assert solve_roster(depot(trains)).notes == (Finding("train_pushers_uncrewed", "A", actual=1),)


def test_crews_far_below_their_norm_are_noted():
    (note,) = solved(shuttles(3), crews=named(16)).notes
    assert (note.rule, note.limit, note.actual) == ("crews_short_of_hours", 160 * 60, 93 * 640 // 16)
    assert solved(shuttles(3), crews=named(7)).notes == ()


def test_strength_needs_no_roster():
    problem = depot(shuttles(3))
    strength = staff_strength(problem)
    assert (strength.trips, strength.work_min, strength.attendance, strength.listed) == (93, 93 * 640, 7, 8)
    assert staff_strength(replace(problem, norm_min=120 * 60)).attendance == 9
