"""Trips that must go to a given crew: those in the timesheet, and pinned ones."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from rostering.crews.legs import bases_of, month_legs
from rostering.crews.month import crew_terms, date_at, month_min
from rostering.crews.obstacles import find_obstacle
from rostering.crews.schedule import lay_out
from rostering.crews.sheet import trip_sheet
from rostering.data.crews import ActualTime, Crew, CrewProblem, PinnedTrip
from rostering.data.roster import Trip, TripLeg
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding

Booking = ActualTime | PinnedTrip


def numbered_crew(base: str, number: int) -> Crew:
    return Crew(f"{base}-{number:03}", base)


def parse_crew_code(code: str) -> tuple[str, int] | None:
    """The base and the number in the code of a crew that no list names."""
    match = re.fullmatch(r"(.+)-([0-9]{3,4})", code)
    if match and int(match[2]) and numbered_crew(match[1], int(match[2])).code == code:
        return match[1], int(match[2])
    return None


def booked_crews(problem: CrewProblem) -> list[Crew]:
    """The named crews; or as many numbered ones as it takes to include each that is booked."""
    if problem.crews:
        return list(problem.crews)
    bookings: list[Booking] = [*problem.actuals, *problem.pins]
    booked = [parsed for booking in bookings if (parsed := parse_crew_code(booking.crew))]
    return [
        numbered_crew(base, number + 1)
        for base in bases_of(problem)
        for number in range(max((number for own, number in booked if own == base), default=0))
    ]


def booked_legs(problem: CrewProblem, crews: Iterable[Crew]) -> dict[TripLeg, Crew]:
    bookings: list[Booking] = [*problem.actuals, *problem.pins]
    by_code, by_train = {crew.code: crew for crew in crews}, defaultdict(list)
    for leg in month_legs(problem)[0] if bookings else ():
        by_train[leg.number, date_at(problem, leg.departure_min)].append(leg)
    booked: dict[TripLeg, Crew] = {}
    for booking in bookings:
        legs = [leg for leg in by_train[booking.number, booking.day] if leg not in booked]
        if legs and (crew := by_code.get(booking.crew)):
            booked[min(legs, key=lambda leg: _misfit(booking, crew, leg))] = crew
    return booked


def _misfit(booking: Booking, crew: Crew, leg: TripLeg) -> int:
    """Chooses among the legs of a through train."""
    if isinstance(booking, ActualTime):
        return abs(booking.sign_on_min - leg.sign_on_min)
    return crew.base not in (leg.origin, leg.destination)


class Bookings:
    """Gives each booked trip to its crew. A pin yields to the rules; what has happened does not."""

    def __init__(
        self, problem: CrewProblem, crews: Iterable[Crew], trips: Sequence[Trip], past: Iterable[str]
    ):
        self._problem = problem
        self._terms = {terms.crew.code: terms for terms in crew_terms(problem, crews)}
        self.trips = {trip.code: trip for trip in trips}
        self.settled = set(past)
        self.notes: list[Finding] = []
        self._legs: Mapping[tuple[str, object], list[tuple[TripLeg, str]]] = defaultdict(list)
        for trip in trips:
            for leg in trip.legs:
                self._legs[leg.number, date_at(problem, leg.departure_min)].append((leg, trip.code))
        for line in problem.actuals:
            self._book_actual(line)
        for pin in problem.pins:
            if (
                0 <= (pin.day - problem.month).days * DAY_MIN < month_min(problem)
                or self._legs[pin.number, pin.day]
            ):
                self._book_pin(pin)

    def _choices(self, booking: Booking) -> list[Trip]:
        """The trips that the booking may mean, likeliest first."""
        if booking.crew not in self._terms:
            return []
        crew, ranked = self._terms[booking.crew].crew, []
        for leg, code in self._legs[booking.number, booking.day]:
            trip = self.trips[code]
            is_own = trip.crew == crew.code
            counts = leg.role == "drive" or (is_own and isinstance(booking, ActualTime))
            if counts and trip.legs[0].origin == crew.base:
                ranked.append(((not is_own, code in self.settled, _misfit(booking, crew, leg)), trip))
        return [trip for _, trip in sorted(ranked, key=lambda pair: pair[0])]

    def _settle(self, trip: Trip, crew: str) -> None:
        self.trips[trip.code] = replace(trip, crew=crew)
        self.settled.add(trip.code)

    def _book_actual(self, line: ActualTime) -> None:
        if choices := self._choices(line):
            self._settle(choices[0], line.crew)
        else:
            self._note("trip_not_in_roster", line)

    def _book_pin(self, pin: PinnedTrip) -> None:
        choices = self._choices(pin)
        if not choices:
            return self._note("pin_not_found", pin)
        if choices[0].crew == pin.crew and choices[0].code in self.settled:
            return None
        own = (self.trips[code] for code in self.settled if self.trips[code].crew == pin.crew)
        schedule = lay_out(self._problem, self._terms[pin.crew], [trip_sheet(self._problem, t) for t in own])
        obstacles = []
        for trip in (trip for trip in choices if trip.code not in self.settled):
            obstacle = find_obstacle(self._problem, schedule, trip_sheet(self._problem, trip))
            if obstacle is None:
                return self._settle(trip, pin.crew)
            obstacles.append(obstacle)
        self._note("pin_not_kept", pin)
        return self.notes.extend(obstacles[:1])

    def _note(self, rule: str, booking: Booking) -> None:
        details = {"number": booking.number, "day": booking.day.isoformat()}
        self.notes.append(Finding(rule, booking.crew, details=dict(details)))
