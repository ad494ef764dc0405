import pytest

from depot.pipeline.timetable import build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.scenario import ScenarioError, read_scenario, scenario_from_tables
from rostering.data.turnaround import BookedRepair, Link, Locomotive, LocomotiveClass, ServicingRule
from tests.rostering.turnaround.problems import solved

TABLES = {
    "stations": [{"code": "A", "servicing": "yes"}, {"code": "B"}],
    "trains": [
        {
            "number": 2001,
            "from": "A",
            "to": "B",
            "departure": "06:00",
            "arrival": "10:00",
            "classes": "ВЛ80С",
        },
        {
            "number": 2002,
            "from": "B",
            "to": "A",
            "departure": "12:00",
            "arrival": "16:00",
            "classes": "ВЛ80С",
        },
    ],
}
DATED = {
    "horizon": "open",
    "first_day": "2027-03-02",
    "day_count": 2,
    "service_interval_h": 48,
    "service_min": 90,
}
UNITS = [
    {
        "number": "101",
        "class": "ВЛ80С",
        "station": "A",
        "day": "2027-03-01",
        "free": "23:00",
        "since_service_h": 5,
    }
]


def problem_of(scenario):
    return turnaround_problem(scenario, build_timetable(scenario).timetable)


def test_the_tables_of_a_dated_plan_become_minutes_from_its_first_day():
    repair = {
        "locomotive": "101",
        "station": "A",
        "first_day": "2027-03-03",
        "start": "18:00",
        "last_day": "2027-03-04",
    }
    tables = {
        "locomotives": UNITS,
        "repairs": [repair, {**repair, "first_day": "2027-04-01", "last_day": "2027-04-01"}],
        "links": [{"arriving": 2001, "departing": 2002, "day": 2}],
        "fleet": [{"class": "ВЛ80С", "cap": 3}],
    }
    problem = problem_of(scenario_from_tables(TABLES | tables, DATED))
    assert problem.locomotives == (Locomotive("101", "ВЛ80С", "A", 0, since_service_min=360),)
    assert problem.repairs == (BookedRepair("101", "A", 2520, 4320),)
    assert problem.links == (Link("2001", "2002", "pin", 1),)
    assert problem.classes == (LocomotiveClass("ВЛ80С", "ac", 3),)
    assert problem.servicing == ServicingRule(90, 2880)
    assert (solved(problem).fleet, solved(problem).unhauled) == (1, ())


def test_a_cyclic_plan_leaves_numbered_locomotives_aside():
    assert problem_of(scenario_from_tables(TABLES | {"locomotives": UNITS})).locomotives == ()


@pytest.mark.parametrize(
    ("tables", "settings", "place"),
    [
        ({"links": [{"arriving": 2001, "departing": 7}]}, {}, ("links", "departing")),
        ({"locomotives": UNITS}, {"horizon": "open"}, ("settings", "first_day")),
        (
            {"trains": [TABLES["trains"][0], {**TABLES["trains"][1], "number": 2001, "classes": "ВЛ10"}]},
            {},
            ("trains", "classes"),
        ),
    ],
)
def test_tables_that_do_not_fit_together_are_refused(tables, settings, place):
    with pytest.raises(ScenarioError) as raised:
        scenario_from_tables(TABLES | tables, settings)
    assert [(issue.table, issue.column) for issue in raised.value.issues] == [place]


@pytest.mark.parametrize(
    ("name", "fleet", "light_min"),
    [
        ("depot-12", 15, 0),
        ("depot-60", 61, 468),
        pytest.param("hub-600", 158, 2436, marks=pytest.mark.slow),
        pytest.param("network-20k", 1055, 687_769, marks=pytest.mark.slow),
    ],
)
def test_the_known_optima_are_reached_and_proven(shared, name, fleet, light_min):
    plan = solved(problem_of(read_scenario(shared / "scenarios" / name)))
    assert (plan.fleet, plan.light_min, len(plan.rotations)) == (fleet, light_min, 1)
    assert (plan.fleet_bound, plan.light_bound) == (fleet, light_min)
