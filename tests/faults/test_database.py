"""Deaths in mid-write, full disks, and people who write at once."""

import errno
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest

from scripts.with_services import Postgres, running, server_environment
from tests.faults.helpers import (
    LONG_TABLES,
    assert_one_whole_plan,
    count_rows,
    database_of,
    mid_solve,
    start_long_job,
    start_short_job,
)
from tests.processes import Installation
from tests.site import wait_for

pytestmark = pytest.mark.faults


@contextmanager
def history_stalled(site):
    """An import's last write never ends. Yields a function that tells whether one has got that far."""
    with database_of(site) as database:
        if "DATABASE_URL" in site.settings:
            with database.transaction():
                database.execute("LOCK TABLE depot_historyentry")
                yield lambda: database.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone()[
                    0
                ]
            return
        database.execute(
            "CREATE VIEW endless AS WITH n(i) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT i FROM n"
        )
        database.execute(
            "CREATE TRIGGER stall AFTER INSERT ON depot_historyentry BEGIN SELECT count(*) FROM endless; END"
        )
        database.execute("PRAGMA busy_timeout=1000")
        yield lambda: is_write_locked(database)
        database.execute("DROP TRIGGER stall")


def is_write_locked(database):
    try:
        database.executescript("BEGIN IMMEDIATE; ROLLBACK")
    except sqlite3.OperationalError:
        return True
    return False


def test_a_server_killed_mid_import_has_imported_nothing(site):
    process = site.serve("--workers", "0")
    site.post("depots", name="Depot")
    with ThreadPoolExecutor() as pool, history_stalled(site) as is_mid_import:
        upload = pool.submit(site.add_scenario)
        wait_for(is_mid_import)
        process.kill()
        assert isinstance(upload.exception(), OSError)
    assert count_rows(site, "scenariorecord", "scenariocontent") == [0, 0]

    site.serve("--workers", "0")
    assert site.get(f"scenarios/{site.add_scenario()}")["row_counts"]["trains"] == 4


def test_of_planners_who_edit_and_approve_at_once_one_wins_and_the_others_are_told(site):
    site.serve("--workers", "1")
    scenario = site.add_scenario()
    plans = [site.finished(site.post(f"scenarios/{scenario}/plan", seed=seed))["plan"] for seed in range(4)]

    def edit(minute):
        change = {
            "action": "set",
            "table": "trains",
            "where": {"number": "2001"},
            "values": {"departure": f"06:{minute}"},
        }
        return site.request(f"scenarios/{scenario}/edit", {"revision": 1, "changes": [change]})[0]

    with ThreadPoolExecutor(8) as pool:
        edits = pool.map(edit, range(11, 15))
        approvals = pool.map(lambda plan: site.request(f"plans/{plan}/approve", {})[0], plans)
        edits, approvals = list(edits), list(approvals)

    assert sorted(edits) == sorted(approvals) == [200, 409, 409, 409]
    assert site.get(f"scenarios/{scenario}/tables")["trains"][0]["departure"] == f"06:{11 + edits.index(200)}"
    assert [plan["id"] for plan in site.get("plans?is_current=true")["results"]] == [
        plans[approvals.index(200)]
    ]


def test_postgres_crashing_mid_solve_loses_no_job(server, postgres):
    server.serve("--workers", "1")
    job = start_long_job(server)
    mid_solve(server, job)

    postgres.stop()
    assert [server.request(path)[0] for path in ("/health/", "/ready/", "jobs")] == [200, 503, 503]
    postgres.start()

    server.post(f"jobs/{job['id']}/stop")
    assert_one_whole_plan(server, job)


@contextmanager
def filled(disk):
    ballast = disk / "ballast"
    with ballast.open("wb", buffering=0) as file, pytest.raises(OSError, match=rf"\[Errno {errno.ENOSPC}\]"):  # noqa: PT012
        while True:
            file.write(bytes(1 << 16))
    yield
    ballast.unlink()


@pytest.fixture(params=["embedded", "server"])
def site_on_small_disk(request, tmp_path, small_disk):
    settings = {"OBOROT_DATA": str(small_disk / "data")}
    with ExitStack() as stack:
        if request.param == "server":
            postgres = stack.enter_context(running(Postgres, small_disk))
            settings = server_environment(postgres, request.getfixturevalue("redis"))
        yield stack.enter_context(Installation(tmp_path, OBOROT_ORPHAN_S="8", **settings))


def test_a_full_disk_refuses_writes_in_plain_words_and_leaves_nothing_half_written(
    site_on_small_disk, small_disk
):
    site = site_on_small_disk
    process = site.serve("--workers", "1")
    job = start_long_job(site)
    mid_solve(site, job)
    site.post(f"jobs/{job['id']}/cancel")
    job = site.post(f"scenarios/{job['scenario']}/plan", time_limit_s=10)
    mid_solve(site, job)

    with filled(small_disk):
        answers = []
        while not answers or answers[-1][0] == 201:  # a database has a little room inside its files
            answers.append(site.request("scenarios", {"tables": LONG_TABLES}))
        assert (answers[-1][0], "disk is full" in answers[-1][1]["detail"]) == (503, True)
        wait_for(lambda: f"Job {job['id']} failed" in process.output())

    ended = site.finished(job)
    assert ended["state"] == "done" or "could not be saved" in ended["errors"][0]
    assert count_rows(site, "planrecord", "plancontent") == [int(ended["state"] == "done")] * 2
    assert count_rows(site, "scenariorecord") == [len(answers)]
    assert site.finished(start_short_job(site))["state"] == "done"
