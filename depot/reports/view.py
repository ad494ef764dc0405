"""What the reports derive from a plan, each worked out once and only if it is asked for."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from itertools import accumulate

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from depot.charts.crew_words import moment_at
from depot.charts.plan_words import PlanDays, StationNames
from depot.charts.train_graph_sheet import Halts
from depot.charts.train_path import Call, Calls
from depot.language import format_date, format_month
from depot.pipeline import Plan
from depot.pipeline.lines import halts_of, route_between
from depot.pipeline.runs import parse_stops
from depot.scenario import Scenario, ScenarioError
from rostering.crews import Strength, TimeBudget, TripSheet, roster_strength, time_budgets, trip_sheet
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Roster
from rostering.data.turnaround import Task
from rostering.findings import Finding, PlanningError
from rostering.turnaround import Connection, connections


@dataclass(frozen=True)
class RosterView:
    problem: CrewProblem
    roster: Roster
    stations: StationNames

    @cached_property
    def crews(self) -> list[tuple[Crew, TimeBudget]]:
        return list(zip(self.roster.crews, time_budgets(self.problem, self.roster), strict=True))

    @cached_property
    def trips(self) -> list[TripSheet]:
        """By sign-on, with those that have no crew."""
        trips = (*self.roster.trips, *(item.trip for item in self.roster.uncovered))
        return sorted((trip_sheet(self.problem, trip) for trip in trips), key=lambda sheet: sheet.sign_on_min)

    @cached_property
    def strength(self) -> Strength:
        return roster_strength(self.problem, self.roster)

    def moment(self, minute: int | None) -> str | None:
        """As a `moment` cell holds it."""
        return None if minute is None else moment_at(self.problem.month, minute).isoformat(timespec="minutes")

    def of_crews(self, codes: Collection[str]) -> "RosterView":
        crews = tuple(crew for crew in self.roster.crews if crew.code in codes)
        trips = tuple(trip for trip in self.roster.trips if trip.crew in codes)
        return replace(self, roster=Roster(crews, trips))

    def of_crew(self, code: str) -> "RosterView":
        own = self.of_crews({code})
        if not own.roster.crews:
            raise PlanningError([Finding("no_such_crew_in_plan", code)])
        return own


@dataclass(frozen=True)
class PlanView:
    plan: Plan
    stamp: str = ""  # which version this is, and whether it is approved

    @cached_property
    def stations(self) -> StationNames:
        return StationNames({station.code: station.name for station in self.plan.scenario.stations})

    @cached_property
    def halts(self) -> Halts:
        return halts_of(self.plan.scenario)

    @cached_property
    def calls(self) -> Calls:
        scenario = self.plan.scenario
        legs = {(row.number, row.origin, row.destination): row.stops for row in scenario.trains if row.stops}
        ways = {(*leg[1:], stops) for leg, stops in legs.items()}
        found = {way: _calls(scenario, *way) for way in ways}
        return {leg: found[*leg[1:], stops] for leg, stops in legs.items()}

    @cached_property
    def days(self) -> PlanDays:
        return PlanDays(self.plan.timetable)

    @cached_property
    def connections(self) -> tuple[Connection, ...]:
        return connections(self.plan.turnaround_problem, self.plan.turnaround)

    @cached_property
    def month(self) -> RosterView | None:
        problem, roster = self.plan.crew_problem, self.plan.roster
        return RosterView(problem, roster, self.stations) if problem and roster else None

    def required_month(self) -> RosterView:
        if self.month is None:
            raise ValidationError(no_roster())
        return self.month

    @cached_property
    def _rows_before(self) -> list[int]:
        return list(
            accumulate((rotation.locomotives for rotation in self.plan.turnaround.rotations), initial=0)
        )

    def locomotive(self, rotation_index: int, task: Task) -> str | int:
        """Its own number, or else its number in the turnaround graph."""
        rotation = self.plan.turnaround.rotations[rotation_index]
        turn = task.start_min // self.days.period_min % rotation.locomotives
        return rotation.locomotive or self._rows_before[rotation_index] + turn + 1

    @property
    def name(self) -> str:
        return self.plan.scenario.settings.name

    @property
    def subtitle(self) -> str:
        """The scenario's name, the dates that the plan is for, and its stamp."""
        timetable, dates = self.plan.timetable, ""
        if timetable.horizon == "open" and timetable.first_day:
            last_day = timetable.first_day + timedelta(days=timetable.day_count - 1)
            dates = " – ".join(map(format_date, dict.fromkeys((timetable.first_day, last_day))))
        elif self.plan.crew_problem:
            dates = format_month(self.plan.crew_problem.month)
        return ". ".join(filter(None, (self.name, dates, self.stamp)))


def _calls(scenario: Scenario, origin: str, destination: str, stops: str) -> tuple[Call, ...]:
    """A train whose arrival is given may name stops that no profile places; they are not drawn."""
    with suppress(ScenarioError):
        line = route_between(scenario, origin, destination).line
        names = {halt.position_m: halt.name for halt in line.halts}
        return tuple(
            Call(names[stop.position_m], stop.position_m / line.length_m, stop.dwell_s / 60)
            for stop in parse_stops(stops, line)
            if 0 < stop.position_m < line.length_m
        )
    return ()


def no_roster() -> str:
    return gettext("This plan has no roster: no crews were planned.")
