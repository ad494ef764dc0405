"""The audit of a roster."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from rostering.audit.coverage import Coverage
from rostering.audit.crew_month import CrewMonth
from rostering.audit.journeys import Stage
from rostering.audit.labour import check_labour
from rostering.audit.timesheet import Timesheet
from rostering.audit.trips import check_trip
from rostering.audit.work import TripWork, measure_trip, overlap_min
from rostering.data.crews import ActualTime, Crew, CrewProblem
from rostering.data.roster import Roster, Trip
from rostering.findings import Finding


@dataclass(frozen=True)
class RosterReview:
    """Each crew's month as the auditor reads it, with the timesheet's times, and all that is wrong."""

    months: tuple[CrewMonth, ...]
    findings: tuple[Finding, ...]
    unused_actuals: tuple[ActualTime, ...]  # timesheet lines that match no leg


def audit_roster(problem: CrewProblem, roster: Roster) -> tuple[Finding, ...]:
    """Every rule that `roster` breaks. A trip that it lists as uncovered breaks none.

    Where the problem's turnaround is empty, light runs are not known: none is demanded, and a row that
    is no train passes as one if the sections allow it.
    """
    return review_roster(problem, roster).findings


def review_roster(problem: CrewProblem, roster: Roster) -> RosterReview:
    coverage, timesheet = Coverage(problem, roster.repaired_from_min), Timesheet(problem)
    trips = [trip for trip in roster.trips if trip.legs]
    crews, findings = _find_crews(problem, roster, trips)
    timed_trips = []
    works: dict[str, list[TripWork]] = defaultdict(list)
    for trip in trips:
        stages = coverage.enter(trip)
        findings += check_trip(coverage, crews[trip.crew], trip, stages)
        timed_trips.append(_with_train_times(trip, stages))
        works[trip.crew].append(
            measure_trip(timesheet.apply(timed_trips[-1]), problem.rules, coverage.crew_points)
        )
    months = {
        code: CrewMonth(problem, crew, works[code], roster.repaired_from_min) for code, crew in crews.items()
    }
    for month in months.values():
        findings += check_labour(month)
    excused = [stage for uncovered in roster.uncovered for stage in coverage.excuse(uncovered.trip)]
    findings += _check_pins(coverage, roster, timed_trips, excused, months)
    findings += coverage.check()
    return RosterReview(tuple(months.values()), tuple(findings), timesheet.unused)


def _find_crews(
    problem: CrewProblem, roster: Roster, trips: list[Trip]
) -> tuple[dict[str, Crew], list[Finding]]:
    """A crew that nobody has described belongs to the base at which its trips most often begin and end."""
    crews = {crew.code: crew for crew in problem.crews or roster.crews}
    bases = {station.code for station in problem.timetable.stations if station.crew_point == "base"}
    ends: dict[str, Counter[str]] = defaultdict(Counter)
    for trip in trips:
        ends[trip.crew].update((trip.legs[0].origin, trip.legs[-1].destination))
    findings = []
    for code, counts in sorted(ends.items()):
        if code not in crews:
            _, base = max(((station in bases, count), station) for station, count in counts.items())
            crews[code] = Crew(code, base)
            if problem.crews:
                findings.append(Finding("crew_not_on_staff", code))
    if not problem.crews and isinstance(problem.crew_count, int) and len(ends) > problem.crew_count:
        findings.append(Finding("more_crews_than_set", "", problem.crew_count, len(ends)))
    return crews, findings


def _with_train_times(trip: Trip, stages: Sequence[Stage | None]) -> Trip:
    """Departures and arrivals come from the timetable, whatever the roster says."""
    legs = (
        replace(leg, departure_min=stage.departure_min, arrival_min=stage.arrival_min) if stage else leg
        for leg, stage in zip(trip.legs, stages, strict=True)
    )
    return replace(trip, legs=tuple(legs))


def _check_pins(
    coverage: Coverage, roster: Roster, trips: list[Trip], excused: list[Stage], months: dict[str, CrewMonth]
) -> Iterator[Finding]:
    """A pin lapses if its crew is absent, or if the roster itself says that it was not kept."""
    month = coverage.month
    driving: dict[tuple[str, date], list[Trip]] = defaultdict(list)
    for trip in trips if coverage.problem.pins else ():
        for leg in trip.legs:
            if leg.role == "drive":
                driving[leg.number, month.moment(leg.departure_min).date()].append(trip)
    uncovered = {(stage.journey.number, month.moment(stage.departure_min).date()) for stage in excused}
    given_up = {(note.subject, note.details.get("number"), note.details.get("day")) for note in roster.notes}
    for pin in coverage.problem.pins:
        others = driving[pin.number, pin.day]
        if not others or (pin.number, pin.day) in uncovered or any(trip.crew == pin.crew for trip in others):
            continue
        spans = [(trip.legs[0].sign_on_min, trip.legs[-1].sign_off_min) for trip in others]
        absences = months[pin.crew].absences if pin.crew in months else []
        is_absent = any(overlap_min(absence, span) for absence in absences for span in spans)
        if not is_absent and (pin.crew, pin.number, pin.day.isoformat()) not in given_up:
            details = {"number": pin.number, "date": pin.day.isoformat(), "instead": others[0].crew}
            yield Finding("pinned_crew_replaced", pin.crew, details=dict(details))
