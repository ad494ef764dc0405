"""The turnaround that a calculation looks at, and how its places and days are named."""

from dataclasses import dataclass
from functools import cached_property

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import CalculationForm, Request
from depot.charts.plan_words import PlanDays, StationNames
from depot.language import format_clock
from depot.limits import MAX_TIME_LIMIT_S
from depot.pipeline.timetable import build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.scenario import Scenario
from rostering import turnaround as turnarounds
from rostering.data.timetable import DAY_MIN
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.stop import Stop


class SolvingForm(CalculationForm):
    def prepare(self) -> None:
        """Added here, so that it stands after a calculation's own fields."""
        self.fields["time_limit_s"] = forms.IntegerField(
            label=_("Time limit, s"), initial=60, min_value=1, max_value=MAX_TIME_LIMIT_S
        )


@dataclass(frozen=True)
class Subject:
    scenario: Scenario
    problem: TurnaroundProblem
    turnaround: Turnaround

    @cached_property
    def stations(self) -> StationNames:
        return StationNames({station.code: station.name for station in self.scenario.stations})

    @cached_property
    def days(self) -> PlanDays:
        return PlanDays(self.problem.timetable)

    def day(self, minute: int) -> str:
        return self.days.name(minute // DAY_MIN)

    def moment(self, minute: int) -> str:
        return f"{format_clock(minute)} ({self.day(minute)})" if self.day(minute) else format_clock(minute)


def time_limit(request: Request) -> Stop:
    return request.stop.within(request.parameters["time_limit_s"])


def subject_of(request: Request, stop: Stop) -> Subject:
    """The plan's own turnaround where there is a plan of this scenario; else one solved now."""
    scenario, plan = request.scenario, request.plan
    if plan is not None and plan.scenario == scenario:
        return Subject(scenario, plan.turnaround_problem, plan.turnaround)
    problem = turnaround_problem(scenario, build_timetable(scenario).timetable)
    return Subject(scenario, problem, turnarounds.solve_turnaround(problem, stop))
