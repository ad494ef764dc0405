"""Where each crew's month goes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from rostering.crews.month import date_at, merge_spans, month_min, overtime_brought, spans_outside
from rostering.crews.schedule import Schedule, schedules
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.timetable import DAY_MIN

PeriodKind = Literal["work", "turnaround_rest", "home_rest", "day_off", "absence", "free"]


@dataclass(frozen=True)
class Period:
    kind: PeriodKind
    start_min: int
    end_min: int


@dataclass(frozen=True)
class TimeBudget:
    """`periods` fill the calendar month. `work_min` counts the month's trips whole, wherever they end."""

    crew: str
    trips: int
    work_min: int
    norm_min: int
    overtime_min: int
    year_overtime_min: int
    over_rest_min: int
    night_days: tuple[date, ...]
    days_off: tuple[date, ...]  # the date that holds most of each
    days_off_owed: int
    wishes_missed: tuple[date, ...]
    periods: tuple[Period, ...]

    def minutes(self, kind: PeriodKind) -> int:
        return sum(period.end_min - period.start_min for period in self.periods if period.kind == kind)


def time_budgets(problem: CrewProblem, roster: Roster) -> tuple[TimeBudget, ...]:
    return tuple(_budget(problem, schedule) for schedule in schedules(problem, roster))


def _budget(problem: CrewProblem, schedule: Schedule) -> TimeBudget:
    terms = schedule.terms
    return TimeBudget(
        crew=terms.crew.code,
        trips=len(schedule.sheets),
        work_min=schedule.work_min,
        norm_min=terms.norm_min,
        overtime_min=schedule.overtime_min,
        year_overtime_min=overtime_brought(problem, terms.brought) + schedule.overtime_min,
        over_rest_min=sum(sheet.over_rest_min for sheet in schedule.sheets),
        night_days=tuple(date_at(problem, day * DAY_MIN) for day in schedule.night_days),
        days_off=tuple(date_at(problem, (start + end) // 2) for start, end in schedule.days_off),
        days_off_owed=terms.days_off_owed,
        wishes_missed=tuple(date_at(problem, day * DAY_MIN) for day in schedule.wishes_missed),
        periods=_fill_month(schedule, month_min(problem)),
    )


def _claims(schedule: Schedule, length_min: int) -> Iterator[tuple[PeriodKind, list[tuple[int, int]]]]:
    """What takes the crew's time. Where two claims overlap, the earlier one has it."""
    still_away = (0, schedule.terms.brought.home_min)
    yield "work", [still_away, *(span for sheet in schedule.sheets for span in sheet.stretches)]
    yield "turnaround_rest", [(sheet.sign_on_min, sheet.sign_off_min) for sheet in schedule.sheets]
    yield "absence", list(schedule.terms.absences)
    yield "home_rest", [(gap.start_min, min(gap.rested_min, gap.end_min)) for gap in schedule.gaps]
    yield "day_off", schedule.days_off
    yield "free", [(0, length_min)]


def _fill_month(schedule: Schedule, length_min: int) -> tuple[Period, ...]:
    periods: list[Period] = []
    for kind, spans in _claims(schedule, length_min):
        taken = merge_spans((period.start_min, period.end_min) for period in periods)
        for start, end in merge_spans(spans):
            periods += [
                Period(kind, *span) for span in spans_outside(max(start, 0), min(end, length_min), taken)
            ]
    return tuple(sorted(periods, key=lambda period: period.start_min))
