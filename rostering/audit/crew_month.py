"""One crew's month: its trips, and the time at home between them."""

import calendar
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rostering.audit.month import Month
from rostering.audit.work import Span, TripWork, overlap_min
from rostering.data.crews import Crew, CrewHandover, CrewProblem
from rostering.data.timetable import DAY_MIN


@dataclass(frozen=True)
class HomeGap:
    """From a sign-off, or None at a fresh start, to the next sign-on, or None at the month's end."""

    start_min: int | None
    end_min: int | None
    least_rest_min: int  # after any cut that is allowed
    debt_min: int  # the part of it that makes up an earlier cut
    days_off: int  # within the month
    is_break: bool  # whether it ends a run of working days


class CrewMonth:
    """`gaps[i]` comes before `trips[i]`, and one more follows the last trip."""

    def __init__(
        self, problem: CrewProblem, crew: Crew, trips: Iterable[TripWork], past_min: int | None = None
    ) -> None:
        self._past_min = past_min
        self.crew = crew
        self.rules = problem.rules
        self.month = Month(problem)
        self.trips = sorted(trips, key=lambda trip: trip.start_min)
        handed = problem.handover.crews if problem.handover else ()
        self.before: CrewHandover | None = next((item for item in handed if item.crew == crew.code), None)
        self.absences = _merged((a.start_min, a.end_min) for a in problem.absences if a.crew == crew.code)
        self.gaps = self._find_gaps()

        present_share = 1 - self._absent_min(0, self.month.length_min) / self.month.length_min
        self.norm_min = round(problem.norm_min * present_share)
        idle_days_off = self._first_gap(None).days_off
        self.days_off_due = min(math.floor(round(self._rest_days(problem) * present_share, 6)), idle_days_off)

    @property
    def own_trips(self) -> list[TripWork]:
        """Those whose hours count to this month: their first train leaves within it."""
        return [work for work in self.trips if work.trip.legs[0].departure_min in self.month]

    @property
    def work_min(self) -> int:
        return sum(work.work_min for work in self.own_trips)

    @property
    def overtime_min(self) -> int:
        return max(0, self.work_min - self.norm_min)

    @property
    def year_overtime_min(self) -> int:
        carried = self.before.year_overtime_min if self.before and self.month.first_day.month > 1 else 0
        return carried + self.overtime_min

    @property
    def days_off(self) -> int:
        return sum(gap.days_off for gap in self.gaps)

    @property
    def night_days(self) -> set[int]:
        return {day for work in self.trips for day in work.night_days}

    def absent_during(self, work: TripWork) -> int:
        """A crew that falls ill on a trip that is already history has finished that trip."""
        is_past = self._past_min is not None and work.start_min < self._past_min
        binding = (span for span in self.absences if not is_past or span[0] <= work.start_min)
        return sum(overlap_min(span, (work.start_min, work.end_min)) for span in binding)

    def _rest_days(self, problem: CrewProblem) -> int:
        if self.rules.days_off_rule == "non_working":
            return len(set(problem.non_working_days).intersection(self.month.days))
        return sum(day.weekday() == calendar.SUNDAY for day in self.month.days)

    def _absent_min(self, start_min: int, end_min: int) -> int:
        return sum(overlap_min(absence, (start_min, end_min)) for absence in self.absences)

    def _find_gaps(self) -> list[HomeGap]:
        sign_ons: Sequence[int | None] = [*(work.start_min for work in self.trips), None]
        gaps = [self._first_gap(sign_ons[0])]
        rested_min = self.before.rested_min if self.before else None
        for work, next_min in zip(self.trips, sign_ons[1:], strict=True):
            # Only a lawful cut is carried on: a rest that was simply too short is reported once.
            lawful = (
                rested_min is not None
                and work.start_min >= (gaps[-1].start_min or 0) + gaps[-1].least_rest_min
            )
            debt_min = max(0, rested_min - work.start_min) if rested_min is not None and lawful else 0
            rested_min = work.end_min + work.home_rest_min + debt_min
            gaps.append(self._gap(work.end_min, rested_min, debt_min, next_min, at_edge=next_min is None))
        return gaps

    def _first_gap(self, end_min: int | None) -> HomeGap:
        if before := self.before:
            return self._gap(before.home_min, before.rested_min, before.rest_debt_min, end_min, at_edge=True)
        return HomeGap(None, end_min, 0, 0, self._free_days(0, end_min), is_break=True)

    def _gap(
        self, start_min: int, rested_min: int, debt_min: int, end_min: int | None, at_edge: bool
    ) -> HomeGap:
        rules, due_min = self.rules, rested_min - start_min
        cut_min = 0 if debt_min else math.floor(round(rules.home_rest_cut_share * due_min, 6))
        least_min = max(due_min - cut_min, min(due_min, rules.min_home_rest_min))
        until_min = self.month.length_min if end_min is None else end_min
        counts = at_edge or until_min - start_min >= rules.min_day_off_gap_min
        days_off = self._free_days(rested_min, end_min) if counts else 0
        is_break = (counts and until_min - rested_min >= DAY_MIN) or self._absent_min(
            start_min, until_min
        ) >= DAY_MIN
        return HomeGap(start_min, end_min, least_min, debt_min, days_off, is_break)

    def _free_days(self, start_min: int, end_min: int | None) -> int:
        start_min = max(start_min, 0)
        end_min = self.month.length_min if end_min is None else min(end_min, self.month.length_min)
        return max(0, end_min - start_min - self._absent_min(start_min, end_min)) // DAY_MIN


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged
