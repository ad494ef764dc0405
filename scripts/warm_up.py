"""Runs each compiled loop once, so that the user's first plan does not wait for numba."""

import numpy as np

from depot.calculations import Request, get_calculation, parse_parameters, run_calculation
from depot.demo import demo_scenario
from depot.language import use_language
from depot.pipeline import plan_depot
from depot.scenario import Change, apply_changes
from rostering.data.timetable import DAY_MIN, Leg, Station, Timetable, Train
from rostering.data.turnaround import TurnaroundProblem
from rostering.stop import Stop
from rostering.turnaround import solve_turnaround
from rostering.turnaround.augment import augment_flow
from rostering.turnaround.linking import MAX_PLAIN_DUTIES

# Servicing this frequent sends the turnaround to its search.
TIGHT_SERVICING = Change("set", "settings", {"key": "service_interval_h"}, {"value": 24})


def _large_problem() -> TurnaroundProblem:
    """Shuttles between two stations, enough of them for the loops that only large plans use."""
    trains = (
        Train(str(n), (Leg("AB"[n % 2], "BA"[n % 2], n % DAY_MIN, n % DAY_MIN + 60),))
        for n in range(2 * (MAX_PLAIN_DUTIES // 2 + 1))
    )
    return TurnaroundProblem(Timetable((Station("A"), Station("B")), tuple(trains)))


def warm_up() -> None:
    scenario = apply_changes(demo_scenario(), [TIGHT_SERVICING])
    plan_depot(scenario)
    card = get_calculation("driving-card")
    run_calculation(card, Request(scenario, parse_parameters(card, {}, scenario)))
    solve_turnaround(_large_problem())
    # Only large networks use this flow, so it is given a single arc directly.
    augment_flow(*(np.array(column) for column in ([0], [1], [1], [1], [1, -1])), Stop())


if __name__ == "__main__":
    use_language("en")
    warm_up()
