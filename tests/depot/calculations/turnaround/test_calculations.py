import ast
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

import rostering
from depot.calculations import Request, parse_parameters
from depot.calculations.turnaround import CALCULATIONS
from depot.document import Figures, Note
from depot.language import in_each_language
from depot.scenario import apply_changes, scenario_from_tables
from depot.wording.turnaround import FINDINGS

BY_SLUG = {calculation.slug: calculation for calculation in CALCULATIONS}
STATIONS = [{"code": "A", "name": "Ash"}, {"code": "B", "name": "Birch", "turn_min": 20}]
TASK = {
    "from": "A",
    "to": "B",
    "pairs": 8,
    "running_min": 250,
    "return_min": 235,
    "window_start": "10:00",
    "window_min": 60,
}


def near_miss(**cells):
    trains = [
        {"number": 2017, "from": "A", "to": "B", "departure": "00:02", "arrival": "10:00", **cells},
        {
            "number": 2018,
            "from": "B",
            "to": "A",
            "departure": "10:14",
            "arrival": "14:00",
            "tolerance_min": 0,
        },
    ]
    return scenario_from_tables({"stations": STATIONS, "trains": trains})


class Run:
    """A calculation as a planner gets it in English. It must also come out in Russian."""

    def __init__(self, slug, scenario, **values):
        calculation = BY_SLUG[slug]
        result = calculation.compute(Request(scenario, parse_parameters(calculation, values, scenario)))
        documents = in_each_language(lambda: calculation.present(result))
        assert documents["ru"].title != documents["en"].title
        blocks = [block for section in documents["en"].sections for block in section.blocks]
        self.figures = {
            f.key: f.value for block in blocks if isinstance(block, Figures) for f in block.figures
        }
        self.notes = [block.text for block in blocks if isinstance(block, Note)]
        self.rows = {block.key: block.rows for block in blocks if hasattr(block, "rows")}
        self.proposals = calculation.propose(result)


def test_the_peak_says_what_each_locomotive_is_doing():
    run = Run("fleet-peak", near_miss())
    assert run.figures == {"fleet": 2, "fleet_bound": 2, "peak_moment": "10:14", "peak_busy": 2}
    assert run.rows["peak_locomotives"] == (
        ("With a train", "Birch → Ash", 840, "2018"),
        ("Turning", "Birch", 620, "2018"),
    )
    assert "optimal" in run.notes[0]


def test_a_retiming_proposal_saves_the_locomotive_when_applied_even_over_midnight():
    scenario = near_miss()
    (proposal,) = Run("retiming", scenario).proposals
    assert proposal.title == "Fleet 1: move 2017 by −6 min"
    assert Run("fleet-peak", apply_changes(scenario, proposal.changes)).figures["fleet"] == 1


def test_a_trains_own_tolerance_is_kept():
    run = Run("retiming", near_miss(tolerance_min=5), tolerance_min=30)
    assert (run.proposals, run.notes) == (
        (),
        ["It is proven that no shifts within these tolerances save a locomotive."],
    )


def test_the_delay_test_names_the_weak_connection_and_the_place_for_a_spare():
    run = Run("delay-test", near_miss(arrival="09:54"), late_percent=100)
    assert run.rows["weak_connections"][0][:6] == ("Birch", "2017", "2018", 614, 0, 100)
    assert run.rows["spare_locomotive"] == (("Birch", 0, 0, 100),)


def test_a_generated_timetable_can_be_written_into_the_scenario():
    scenario = scenario_from_tables({"stations": STATIONS, "traffic": [TASK]})
    run = Run("timetable", scenario)
    assert run.figures == {"pairs": 8, "fleet": 3}
    written = apply_changes(scenario, run.proposals[0].changes)
    assert (len(written.trains), written.traffic) == (16, ())
    assert Run("fleet-peak", written).figures["fleet"] == 3


def test_a_timetable_needs_a_freight_task():
    with pytest.raises(ValidationError, match="no freight task"):
        Run("timetable", near_miss())


def test_each_finding_of_the_solver_is_worded():
    sources = [
        path
        for part in ("timetable", "turnaround")
        for path in (Path(rostering.__file__).parent / part).glob("*.py")
    ]
    rules = {
        node.args[0].value
        for path in sources
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "Finding"
        and isinstance(node.args[0], ast.Constant)
    }
    assert "no_way_back" in rules
    assert rules <= set(FINDINGS)
