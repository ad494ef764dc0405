from dataclasses import replace

import pytest

from depot import reports
from depot.document import format_step
from rostering.data.turnaround import Rotation, Task
from rostering.findings import Finding
from tests.depot.charts.reading import data, details, items, texts
from tests.depot.reports.shuttle import (
    block_of,
    lines,
    notes,
    shuttle_plan,
    with_first_trip_uncovered,
    without_crews,
)


def section(key, plan=None):
    return reports.PLAN_SECTIONS[key].build(plan or shuttle_plan())


def headline(plan, key):
    return next(figure for figure in reports.headline_figures(plan).figures if figure.key == key)


def test_headline_figures_agree_with_the_summary_and_show_their_working():
    plan = shuttle_plan()
    figures = {figure.key: figure.value for figure in reports.headline_figures(plan).figures}
    summary = plan.summary()

    assert plan.is_sound
    assert figures == {key: (summary | summary["indicators"])[key] for key in figures}
    assert list(figures)[:7] == [
        "fleet",
        "light_min",
        "crews",
        "attendance",
        "listed",
        "uncovered",
        "violations",
    ]
    assert format_step(headline(plan, "fleet").working[0]).endswith("= (480 + 960) / 1,440 = 1")


@pytest.mark.parametrize(
    ("changes", "remark"),
    [
        ({}, "Optimal: it is proven that fewer cannot haul these trains."),
        ({"fleet_bound": 0}, "Not proven the least. The lower bound is 0."),
        (
            {"unhauled": (Finding("x"),)},
            "Some trains have no locomotive. The checks give the reason for each.",
        ),
        (
            {"unhauled": (Finding("x"),), "fleet_bound": 2},
            "Some trains have no locomotive. Hauling all takes at least 2.",
        ),
    ],
)
def test_the_fleet_is_called_optimal_only_when_proven(changes, remark):
    plan = shuttle_plan()

    assert headline(replace(plan, turnaround=replace(plan.turnaround, **changes)), "fleet").remark == remark


@pytest.mark.parametrize(("bound", "opening"), [(200, "Optimal"), (150, "Not proven")])
def test_light_running_is_called_optimal_only_at_its_bound(bound, opening):
    plan = shuttle_plan()
    tasks = plan.turnaround.rotations[0].tasks[0], Task("light", "4302", "B", "A", 800, 1000)
    turnaround = replace(plan.turnaround, rotations=(Rotation(1, "", tasks),), light_bound=bound)

    assert headline(replace(plan, turnaround=turnaround), "light_min").remark.startswith(opening)


def test_the_turnaround_sheet_adds_up_to_the_fleets_day():
    assert lines(block_of(section("turnaround_sheet"), "turnaround_sheet")) == [
        "Alpha|2002|Bravo|02:00|2001|Bravo|08:00|6:00|5:30|4:00|1",
        "Bravo|2001|Alpha|12:00|2002|Alpha|22:00|10:00|9:30|4:00|1",
        "Total|||||||16:00||8:00|",
    ]


def test_the_trip_sheet_gives_each_legs_work_and_rest():
    sheet = lines(block_of(section("crew_trips"), "crew_trips"))

    assert sheet[:2] == [
        "t1|1|2001|Alpha|Bravo|2027-03-01 07:30|08:00|12:00|12:20|4:50|3:00|15:20|9:10|4:20|||",
        "t1|1|2002|Bravo|Alpha|2027-03-01 21:30|22:00|02:00|02:20|4:50|||||9:40|16:00|2027-03-02 18:20",
    ]
    assert len(sheet) == 2 * 31 + 1


def test_each_time_budget_adds_up_to_the_month():
    budgets = block_of(section("crew_hours"), "time_budgets")

    assert [sum(row[-6:]) for row in budgets.rows] == [31 * 1440] * 4
    assert lines(budgets)[0].startswith("1|Ivanov|11|106:20|160:00|0:00|11|")


def test_the_roster_grid_lets_a_page_open_each_trip_and_crew():
    uncovered, grid = section("roster", with_first_trip_uncovered(shuttle_plan(driver="<b>&"))).blocks

    assert [data(trip) for trip in items(uncovered, "trip")] == [{"trip": "t1"}]
    assert [data(crew)["crew"] for crew in items(grid, "crew")] == ["1", "2", "3", "4"]
    assert {(data(t)["trip"], data(t)["trip-crew"]) for t in items(grid, "trip")} == {
        (f"t{day + 1}", str(day % 3 + 1)) for day in range(1, 31)
    }
    assert details(grid)[1] == (
        "Sign-on 2027-03-04 07:30, sign-off 2027-03-05 02:20\n"
        "2001: Alpha → Bravo, 08:00–12:00\n2002: Bravo → Alpha, 22:00–02:00\n"
        "Work 9:40, turnaround rest 9:10, home rest 16:00"
    )
    assert (texts(grid).count("07:30"), texts(grid).count("S"), texts(grid).count("<b>&")) == (30, 3, 1)


def test_uncovered_work_is_listed_with_its_reason():
    checks = section("checks", with_first_trip_uncovered(shuttle_plan()))

    assert notes(checks)[0] == "Trips with no crew: 1. More crews needed: 1."
    assert lines(block_of(checks, "uncovered_trips")) == [
        "t1|2027-03-01 07:30|2001 / 2002|Alpha – Bravo – Alpha|The plan has no crew 9."
    ]


def test_the_checks_page_shows_each_labour_rules_worst_value():
    assert lines(block_of(section("checks"), "compliance_by_rule"))[0].startswith(
        "Work at a stretch|at most|12:00|4:50"
    )


def test_a_plan_without_crews_offers_no_crew_sections():
    plan = without_crews(shuttle_plan())
    keys = reports.plan_section_keys(plan)

    assert set(reports.PLAN_SECTIONS) - set(keys) == {"roster", "crew_trips", "crew_hours"}
    assert [section(key, plan).key for key in keys] == list(keys)
    assert notes(section("roster", plan)) == ["This plan has no roster: no crews were planned."]


def test_a_turn_without_rest_shows_no_earliest_call():
    table = block_of(section("crew_trips", shuttle_plan(min_turnaround_rest_h=10)), "crew_trips")

    assert not {"rest_owed", "earliest_call", "rest"} & {column.key for column in table.columns}
