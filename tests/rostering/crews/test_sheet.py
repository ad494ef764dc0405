from dataclasses import replace
from datetime import date

import pytest

from rostering.crews import SheetLeg, trip_sheet
from rostering.data.crews import ActualTime, LabourRules
from rostering.data.roster import Trip
from tests.rostering.crews.depots import at, depot, leg

OUT, BACK = leg("1", "AB", at(1, "16:00"), at(1, "23:00")), leg("2", "BA", at(2, "05:30"), at(2, "12:45"))


def sheet(*legs, **fields):
    return trip_sheet(depot([], **fields), Trip("t", legs, "A1"))


def test_the_textbook_trip():
    found = sheet(OUT, BACK)
    assert (found.work_min, found.rest_min, found.home_rest_min) == (855, 390, 1833)
    assert found.next_sign_on_min == at(3, "19:18")
    assert found.legs == (SheetLeg(OUT, 420, 210, at(2, "02:30"), 390, 390, 0), SheetLeg(BACK, 435))
    assert found.night_days == ()


def test_home_rest_is_never_under_sixteen_hours():
    found = sheet(leg("1", "AB", 0, 180), leg("2", "BA", 420, 600))
    assert (found.home_rest_min, found.over_rest_min) == (960, 60)


@pytest.mark.parametrize(("wait", "work", "rest"), [(241, 681, 241), (240, 921, 0)])
def test_a_wait_shorter_than_half_the_work_is_work(wait, work, rest):
    found = sheet(leg("1", "AB", 0, 481), leg("2", "BA", 481 + wait, 681 + wait))
    assert (found.work_min, found.rest_min) == (work, rest)
    assert sum(row.work_min for row in found.legs) == work


def test_no_wait_at_a_change_point_is_rest():
    assert sheet(OUT, BACK, points={"A": "base", "B": "change"}).work_min == 855 + 390


@pytest.mark.parametrize(("role", "nights"), [("drive", (1,)), ("ride", ())])
def test_riding_home_is_no_night_work(role, nights):
    back = leg("2", "BA", at(2, "03:00"), at(2, "08:00"), role)
    assert sheet(OUT, back).night_days == nights


def test_a_night_that_starts_before_midnight_belongs_to_the_next_day():
    rules = LabourRules(night_start_min=22 * 60, night_end_min=5 * 60)
    assert sheet(OUT, BACK, rules=rules).night_days == (1,)


def test_the_timesheet_replaces_planned_times():
    late = ActualTime("A1", "2", date(2027, 3, 2), at(2, "05:30"), at(2, "13:45"))
    assert sheet(OUT, BACK, actuals=(late,)).home_rest_min == 1833 + 156
    assert sheet(OUT, BACK, actuals=(replace(late, crew="A2"),)).home_rest_min == 1833
