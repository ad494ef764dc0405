"""From a plan to its indicators."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.timetable import DAY_MIN, Leg
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.indicators.crews import crew_workings, fixed_duty_workings
from rostering.indicators.figures import INDICATOR_DIGITS, IndicatorGroup, Indicators
from rostering.indicators.inventory import (
    USUAL_OPERATING_SHARE,
    RepairInterval,
    inventory_by_repairs,
    inventory_by_share,
    sum_of,
)
from rostering.indicators.locomotives import locomotive_workings
from rostering.indicators.tally import Arm, LegRun, Tally, tally_turnaround
from rostering.working import Working

ORDER = {key: place for place, key in enumerate(INDICATOR_DIGITS)}


def compute_indicators(
    problem: TurnaroundProblem,
    turnaround: Turnaround,
    crew_problem: CrewProblem | None = None,
    roster: Roster | None = None,
    *,
    leg_runs: Mapping[tuple[str, Leg], LegRun] | None = None,
    speed_factor: float = 0.95,
    operating_share: float = USUAL_OPERATING_SHARE,
    repair_cycle: Sequence[RepairInterval] = (),
) -> Indicators:
    """Figures are for a mean day, and the crews' for their month. `leg_runs` goes by train number and leg."""
    days = problem.timetable.period_min / DAY_MIN
    by_arm: dict[Arm, list[Tally]] = defaultdict(list)
    by_series: dict[str, list[Tally]] = defaultdict(list)
    for (arm, name), tally in tally_turnaround(problem, turnaround, leg_runs or {}).items():
        by_series[name].append(tally)
        if arm:
            by_arm[arm].append(tally)

    totals = {name: Tally.total(tallies) for name, tallies in sorted(by_series.items())}
    series = [
        _series_group(name, tally, days, speed_factor, operating_share, repair_cycle)
        for name, tally in totals.items()
    ]
    depot = locomotive_workings(Tally.total(totals.values()), days, speed_factor, whole_fleet=True)
    depot += _depot_inventory(series)
    inventory = sum(working.result for working in depot if working.key == "inventory_fleet")
    arms = [
        _arm_group(arm, Tally.total(tallies), days, speed_factor, turnaround.fleet, inventory)
        for arm, tallies in sorted(by_arm.items())
    ]
    if crew_problem:
        depot += fixed_duty_workings(crew_problem)
        depot += crew_workings(crew_problem, roster) if roster else ()
    return Indicators(_group("", depot), tuple(arms), tuple(series))


def _group(name: str, workings: Iterable[Working]) -> IndicatorGroup:
    return IndicatorGroup(name, tuple(sorted(workings, key=lambda working: ORDER[working.key])))


def _series_group(
    name: str,
    tally: Tally,
    days: float,
    speed_factor: float,
    operating_share: float,
    cycle: Sequence[RepairInterval],
) -> IndicatorGroup:
    workings = locomotive_workings(tally, days, speed_factor, whole_fleet=True)
    if fleet := _group(name, workings).get("operating_fleet"):
        run_km_day = None if tally.unmeasured_legs else (tally.hauling_km + tally.light_km) / days
        by_repairs = inventory_by_repairs(name, fleet.result, run_km_day, cycle)
        workings += by_repairs or [inventory_by_share(fleet.result, operating_share)]
    return _group(name, workings)


def _depot_inventory(series: Sequence[IndicatorGroup]) -> list[Working]:
    """One series cannot stand in for another, so each is rounded up alone."""
    workings = []
    for key in ("fleet_under_repair", "inventory_fleet"):
        parts = [working for group in series if (working := group.get(key))]
        if parts and len(parts) == len(series):
            workings.append(
                parts[0] if len(parts) == 1 else sum_of(key, parts[0].symbol, [p.result for p in parts])
            )
    return workings


def _arm_group(
    arm: Arm, tally: Tally, days: float, speed_factor: float, fleet: int, inventory: float
) -> IndicatorGroup:
    workings = locomotive_workings(tally, days, speed_factor, whole_fleet=False)
    if inventory and (own := _group("", workings).get("operating_fleet")):
        values = {"M": own.result, "α": fleet / inventory}
        workings.append(Working("inventory_fleet", "M_inv", "M / α", values, own.result / values["α"], ""))
    return _group(" – ".join(arm), workings)
