"""What the API answers without a worker."""

import io
import random
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from depot import actions
from depot.calculations import all_calculations
from depot.models import ScenarioRecord
from tests.depot.api.conftest import Api
from tests.site import PASSWORD, SMALL_TABLES


def test_the_schema_is_valid_without_warnings_and_has_each_calculation(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    schema = (tmp_path / "schema.yaml").read_text(encoding="utf-8")
    assert [
        each.slug for each in all_calculations() if f"/api/v1/calculations/{each.slug}/:" not in schema
    ] == []


def test_tables_and_exports_come_back_unchanged(api):
    created = api.post("scenarios", {"tables": SMALL_TABLES}, 201)
    again = [api.post("scenarios", {"tables": api.get(f"scenarios/{created['id']}/tables")}, 201)]
    for name in ("export.xlsx", "export.zip"):
        upload = SimpleUploadedFile(name, api.get(f"scenarios/{created['id']}/{name}").content)
        again.append(api.post("scenarios", {"file": upload}, 201, format="multipart"))
    assert [each["fingerprint"] for each in again] == [created["fingerprint"]] * 3
    found = api.get(f"scenarios/{created['id']}/tables/trains?search=12:30")["results"]
    assert [row["number"] for row in found] == ["2002"]


def test_a_refused_scenario_names_every_place_and_is_not_saved(api):
    trains = [{"number": 1, "from": "A", "to": "Z", "departure": "06:00", "arrival": "soon"}]
    refusal = api.post("scenarios", {"tables": SMALL_TABLES | {"trains": trains}}, 400)
    places = {(issue["table"], issue["row"], issue["column"]) for issue in refusal["issues"]}
    assert places == {("trains", 2, "to"), ("trains", 2, "arrival")}
    assert not ScenarioRecord.objects.exists()


def test_a_gtfs_feed_becomes_a_scenario(api):
    files = {
        "stops.txt": "stop_id,stop_name\na,Alpha\nb,Beta\n",
        "routes.txt": "route_id,route_type\nr,2\n",
        "trips.txt": "route_id,service_id,trip_id\nr,s,t\n",
        "calendar_dates.txt": "service_id,date,exception_type\ns,20270301,1\n",
        "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "t,06:00:00,06:00:00,a,1\nt,07:00:00,07:00:00,b,2\n",
    }
    feed = io.BytesIO()
    with zipfile.ZipFile(feed, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    body = {"file": SimpleUploadedFile("feed.zip", feed.getvalue()), "first_day": "2027-03-01"}
    counts = api.post("scenarios/gtfs", body, 201, format="multipart")["row_counts"]
    assert (counts["stations"], counts["trains"]) == (2, 1)


def test_a_misspelt_field_or_parameter_is_refused(api, scenario_record):
    assert list(api.post(f"scenarios/{scenario_record.pk}/plan", {"time_limit": 5}, 400)["by_field"]) == [
        "time_limit"
    ]
    order = {"scenario": scenario_record.pk, "parameters": {"valeus": "1"}}
    assert "values" in api.post("calculations/sweep", order, 400)["by_field"]["valeus"][0]


def test_a_calculation_tells_its_parameters_for_the_scenario(api, scenario_record):
    parameters = {each["name"]: each for each in api.get(f"calculations/sweep?scenario={scenario_record.pk}")}
    assert "stations.turn_min" in parameters["what"]["choices"]


def test_a_schedule_is_made_changed_and_deleted(api, scenario_record):
    made = api.post("schedules", {"scenario": scenario_record.pk, "day_of_month": 25, "time": "04:15"}, 201)
    assert (made["title"], made["next_run_at"][8:16]) == ("On day 25 at 04:15, roster next month", "25T04:15")
    assert api.call("patch", f"schedules/{made['id']}", {"enabled": False})["next_run_at"] is None
    api.call("patch", f"schedules/{made['id']}", {"day_of_month": 31}, 400)
    api.call("delete", f"schedules/{made['id']}", status=204)


def test_a_role_is_given_and_taken_away(administrator, stranger, depot, scenario_record):
    admin, guest = Api(administrator), Api(stranger)
    admin.post(f"depots/{depot.pk}/members", {"username": "stranger", "role": "viewer"})
    assert guest.get("scenarios")["count"] == 1
    admin.call("delete", f"depots/{depot.pk}/members/stranger", status=204)
    assert guest.get("scenarios")["count"] == 0


def test_a_token_comes_for_a_password_and_can_be_revoked(client, planner):
    token = client.post("/api/v1/account/token", {"username": "planner", "password": PASSWORD}).json()[
        "token"
    ]
    headers = {"Authorization": f"Token {token}"}
    assert client.get("/api/v1/account/me", headers=headers).json()["roles"][0]["role"] == "planner"
    client.post("/api/v1/account/token/revoke", headers=headers)
    assert client.get("/api/v1/account/me", headers=headers).status_code == 401


@pytest.mark.parametrize("path", ["jobs", "plans", "scenarios", "history"])
def test_a_list_takes_no_more_queries_for_more_rows(api, plan_record, planner, path):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            api.get(path)
        return len(captured)

    actions.start_plan(planner, plan_record.scenario)
    few = queries()
    actions.start_plan(planner, actions.copy_scenario(planner, plan_record.scenario))
    trip = plan_record.plan.roster.trips[0]
    actions.reassign_trip(planner, plan_record, trip.code, trip.crew)
    assert queries() == few


ODD_VALUES = [
    None,
    True,
    -1,
    0,
    10**30,
    1e308,
    "",
    "\0",
    "é" * 5000,
    "0001-01-01",
    "9999-12-31",
    [],
    [[]],
    {},
    {"a": {}},
]
ODD_VALUES += ["9999-12-31T23:59:59-12:00", "0001-01-01T00:00:00+12:00", "NaN"]


@pytest.mark.slow
def test_odd_values_in_any_field_never_cause_a_server_error(api, plan_record, depot):
    scenario, plan = plan_record.scenario_id, plan_record.pk
    change = {
        "action": "set",
        "table": "trains",
        "where": {"number": "2001"},
        "values": {"departure": "06:05"},
    }
    bodies = {
        "scenarios": {"depot": depot.pk, "name": "N", "tables": SMALL_TABLES},
        f"scenarios/{scenario}/edit": {"revision": 1, "changes": [change]},
        f"scenarios/{scenario}/copy": {"name": "N", "changes": [change]},
        f"scenarios/{scenario}/plan": {"time_limit_s": 5, "seed": 1, "only": None, "hand_over": True},
        f"plans/{plan}/links": {"action": "pin", "arriving": "2001", "departing": "2002", "day": 1},
        f"plans/{plan}/sickness": {
            "crew": "K1",
            "first_day": "2027-03-02",
            "last_day": "2027-03-03",
            "start": "6:00",
        },
        f"plans/{plan}/reassign": {"trip": "1", "crew": "K1"},
        f"plans/{plan}/replan": {"since": "2027-03-02T06:00"},
        f"plans/{plan}/approve": {"replaces": 1},
        "schedules": {"scenario": scenario, "kind": "next_days", "day_count": 3, "time": "02:00"},
        "calculations/sweep": {
            "scenario": scenario,
            "plan": plan,
            "parameters": {"what": "month", "values": "2027-04"},
        },
        "calculations/what-if": {"scenario": scenario, "parameters": {"variants": "", "proposed": []}},
        "account/token": {"username": "planner", "password": "wrong"},
    }
    chance = random.Random(8)
    api.client.raise_request_exception = False

    def spoiled(value):
        if isinstance(value, dict | list) and value and chance.random() < 0.85:
            key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
            value = value.copy()
            value[key] = spoiled(value[key])
            return value
        return chance.choice(ODD_VALUES)

    failures = []
    for path, body in bodies.items():
        for odd in (spoiled(body) for _ in range(40)):
            with transaction.atomic():
                if api.client.post(f"/api/v1/{path}", odd).status_code >= 500:
                    failures.append((path, str(odd)[:300]))
                transaction.set_rollback(True)
    for value in ODD_VALUES:
        for path in ("jobs?depot", "history?subject_id", "plans?page", "plans?month", "plans/compare?plan"):
            name = path.partition("?")
            if api.client.get(f"/api/v1/{name[0]}", {name[2]: str(value)}).status_code >= 500:
                failures.append((path, str(value)[:30]))
    assert failures == []
