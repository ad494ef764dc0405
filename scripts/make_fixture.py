"""Saves what this version of Oborot writes, for later versions to open: `python -m scripts.make_fixture`.

Run it for each release. It writes tests/fixtures/VERSION/; keep the folders of released versions.
"""

import gzip
import json
import shutil
import sqlite3
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

from depot.command.arguments import STORED_PLAN
from tests.processes import Installation
from tests.stored import fill, read_everything

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "fixtures"
# Nobody can sign in to a fixture, and it names no machine.
SCRUB = """
    UPDATE auth_user SET password = '!';
    UPDATE depot_job SET worker = '';
    DELETE FROM authtoken_token;
    DELETE FROM axes_accesslog;
    DELETE FROM depot_rendering;
    PRAGMA journal_mode = DELETE;
    VACUUM;
"""


def make_fixture(folder: Path, scratch: Path) -> None:
    with Installation(scratch) as site:
        server = site.serve("--workers", "1")
        fill(site)
        expected = json.dumps(read_everything(site), ensure_ascii=False).encode()
        (folder / "expected.json.gz").write_bytes(gzip.compress(expected, mtime=0))
        for suffix in ("xlsx", "zip"):
            (folder / f"scenario.{suffix}").write_bytes(site.get(f"scenarios/1/export.{suffix}"))
        server.terminate()
        server.wait()

        database = scratch / "data" / "oborot.sqlite3"
        with closing(sqlite3.connect(database)) as connection:
            connection.executescript(SCRUB)
        (folder / "oborot.sqlite3.gz").write_bytes(gzip.compress(database.read_bytes(), mtime=0))
        site.run("backup", folder / "backup.zip").check_returncode()
        site.run("plan", folder / "scenario.xlsx", "--out", scratch / "plan").check_returncode()
        kept = (".csv", ".json", Path(STORED_PLAN).suffix)
        (folder / "plan").mkdir()
        for path in (scratch / "plan").iterdir():
            if path.suffix in kept:
                shutil.copy(path, folder / "plan")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        draft, target = Path(temporary, "fixture"), FIXTURES / version("oborot")
        draft.mkdir()
        make_fixture(draft, Path(temporary, "site"))
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(draft, target)
    print(f"Wrote {target}")
