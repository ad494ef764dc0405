"""The API's whole path, with a Celery worker in another process."""

import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from depot.models import Job
from depot.scenario import write_workbook
from tests.site import DRIVER, wait_for

pytestmark = pytest.mark.usefixtures("worker")


def ended(api, job, state="done"):
    job = wait_for(lambda: (now := api.get(f"jobs/{job['id']}"))["is_finished"] and now)
    assert job["state"] == state, job
    return job


def test_from_a_workbook_to_an_adjusted_approved_plan(api, small_scenario):
    upload = SimpleUploadedFile("depot.xlsx", write_workbook(small_scenario))
    scenario = api.post("scenarios/", {"file": upload}, 201, format="multipart")
    job = ended(api, api.post(f"scenarios/{scenario['id']}/plan/", {"seed": 3}, 202))
    first = api.get(f"plans/{job['plan']}")
    assert [first["summary"][key] for key in ("fleet", "fleet_bound", "uncovered", "violations")] == [
        2,
        2,
        0,
        0,
    ]
    assert api.get(f"plans/{first['id']}/files/summary.json") == first["summary"]
    assert DRIVER in str(api.get(f"plans/{first['id']}/sections/roster"))
    with zipfile.ZipFile(io.BytesIO(api.get(f"plans/{first['id']}/files/csv.zip").content)) as archive:
        assert archive.namelist() == ["summary.json", "trains.csv", "turnaround.csv", "roster.csv"]

    link = {"arriving": "2001", "departing": "2004"}
    pinned = ended(api, api.post(f"plans/{first['id']}/links", link, 202))["plan"]
    sickness = {"crew": "K1", "first_day": "2027-03-15", "last_day": "2027-03-17"}
    repaired = ended(api, api.post(f"plans/{pinned}/sickness", sickness, 202))["plan"]
    assert "2004" in str(api.get(f"plans/compare?plan={first['id']}&plan={repaired}"))

    api.post(f"plans/{repaired}/approve")
    api.post(f"plans/{pinned}/approve", status=409)
    [current] = api.get("plans?is_current=true")["results"]
    assert (current["id"], current["version"], current["parent"], current["is_stale"]) == (
        repaired,
        3,
        pinned,
        False,
    )


def test_a_sweep_runs_in_parts_and_its_result_joins_the_download(api, plan_record, scenario_record):
    order = {"scenario": scenario_record.pk, "parameters": {"what": "stations.turn_min", "values": "30; 900"}}
    job = ended(api, api.post("calculations/sweep", order, 202))

    parts = Job.objects.filter(parent=job["id"])
    assert [(part.state, part.attempts) for part in parts] == [("done", 1)] * 3
    assert [listed["id"] for listed in api.get("jobs")["results"]] == [job["id"]]
    [section] = api.get(f"results/{job['result']}/document")["sections"]
    table = next(block for block in section["blocks"] if block["block"] == "table")
    fleet = [column["key"] for column in table["columns"]].index("fleet")
    assert [row[fleet] for row in table["rows"]] == [2, 2, 5]
    workbook = load_workbook(io.BytesIO(api.get(f"plans/{plan_record.pk}/files/plan.xlsx").content))
    assert section["title"][:31] in workbook.sheetnames

    last = len(api.get(f"results/{job['result']}/proposals")) - 1
    variant = api.post(f"results/{job['result']}/proposals/{last}/try", status=201)
    assert {row["turn_min"] for row in api.get(f"scenarios/{variant['id']}/tables/stations")["results"]} == {
        900
    }
    costed = ended(api, api.post(f"results/{job['result']}/proposals/{last}/cost", status=202))
    assert costed["calculation"] == "what-if"


def test_an_impossible_scenario_fails_with_its_cause_in_both_languages(api, scenario_record):
    changes = [
        {"action": "remove", "table": "sections"},
        {"action": "remove", "table": "trains", "where": {"number": "2002"}},
    ]
    api.post(f"scenarios/{scenario_record.pk}/edit", {"revision": 1, "changes": changes})
    job = ended(api, api.post(f"scenarios/{scenario_record.pk}/plan", status=202), "failed")
    russian = api.call("get", f"jobs/{job['id']}", headers={"Accept-Language": "ru"})
    assert "trains" in job["errors"][0].lower()
    assert "поезд" in russian["errors"][0].lower()
