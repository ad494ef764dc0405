"""The turnaround solver beside a plain min-cost flow and linking by hand, and how its time grows.

The loops are compiled before anything is timed. `--no-plain` leaves out the plain flow, which is slow.
"""

import sys
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from measuring import SHARED, print_table
from timetables import thinned
from turnaround_baselines import first_in_first_out, plain_flow

from depot.language import use_language
from depot.pipeline.timetable import build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.scenario import read_scenario
from rostering.audit import audit_turnaround
from rostering.data.turnaround import TurnaroundProblem
from rostering.turnaround import solve_turnaround

T = TypeVar("T")

NAMES = ("depot-12", "depot-60", "hub-600", "network-20k")


def timed(solve: Callable[[TurnaroundProblem], T], problem: TurnaroundProblem) -> tuple[T, float]:
    started = time.perf_counter()
    return solve(problem), time.perf_counter() - started


def load(name: str) -> TurnaroundProblem:
    scenario = read_scenario(SHARED / "scenarios" / name)
    return turnaround_problem(scenario, build_timetable(scenario).timetable)


def scenario_rows(problems: dict[str, TurnaroundProblem]) -> Iterator[tuple[object, ...]]:
    for name, problem in problems.items():
        plan, seconds = timed(solve_turnaround, problem)
        found = f"{plan.fleet} ({plan.fleet_bound})", f"{plan.light_min} ({plan.light_bound})"
        yield name, seconds, *found, len(audit_turnaround(problem, plan)), *first_in_first_out(problem)


def speed_rows(problem: TurnaroundProblem) -> Iterator[tuple[object, ...]]:
    plain, plain_s = timed(plain_flow, problem)
    yield "plain flow: every arrival to every station", plain_s, *plain, 1.0
    plan, seconds = timed(solve_turnaround, problem)
    yield "Oborot, rotations included", seconds, plan.fleet, plan.light_min, plain_s / seconds


def growth_rows(network: TurnaroundProblem) -> Iterator[tuple[object, ...]]:
    for runs in (2000, 5000, 10_000, 20_000):
        problem = thinned(network, runs, seed=0)
        plan, seconds = timed(solve_turnaround, problem)
        yield runs, seconds, f"{plan.fleet} ({plan.fleet_bound})", first_in_first_out(problem)[0]


if __name__ == "__main__":
    use_language("en")
    problems = {name: load(name) for name in NAMES}
    network = problems["network-20k"]
    solve_turnaround(problems["depot-60"])
    solve_turnaround(thinned(network, 2000, seed=0))

    by_hand = "FIFO fleet, servicing ignored", "FIFO light min"
    print_table(
        ("scenario", "s", "fleet (bound)", "light min (bound)", "violations", *by_hand),
        scenario_rows(problems),
    )
    if "--no-plain" not in sys.argv:
        print()
        print_table(("network-20k", "s", "fleet", "light min", "times as fast"), speed_rows(network))
    print()
    print_table(("trains of network-20k", "s", "fleet (bound)", "FIFO fleet"), growth_rows(network))
