"""Backups, restores and upgrades, by the real commands."""

import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.faults.helpers import count_rows, database_of, mid_solve, start_long_job, start_short_job
from tests.processes import Installation
from tests.stored import fill, read_everything

pytestmark = pytest.mark.faults


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A backup of a running embedded site, what that site showed, and its token."""
    folder = tmp_path_factory.mktemp("original")
    with Installation(folder) as site:
        site.serve("--workers", "1")
        fill(site)
        site.run("backup", folder / "backup.zip").check_returncode()
        return folder / "backup.zip", read_everything(site), site.token


def tables_in(backup):
    with zipfile.ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def rewritten(backup, path, name, change):
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(path, "w") as copy:
        for each in source.namelist():
            copy.writestr(each, change(source.read(each)) if each == name else source.read(each))
    return path


def test_everything_comes_back_in_either_database_and_work_goes_on(original, site, tmp_path):
    backup, shown, site.token = original
    assert backup.stat().st_mode & 0o077 == 0
    assert "plans: 4" in site.run("restore", backup).stdout
    site.run("backup", tmp_path / "again.zip").check_returncode()
    assert tables_in(tmp_path / "again.zip") == tables_in(backup)

    site.serve("--workers", "1")
    assert read_everything(site) == shown
    with database_of(site) as database:
        assert ("schedule-1",) in database.execute(
            "SELECT name FROM django_celery_beat_periodictask"
        ).fetchall()
    assert site.finished(start_short_job(site))["plan"] == 5


def test_a_restore_overwrites_only_when_told_and_never_by_halves(original, site, tmp_path):
    backup, shown, token = original
    process = site.serve("--workers", "0")
    site.add_scenario()
    if "DATABASE_URL" not in site.settings:
        assert "already running" in site.run("restore", backup, "--replace").stderr
    process.terminate()
    process.wait()

    cut = rewritten(
        backup, tmp_path / "cut.zip", "depot.PlanContent.jsonl", lambda lines: lines.splitlines()[0]
    )
    later = rewritten(
        backup,
        tmp_path / "later.zip",
        "manifest.json",
        lambda text: text.replace(b'"format": 1', b'"format": 2'),
    )
    (tmp_path / "text.zip").write_text("not a zip")
    for arguments, cause in (
        ([backup], "add --replace"),
        ([cut, "--replace"], "damaged"),
        ([tmp_path / "text.zip", "--replace"], "damaged"),
        ([later, "--replace"], "later Oborot"),
    ):
        refusal = site.run("restore", *arguments)
        assert (refusal.returncode, cause in refusal.stderr) == (2, True), refusal.stderr
        assert count_rows(site, "scenariorecord", "planrecord") == [1, 0]

    site.run("restore", backup, "--replace").check_returncode()
    site.serve("--workers", "0")
    assert site.request("depots")[0] == 401
    site.token = token
    assert read_everything(site) == shown


def test_a_job_that_was_running_in_the_backup_ends_after_the_restore(server, embedded, tmp_path):
    process = server.serve("--workers", "1")
    job = start_long_job(server)
    mid_solve(server, job)
    server.run("backup", tmp_path / "backup.zip").check_returncode()
    process.terminate()

    embedded.run("restore", tmp_path / "backup.zip").check_returncode()
    embedded.token = server.token
    embedded.serve("--workers", "1")
    embedded.post(f"jobs/{job['id']}/stop")
    assert embedded.finished(job)["state"] == "done"


def test_an_upgrade_copies_the_embedded_database_before_it_migrates(embedded):
    process = embedded.serve("--workers", "0")
    embedded.add_scenario()
    process.terminate()
    process.wait()
    data = embedded.folder / "data"
    assert not (data / "backups").exists()
    assert embedded.start("python", "manage.py", "migrate", "sessions", "zero", "--skip-checks").wait() == 0

    process = embedded.serve("--workers", "0")
    [copy] = (data / "backups").iterdir()
    assert str(copy) in process.output()
    with closing(sqlite3.connect(copy)) as old:
        assert old.execute("SELECT name FROM depot_scenariorecord").fetchall() == [("Small depot",)]
        assert not old.execute("SELECT 1 FROM sqlite_master WHERE name = 'django_session'").fetchall()

    process.terminate()
    process.wait()
    with database_of(embedded) as database:
        database.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('depot', '9999_later', 0)"
        )
    assert "later Oborot" in embedded.run("serve", "--port", "0").stderr
