from dataclasses import replace
from datetime import date

import pytest

from rostering.audit import audit_roster
from rostering.crews import solve_roster, time_budgets
from rostering.data.crews import Absence, LabourRules, PinnedTrip, Shift, Wish
from rostering.stop import Stop
from tests.rostering.crews.depots import at, depot, named, shuttles


def solved(**fields):
    problem = depot(shuttles(), **fields)
    roster = solve_roster(problem)
    assert audit_roster(problem, roster) == ()
    return problem, roster


def test_the_norm_gives_attendance_strength_and_even_hours():
    problem, roster = solved()
    assert (roster.working_crews, roster.attendance, roster.listed, roster.uncovered) == (7, 7, 8, ())
    assert {budget.trips for budget in time_budgets(problem, roster)} == {13, 14}


def test_the_norm_adds_crews_where_the_rules_need_them():
    problem = depot([], shifts=(Shift("night", "A", 60, 120),))
    roster = solve_roster(problem)
    assert (roster.attendance, roster.working_crews, roster.uncovered) == (1, 2, ())


def test_fewest_reaches_the_bound():
    _, roster = solved(crew_count="fewest", norm_min=150 * 60)
    assert (roster.attendance, roster.working_crews, roster.crew_bound, roster.uncovered) == (7, 6, 6, ())


def test_too_few_crews_leave_trips_with_reasons_and_the_crews_that_would_cover_them():
    problem, roster = solved(crew_count=4)
    assert len(roster.trips) + len(roster.uncovered) == 93
    assert all(item.reason.rule.startswith("trip_crews_") for item in roster.uncovered)
    assert roster.extra_crews_needed == 2
    assert not solve_roster(replace(problem, crew_count=6)).uncovered


def test_with_no_crews_every_trip_is_listed():
    _, roster = solved(crew_count=0)
    assert [item.reason.rule for item in roster.uncovered] == ["trip_base_unstaffed"] * 93
    assert roster.extra_crews_needed == 6


def test_unqualified_crews_are_the_reason():
    problem = depot(shuttles(1, series="E"), crews=named(3, classes=("D",)))
    roster = solve_roster(problem)
    assert {item.reason.rule for item in roster.uncovered} == {"trip_crews_unqualified"}
    assert (len(roster.uncovered), roster.extra_crews_needed) == (31, 3)


def test_overlapping_absences_merge_and_cut_the_crews_share():
    absences = (Absence("A1", at(5), at(15)), Absence("A1", at(10), at(20, "12:00"), "sickness"))
    problem, roster = solved(crews=named(8), absences=absences)
    absent, *others = time_budgets(problem, roster)
    assert (absent.minutes("absence"), absent.norm_min, absent.days_off_owed) == (15.5 * 1440, 80 * 60, 2)
    assert absent.trips in (6, 7)
    assert {budget.trips for budget in others} == {12, 13}


def test_wishes_are_met():
    wishes = tuple(Wish(f"A{crew}", date(2027, 3, 3 * crew + day)) for crew in range(1, 8) for day in (0, 1))
    problem, roster = solved(crews=named(8), wishes=wishes)
    assert [budget.wishes_missed for budget in time_budgets(problem, roster)] == [()] * 8


def test_a_pin_holds_unless_it_breaks_a_rule():
    day = date(2027, 3, 10)
    pins = (PinnedTrip("A3", "1", day), PinnedTrip("A3", "5", day), PinnedTrip("A3", "99", day))
    roster = solve_roster(depot(shuttles(), crews=named(7), pins=pins))
    crews = {trip.code: trip.crew for trip in roster.trips}
    assert crews["10-1"] == "A3" != crews["10-5"]
    assert [note.rule for note in roster.notes] == ["pin_not_kept", "stops_home_rest", "pin_not_found"]


def test_a_cut_of_home_rest_covers_what_the_full_rest_cannot():
    shifts = (Shift("day", "A", 8 * 60, 420, days=(1, 2)),)
    problem = depot([], shifts=shifts, crew_count=1)
    assert len(solve_roster(problem).uncovered) == 5
    cut = replace(problem, rules=LabourRules(home_rest_cut_share=0.25))
    roster = solve_roster(cut)
    assert (roster.uncovered, audit_roster(cut, roster)) == ((), ())


@pytest.mark.parametrize("rules", [LabourRules(night_rule="trips"), LabourRules(days_off_rule="non_working")])
def test_the_textbook_variants_are_kept(rules):
    weekends = tuple(date(2027, 3, day) for day in range(1, 32) if day % 7 in (6, 0))
    _, roster = solved(rules=rules, non_working_days=weekends)
    assert not roster.uncovered


def test_a_seed_gives_the_same_roster():
    problem = depot(shuttles())
    assert solve_roster(problem, seed=1) == solve_roster(problem, seed=1) != solve_roster(problem, seed=2)


def test_a_stop_request_still_gives_a_lawful_roster():
    problem = depot(shuttles(12), crew_count="fewest")
    roster = solve_roster(problem, Stop(requested=lambda: True))
    assert audit_roster(problem, roster) == ()
    assert len(roster.trips) > 360


def test_progress_rises_to_the_end():
    seen = []
    roster = solve_roster(depot(shuttles()), Stop(listener=seen.append))
    assert [item.fraction for item in seen] == sorted(item.fraction for item in seen)
    assert (seen[-1].fraction, seen[-1].best) == (1.0, {"crews": roster.working_crews, "uncovered": 0})
