"""From a scenario to an audited plan. The solvers are named in full, since they load on first use."""

from dataclasses import replace
from functools import lru_cache

import rostering.crews
import rostering.turnaround
from depot.pipeline.crews import check_crew_legs, crew_problem
from depot.pipeline.indicators import plan_indicators
from depot.pipeline.plan import Plan, PlanOptions
from depot.pipeline.timetable import build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.scenario import Scenario
from rostering.audit import audit_roster, audit_turnaround
from rostering.data.crews import CrewProblem, Handover
from rostering.data.roster import Roster
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.stop import Stop

# Where crews follow, the turnaround may take this much of the time limit; they get all that it leaves.
TURNAROUND_SHARE = 0.5


def plan_depot(
    scenario: Scenario,
    options: PlanOptions | None = None,
    stop: Stop | None = None,
    *,
    handover: Handover | None = None,
    previous: Plan | None = None,
    from_min: int = 0,
) -> Plan:
    """Run the whole chain. `handover` is what the month before leaves to this one.

    As much of a `previous` plan is kept as can be: its links and, if its month is the same, its roster,
    which stays as it is up to the month's minute `from_min`.
    """
    options = options or PlanOptions()
    stop = stop or Stop()
    stop.report("running_times", 0.0)
    stage = build_timetable(scenario)
    problem = turnaround_problem(scenario, stage.timetable)

    has_crews = options.only is None and any(station.crew_point == "base" for station in scenario.stations)
    if has_crews:
        check_crew_legs(scenario, stage.timetable)
    share = TURNAROUND_SHARE if has_crews else 1.0
    stop = stop.within(options.time_limit_s)
    turnaround_stop = stop.within(stop.remaining_s * share).covering(0.05, 0.4 if has_crews else 0.95)
    turnaround = _link_trains(problem, turnaround_stop, options.seed, previous)

    crews = crew_problem(scenario, stage.timetable, turnaround, handover) if has_crews else None
    roster = None
    if crews is not None:
        crews, roster = _roster_crews(crews, stop.covering(0.4, 0.95), options.seed, previous, from_min)

    stop.report("audit", 0.95)
    indicators = plan_indicators(scenario, stage.running_times, problem, turnaround, crews, roster)
    return with_audit(
        Plan(
            scenario=scenario,
            options=options,
            running_times=stage.running_times,
            running_min=stage.running_min,
            turnaround_problem=problem,
            turnaround=turnaround,
            crew_problem=crews,
            roster=roster,
            indicators=indicators,
            violations=(),
            warnings=stage.warnings,
        )
    )


def with_audit(plan: Plan) -> Plan:
    violations = audit_turnaround(plan.turnaround_problem, plan.turnaround)
    if plan.crew_problem and plan.roster:
        violations += audit_roster(plan.crew_problem, plan.roster)
    return replace(plan, violations=violations)


def _link_trains(problem: TurnaroundProblem, stop: Stop, seed: int, previous: Plan | None) -> Turnaround:
    stop.report("turnaround", 0.0)
    if previous is None:
        return _solve_once(problem, stop, seed)
    if previous.turnaround_problem == problem:
        return previous.turnaround
    return rostering.turnaround.solve_turnaround(problem, stop, seed, previous=previous.turnaround)


@lru_cache(maxsize=8)
def _solutions(_problem: TurnaroundProblem, _seed: int) -> list[Turnaround]:
    return []


def _solve_once(problem: TurnaroundProblem, stop: Stop, seed: int) -> Turnaround:
    """A solve that ran to its end would give the same again, so variants of other stages reuse it."""
    solutions = _solutions(problem, seed)
    if solutions:
        return solutions[0]
    turnaround = rostering.turnaround.solve_turnaround(problem, stop, seed)
    if not stop.is_due():
        solutions.append(turnaround)
    return turnaround


def _roster_crews(
    problem: CrewProblem, stop: Stop, seed: int, previous: Plan | None, from_min: int
) -> tuple[CrewProblem, Roster]:
    stop.report("trips", 0.0)
    earlier = previous.crew_problem if previous else None
    if not (previous and previous.roster and earlier and earlier.month == problem.month):
        return problem, rostering.crews.solve_roster(problem, stop, seed)
    problem = replace(problem, handover=problem.handover or earlier.handover)
    if not problem.has_given_crews and problem.crew_count != earlier.crew_count and from_min <= 0:
        return problem, rostering.crews.solve_roster(problem, stop, seed)
    return problem, rostering.crews.repair_roster(problem, previous.roster, from_min, stop, seed)
