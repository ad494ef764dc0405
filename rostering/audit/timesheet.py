"""Puts a timesheet's actual times in the place of the planned ones."""

from dataclasses import replace
from datetime import date

from rostering.audit.month import Month
from rostering.data.crews import ActualTime, CrewProblem
from rostering.data.roster import Trip, TripLeg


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
        for minute in (leg.departure_min, leg.sign_on_min):
            if lines := self._lines.get((crew, leg.number, self._month.moment(minute).date())):
                line = lines.pop(0)
                return replace(leg, sign_on_min=line.sign_on_min, sign_off_min=line.sign_off_min)
        return leg
