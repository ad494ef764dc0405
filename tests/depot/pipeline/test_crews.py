import re
from dataclasses import fields
from datetime import date
from pathlib import Path

import pytest

import rostering.crews
from depot.pipeline import plan_depot
from depot.pipeline.crews import check_crew_legs, crew_problem
from depot.pipeline.timetable import build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.scenario import ScenarioError, read_scenario, scenario_from_tables
from depot.wording import crews as words
from depot.wording import describe_finding
from rostering.crews import roster_strength, time_budgets
from rostering.data.crews import Absence, ActualTime, LabourRules, SignTimes
from rostering.data.roster import Roster
from rostering.findings import PlanningError
from rostering.turnaround import solve_turnaround
from traction.catalogue import find_series


def scenario(settings=(), arrival="05:00", **tables):
    return scenario_from_tables(
        {
            "settings": [{"key": k, "value": v} for k, v in {"month": "2027-02", **dict(settings)}.items()],
            "stations": [{"code": "A", "crew_point": "base"}, {"code": "B", "crew_point": "rest"}],
            "trains": [
                {"number": 1, "from": "A", "to": "B", "departure": "00:20", "arrival": arrival},
                {"number": 2, "from": "B", "to": "A", "departure": "12:00", "arrival": "17:00"},
            ],
            **tables,
        }
    )


def problem(*arguments, **tables):
    given = scenario(*arguments, **tables)
    timetable = build_timetable(given).timetable
    return crew_problem(given, timetable, solve_turnaround(turnaround_problem(given, timetable)))


def test_the_defaults():
    found = problem()
    assert (found.month, found.norm_min, found.rules) == (date(2027, 2, 1), 151 * 60, LabourRules())
    assert (found.sign_times, found.clock_shift_min) == ({"": SignTimes(40, 20, 40, 20)}, 0)


def test_every_labour_rule_is_a_setting():
    settings = {
        "max_work_h": 11,
        "turnaround_rest_share": 0.6,
        "min_turnaround_rest_h": 4,
        "home_rest_factor": 2.5,
        "min_home_rest_h": 12,
        "home_rest_cut_share": 0.2,
        "night_start": "23:00",
        "night_end": "06:00",
        "max_nights_running": 3,
        "night_rule": "trips",
        "days_off_rule": "non_working",
        "min_day_off_gap_h": 48,
        "max_between_days_off_h": 144,
        "max_month_overtime_h": 20,
        "max_year_overtime_h": 100,
    }
    rules = problem(settings).rules
    assert rules == LabourRules(
        660, 0.6, 240, 2.5, 720, 0.2, 1380, 360, 3, "trips", "non_working", 2880, 8640, 1200, 6000
    )
    assert all(getattr(rules, field.name) != field.default for field in fields(LabourRules))


def test_sign_times_go_by_series_unless_they_are_set():
    series = find_series("2ТЭ10В")
    trains = [
        {
            "number": 1,
            "from": "A",
            "to": "B",
            "departure": "01:00",
            "arrival": "05:00",
            "classes": series.name,
        },
        {
            "number": 2,
            "from": "B",
            "to": "A",
            "departure": "12:00",
            "arrival": "17:00",
            "classes": series.name,
        },
    ]
    depot, station = series.accept_depot_min, series.accept_station_min
    assert depot != station
    assert problem(trains=trains).sign_times[series.name] == SignTimes(
        depot + 20, depot, station + 20, station
    )
    assert problem({"sign_on_min": 0}, trains=trains).sign_times[series.name] == SignTimes(
        0, depot, 0, station
    )


def test_a_timetable_in_moscow_time_is_shifted_to_the_depots():
    assert problem({"timezone": "Asia/Irkutsk", "timetable_timezone": "Europe/Moscow"}).clock_shift_min == 300


def test_an_absence_takes_in_its_last_day():
    absences = [{"crew": "A-001", "first_day": "2027-01-31", "last_day": "2027-02-02", "start": "12:00"}]
    assert problem(absences=absences).absences == (Absence("A-001", -720, 2880),)


def test_a_timesheet_line_finds_its_train_across_midnight():
    line = {"crew": "A-001", "number": 1, "day": "2027-02-09", "sign_on": "23:50", "sign_off": "06:00"}
    last_year = line | {"day": "2026-02-09"}
    on = 8 * 1440 + 23 * 60 + 50
    assert problem(timesheet=[line, last_year]).actuals == (
        ActualTime("A-001", "1", date(2027, 2, 10), on, on + 370),
    )
    with pytest.raises(ScenarioError, match=r"row 2.*77 has no planned sign-on"):
        problem(timesheet=[line | {"number": 77}])


def test_an_unknown_crew_is_refused_by_row():
    given = scenario(wishes=[{"crew": "A-001", "day": "2027-02-09"}, {"crew": "Ivanov", "day": "2027-02-09"}])
    with pytest.raises(ScenarioError) as refusal:
        check_crew_legs(given, build_timetable(given).timetable)
    assert [(issue.table, issue.row, issue.column) for issue in refusal.value.issues] == [
        ("wishes", 3, "crew")
    ]


def test_a_leg_too_long_is_named_with_no_turnaround():
    given = scenario(arrival="11:30")
    with pytest.raises(PlanningError) as refusal:
        check_crew_legs(given, build_timetable(given).timetable)
    assert describe_finding(refusal.value.findings[0]).startswith("Train 1, A → B, takes 12:10 from sign-on")


def test_each_finding_and_working_is_worded():
    source = "".join(path.read_text("utf-8") for path in Path(rostering.crews.__file__).parent.glob("*.py"))
    assert set(re.findall(r'"((?:leg|trip|pin|stops|train|crew_left|crews_short)_\w+)"', source)) - {
        "trip_sheet"
    } == set(words.FINDINGS)
    assert {working.key for working in roster_strength(problem(), Roster((), ())).workings} == set(
        words.WORKINGS
    )


@pytest.mark.slow
@pytest.mark.parametrize(("name", "crews", "bound"), [("depot-12", 55, 48), ("depot-60", 275, 239)])
def test_the_reference_depots_at_the_norm(shared, name, crews, bound):
    plan = plan_depot(read_scenario(shared / "scenarios" / name, {"light_runs": "no"}))
    hours = [budget.work_min / 60 for budget in time_budgets(plan.crew_problem, plan.roster)]
    assert (plan.roster.working_crews, plan.roster.attendance, plan.is_sound) == (crews, crews, True)
    assert plan.roster.crew_bound >= bound
    assert max(hours) - min(hours) <= 8


@pytest.mark.slow
def test_fewest_matches_the_best_known(shared):
    plan = plan_depot(
        read_scenario(shared / "scenarios" / "depot-12", {"light_runs": "no", "crews": "fewest"})
    )
    assert plan.is_sound
    assert plan.roster.crew_bound <= plan.roster.working_crews <= 51
