import pytest

from depot import reports
from depot.pipeline import plan_depot
from tests.depot.charts.reading import details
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
