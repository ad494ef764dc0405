"""Who could take a trip, and why the others could not."""

from dataclasses import dataclass, replace

from rostering.crews.obstacles import find_obstacle
from rostering.crews.schedule import Schedule, days_away, schedules
from rostering.crews.sheet import trip_sheet
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster, Trip
from rostering.findings import Finding, PlanningError


@dataclass(frozen=True)
class Candidate:
    """The crew's month as it would be with the trip. `obstacle` is None if the crew may take it."""

    crew: str
    obstacle: Finding | None
    work_min: int
    overtime_min: int
    nights: int
    spare_rest_min: int  # from the end of its home rest to this sign-on
    wishes_missed: int


def rank_candidates(problem: CrewProblem, roster: Roster, trip_code: str) -> tuple[Candidate, ...]:
    """All crews but the trip's own. The able come first: by overtime, wishes, hours and nights."""
    trips = (*roster.trips, *(item.trip for item in roster.uncovered))
    trip = next((trip for trip in trips if trip.code == trip_code), None)
    if trip is None:
        raise PlanningError([Finding("trip_unknown", trip_code)])
    unworkable = next((u.reason for u in roster.uncovered if u.trip is trip and _is_lone_leg(u.reason)), None)
    ranked = []
    for schedule in schedules(problem, roster, without=trip):
        if schedule.terms.crew.code != trip.crew:
            item = _candidate(problem, schedule, trip, unworkable)
            above_norm_min = item.work_min - schedule.terms.norm_min
            rank = (item.overtime_min, item.wishes_missed, above_norm_min, item.nights)
            ranked.append(((1,) if item.obstacle else (0, *rank), item))
    return tuple(item for _, item in sorted(ranked, key=lambda pair: pair[0]))


def _is_lone_leg(reason: Finding) -> bool:
    return reason.rule.startswith("leg_")


def _candidate(problem: CrewProblem, schedule: Schedule, trip: Trip, unworkable: Finding | None) -> Candidate:
    terms = schedule.terms
    sheet = trip_sheet(problem, replace(trip, crew=terms.crew.code))
    work_min = schedule.work_min + sheet.work_min
    earlier = sum(other.sign_on_min < sheet.sign_on_min for other in schedule.sheets)
    return Candidate(
        crew=terms.crew.code,
        obstacle=unworkable or find_obstacle(problem, schedule, sheet),
        work_min=work_min,
        overtime_min=max(0, work_min - terms.norm_min),
        nights=len({*schedule.night_days, *sheet.night_days}),
        spare_rest_min=sheet.sign_on_min - schedule.gaps[earlier].rested_min,
        wishes_missed=sum(day in days_away(sheet) for day in terms.wished_days),
    )
