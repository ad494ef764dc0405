"""A finished plan, with a copy of its inputs."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any, Literal

from depot.pipeline.running_times import RunningTime
from depot.scenario import Scenario
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.timetable import Timetable
from rostering.data.turnaround import Turnaround, TurnaroundProblem
from rostering.findings import Finding
from rostering.indicators import Indicators

__all__ = ["PLAN_FORMAT", "Plan", "PlanOptions"]

PLAN_FORMAT = 1


@dataclass(frozen=True)
class PlanOptions:
    seed: int = 0
    time_limit_s: float = 60.0  # for all solving together
    only: Literal["turnaround"] | None = None


@dataclass(frozen=True)
class Plan:
    """`crew_problem` and `roster` are None where no crews were planned."""

    scenario: Scenario
    options: PlanOptions
    running_times: tuple[RunningTime, ...]
    running_min: dict[str, tuple[float | None, ...]]  # traction's figure for each leg of each train
    turnaround_problem: TurnaroundProblem
    turnaround: Turnaround
    crew_problem: CrewProblem | None
    roster: Roster | None
    indicators: Indicators
    violations: tuple[Finding, ...]
    warnings: tuple[Finding, ...] = ()

    @property
    def timetable(self) -> Timetable:
        return self.turnaround_problem.timetable

    @property
    def uncovered(self) -> tuple[Finding, ...]:
        """Why each train has no locomotive, and each trip no crew."""
        trips = self.roster.uncovered if self.roster else ()
        return (*self.turnaround.unhauled, *(trip.reason for trip in trips))

    @property
    def notes(self) -> tuple[Finding, ...]:
        """All that the planner should know of, and that breaks no rule."""
        return self.warnings + (self.roster.notes if self.roster else ())

    @property
    def is_sound(self) -> bool:
        return not self.uncovered and not self.violations

    def minute_of(self, moment: datetime) -> int:
        """A local time as a minute of the roster's month; 0 where there is no roster."""
        if self.crew_problem is None:
            return 0
        start = datetime.combine(self.crew_problem.month, time())
        return (moment.replace(tzinfo=None) - start) // timedelta(minutes=1)

    def summary(self) -> dict[str, Any]:
        """The headline figures, as `summary.json` and the API give them."""
        roster = self.roster or Roster(crews=(), trips=())
        return {
            "format": PLAN_FORMAT,
            "fleet": self.turnaround.fleet,
            "fleet_bound": self.turnaround.fleet_bound,
            "light_min": self.turnaround.light_min,
            "crews": roster.working_crews,
            "attendance": roster.attendance,
            "listed": roster.listed,
            "crew_bound": roster.crew_bound,
            "uncovered": len(self.uncovered),
            "violations": len(self.violations),
            "indicators": self.indicators.flat(),
        }
