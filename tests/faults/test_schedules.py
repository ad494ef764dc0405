"""Schedules under a real beat, in both ways of running."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.faults.helpers import database_of
from tests.site import wait_for

pytestmark = pytest.mark.faults


def only_job(site):
    [job] = wait_for(lambda: site.get("jobs")["results"], seconds=180)
    return site.finished(job)


def test_runs_missed_while_the_site_was_down_are_made_up_once(site):
    process = site.serve("--workers", "0")
    site.post("schedules", scenario=site.add_scenario(), kind="next_days")
    process.terminate()
    process.wait()
    with database_of(site) as database:
        three_days_ago = datetime.now(UTC) - timedelta(days=3)
        database.execute(f"UPDATE depot_schedule SET next_run_at = '{three_days_ago:%Y-%m-%d %H:%M:%S}'")

    site.serve("--workers", "2")
    site.beat()  # a second one, so that each tick comes twice
    assert only_job(site)["state"] == "done"
    assert datetime.fromisoformat(site.get("schedules/1")["next_run_at"]) > datetime.now(UTC)
    assert site.get("plans")["count"] == 1


def test_beat_itself_starts_a_run_at_its_time(server):
    server.settings["OBOROT_ORPHAN_S"] = "3600"  # so that no sweep comes to its help
    server.serve("--workers", "1")
    scenario = server.add_scenario()
    soon = datetime.now(ZoneInfo("Europe/Moscow")) + timedelta(seconds=75)
    schedule = server.post("schedules", scenario=scenario, kind="next_days", time=f"{soon:%H:%M}")
    job = only_job(server)
    assert job["state"] == "done"
    assert datetime.fromisoformat(job["created_at"]) >= datetime.fromisoformat(schedule["next_run_at"])
