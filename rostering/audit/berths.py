"""Whether the servicing berths are enough."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from rostering.audit.itinerary import Context, Itinerary, fault
from rostering.audit.servicing import Upkeep, berth_times, service_rows
from rostering.data.turnaround import ServicingRule
from rostering.findings import Finding

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

SEARCH_EFFORT = 5.0  # in CP-SAT's deterministic seconds, so that the verdict is the same on any machine


def berth_limits(context: Context) -> dict[str, int]:
    stations = context.stations.values()
    return {station.code: station.berths for station in stations if station.berths is not None}


def find_booked_stations(context: Context, itineraries: Sequence[Itinerary]) -> set[str]:
    """The stations with counted berths for whose use the plan states times."""
    rows = (task for itinerary in itineraries for task in service_rows(itinerary))
    return {task.origin for task in rows if task.berth_min is not None} & berth_limits(context).keys()


def check_booked_berths(context: Context, itineraries: Sequence[Itinerary]) -> Iterator[Finding]:
    rule, limits = context.problem.servicing, berth_limits(context)
    times = [time for itinerary in itineraries for time in berth_times(itinerary, rule)] if rule else []
    changes: dict[str, Counter[int]] = defaultdict(Counter)
    for station, start_min, end_min in times:
        if context.cyclic:
            first_period, start_min = divmod(start_min, context.period_min)
            last_period, end_min = divmod(end_min, context.period_min)
            changes[station][0] += last_period - first_period
        changes[station][start_min] += 1
        changes[station][end_min] -= 1
    for station, steps in changes.items():
        busy = peak = peak_min = 0
        for minute in sorted(steps):
            busy += steps[minute]
            if busy > peak:
                peak, peak_min = busy, minute
        if peak > limits.get(station, peak):
            yield fault("berths_exceeded", station, peak_min, limits[station], peak)


def check_unbooked_berths(
    context: Context, upkeeps: Sequence[Upkeep], booked_stations: Collection[str]
) -> Iterator[Finding]:
    """A plan that does not say when it uses the berths is at fault only if no way of using them will do."""
    rule = context.problem.servicing
    limits = {code: count for code, count in berth_limits(context).items() if code not in booked_stations}
    used = {upkeep.itinerary.stands[index].station for upkeep in upkeeps for index in upkeep.serviced}
    if rule is None or used.isdisjoint(limits):
        return
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    on_berth: dict[str, list[IntervalVar]] = defaultdict(list)
    for upkeep in upkeeps:
        chosen = {index: model.new_bool_var("") for index in sorted(upkeep.serviced)}
        _require_servicing(model, rule, upkeep, chosen)
        for index, is_chosen in chosen.items():
            stand = upkeep.itinerary.stands[index]
            if stand.station in limits and index not in upkeep.repaired:
                latest_min = stand.end_min - rule.service_min
                on_berth[stand.station] += _visits(
                    context, model, rule, stand.start_min, latest_min, is_chosen
                )
    for station, visits in on_berth.items():
        model.add_cumulative(visits, [1] * len(visits), limits[station])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_deterministic_time = SEARCH_EFFORT
    if solver.solve(model) == cp_model.INFEASIBLE:
        yield Finding(
            "berths_cannot_serve", ", ".join(sorted(on_berth)), sum(limits[code] for code in on_berth)
        )


def _require_servicing(
    model: "CpModel", rule: ServicingRule, upkeep: Upkeep, chosen: dict[int, "IntVar"]
) -> None:
    """After each chosen stand another must be chosen before the locomotive is overdue."""
    if upkeep.itinerary.cycle_min and chosen:
        model.add_bool_or(list(chosen.values()))
    for start in [*([] if upkeep.itinerary.cycle_min else [None]), *chosen]:
        clause = [] if start is None else [~chosen[start]]
        if start is None and 0 in chosen:
            clause.append(chosen[0])
        for stretch in upkeep.stretches_from(start):
            if stretch.is_too_long(rule) or stretch.is_too_far(rule):
                model.add_bool_or(clause)
                break
            if stretch.stand in chosen:
                clause.append(chosen[stretch.stand])


def _visits(
    context: Context,
    model: "CpModel",
    rule: ServicingRule,
    earliest_min: int,
    latest_min: int,
    chosen: "IntVar",
) -> list["IntervalVar"]:
    """One time on a berth; in a cyclic plan, with the repeats that another may meet."""
    shifts = [0]
    if context.cyclic:
        period_min = context.period_min
        slack_min = min(latest_min - earliest_min, period_min)
        earliest_min %= period_min
        latest_min = earliest_min + slack_min
        shifts = [repeat * period_min for repeat in range(3 + rule.service_min // period_min)]
    start = model.new_int_var(earliest_min, latest_min, "")
    return [
        model.new_optional_fixed_size_interval_var(start + shift, rule.service_min, chosen, "")
        for shift in shifts
    ]
