"""What each released version wrote still opens whole. `scripts/make_fixture.py` makes the folders."""

import gzip
import json
from pathlib import Path

import pytest

from depot.scenario import read_scenario, scenario_to_tables
from tests.processes import Installation
from tests.stored import read_everything

pytestmark = pytest.mark.parametrize(
    "fixture", sorted((Path(__file__).parents[2] / "fixtures").glob("*.*.*")), ids=lambda folder: folder.name
)


def expected_of(fixture):
    return json.loads(gzip.decompress((fixture / "expected.json.gz").read_bytes()))


def cut_to(actual, expected):
    """`actual` without the fields that later versions have added."""
    if isinstance(actual, dict) and isinstance(expected, dict):
        return {key: cut_to(actual[key], item) for key, item in expected.items() if key in actual}
    if isinstance(actual, list) and isinstance(expected, list) and len(actual) == len(expected):
        return [cut_to(*pair) for pair in zip(actual, expected, strict=True)]
    return actual


@pytest.mark.slow
@pytest.mark.parametrize("source", ["database", "backup"])
def test_the_site_opens_whole(fixture, source, tmp_path):
    with Installation(tmp_path) as site:
        if source == "database":
            (tmp_path / "data").mkdir()
            database = gzip.decompress((fixture / "oborot.sqlite3.gz").read_bytes())
            (tmp_path / "data" / "oborot.sqlite3").write_bytes(database)
        else:
            site.run("restore", fixture / "backup.zip").check_returncode()
        site.serve("--workers", "0")
        site.sign_in(site.run("password").stdout)

        expected = expected_of(fixture)
        assert cut_to(read_everything(site), expected) == expected
        for plan in expected["plans"]:
            for key in site.get(f"plans/{plan['id']}/contents")["sections"]:
                assert site.get(f"plans/{plan['id']}/sections/{key}")["blocks"]
        assert site.get("plans/3/files/plan.xlsx").startswith(b"PK")
        assert site.get("results/1/proposals")


@pytest.mark.parametrize("name", ["scenario.xlsx", "scenario.zip"])
def test_an_exported_scenario_opens_whole(fixture, name):
    tables = expected_of(fixture)["scenarios/1/tables"]
    assert cut_to(scenario_to_tables(read_scenario(fixture / name)), tables) == tables


@pytest.mark.slow
def test_a_plans_files_pass_the_audit_and_can_be_planned_on(fixture, tmp_path):
    site, scenario, plan = Installation(tmp_path), fixture / "scenario.xlsx", fixture / "plan"
    assert site.run("audit", scenario, plan).returncode == 0
    assert site.run("plan", scenario, "--keep", plan, "--out", tmp_path / "again").returncode == 0
    assert (tmp_path / "again" / "roster.csv").read_text() == (plan / "roster.csv").read_text()
