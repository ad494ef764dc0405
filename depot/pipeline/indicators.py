"""The last figures of a plan: its indicators."""

from collections.abc import Iterator, Sequence

from depot.pipeline.running_times import RunningTime
from depot.scenario import Scenario
from depot.scenario.tables.turnaround import TrafficRow, TrainRow
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.timetable import Leg, Timetable, Train
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.indicators import Indicators, LegRun, RepairInterval, compute_indicators

__all__ = ["plan_indicators"]


def plan_indicators(
    scenario: Scenario,
    running_times: Sequence[RunningTime],
    turnaround_problem: TurnaroundProblem,
    turnaround: Turnaround,
    crew_problem: CrewProblem | None = None,
    roster: Roster | None = None,
) -> Indicators:
    return compute_indicators(
        turnaround_problem,
        turnaround,
        crew_problem,
        roster,
        leg_runs=_leg_runs(scenario, running_times, turnaround_problem.timetable),
        speed_factor=scenario.settings.speed_factor,
        operating_share=scenario.settings.operating_share,
        repair_cycle=[
            RepairInterval(row.kind, row.downtime_h, row.interval_km, row.interval_days, row.locomotive_class)
            for row in scenario.repair_cycle
        ],
    )


def _leg_runs(
    scenario: Scenario, running_times: Sequence[RunningTime], timetable: Timetable
) -> dict[tuple[str, Leg], LegRun]:
    times = {
        (t.origin, t.destination, t.consist, t.stops, t.locomotives): t for t in running_times if t.consist
    }
    units: dict[str, int] = {}
    for row in scenario.consists:
        units[row.consist] = max(row.units, units.get(row.consist, 1))
    runs = {}
    for train, leg, consist, stops in _legs_with_consists(scenario, timetable) if times else ():
        under_power = max(train.locomotives, units.get(consist, 1)) + leg.pushers
        if time := times.get((leg.origin, leg.destination, consist, stops, under_power)):
            runs[train.number, leg] = LegRun(time.running_min - time.dwell_min, time.energy_kwh, time.fuel_kg)
    return runs


def _legs_with_consists(scenario: Scenario, timetable: Timetable) -> Iterator[tuple[Train, Leg, str, str]]:
    """A train that is not in the `trains` table was generated from a row of `traffic`."""
    rows_by_number: dict[str, list[TrainRow]] = {}
    for row in scenario.trains:
        rows_by_number.setdefault(row.number, []).append(row)
    for train in timetable.trains:
        rows = rows_by_number.get(train.number)
        if rows is None:
            yield train, train.legs[0], _generated_consist(scenario, train), ""
            continue
        consist = next((row.consist for row in rows if row.consist), "")
        for leg, row in zip(train.legs, rows, strict=True):
            consist = row.consist or consist
            yield train, leg, consist, row.stops


def _generated_consist(scenario: Scenario, train: Train) -> str:
    """An arm may have several tasks; their masses and series tell them apart."""
    ends = {train.legs[0].origin, train.legs[0].destination}

    def likeness(task: TrafficRow) -> tuple[bool, bool]:
        wagons = [row for row in scenario.consists if row.consist == task.consist]
        mass_t = task.mass_t or sum(row.count * (row.gross_t or 0) for row in wagons) or None
        return mass_t == train.mass_t, any(row.locomotive in train.classes for row in wagons)

    tasks = [task for task in scenario.traffic if {task.origin, task.destination} == ends]
    return max(tasks, key=likeness).consist if tasks else ""
