import re

from django.contrib.auth.models import User
from rest_framework.authtoken.models import Token

from depot.actions import edit_scenario
from depot.admin.frame import url
from depot.models import Depot, Job, Schedule
from depot.scenario import Change
from tests.site import PASSWORD


def test_a_new_user_gets_a_role_and_signs_in(as_user, administrator, client):
    reader = as_user(administrator)
    reader.submit(url("auth_user_add"), username="olga", password1=PASSWORD, password2=PASSWORD)
    reader.submit(url("depots"), name="North")
    depot, user = Depot.objects.get(name="North"), User.objects.get(username="olga")
    page = reader.submit(url("depot", depot.pk), member=user.pk, role="viewer")

    assert [row[:2] for row in page.rows] == [["olga", "Viewer"]]
    assert client.post(url("login"), {"username": "olga", "password": PASSWORD}).url == url("index")

    assert reader.post(url("depot_remove", depot.pk, user.pk)).rows == []


def test_a_depot_is_deleted_only_by_its_name(as_user, administrator, depot):
    reader = as_user(administrator)

    reader.submit(url("depot_delete", depot.pk), name="Another")
    assert Depot.objects.exists()
    reader.submit(url("depot_delete", depot.pk), name=depot.name)
    assert not Depot.objects.exists()


def test_a_token_is_shown_once(reader):
    token = re.search(r"Token (\w{40})", reader.post(url("account")).text)[1]

    assert Token.objects.get().key == token
    assert token not in reader.open(url("account")).html
    reader.post(url("account"), revoke="yes")
    assert not Token.objects.exists()


def test_a_scheduled_run_that_leaves_work_uncovered_shows_at_home(reader, planner, scenario_record, run_jobs):
    fewer = [Change("remove", "crews", {"crew": f"K{number}"}) for number in range(1, 7)]
    edit_scenario(planner, scenario_record, fewer, revision=1)
    page = reader.submit(url("schedule_add"), day_of_month=25, time="3:30")
    assert page.rows[0][0].startswith("On day 25 at 03:30")

    reader.post(url("schedule_run", Schedule.objects.get().pk))
    run_jobs()

    assert "The scheduled plan needs attention." in reader.open(url("index")).text
    assert (
        "The scheduled plan needs attention."
        not in reader.post(url("job_dismiss", Job.objects.get().pk)).text
    )


def test_the_history_says_who_changed_what(reader, scenario_record):
    reader.submit(url("row", scenario_record.pk, "trains", 2), departure="06:15")

    _when, who, _depot, what = reader.open(url("scenario_history", scenario_record.pk)).rows[0]
    assert who == "planner"
    assert what.endswith("06:00 → 06:15")
