from dataclasses import replace

import pytest

from depot.calculations import Request, parse_parameters
from depot.calculations.audit import CALCULATIONS
from depot.document import Note, Table
from depot.language import in_each_language
from depot.pipeline import plan_depot
from depot.planfiles import read_roster
from depot.scenario import ScenarioError
from tests.depot.planfiles.depots import hand_roster, small_scenario

BY_SLUG = {calculation.slug: calculation for calculation in CALCULATIONS}
HEADING = "crew,number,day,sign_on,sign_off\n"


@pytest.fixture(scope="module")
def plan():
    """With the roster in which K0…K3 take the days in turn."""
    made = plan_depot(small_scenario())
    return replace(made, roster=read_roster(hand_roster(), made.scenario, made.timetable).roster)


def blocks(slug, plan, scenario=None, **values):
    calculation, scenario = BY_SLUG[slug], scenario or plan.scenario
    result = calculation.compute(
        Request(scenario, parse_parameters(calculation, values, scenario, plan), plan)
    )
    document = in_each_language(lambda: calculation.present(result))["en"]
    return [block for section in document.sections for block in section.blocks]


def table(found, key):
    [own] = (block for block in found if isinstance(block, Table) and block.key == key)
    return {
        row[0]: dict(zip((column.key for column in own.columns[1:]), row[1:], strict=True))
        for row in own.rows
    }


def notes(found, level):
    return [block.text for block in found if isinstance(block, Note) and block.level == level]


def test_compliance_of_a_plan(plan):
    found = blocks("compliance", plan)
    assert notes(found, "good") == ["No rule is broken."]
    assert table(found, "compliance_by_crew")["K0"] == {
        "work_stretch": 435,
        "turnaround_rest": 390,
        "home_rest": 4515,
        "days_off": 7,
        "between_days_off": 1245,
        "month_overtime": 0,
        "year_overtime": 0,
        "breaches": 0,
    }


def test_compliance_of_a_roster_made_by_hand():
    found = blocks("roster-check", None, small_scenario(), roster=hand_roster(crews=2))
    assert table(found, "compliance_by_rule")["Home rest"] == {
        "bound": "at least",
        "limit": "30:33",
        "worst": "27:15",
        "crew": "K0",
        "crews_in_breach": 2,
    }
    assert notes(found, "error") == [f"Violations: {len(table(found, 'roster_violations'))}."]


def test_a_part_of_a_roster_is_not_blamed_for_the_trains_it_leaves_out():
    first_trip = "\n".join(hand_roster(crews=2).splitlines()[:3])
    found = blocks("roster-check", None, small_scenario(), roster=first_trip)
    assert notes(found, "good") == ["No rule is broken."]
    assert notes(found, "error") == [f"Runs and shifts with no crew: {len(table(found, 'without_crew'))}."]


@pytest.mark.parametrize("slug", ["compliance", "roster-check", "timesheet"])
def test_with_no_roster_it_says_so(plan, slug):
    assert len(notes(blocks(slug, replace(plan, roster=None)), "warning")) == 1


def hours(found, crew):
    row = table(found, "payroll")[crew]
    return [row[key] for key in ("planned_h", "worked_h", "night_h", "holiday_h", "overtime_h")]


def test_payroll_by_planned_times(plan):
    found = blocks("timesheet", plan)
    # A trip has 1.5 h between 22:00 and 06:00. K2 comes home on the holiday of 8 March, and K3 sets out.
    assert hours(found, "K2") == [114, 114, 12, 7.25, 0]
    assert hours(found, "K3") == [99.75, 99.75, 10.5, 7, 0]


def test_actual_times_replace_planned_ones(plan):
    late = "K3,1,2027-03-08,16:00,04:30"  # which leaves 1 h before the train home: no rest
    found = blocks("timesheet", plan, timesheet=HEADING + late)
    assert hours(found, "K3") == [99.75, 106.25, 17, 8, 0]
    assert table(found, "compliance_by_crew")["K3"]["work_stretch"] == 1245


def test_scenario_s_timesheet_gives_a_trip_to_the_crew_that_worked_it(plan):
    line = {"crew": "spare", "number": "1", "day": "2027-03-01", "sign_on": "16:00", "sign_off": "23:00"}
    found = blocks("timesheet", plan, small_scenario(timesheet=[line]))
    assert [hours(found, crew)[:2] for crew in ("K0", "spare")] == [[114, 99.75], [0, 14.25]]


def test_line_that_matches_nothing_is_not_lost_in_silence(plan):
    twice = "K0,1,2027-03-01,16:00,23:00\nK1,1,2027-03-01,16:00,23:00"
    [warning] = notes(blocks("timesheet", plan, timesheet=HEADING + twice), "warning")
    assert "K1" in warning
    with pytest.raises(ScenarioError, match="row 3"):
        blocks("timesheet", plan, timesheet=HEADING + "\nK0,77,2027-03-01,16:00,23:00")


def test_forecast_starts_from_the_plan(plan):
    figures = blocks("fleet-forecast", plan, annual_mtkm="8760", unevenness="1")[0].figures
    # 6,000 km a day, ten times the plan's, whose one locomotive runs 600 km.
    assert [figure.value for figure in figures] == [10, 10, 10, 15]
