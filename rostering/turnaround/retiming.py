"""The fewest small shifts of trains that save a locomotive."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.findings import PlanningError
from rostering.stop import Stop
from rostering.turnaround.shifts import ShiftProgram, Shifts, least_fleet, with_shifts
from rostering.turnaround.solve import solve_turnaround

ATTEMPTS = 4  # sets of shifts tried for one saving, where servicing or the given links undo the first


@dataclass(frozen=True)
class Retiming:
    """`turnaround` was solved afresh for the shifted timetable. `is_fewest` is claimed only where proven."""

    shifts: Shifts
    turnaround: Turnaround
    is_fewest: bool


@dataclass(frozen=True)
class RetimingAdvice:
    """Each of `retimings` saves more than the one before. If `is_exhausted`, no other could save more.

    Since the last of them, `undone` sets of shifts would have saved more but for servicing, pins or
    forbids. Shifts were tried `step_min` apart at most.
    """

    current: Turnaround
    retimings: tuple[Retiming, ...]
    is_exhausted: bool
    undone: int = 0
    step_min: int = 1


def advise_retiming(
    problem: TurnaroundProblem,
    tolerances: Mapping[str, int],
    most_saved: int = 1,
    stop: Stop | None = None,
    seed: int = 0,
    current: Turnaround | None = None,
) -> RetimingAdvice:
    """`tolerances` gives, by train number, the minutes by which a train may move either way."""
    stop = stop or Stop()
    quiet = replace(stop, listener=lambda _progress: None)
    current = current or solve_turnaround(problem, quiet, seed)
    program = ShiftProgram(problem, current, tolerances, quiet)
    retimings: list[Retiming] = []
    fleet, target, attempts = _needed(current), program.fleet - 1, 0
    goal, may_count = fleet - most_saved, _can_count_servicing(problem)
    while fleet > goal and attempts < ATTEMPTS and not stop.is_due():
        stop.report("turnaround", 1 - (fleet - goal) / most_saved, fleet=fleet)
        found = program.fewest_shifts(target)
        if found is None:
            break
        shifts = _trimmed(program.relaxed, found.shifts, target, quiet)
        confirmed = _saving(with_shifts(problem, shifts), current, fleet, quiet, seed)
        if confirmed is None and shifts != found.shifts:  # what was trimmed off may be time for servicing
            shifts = found.shifts
            confirmed = _saving(with_shifts(problem, shifts), current, fleet, quiet, seed)
        if confirmed:
            needed = _needed(confirmed)
            proven = found.is_fewest and attempts == 0 and program.fleet == current.fleet
            retimings.append(Retiming(shifts, confirmed, proven))
            fleet, target, attempts = needed, min(target, needed) - 1, 0
        elif not stop.is_due():
            attempts += 1
            if may_count:
                program, may_count = ShiftProgram(problem, current, tolerances, quiet, True), False
            else:
                program.rule_out(found.shifts)
    return RetimingAdvice(current, tuple(retimings), fleet <= program.fleet_bound, attempts, program.step_min)


def _can_count_servicing(problem: TurnaroundProblem) -> bool:
    return (
        bool(problem.servicing and problem.servicing.interval_min) and problem.timetable.horizon == "cyclic"
    )


def _needed(plan: Turnaround) -> int:
    """A plan that lacks locomotives is short of its bound, which is then what has to come down."""
    return plan.fleet_bound if plan.unhauled else plan.fleet


def _saving(
    problem: TurnaroundProblem, current: Turnaround, fleet: int, stop: Stop, seed: int
) -> Turnaround | None:
    """The plan, if it needs fewer locomotives than `fleet` and hauls as many trains as `current`."""
    try:
        plan = solve_turnaround(problem, stop, seed)
    except PlanningError:  # the shifts broke a pin, or put servicing out of reach
        return None
    return plan if 0 < _needed(plan) < fleet and len(plan.unhauled) <= len(current.unhauled) else None


def _trimmed(problem: TurnaroundProblem, shifts: Shifts, fleet: int, stop: Stop) -> Shifts:
    """Each shift cut to the least that still gives `fleet`: the program may know only whole steps."""
    shifts = dict(shifts)
    for number, shift in shifts.items():
        sign, too_little, enough = (1 if shift > 0 else -1), -1, abs(shift)
        trial = enough - 1
        while too_little + 1 < enough and not stop.is_due():
            if least_fleet(with_shifts(problem, {**shifts, number: sign * trial}), stop) <= fleet:
                enough = trial
            else:
                too_little = trial
            trial = (too_little + enough) // 2
        shifts[number] = sign * enough
    return {number: shift for number, shift in shifts.items() if shift}
