import pytest

from depot.pipeline import PlanOptions, plan_depot
from depot.pipeline.running_times import running_time
from tests.depot.small_depot import small_depot, small_tables


def test_coupled_units_keep_their_fuel_in_the_indicators():
    scenario = small_depot(consists=[{**small_tables()["consists"][0], "units": 2}])
    plan = plan_depot(scenario, PlanOptions(0, 20, "turnaround"))
    pair_kg = sum(running_time(scenario, *ends, "freight").fuel_kg for ends in ("AB", "BA"))
    assert plan.indicators.flat()["fuel_kg_day"] == pytest.approx(4 * pair_kg)
