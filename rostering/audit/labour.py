"""The rules of work and rest, measured wherever they apply. A measure beyond its limit is a finding."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from rostering.audit.crew_month import CrewMonth
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding


class Measure(NamedTuple):
    """`actual` against `limit` at the month's `minute`. `rule` names the finding that a breach would be."""

    rule: str
    minute: int
    limit: int
    actual: int
    is_minimum: bool = False

    @property
    def margin(self) -> int:
        """Negative where the rule is broken."""
        return self.actual - self.limit if self.is_minimum else self.limit - self.actual


def measure_labour(month: CrewMonth) -> Iterator[Measure]:
    rules = month.rules
    yield from _work_and_turnaround_rest(month)
    yield from _home_rest(month)
    yield from _night_trips(month) if rules.night_rule == "trips" else _night_days(month)
    yield Measure("too_few_days_off", 0, month.days_off_due, month.days_off, is_minimum=True)
    yield from _runs_between_days_off(month)
    yield Measure("month_overtime_exceeded", 0, rules.max_month_overtime_min, month.overtime_min)
    # A crew that came into the month over the year's limit breaks it anew only by more overtime.
    if month.overtime_min or month.year_overtime_min <= rules.max_year_overtime_min:
        yield Measure("year_overtime_exceeded", 0, rules.max_year_overtime_min, month.year_overtime_min)
    for work in month.trips if month.absences else ():
        yield Measure("works_while_absent", work.start_min, 0, month.absent_during(work))


def check_labour(month: CrewMonth) -> Iterator[Finding]:
    for measure in measure_labour(month):
        if measure.margin < 0:
            yield month.month.fault(
                measure.rule, month.crew.code, measure.minute, measure.limit, measure.actual
            )


def _work_and_turnaround_rest(month: CrewMonth) -> Iterator[Measure]:
    """A short wait is lawful, as work. It is at fault only where it leaves the stretch too long."""
    most_min = month.rules.max_work_min
    for work in month.trips:
        for start_min, end_min in work.stretches:
            yield Measure("work_stretch_too_long", start_min, most_min, end_min - start_min)
        for wait in work.waits:
            start_min, end_min = work.stretches[wait.stretch]
            if wait.is_rest or (end_min - start_min > most_min and wait.duration_min >= 0):
                yield Measure(
                    "turnaround_rest_too_short", wait.start_min, wait.owed_min, wait.duration_min, True
                )


def _home_rest(month: CrewMonth) -> Iterator[Measure]:
    for gap in month.gaps:
        if gap.start_min is None or gap.end_min is None:
            continue
        rest_min = gap.end_min - gap.start_min
        if rest_min < 0:
            yield Measure("called_while_away", gap.end_min, 0, -rest_min)
        else:
            only_the_debt = gap.least_rest_min - gap.debt_min <= rest_min < gap.least_rest_min
            rule = "cut_rest_not_made_up" if only_the_debt else "home_rest_too_short"
            yield Measure(rule, gap.end_min, gap.least_rest_min, rest_min, is_minimum=True)


def _night_days(month: CrewMonth) -> Iterator[Measure]:
    own = month.night_days
    days = sorted(own.union(month.before.night_days if month.before else ()))
    for _, pairs in groupby(enumerate(days), key=lambda pair: pair[1] - pair[0]):
        run = [day for _, day in pairs]
        if not own.isdisjoint(run):
            yield Measure("too_many_nights", run[0] * DAY_MIN, month.rules.max_nights_running, len(run))


def _night_trips(month: CrewMonth) -> Iterator[Measure]:
    runs: list[Measure] = []
    running = month.before.night_trips_running if month.before else 0
    for gap, work in zip(month.gaps, month.trips, strict=False):
        if gap.is_break or not work.night_days:
            running = 0
        if work.night_days:
            if running and runs:
                runs.pop()
            running += 1
            runs.append(
                Measure("too_many_night_trips", work.start_min, month.rules.max_nights_running, running)
            )
    yield from runs


def _runs_between_days_off(month: CrewMonth) -> Iterator[Measure]:
    """The run that is open at the month's end counts too: no day off can begin before its last sign-off."""
    ends: dict[int, int] = {}
    start_min = month.before.day_off_end_min if month.before else 0
    for gap, work in zip(month.gaps, month.trips, strict=False):
        if gap.is_break:
            start_min = work.start_min
        ends[start_min] = work.end_min
    for start_min, end_min in ends.items():
        yield Measure(
            "too_long_without_day_off", start_min, month.rules.max_between_days_off_min, end_min - start_min
        )
