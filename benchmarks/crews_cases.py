"""The crews' problems that the benchmarks solve."""

from functools import cache

from measuring import SHARED

from depot.language import use_language
from depot.pipeline.crews import crew_problem
from depot.pipeline.timetable import build_timetable
from depot.scenario import Scenario, read_scenario
from rostering.crews import solve_roster, time_budgets
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.turnaround import TurnaroundProblem
from rostering.stop import Stop
from rostering.turnaround import solve_turnaround


def problem_of(scenario: Scenario) -> CrewProblem:
    """With no light runs, the crews' work does not depend on the turnaround; so servicing is left out."""
    timetable = build_timetable(scenario).timetable
    problem = crew_problem(
        scenario, timetable, solve_turnaround(TurnaroundProblem(timetable, light_runs=False))
    )
    assert problem is not None
    return problem


@cache
def shared_problem(name: str) -> CrewProblem:
    use_language("en")
    return problem_of(read_scenario(SHARED / "scenarios" / name))


def compile_search() -> None:
    """So that no row includes numba's compilation."""
    solve_roster(shared_problem("depot-12"), Stop.after(30))


def spread_h(problem: CrewProblem, roster: Roster) -> float:
    hours = [budget.work_min / 60 for budget in time_budgets(problem, roster)]
    return max(hours) - min(hours)
