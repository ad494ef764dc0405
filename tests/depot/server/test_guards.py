import secrets
import subprocess
import sys

import pytest
from django.test import Client
from django.urls import reverse

from depot import actions, limits, reading
from depot.server import guards
from depot.server.accounts import reset_password
from tests.processes import clean_environment
from tests.site import PASSWORD


def sign_in(client, password, name="planner"):
    return client.post(reverse("admin:login"), {"username": name, "password": password}).status_code


def test_five_wrong_passwords_lock_one_user_out_of_the_page_and_the_api(client, planner, viewer):
    def token(password):
        return client.post("/api/v1/account/token", {"username": "planner", "password": password})

    assert [sign_in(client, "wrong"), sign_in(client, "wrong")] == [200, 200]
    assert [token("wrong").status_code for _ in range(3)] == [400, 400, 429]
    assert (sign_in(client, PASSWORD), token(PASSWORD).status_code) == (429, 429)
    assert "detail" in token(PASSWORD).json()
    assert sign_in(Client(), PASSWORD, "viewer") == 302
    assert sign_in(client, reset_password("planner")) == 302


def test_requests_are_limited_for_each_user_and_for_strangers(client, planner, viewer, monkeypatch):
    monkeypatch.setattr(limits, "MAX_REQUESTS_PER_MIN", 3)
    monkeypatch.setattr(limits, "MAX_ANONYMOUS_REQUESTS_PER_MIN", 2)
    monkeypatch.setattr(guards, "time", lambda: 6045.0)

    def answers(token, count):
        return [
            client.get("/api/v1/jobs", headers={"Authorization": f"Token {token or secrets.token_hex()}"})
            for _ in range(count)
        ]

    *allowed, refused = answers(actions.issue_token(planner), 4)
    assert [each.status_code for each in allowed] == [200] * 3
    assert (refused.status_code, refused["Retry-After"]) == (429, "15")
    assert answers(actions.issue_token(viewer), 1)[0].status_code == 200
    assert [each.status_code for each in answers(None, 3)] == [401, 401, 429]
    assert client.get("/health/").status_code == 200


@pytest.mark.parametrize(
    ("content_type", "limit"),
    [
        ("application/json", limits.MAX_UPLOAD_BYTES),
        ("multipart/form-data; boundary=b", limits.MAX_FEED_BYTES),
    ],
)
def test_a_body_that_is_too_large_is_refused_unread(client, db, content_type, limit):
    response = client.generic("POST", "/api/v1/scenarios", b"{}", content_type, CONTENT_LENGTH=str(limit + 1))
    assert response.status_code == 413
    assert response.json()["detail"] == f"Запрос больше {limit // limits.MEGABYTE} МБ."


@pytest.mark.parametrize("body", [b"[" * 100_000, b'{"name": "\\ud800"}', b'{"name": 1e999}', b"\xff"])
def test_impossible_json_is_refused(client, planner, body):
    client.force_login(planner)
    assert client.post("/api/v1/scenarios", body, content_type="application/json").status_code == 400


def test_a_session_needs_the_csrf_token_to_write(planner, scenario_record):
    client = Client(enforce_csrf_checks=True)
    client.force_login(planner)
    assert client.post(f"/api/v1/scenarios/{scenario_record.pk}/plan").status_code == 403


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ('../../etc/"x"\r\nSet-Cookie: a=b', "etc_x_Set-Cookie_a_b.pdf"),
        ("Депо 1", "Депо_1.pdf"),
        ("con", "con_.pdf"),
        ("..", "oborot.pdf"),
    ],
)
def test_a_users_text_makes_a_harmless_file_name(typed, name):
    download = reading.Download(typed, "pdf", b"")
    assert download.name == name
    assert download.response()["Content-Disposition"].isascii()


def test_health_and_readiness(client, db):
    assert client.get("/health/").json() == {"status": "ok"}
    assert client.get("/ready/").json() == {"status": "ok", "database": True, "broker": True, "beat": False}


@pytest.mark.slow
def test_a_server_has_no_default_key_and_passes_the_deployment_checks(tmp_path):
    def check(**settings):
        # The checks open no connection, and this folder holds no socket.
        environment = clean_environment(
            DATABASE_URL=f"postgres:///oborot?host={tmp_path}", OBOROT_DATA=str(tmp_path), **settings
        )
        command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    assert "OBOROT_SECRET_KEY" in check().stderr
    passed = check(OBOROT_SECRET_KEY=secrets.token_hex(32))
    assert (passed.returncode, passed.stderr) == (0, "")
