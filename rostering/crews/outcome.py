"""Puts the solved trips together as a roster, with a reason for each that has no crew."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rostering.crews.legs import trains_beyond_points
from rostering.crews.obstacles import find_obstacle
from rostering.crews.schedule import Schedule, schedules
from rostering.crews.sheet import trip_sheet
from rostering.crews.strength import roster_strength
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Roster, Trip, UncoveredTrip
from rostering.findings import Finding

REASONS = {
    "stops_absence": "trip_crews_absent",
    "stops_busy": "trip_crews_busy",
    "stops_home_rest": "trip_crews_resting",
    "stops_nights": "trip_crews_nights",
    "stops_night_trips": "trip_crews_nights",
    "stops_long_run": "trip_crews_days_off",
    "stops_days_off": "trip_crews_days_off",
    "stops_overtime": "trip_crews_overtime",
    "stops_year_overtime": "trip_crews_overtime",
}


def assemble_roster(
    problem: CrewProblem,
    crews: Sequence[Crew],
    trips: Iterable[Trip],
    uncovered: Iterable[UncoveredTrip],
    notes: Iterable[Finding],
    extra_crews: int,
) -> Roster:
    """`uncovered` already have their reasons; `trips` with no crew are given theirs."""
    ordered = sorted(trips, key=lambda trip: (trip.legs[0].sign_on_min, trip.code))
    roster = Roster(tuple(crews), tuple(trip for trip in ordered if trip.crew))
    months = schedules(problem, roster) if len(roster.trips) < len(ordered) else []
    explained = [UncoveredTrip(trip, _why_open(problem, months, trip)) for trip in ordered if not trip.crew]
    listed = sorted((*uncovered, *explained), key=lambda item: item.trip.legs[0].sign_on_min)
    notes = (*trains_beyond_points(problem), *_unknown_crews(problem, crews), *notes)
    roster = replace(roster, uncovered=tuple(listed), notes=notes)
    strength = roster_strength(problem, roster)
    return replace(
        roster,
        attendance=strength.attendance,
        listed=strength.listed,
        crew_bound=strength.crew_bound,
        extra_crews_needed=extra_crews,
    )


def _unknown_crews(problem: CrewProblem, crews: Sequence[Crew]) -> list[Finding]:
    mentioned = {item.crew for item in problem.absences} | {item.crew for item in problem.wishes}
    return [Finding("crew_left_out", code) for code in sorted(mentioned - {crew.code for crew in crews})]


def _why_open(problem: CrewProblem, months: Sequence[Schedule], trip: Trip) -> Finding:
    """The rule that stops most of the crews that come nearest to being able to take the trip."""
    sheet, base = trip_sheet(problem, trip), trip.legs[0].origin
    own = [month for month in months if month.terms.crew.base == base]
    if not own:
        return Finding("trip_base_unstaffed", trip.code, details={"base": base})
    stopped: Counter[str] = Counter()
    for month in own:
        obstacle = find_obstacle(problem, month, sheet)
        if obstacle is None:
            return Finding("trip_left_open", trip.code, details={"crew": month.terms.crew.code})
        if obstacle.rule in REASONS:
            stopped[REASONS[obstacle.rule]] += 1
    if not stopped:
        return Finding("trip_crews_unqualified", trip.code, details={"base": base})
    occupied = ("trip_crews_absent", "trip_crews_busy", "trip_crews_resting")
    rule = max(stopped, key=lambda rule: (rule not in occupied, stopped[rule]))
    return Finding(rule, trip.code, stopped.total(), stopped[rule])
