"""Puts the solved trips together as a roster, with a reason for each that has no crew."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rostering.crews.legs import trains_beyond_points, uncrewed_pushers
from rostering.crews.month import crew_terms, is_qualified
from rostering.crews.obstacles import find_obstacle
from rostering.crews.schedule import Schedule, allowed_cut_min, schedules
from rostering.crews.sheet import trip_sheet
from rostering.crews.strength import Strength, roster_strength
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Roster, Trip, UncoveredTrip
from rostering.findings import Finding

MAX_EXAMINED = 2000  # crews, over all the open trips: explaining must not outlast a stop request
SHORT_HOURS_SHARE = 0.8  # of the crews' norms
REASONS = {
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
    asked = 1 + MAX_EXAMINED // max(1, len(ordered) - len(roster.trips))
    explained = [
        UncoveredTrip(trip, _why_open(problem, months, trip, asked)) for trip in ordered if not trip.crew
    ]
    listed = sorted((*uncovered, *explained), key=lambda item: item.trip.legs[0].sign_on_min)
    notes = (
        *trains_beyond_points(problem),
        *uncrewed_pushers(problem),
        *_unknown_crews(problem, crews),
        *notes,
    )
    roster = replace(roster, uncovered=tuple(listed))
    strength = roster_strength(problem, roster)
    return replace(
        roster,
        notes=notes + _short_hours(problem, roster, strength),
        attendance=strength.attendance,
        listed=strength.listed,
        crew_bound=strength.crew_bound,
        extra_crews_needed=extra_crews,
    )


def _short_hours(problem: CrewProblem, roster: Roster, strength: Strength) -> tuple[Finding, ...]:
    """Only where the planner has set the crews: otherwise the rules call for as many."""
    crews = len(roster.crews)
    if not problem.has_given_crews or roster.uncovered or crews <= strength.crew_bound:
        return ()
    norms_min = sum(terms.norm_min for terms in crew_terms(problem, roster.crews))
    if strength.work_min >= SHORT_HOURS_SHARE * norms_min:
        return ()
    details: dict[str, str | int | float] = {"attendance": strength.attendance}
    return (Finding("crews_short_of_hours", "", norms_min // crews, strength.work_min // crews, details),)


def _unknown_crews(problem: CrewProblem, crews: Sequence[Crew]) -> list[Finding]:
    mentioned = {item.crew for item in problem.absences} | {item.crew for item in problem.wishes}
    return [Finding("crew_left_out", code) for code in sorted(mentioned - {crew.code for crew in crews})]


def _why_open(problem: CrewProblem, months: Sequence[Schedule], trip: Trip, asked: int) -> Finding:
    """What stops the crews that are nearest to taking the trip. `asked` of the free ones are examined."""
    sheet, base = trip_sheet(problem, trip), trip.legs[0].origin
    own = [month for month in months if month.terms.crew.base == base]
    qualified = [month for month in own if all(is_qualified(month.terms.crew, leg) for leg in trip.legs)]
    if not qualified:
        return Finding(
            "trip_crews_unqualified" if own else "trip_base_unstaffed", trip.code, details={"base": base}
        )
    on, off = sheet.sign_on_min, sheet.sign_off_min
    present = [m for m in qualified if not any(start < off and on < end for start, end in m.terms.absences)]
    rested = sheet.next_sign_on_min - allowed_cut_min(problem.rules, sheet.home_rest_min)
    free = [month for month in present if _is_free(month, on, rested)]
    stopped: Counter[str] = Counter()
    for month in free[:asked]:
        obstacle = find_obstacle(problem, month, sheet)
        if obstacle is None:
            return Finding("trip_left_open", trip.code, details={"crew": month.terms.crew.code})
        stopped[REASONS.get(obstacle.rule, "trip_crews_busy")] += 1
    rule = stopped.most_common(1)[0][0] if stopped else "trip_crews_busy" if present else "trip_crews_absent"
    return Finding(rule, trip.code, len(qualified), len(free), {"absent": len(qualified) - len(present)})


def _is_free(month: Schedule, start_min: int, end_min: int) -> bool:
    place = bisect_left(month.sheets, start_min, key=lambda sheet: sheet.sign_on_min)
    is_rested = month.gaps[place].earliest_min <= start_min or (place == 0 and month.terms.is_fresh)
    return is_rested and (place == len(month.sheets) or end_min <= month.sheets[place].sign_on_min)
