"""The fewest small shifts of trains that save a locomotive."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.findings import PlanningError
from rostering.stop import Stop
from rostering.turnaround.shifts import ShiftProgram, Shifts, least_fleet, with_shifts
from rostering.turnaround.solve import solve_turnaround

ATTEMPTS = 3  # sets of shifts tried for one saving, where servicing or the given links undo the first


@dataclass(frozen=True)
class Retiming:
    """`turnaround` was solved afresh for the shifted timetable. `is_fewest` is claimed only where proven."""

    shifts: Shifts
    turnaround: Turnaround
    is_fewest: bool


@dataclass(frozen=True)
class RetimingAdvice:
    """Each of `retimings` saves more than the one before. If `is_exhausted`, no other could save more."""

    current: Turnaround
    retimings: tuple[Retiming, ...]
    is_exhausted: bool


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
    fleet, target, attempts = current.fleet, program.fleet - 1, 0
    # A plan that lacks locomotives is short of its bound, which is then what has to come down.
    fleet = current.fleet_bound if current.unhauled else fleet
    goal = fleet - most_saved
    while fleet > goal and attempts < ATTEMPTS and not stop.is_due():
        stop.report("turnaround", 1 - (fleet - goal) / most_saved, fleet=fleet)
        found = program.fewest_shifts(target)
        if found is None:
            break
        shifts = _trimmed(program.relaxed, found.shifts, target, quiet)
        confirmed = _solved(with_shifts(problem, shifts), quiet, seed)
        needed = confirmed and (
            confirmed.fleet_bound if confirmed.unhauled and current.unhauled else confirmed.fleet
        )
        if confirmed and needed and needed < fleet and len(confirmed.unhauled) <= len(current.unhauled):
            proven = found.is_fewest and attempts == 0 and program.fleet == current.fleet
            retimings.append(Retiming(shifts, confirmed, proven))
            fleet, target, attempts = needed, min(target, needed) - 1, 0
        else:
            program.rule_out(found.shifts)
            attempts += 1
    return RetimingAdvice(current, tuple(retimings), fleet <= program.fleet_bound)


def _solved(problem: TurnaroundProblem, stop: Stop, seed: int) -> Turnaround | None:
    try:
        return solve_turnaround(problem, stop, seed)
    except PlanningError:  # the shifts broke a pin, or put servicing out of reach
        return None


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
