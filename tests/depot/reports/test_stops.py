import pytest

from depot import reports
from depot.calculations.traction import note_sections
from depot.pipeline import plan_depot
from tests.depot.charts.reading import details
from tests.depot.reports.shuttle import block_of, notes
from tests.depot.small_depot import small_depot, small_tables


@pytest.fixture(scope="module")
def plan():
    tables = small_tables()
    tables["profile"][0]["halt"] = "Loop"
    tables["trains"][0]["stops"] = "loop 12"
    tables["trains"][1] |= {"arrival": "04:30", "stops": "Nowhere"}
    tables["stations"][0]["crew_point"] = ""
    return plan_depot(small_depot(**tables))


def test_the_train_graph_takes_its_stops_from_the_timetable(plan):
    (chart,) = reports.PLAN_SECTIONS["train_graph"].build(plan).blocks
    (stopping,) = (text for text in details(chart) if "Stops at" in text)

    assert stopping.startswith("Train 2001")
    assert stopping.endswith("Stops at Loop for 12 min")


def test_runs_that_differ_only_in_their_stops_are_told_apart(plan):
    table = block_of(reports.PLAN_SECTIONS["summary"].build(plan), "running_times")
    rows = [dict(zip((column.key for column in table.columns), row, strict=True)) for row in table.rows]
    noted = block_of(note_sections(plan.scenario)[0], "traction_runs")

    assert {(row["stops"], row["dwell_min"]) for row in rows} == {("", None), ("loop 12", 12)}
    assert {row[0] for row in noted.rows} == {"A → B", "B → A", "A → B, stops: 1"}


def test_an_unknown_stop_of_a_train_with_its_own_arrival_does_not_keep_the_note_from_printing(plan):
    assert any("no halt “Nowhere”" in text for text in notes(note_sections(plan.scenario)[0]))
