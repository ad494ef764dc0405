"""`oborot serve`, as a user starts it."""

import pytest

from tests.processes import Installation
from tests.site import wait_for

pytestmark = pytest.mark.slow


def test_the_demo_is_loaded_and_planned_once_and_the_data_is_kept(tmp_path):
    with Installation(tmp_path) as site:
        server = site.serve("--demo")
        assert f"http://127.0.0.1:{site.port}/" in server.output()
        wait_for(lambda: "The demo plan is ready." in server.output(), seconds=400)
        [plan] = site.get("plans")["results"]
        assert plan["is_sound"]
        jobs = wait_for(lambda: site.get("jobs?kind=calculation")["results"])
        assert [site.finished(job)["errors"] for job in jobs] == [[]] * len(jobs)
        wait_for(lambda: site.get("/ready/")["beat"])
        server.terminate()
        assert server.wait() == 0
        assert "Traceback" not in server.output()

        assert "Password:" not in site.serve("--demo", "--workers", "0").output()
        assert site.get("plans")["results"] == [plan]
        assert site.get("jobs")["count"] == len(jobs) + 1


def test_what_stands_in_the_way_is_named(tmp_path):
    with Installation(tmp_path / "first") as first, Installation(tmp_path / "second") as second:
        first.serve("--workers", "0")
        (tmp_path / "file").touch()
        for refusal, cause in (
            (first.run("serve", "--port", "0"), "already running"),
            (second.run("serve", "--port", first.port), "--port"),
            (second.run("serve", "--data", tmp_path / "file"), "settings are wrong"),
            (second.run("backup", tmp_path / "backup.zip"), "no Oborot database"),
            (first.run("password", "nobody"), "The administrators are: admin"),
        ):
            assert (refusal.returncode, cause in refusal.stderr) == (2, True), refusal.stderr

        old_password = first.password
        first.sign_in(first.run("password").stdout)
        assert first.request("account/token", {"username": "admin", "password": old_password})[0] == 400
