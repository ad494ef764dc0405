import io

import openpyxl
import pytest

from depot import actions, reading
from depot.admin.frame import url
from depot.calculations import all_calculations
from depot.demo import demo_scenario
from depot.models import CalculationResult, Job, Rendering, ScenarioRecord
from depot.reading.results import HELPED_BY_A_PLAN
from depot.scenario import Change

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


@pytest.mark.parametrize("slug", HELPED_BY_A_PLAN)
def test_one_that_can_use_a_plan_gets_it_while_it_is_up_to_date(reader, planner, plan_record, slug):
    record = plan_record.scenario
    reader.submit(url("calculation", record.pk, slug))
    change = Change("set", "trains", {"number": "2001"}, {"departure": "06:15"})
    actions.edit_scenario(planner, record, [change], record.revision)
    reader.submit(url("calculation", record.pk, slug))

    assert [job.base_plan for job in Job.objects.order_by("pk")] == [plan_record, None]


def test_actual_times_typed_after_planning_reach_the_payroll(reader, plan_record, run_jobs):
    crew = next(trip.crew for trip in plan_record.plan.roster.trips if trip.code == "05-2001")
    actual = {"crew": crew, "number": "2001", "day": "2027-03-05", "sign_on": "05:07", "sign_off": "09:55"}
    reader.submit(url("row_add", plan_record.scenario_id, "timesheet"), **actual)
    reader.submit(url("calculation", plan_record.scenario_id, "timesheet"))
    run_jobs()

    result = CalculationResult.objects.get()
    times = reading.result_document(result.created_by, result).sections[-1].blocks[0]
    assert (crew, "2001", "2027-03-05", 5 * 60 + 7, 9 * 60 + 55) in times.rows
    assert not result.is_stale
    assert reading.latest_results(result.created_by, plan_record) == [result]


def test_a_kept_workbook_follows_the_results_and_the_role(reader, planner, viewer, plan_record, run_jobs):
    def sheet_count(user):
        content = reading.plan_download(user, plan_record, "plan.xlsx").content
        return len(openpyxl.load_workbook(io.BytesIO(content), read_only=True).sheetnames)

    before = sheet_count(planner)
    reader.submit(url("calculation", plan_record.scenario_id, "monthly-norms"))
    run_jobs()

    assert sheet_count(viewer) < before < sheet_count(planner)
    assert Rendering.objects.filter(key__contains="plan.xlsx").count() == 2


def test_a_result_opens_again_with_its_values(reader, result):
    again = next(link for link in reader.open(url("result", result.pk)).links if "?like=" in link)

    assert reader.open(again).values["variants"] == LONGER_TURNS
    assert reader.client.get(url("result", result.pk), {"as": "xlsx"}).content.startswith(b"PK")


def test_a_result_says_what_it_was_given(reader, result):
    rows = reader.open(url("result", result.pk)).rows

    assert ["Variants", "Variant; What; Value / Longer turns; stations.turn_min; 200"] in rows
    assert ["Time limit for a variant, s", "60"] in rows


@pytest.mark.parametrize(
    ("slug", "values", "row"),
    [
        ("sweep", {"values": "0"}, ["What to vary", "Freight traffic, ± %"]),
        ("monthly-norms", {}, ["Calendar year", "2027"]),
    ],
)
def test_what_was_given_reads_as_in_the_form(reader, scenario_record, run_jobs, slug, values, row):
    reader.submit(url("calculation", scenario_record.pk, slug), **values)
    run_jobs()

    assert row in reader.open(url("result", CalculationResult.objects.get().pk)).rows


def test_a_new_result_for_an_old_plan_says_that_the_plan_is_what_is_old(
    reader, planner, plan_record, run_jobs
):
    record, change = plan_record.scenario, Change("set", "trains", {"number": "2001"}, {"departure": "06:15"})
    actions.edit_scenario(planner, record, [change], record.revision)
    reader.submit(url("calculation", record.pk, "compliance"))
    run_jobs()
    text = reader.open(url("result", CalculationResult.objects.get().pk)).text

    assert "for the plan “Small depot, version 1”. The scenario has changed since that plan" in text


def test_a_failed_calculation_opens_again_with_its_values(reader, scenario_record, run_jobs):
    reader.submit(url("calculation", scenario_record.pk, "roster-check"), roster="no roster at all")
    run_jobs()
    links = reader.open(url("job", Job.objects.get(state="failed").pk)).links

    assert url("scenario_upload", scenario_record.pk) in links
    assert (
        reader.open(next(link for link in links if "?retry=" in link)).values["roster"] == "no roster at all"
    )


def test_a_proposal_is_copied_and_applied(reader, result):
    def turn_times():
        return [record.scenario.stations[0].turn_min for record in ScenarioRecord.objects.order_by("pk")]

    seen = reader.open(url("result", result.pk)).values
    reader.post(url("proposal_copy", result.pk, 0), **seen)
    assert turn_times() == [30, 200]
    reader.post(url("proposal_apply", result.pk, 0), **seen)
    assert turn_times() == [200, 200]
    assert "The scenario has changed since this was calculated." in reader.open(url("result", result.pk)).text
