import pytest

from depot import actions
from depot.admin.frame import url
from depot.calculations import all_calculations
from depot.demo import demo_scenario
from depot.models import CalculationResult, Job, ScenarioRecord

LONGER_TURNS = "Variant;What;Value\nLonger turns;stations.turn_min;200"


@pytest.fixture
def result(reader, scenario_record, run_jobs):
    reader.submit(url("calculation", scenario_record.pk, "what-if"), variants=LONGER_TURNS)
    run_jobs()
    return CalculationResult.objects.get()


def test_a_bare_click_starts_each_calculation_of_the_demo(reader, planner, depot):
    record = actions.create_scenario(planner, depot, demo_scenario())
    reader.client.cookies["django_language"] = "ru"  # with its decimal commas
    slugs = [calculation.slug for calculation in all_calculations() if not calculation.needs_plan]
    slugs.remove("timetable")  # the demo lists its trains, and has no freight task
    listed = reader.open(url("calculations")).links

    for slug in slugs:
        address = url("calculation", record.pk, slug)
        assert address in listed
        reader.client.post(address, reader.open(address).values)

    assert [job.calculation for job in Job.objects.order_by("pk")] == slugs


def test_one_that_needs_a_plan_says_so(reader, scenario_record):
    assert (
        "Plan the scenario first." in reader.open(url("calculation", scenario_record.pk, "compliance")).text
    )


def test_a_result_opens_again_with_its_values(reader, result):
    again = next(link for link in reader.open(url("result", result.pk)).links if "?like=" in link)

    assert reader.open(again).values["variants"] == LONGER_TURNS
    assert reader.client.get(url("result", result.pk), {"as": "xlsx"}).content.startswith(b"PK")


def test_a_proposal_is_copied_and_applied(reader, result):
    def turn_times():
        return [record.scenario.stations[0].turn_min for record in ScenarioRecord.objects.order_by("pk")]

    seen = reader.open(url("result", result.pk)).values
    reader.post(url("proposal_copy", result.pk, 0), **seen)
    assert turn_times() == [30, 200]
    reader.post(url("proposal_apply", result.pk, 0), **seen)
    assert turn_times() == [200, 200]
    assert "The scenario has changed since this was calculated." in reader.open(url("result", result.pk)).text
