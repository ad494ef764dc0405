"""Puts a timesheet's actual times in the place of the planned ones."""

from dataclasses import replace
from datetime import date

from rostering.audit.month import Month
from rostering.data.crews import ActualTime, CrewProblem
from rostering.data.roster import Roster, Trip, TripLeg


def as_worked(problem: CrewProblem, roster: Roster) -> Roster:
    """A trip that the timesheet knows only under another crew's name was worked by that crew."""
    month = Month(problem)
    named: dict[tuple[str, date], list[str]] = {}
    for line in problem.actuals:
        named.setdefault((line.number, line.day), []).append(line.crew)
    trips = [*roster.trips, *(uncovered.trip for uncovered in roster.uncovered)]

    def key(leg: TripLeg) -> tuple[str, date]:
        return leg.number, month.moment(leg.departure_min).date()

    on_board = {(trip.crew, key(leg)) for trip in roster.trips for leg in trip.legs}
    for index, trip in enumerate(trips):
        lines = [
            (crew, key(leg)) for leg in trip.legs if leg.role == "drive" for crew in named.get(key(leg), ())
        ]
        strangers = [crew for crew, leg in lines if (crew, leg) not in on_board]
        if strangers and all(crew != trip.crew for crew, _ in lines):
            trips[index] = replace(trip, crew=strangers[0])
            on_board.update((strangers[0], key(leg)) for leg in trip.legs)
    outcomes = zip(roster.uncovered, trips[len(roster.trips) :], strict=True)
    uncovered = tuple(item for item, trip in outcomes if not trip.crew)
    return replace(roster, trips=tuple(trip for trip in trips if trip.crew), uncovered=uncovered)


class Timesheet:
    """Each line is used once; those that no leg has claimed stay in `unused`."""

    def __init__(self, problem: CrewProblem) -> None:
        self._month = Month(problem)
        self._lines: dict[tuple[str, str, date], list[ActualTime]] = {}
        for line in sorted(problem.actuals, key=lambda line: line.sign_on_min):
            self._lines.setdefault((line.crew, line.number, line.day), []).append(line)

    @property
    def unused(self) -> tuple[ActualTime, ...]:
        return tuple(line for lines in self._lines.values() for line in lines)

    def apply(self, trip: Trip) -> Trip:
        if not self._lines:
            return trip
        return replace(trip, legs=tuple(self._actual(trip.crew, leg) for leg in trip.legs))

    def _actual(self, crew: str, leg: TripLeg) -> TripLeg:
        if lines := self._lines.get((crew, leg.number, self._month.moment(leg.departure_min).date())):
            line = lines.pop(0)
            return replace(leg, sign_on_min=line.sign_on_min, sign_off_min=line.sign_off_min)
        return leg
