"""From a scenario's tables to the crews' problem."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils.translation import gettext_lazy as _

from depot.pipeline.production_calendar import calendar_month
from depot.pipeline.running_times import series_of
from depot.scenario import Issue, Scenario, ScenarioError, Settings, worded
from rostering.crews import check_leg_lengths
from rostering.crews.bookings import numbered_crew, parse_crew_code
from rostering.crews.legs import month_legs, shift_legs
from rostering.crews.month import date_at, month_min
from rostering.data.crews import (
    Absence,
    ActualTime,
    Crew,
    CrewProblem,
    Handover,
    LabourRules,
    PinnedTrip,
    Shift,
    SignTimes,
    Wish,
)
from rostering.data.timetable import DAY_MIN, Timetable
from rostering.data.turnaround import Turnaround

__all__ = ["check_crew_legs", "crew_problem", "roster_month"]

ACCEPTANCE_MIN = 20  # of a series whose own figure is unknown
PREPARATION_MIN = 20  # to reach the train, couple and test the brakes
RETURNS_WITHIN_MIN = 2 * DAY_MIN  # after the month's end


def crew_problem(
    scenario: Scenario, timetable: Timetable, turnaround: Turnaround, handover: Handover | None = None
) -> CrewProblem | None:
    """None where no station is a crew base."""
    problem = _planned_problem(scenario, timetable, turnaround)
    return problem and replace(problem, handover=handover, actuals=_actual_times(scenario, problem))


def check_crew_legs(scenario: Scenario, timetable: Timetable) -> None:
    """Before any solving: refuse unknown crews, and each leg and shift that is too long for a crew."""
    if issues := list(_unknown_crews(scenario)):
        raise ScenarioError(issues)
    if problem := _planned_problem(scenario, timetable, Turnaround(rotations=())):
        check_leg_lengths(problem)


def _unknown_crews(scenario: Scenario) -> Iterator[Issue]:
    """With no list of crews, a row can only mean one of those that the roster will number."""
    bases = [station.code for station in scenario.stations if station.crew_point == "base"]
    for table in ("absences", "wishes", "pinned_trips", "timesheet") if bases and not scenario.crews else ():
        for number, row in scenario.numbered(table):
            parsed = parse_crew_code(row.crew)
            if parsed is None or parsed[0] not in bases:
                text = _("There is no crew {crew}. List the crews, or use a numbered one, such as {example}.")
                example = numbered_crew(bases[0], 1).code
                yield Issue(table, number, "crew", worded(text, crew=row.crew, example=example))


def roster_month(settings: Settings) -> date:
    """The first day of the month that is set, or else of next month at the depot."""
    today = datetime.now(ZoneInfo(settings.timezone)).date()
    return settings.month or (today.replace(day=1) + timedelta(days=31)).replace(day=1)


def _planned_problem(scenario: Scenario, timetable: Timetable, turnaround: Turnaround) -> CrewProblem | None:
    bases = [station.code for station in timetable.stations if station.crew_point == "base"]
    if not bases:
        return None
    settings, month = scenario.settings, roster_month(scenario.settings)
    calendar = calendar_month(month.year, month.month)
    classes = {name for train in timetable.trains for name in train.classes}
    classes |= {rotation.locomotive_class for rotation in turnaround.rotations}
    return CrewProblem(
        timetable=timetable,
        turnaround=turnaround,
        month=month,
        norm_min=_minutes(settings.monthly_norm_h) if settings.monthly_norm_h else calendar.norm_min,
        rules=_labour_rules(settings),
        sign_times={name: _sign_times(scenario, name) for name in sorted({"", *classes})},
        clock_shift_min=_clock_shift_min(settings, month),
        non_working_days=calendar.non_working_days,
        crew_count=settings.crew_count,
        crews=tuple(
            Crew(
                row.crew,
                row.base or bases[0],
                row.driver,
                row.assistant,
                row.column,
                row.sections,
                row.classes,
            )
            for row in scenario.crews
        ),
        absences=tuple(
            Absence(
                row.crew,
                _minute(month, row.first_day, row.start_min),
                _minute(month, row.last_day, row.end_min),
                row.kind,
            )
            for row in scenario.absences
        ),
        wishes=tuple(Wish(row.crew, row.day) for row in scenario.wishes),
        pins=tuple(PinnedTrip(row.crew, row.number, row.day) for row in scenario.pinned_trips),
        shifts=_shifts(scenario),
        replacement_factor=settings.replacement_factor,
    )


def _minutes(hours: float) -> int:
    return round(hours * 60)


def _minute(month: date, day: date, clock_min: int) -> int:
    return (day - month).days * DAY_MIN + clock_min


def _labour_rules(settings: Settings) -> LabourRules:
    return LabourRules(
        max_work_min=_minutes(settings.max_work_h),
        turnaround_rest_share=settings.turnaround_rest_share,
        min_turnaround_rest_min=_minutes(settings.min_turnaround_rest_h),
        home_rest_factor=settings.home_rest_factor,
        min_home_rest_min=_minutes(settings.min_home_rest_h),
        home_rest_cut_share=settings.home_rest_cut_share,
        night_start_min=settings.night_start_min,
        night_end_min=settings.night_end_min,
        max_nights_running=settings.max_nights_running,
        night_rule=settings.night_rule,
        days_off_rule=settings.days_off_rule,
        min_day_off_gap_min=_minutes(settings.min_day_off_gap_h),
        max_between_days_off_min=_minutes(settings.max_between_days_off_h),
        max_month_overtime_min=_minutes(settings.max_month_overtime_h),
        max_year_overtime_min=_minutes(settings.max_year_overtime_h),
    )


def _sign_times(scenario: Scenario, name: str) -> SignTimes:
    series = series_of(scenario, name) if name else None
    at_depot = round(series.accept_depot_min) if series else ACCEPTANCE_MIN
    at_station = round(series.accept_station_min) if series else ACCEPTANCE_MIN
    on, off = scenario.settings.sign_on_min, scenario.settings.sign_off_min
    return SignTimes(
        depot_on_min=at_depot + PREPARATION_MIN if on is None else on,
        depot_off_min=at_depot if off is None else off,
        station_on_min=at_station + PREPARATION_MIN if on is None else on,
        station_off_min=at_station if off is None else off,
    )


def _clock_shift_min(settings: Settings, month: date) -> int:
    """One shift serves the whole month: that of its middle."""
    middle = datetime(month.year, month.month, 15, 12)
    local, printed = (ZoneInfo(zone or settings.timezone) for zone in (None, settings.timetable_timezone))
    return (middle.replace(tzinfo=printed) - middle.replace(tzinfo=local)) // timedelta(minutes=1)


def _shifts(scenario: Scenario) -> tuple[Shift, ...]:
    return tuple(
        Shift(
            name=row.name,
            station=row.station,
            start_min=row.start_min % DAY_MIN,
            duration_min=max(1, _minutes(row.duration_h)),
            kind=row.kind,
            days=row.days,
            crews=row.crews,
            locomotive_class=row.locomotive_class,
        )
        for row in scenario.shifts
    )


def _actual_times(scenario: Scenario, problem: CrewProblem) -> tuple[ActualTime, ...]:
    """Each line goes to its train's nearest planned sign-on. Lines of other months are passed over."""
    legs = defaultdict(list)
    for leg in (*month_legs(problem)[0], *shift_legs(problem)) if scenario.timesheet else ():
        legs[leg.number].append(leg)
    lines, issues = [], []
    for number, row in scenario.numbered("timesheet"):
        on = _minute(problem.month, row.day, row.sign_on_min)
        off = _minute(
            problem.month, row.day, row.sign_off_min + DAY_MIN * (row.sign_off_min <= row.sign_on_min)
        )
        near = [(abs(leg.sign_on_min - on), leg.departure_min) for leg in legs[row.number]]
        distance_min, departure_min = min(near, default=(DAY_MIN, 0))
        if distance_min <= DAY_MIN // 2:
            if 0 <= departure_min < month_min(problem) + RETURNS_WITHIN_MIN:
                lines.append(ActualTime(row.crew, row.number, date_at(problem, departure_min), on, off))
        elif 0 <= on < month_min(problem):
            text = _("Train or shift {number} has no planned sign-on within 12 hours of this one.")
            issues.append(Issue("timesheet", number, "number", worded(text, number=row.number)))
    if issues:
        raise ScenarioError(issues)
    return tuple(lines)
