import json
import subprocess
import sys

import pytest

from depot.command import main
from depot.scenario import read_scenario, write_csv_folder
from tests.depot.small_depot import small_depot

PROGRAM_FILES = {"summary.json", "trains.csv", "turnaround.csv", "plan.oborot"}


def oborot(*arguments):
    return main([*map(str, arguments), "--language", "en"])


def names_in(folder):
    return {path.name for path in folder.iterdir()}


@pytest.fixture
def scenario(tmp_path):
    write_csv_folder(small_depot(), tmp_path / "depot")
    return tmp_path / "depot"


def test_plan_writes_every_file_and_a_rerun_leaves_no_stale_one(scenario, tmp_path, capsys):
    out = tmp_path / "out"
    assert oborot("plan", scenario, "--out", out) == 0
    assert names_in(out) == PROGRAM_FILES | {"roster.csv", "plan.xlsx", "plan.pdf"}
    assert "Locomotives: 1 (lower bound 1)" in capsys.readouterr().out
    assert oborot("audit", scenario, out) == 0

    assert oborot("plan", scenario, "--out", out, "--only", "turnaround") == 0
    assert names_in(out) == PROGRAM_FILES


def test_too_few_crews_give_a_plan_and_status_1(scenario, tmp_path):
    assert oborot("plan", scenario, "--out", tmp_path / "out", "--set", "crews=2") == 1
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["uncovered"] > 0
    assert (summary["crews"], summary["violations"]) == (2, 0)


def test_refused_input_names_the_place_and_writes_nothing(scenario, tmp_path, capsys):
    trains = scenario / "trains.csv"
    trains.write_text(trains.read_text(encoding="utf-8").replace("03:00", "soon"), encoding="utf-8")
    assert oborot("plan", scenario, "--out", tmp_path / "out") == 2
    assert "trains, row 3, column departure" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_folder_that_cannot_be_written_is_named(scenario, capsys):
    out = scenario / "trains.csv" / "out"
    assert oborot("plan", scenario, "--out", out, "--only", "turnaround") == 2
    assert f"Cannot use {out}" in capsys.readouterr().err


def test_calc_prints_json_and_names_a_misspelt_parameter(scenario, capsys):
    assert oborot("calc", "sweep", scenario, "--with", "values=50", "--json") == 0
    table = json.loads(capsys.readouterr().out)["sections"][0]["blocks"][0]
    assert [row[0] for row in table["rows"]] == ["As it stands", "50"]

    assert oborot("calc", "sweep", scenario, "--with", "valeus=50") == 2
    assert "valeus: There is no such parameter. Choose from: values." in capsys.readouterr().err


def test_template_never_overwrites(tmp_path):
    path = tmp_path / "depot.xlsx"
    assert oborot("template", path, "--demo") == 0
    assert oborot("template", path) == 2
    assert read_scenario(path).trains


def test_help_loads_no_heavy_library():
    code = (
        "import contextlib, sys; from depot.command import main\n"
        "with contextlib.suppress(SystemExit): main(['--help'])\n"
        "sys.exit(', '.join({'numba', 'numpy', 'ortools', 'pandas', 'celery'} & set(sys.modules)) or 0)"
    )
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (0, "")
    assert "import-gtfs" in finished.stdout
