import os
import signal
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg

from tests.processes import children_of
from tests.site import SMALL_TABLES


def _clock(minute):
    return f"{minute // 60:02}:{minute % 60:02}"


def _trains(first_number, origin, destination):
    for index in range(72):
        departure = (index * 20 + index * index * 7 % 31 + first_number) % 1440
        times = {"departure": _clock(departure), "arrival": _clock(departure + 215 + index * 37 % 120)}
        yield {"number": first_number + 2 * index, "from": origin, "to": destination, **times}


# The search for its fewest crews goes on for far longer than any test waits.
LONG_TABLES = {
    "settings": {"name": "Long", "month": "2027-03", "crews": "fewest", "light_runs": "no"},
    "stations": SMALL_TABLES["stations"],
    "trains": [*_trains(2001, "A", "B"), *_trains(2002, "B", "A")],
}


def start_long_job(site):
    return site.post(f"scenarios/{site.add_scenario(LONG_TABLES)}/plan", time_limit_s=3600)


def start_short_job(site):
    return site.post(f"scenarios/{site.add_scenario()}/plan")


def mid_solve(site, job):
    state = site.job_when(job, lambda state: state["stage"] == "roster" or state["is_finished"])
    assert state["state"] == "running", state
    return state


def log_of(site, job):
    return [line["text"] for line in site.get(f"jobs/{job['id']}/log")]


def workers_of(server):
    return [pid for pid, command in children_of(server.pid).items() if command.endswith("worker")]


def kill_all(pids):
    assert pids
    for pid in pids:
        os.kill(pid, signal.SIGKILL)


def database_of(site):
    """A connection of the test's own, in autocommit."""
    if "DATABASE_URL" in site.settings:
        return psycopg.connect(site.settings["DATABASE_URL"], autocommit=True)
    path = Path(site.settings["OBOROT_DATA"], "oborot.sqlite3")
    return closing(sqlite3.connect(path, timeout=30, isolation_level=None))


def count_rows(site, *tables):
    with database_of(site) as database:
        return [database.execute(f"SELECT count(*) FROM depot_{table}").fetchone()[0] for table in tables]


def assert_one_whole_plan(site, job):
    ended = site.finished(job)
    assert (ended["state"], ended["errors"]) == ("done", [])
    assert log_of(site, job).count("Done.") == 1
    assert count_rows(site, "planrecord", "plancontent") == [1, 1]
    assert site.get(f"plans/{ended['plan']}/files/summary.json")["violations"] == 0
