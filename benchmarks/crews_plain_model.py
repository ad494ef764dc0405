"""The baseline: who works which trip, as one CP-SAT model of the default rules. Trips are given."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ortools.sat.python import cp_model

from rostering.crews import TripSheet, trip_sheet
from rostering.crews.month import month_days_off, month_min
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Trip
from rostering.data.timetable import DAY_MIN


def solve_plainly(
    problem: CrewProblem, crews: Sequence[Crew], trips: Sequence[Trip], limit_s: float
) -> list[Trip]:
    """The trips that get a crew: as many as can be, then with the least spread of hours.

    The limit is the solver's alone: building the model is not counted against it.
    """
    sheets = [trip_sheet(problem, trip) for trip in trips]
    model = cp_model.CpModel()
    takes = [[model.new_bool_var("") for _ in trips] for _ in crews]
    most_min = problem.norm_min + problem.rules.max_month_overtime_min
    least, most = (model.new_int_var(0, most_min, "") for _ in range(2))
    for own in takes:
        work = cp_model.LinearExpr.weighted_sum(own, [sheet.work_min for sheet in sheets])
        model.add(least <= work)
        model.add(work <= most)
        _add_rests(model, problem, sheets, own)
        _add_nights(model, problem, sheets, own)
    for takers in zip(*takes, strict=True):
        model.add_at_most_one(takers)
    model.maximize(most_min * cp_model.LinearExpr.sum([x for own in takes for x in own]) - most + least)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit_s
    solver.parameters.num_workers = 8  # fewer would leave out its local searches
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return []
    return [
        replace(trip, crew=crew.code)
        for index, trip in enumerate(trips)
        for crew, own in zip(crews, takes, strict=True)
        if solver.value(own[index])
    ]


def _add_rests(
    model: cp_model.CpModel, problem: CrewProblem, sheets: Sequence[TripSheet], own: Sequence[cp_model.IntVar]
) -> None:
    """Trips with their home rests, and days off, do not overlap; days off are close enough together."""
    rules, length = problem.rules, month_min(problem)
    least_rest = rules.min_day_off_gap_min - DAY_MIN
    spans = [
        (sheet.sign_on_min, sheet.sign_off_min - sheet.sign_on_min + max(sheet.home_rest_min, least_rest))
        for sheet in sheets
    ]
    busy = [
        model.new_optional_fixed_size_interval_var(*span, x, "") for span, x in zip(spans, own, strict=True)
    ]
    starts = [model.new_int_var(0, length - DAY_MIN, "") for _ in range(month_days_off(problem))]
    model.add_no_overlap(
        [*busy, *(model.new_fixed_size_interval_var(start, DAY_MIN, "") for start in starts)]
    )
    for earlier, later in pairwise([-DAY_MIN, *starts, length + 2 * DAY_MIN]):
        model.add_linear_constraint(later - earlier - DAY_MIN, 0, rules.max_between_days_off_min + least_rest)


def _add_nights(
    model: cp_model.CpModel, problem: CrewProblem, sheets: Sequence[TripSheet], own: Sequence[cp_model.IntVar]
) -> None:
    worked: dict[int, cp_model.IntVar] = defaultdict(lambda: model.new_bool_var(""))
    for sheet, x in zip(sheets, own, strict=True):
        for day in sheet.night_days:
            model.add_implication(x, worked[day])
    limit = problem.rules.max_nights_running
    for first in list(worked):
        model.add(sum(worked[day] for day in range(first, first + limit + 1)) <= limit)
