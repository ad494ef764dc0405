from dataclasses import replace
from datetime import date

import pytest

from rostering.audit import audit_roster
from rostering.crews import repair_roster, roster_changes, solve_roster, time_budgets
from rostering.data.crews import Absence, ActualTime, PinnedTrip
from tests.rostering.crews.depots import at, depot, named, patterns, shuttles, train

TRAINS, CREWS, NOW = shuttles(6), named(15), at(15, "12:00")
PROBLEM = depot(TRAINS, crews=CREWS)


@pytest.fixture(scope="module")
def before():
    return solve_roster(PROBLEM)


def repaired(problem, before, from_min=NOW):
    after = repair_roster(problem, before, from_min)
    assert audit_roster(problem, after) == ()
    assert past(after, from_min) == past(before, from_min)
    return after


def past(roster, moment):
    return {(trip.crew, leg) for trip in roster.trips for leg in trip.legs if leg.sign_on_min < moment}


def next_trip(roster, moment=NOW):
    return next(trip for trip in roster.trips if trip.legs[0].sign_on_min > moment)


@pytest.mark.parametrize("from_min", [0, NOW])
def test_an_unchanged_problem_changes_nothing(before, from_min):
    assert repaired(PROBLEM, before, from_min).trips == before.trips


def test_a_sick_crews_trips_go_to_few_others(before):
    trip = next_trip(before)
    after = repaired(
        replace(PROBLEM, absences=(Absence(trip.crew, NOW, at(18, "12:00"), "sickness"),)), before
    )
    changes = {change.crew: change for change in roster_changes(before, after)}
    assert trip in changes[trip.crew].removed
    assert len(changes) <= 4
    assert not after.uncovered


def test_a_crew_that_falls_ill_on_the_way_finishes_its_trip(before):
    trip = next_trip(before)
    moment = trip.legs[0].sign_off_min
    after = repaired(
        replace(PROBLEM, absences=(Absence(trip.crew, moment, at(20), "sickness"),)), before, moment
    )
    assert trip in after.trips


def test_an_added_train_is_crewed_from_the_moment_on(before):
    extra = [train("101", "AB", "09:00", "13:30", days=(3,)), train("102", "BA", "19:00", "23:30", days=(3,))]
    after = repaired(depot(TRAINS + extra, crews=CREWS), before)
    assert [trip.code for trip in after.trips if trip.legs[0].number == "101"] == [
        "17-101",
        "24-101",
        "31-101",
    ]
    assert not after.uncovered


def test_a_crew_whose_return_is_cancelled_rides_home(before):
    trip = next_trip(before)
    out, back = trip.legs
    problem = depot([item for item in TRAINS if item.number != back.number], crews=CREWS)
    after = repaired(problem, before, out.sign_off_min)
    now = next(item for item in after.trips if item.code == trip.code)
    assert (now.crew, now.legs[0], now.legs[1].role) == (trip.crew, out, "ride")
    assert not any(back.number in kind.split() for kind in patterns(after, 17, 30))
    assert not after.uncovered


def test_a_late_sign_off_lengthens_the_home_rest_and_moves_the_next_trip(before):
    planned = {b.crew: b for b in time_budgets(PROBLEM, before)}
    trip, following = min(
        (
            (a, b)
            for a in before.trips
            for b in before.trips
            if a.crew == b.crew and NOW < a.legs[0].sign_on_min < b.legs[0].sign_on_min
        ),
        key=lambda pair: pair[1].legs[0].sign_on_min - pair[0].legs[0].sign_on_min,
    )
    back = trip.legs[-1]
    day = date(2027, 3, back.departure_min // 1440 + 1)
    late = ActualTime(trip.crew, back.number, day, back.sign_on_min, back.sign_off_min + 300)
    problem = replace(PROBLEM, actuals=(late,))
    assert audit_roster(problem, before) != ()
    worked = {b.crew: b.work_min for b in time_budgets(problem, before)}
    assert worked[trip.crew] == planned[trip.crew].work_min + 300
    assert following not in repaired(problem, before, late.sign_off_min).trips


def test_a_new_pin_moves_its_trip(before):
    trip = next_trip(before, at(22))
    crew = next(crew.code for crew in CREWS if crew.code != trip.crew)
    pin = PinnedTrip(crew, trip.legs[0].number, date(2027, 3, 22))
    after = repaired(replace(PROBLEM, pins=(pin,)), before)
    assert replace(trip, crew=crew) in after.trips
    assert not after.uncovered


def test_what_cannot_be_mended_is_listed(before):
    absences = tuple(Absence(crew.code, at(20), at(24), "training") for crew in CREWS[:10])
    after = repaired(replace(PROBLEM, absences=absences), before)
    assert after.uncovered
    assert after.extra_crews_needed > 0
    assert len(after.trips) + len(after.uncovered) == len(before.trips)
