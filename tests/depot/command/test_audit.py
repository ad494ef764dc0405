import json

import pytest

from depot.command import main
from depot.scenario import write_csv_folder
from tests.depot.planfiles.depots import TURNAROUND, hand_roster, small_scenario


@pytest.fixture
def audit(tmp_path, capsys):
    write_csv_folder(small_scenario(), tmp_path / "scenario")

    def run(*arguments, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        status = main(["audit", str(tmp_path / "scenario"), str(tmp_path), "--language", "en", *arguments])
        printed = capsys.readouterr()
        return status, (printed.out + printed.err).splitlines()

    return run


def test_lawful_plan(audit):
    assert audit(turnaround=TURNAROUND, roster=hand_roster()) == (
        0,
        [
            "Turnaround checked. Locomotives: 1. Light running: 0 min.",
            "Roster checked. Crews: 4. Trips: 31.",
            "No rule is broken.",
        ],
    )


def test_says_what_it_could_not_check(audit):
    status, lines = audit(turnaround=TURNAROUND)
    assert (status, lines[1]) == (0, "There is no roster.csv, so crews were not checked.")


def test_setting_makes_the_plan_unlawful(audit):
    status, lines = audit("--set", "max_work_h=7", roster=hand_roster())
    assert (status, lines[-1]) == (1, "Violations: 31.")
    assert lines[0] == "Crew K0, 2027-03-02 05:30: it works 7:15 at a stretch; the limit is 7:00."


def test_json(audit):
    status, [line] = audit("--json", "--set", "crews=3", roster=hand_roster())
    [violation] = json.loads(line)["violations"]
    assert (status, violation["rule"], violation["limit"], violation["actual"]) == (
        1,
        "more_crews_than_set",
        3,
        4,
    )


def test_unreadable_file_is_refused(audit):
    status, [line] = audit(turnaround=TURNAROUND.replace("990", "noon"))
    assert status == 2
    assert line.startswith("turnaround.csv, row 2, column start_min: ")
