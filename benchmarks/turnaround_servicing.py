"""How near the turnaround comes to its bound on random timetables, with usual and with tight servicing."""

import time
from collections.abc import Iterator
from dataclasses import replace

from measuring import print_table
from timetables import depot, hub

from rostering.audit import audit_turnaround
from rostering.data.turnaround import ServicingRule
from rostering.stop import Stop
from rostering.turnaround import solve_turnaround

TIME_LIMIT_S = 20
RULES = {
    "90 min in 48 h": ServicingRule(90, 48 * 60),
    "120 min in 36 h or 1,500 km": ServicingRule(120, 36 * 60, 1500),
    "90 min in 24 h": ServicingRule(90, 24 * 60),
}


def rows() -> Iterator[tuple[object, ...]]:
    for name, make, size in (
        ("depot, 48 trains", depot, 12),
        ("depot, 240 trains", depot, 60),
        ("hub, 600 trains", hub, 600),
    ):
        for words, rule in RULES.items():
            problem = make(size, rule, seed=2)
            started = time.perf_counter()
            plan = solve_turnaround(problem, Stop.after(TIME_LIMIT_S))
            seconds = time.perf_counter() - started
            unserviced = solve_turnaround(replace(problem, servicing=None)).fleet
            faults = len(plan.unhauled) + len(audit_turnaround(problem, plan))
            yield name, words, seconds, plan.fleet, plan.fleet_bound, unserviced, plan.light_min, faults


if __name__ == "__main__":
    solve_turnaround(depot(60, RULES["90 min in 48 h"], seed=1))  # compiles
    headings = (
        "timetable",
        "servicing",
        "s",
        "fleet",
        "bound",
        "with no servicing",
        "light min",
        "unhauled + violations",
    )
    print_table(headings, rows())
