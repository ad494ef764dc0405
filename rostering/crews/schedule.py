"""One crew's month: its trips, and the gaps at home between them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from rostering.crews.month import CrewTerms, Span, crew_terms, month_min, spans_outside
from rostering.crews.sheet import TripSheet, trip_sheet
from rostering.data.crews import CrewProblem, LabourRules
from rostering.data.roster import Roster, Trip
from rostering.data.timetable import DAY_MIN


@dataclass(frozen=True)
class Gap:
    """From a sign-off to the next sign-on, or to the month's end."""

    start_min: int
    end_min: int
    rested_min: int
    earliest_min: int  # `rested_min`, less the cut that is allowed
    debt_min: int  # the earlier cut that this rest makes up
    days_off: tuple[Span, ...]
    is_break: bool  # it ends a run of work: the time between days off starts anew


@dataclass(frozen=True)
class Schedule:
    """`gaps[i]` comes before `sheets[i]`, and one more gap ends the month."""

    terms: CrewTerms
    sheets: tuple[TripSheet, ...]
    gaps: tuple[Gap, ...]

    @property
    def work_min(self) -> int:
        return sum(sheet.work_min for sheet in self.sheets)

    @property
    def overtime_min(self) -> int:
        return max(0, self.work_min - self.terms.norm_min)

    @property
    def night_days(self) -> list[int]:
        return sorted({day for sheet in self.sheets for day in sheet.night_days})

    @property
    def days_off(self) -> list[Span]:
        return [day for gap in self.gaps for day in gap.days_off]

    @property
    def wishes_missed(self) -> list[int]:
        return [day for day in self.terms.wished_days if any(day in days_away(s) for s in self.sheets)]

    def runs(self) -> list[tuple[int, int]]:
        """At each trip: when its run of work began, and how many night trips it makes in a row."""
        began_min, night_trips = self.terms.brought.day_off_end_min, self.terms.brought.night_trips_running
        runs = []
        for gap, sheet in zip(self.gaps, self.sheets, strict=False):
            if gap.is_break:
                began_min = sheet.sign_on_min
            began_min = min(began_min, sheet.sign_on_min)
            night_trips = (0 if gap.days_off else night_trips) + 1 if sheet.night_days else 0
            runs.append((began_min, night_trips))
        return runs


def days_away(sheet: TripSheet) -> range:
    return range(sheet.sign_on_min // DAY_MIN, (sheet.sign_off_min - 1) // DAY_MIN + 1)


def allowed_cut_min(rules: LabourRules, home_rest_min: int) -> int:
    return max(
        0, min(int(rules.home_rest_cut_share * home_rest_min), home_rest_min - rules.min_home_rest_min)
    )


def lay_out(problem: CrewProblem, terms: CrewTerms, sheets: Iterable[TripSheet]) -> Schedule:
    ordered = tuple(sorted(sheets, key=lambda sheet: sheet.sign_on_min))
    rules, length = problem.rules, month_min(problem)
    home, rested, debt = terms.brought.home_min, terms.brought.rested_min, terms.brought.rest_debt_min
    if terms.is_fresh and ordered:
        home = rested = min(0, ordered[0].sign_on_min)
    gaps: list[Gap] = []
    for sheet in (*ordered, None):
        end = sheet.sign_on_min if sheet else max(length, home)
        free = list(spans_outside(max(rested, 0), min(end, length), terms.absences))
        days_off: tuple[Span, ...] = ()
        if not gaps or sheet is None or end - home >= rules.min_day_off_gap_min:
            days_off = tuple((s, s + DAY_MIN) for a, b in free for s in range(a, b - DAY_MIN + 1, DAY_MIN))
        absent_min = min(end, length) - max(rested, 0) - sum(b - a for a, b in free)
        is_break = bool(days_off) or absent_min >= DAY_MIN or (not gaps and end - rested >= DAY_MIN)
        cut = 0 if debt else allowed_cut_min(rules, rested - home)
        gaps.append(Gap(home, end, rested, rested - cut, debt, days_off, is_break))
        if sheet:
            debt = min(cut, max(0, rested - end))
            home, rested = sheet.sign_off_min, sheet.next_sign_on_min + debt
    return Schedule(terms, ordered, tuple(gaps))


def schedules(problem: CrewProblem, roster: Roster, without: Trip | None = None) -> list[Schedule]:
    sheets = defaultdict(list)
    for trip in roster.trips:
        if trip is not without:
            sheets[trip.crew].append(trip_sheet(problem, trip))
    return [lay_out(problem, terms, sheets[terms.crew.code]) for terms in crew_terms(problem, roster.crews)]
