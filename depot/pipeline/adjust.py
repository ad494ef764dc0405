"""A new version of a plan, from a change to it or to its scenario."""

from dataclasses import replace
from datetime import timedelta

from depot.pipeline.crews import roster_month
from depot.pipeline.indicators import plan_indicators
from depot.pipeline.plan import Plan
from depot.pipeline.run import plan_depot, with_audit
from depot.scenario import Scenario
from rostering.crews import hand_over
from rostering.data.crews import Handover
from rostering.findings import Finding, PlanningError
from rostering.stop import Stop


def replan(plan: Plan, scenario: Scenario, from_min: int = 0, stop: Stop | None = None) -> Plan:
    """Plan the changed `scenario`, keeping what can be kept, and the roster up to its minute `from_min`."""
    return plan_depot(scenario, plan.options, stop, previous=plan, from_min=from_min)


def reassign_trip(plan: Plan, trip_code: str, crew_code: str) -> Plan:
    """Give one trip, covered or not, to a crew, and move nothing else. The audit says what that breaks."""
    roster = plan.roster
    if roster is None or crew_code not in {crew.code for crew in roster.crews}:
        raise PlanningError([Finding("no_such_crew_in_plan", crew_code)])
    trips = {trip.code: trip for trip in (*roster.trips, *(item.trip for item in roster.uncovered))}
    if trip_code not in trips:
        raise PlanningError([Finding("no_such_trip_in_plan", trip_code)])

    covered = [trip for trip in roster.trips if trip.code != trip_code]
    covered.append(replace(trips[trip_code], crew=crew_code))
    uncovered = tuple(item for item in roster.uncovered if item.trip.code != trip_code)
    roster = replace(
        roster,
        trips=tuple(sorted(covered, key=lambda trip: trip.legs[0].sign_on_min)),
        uncovered=uncovered,
        extra_crews_needed=roster.extra_crews_needed if uncovered else 0,
    )
    indicators = plan_indicators(
        plan.scenario, plan.running_times, plan.turnaround_problem, plan.turnaround, plan.crew_problem, roster
    )
    return with_audit(replace(plan, roster=roster, indicators=indicators))


def next_handover(plan: Plan, scenario: Scenario | None = None) -> Handover | None:
    """What the plan's month leaves to the next one, which `scenario` must be for; None with no roster."""
    if plan.crew_problem is None or plan.roster is None:
        return None
    month = plan.crew_problem.month
    following = (month + timedelta(days=31)).replace(day=1)
    if scenario is not None and roster_month(scenario.settings) != following:
        months: dict[str, str | int | float] = {"month": f"{month:%Y-%m}", "following": f"{following:%Y-%m}"}
        raise PlanningError([Finding("handover_from_other_month", details=months)])
    return hand_over(plan.crew_problem, plan.roster)
