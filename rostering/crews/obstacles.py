"""The rule that stops a crew from taking a trip."""

from collections.abc import Iterator

from rostering.crews.month import date_at, knows_class, knows_section, moment_at
from rostering.crews.schedule import Schedule, lay_out
from rostering.crews.sheet import TripSheet
from rostering.data.crews import CrewProblem
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding


def find_obstacle(problem: CrewProblem, schedule: Schedule, sheet: TripSheet) -> Finding | None:
    """The first rule that adding the trip would break. What the schedule breaks already is not counted."""
    if unfit := next(_unfit(problem, schedule, sheet), None):
        return unfit
    after = lay_out(problem, schedule.terms, (*schedule.sheets, sheet))
    for check in (_short_rests, _nights, _long_runs, _month_totals):
        found = list(check(problem, after))
        known = list(check(problem, schedule)) if found else []
        if new := [finding for finding in found if finding not in known]:
            return new[0]
    return None


def _unfit(problem: CrewProblem, schedule: Schedule, sheet: TripSheet) -> Iterator[Finding]:
    crew, legs = schedule.terms.crew, sheet.trip.legs
    if crew.base != legs[0].origin:
        yield Finding("stops_base", crew.code, details={"base": crew.base})
    for leg in legs:
        if not knows_section(crew, leg):
            yield Finding("stops_section", crew.code, details={"origin": leg.origin, "to": leg.destination})
        if not knows_class(crew, leg):
            yield Finding("stops_class", crew.code, details={"series": leg.locomotive_class})
    for start, end in schedule.terms.absences:
        if start < sheet.sign_off_min and sheet.sign_on_min < end:
            yield Finding("stops_absence", crew.code, details={"until": moment_at(problem, end)})
    for other in schedule.sheets:
        if other.sign_on_min < sheet.sign_off_min and sheet.sign_on_min < other.sign_off_min:
            yield Finding("stops_busy", crew.code, details={"trip": other.trip.code})


def _short_rests(problem: CrewProblem, schedule: Schedule) -> Iterator[Finding]:
    for gap, sheet in zip(schedule.gaps, schedule.sheets, strict=False):
        if gap.end_min < gap.earliest_min:
            owed, taken = gap.earliest_min - gap.start_min, max(0, gap.end_min - gap.start_min)
            yield Finding("stops_home_rest", schedule.terms.crew.code, owed, taken, {"trip": sheet.trip.code})


def _nights(problem: CrewProblem, schedule: Schedule) -> Iterator[Finding]:
    code, limit = schedule.terms.crew.code, problem.rules.max_nights_running
    if problem.rules.night_rule == "trips":
        for sheet, (_, running) in zip(schedule.sheets, schedule.runs(), strict=True):
            if running > limit:
                yield Finding("stops_night_trips", code, limit, running, {"trip": sheet.trip.code})
        return
    nights = {*schedule.terms.brought.night_days, *schedule.night_days}
    for day in sorted(nights):
        if nights.issuperset(range(day - limit, day)):
            last = date_at(problem, day * DAY_MIN).isoformat()
            yield Finding("stops_nights", code, limit, limit + 1, {"day": last})


def _long_runs(problem: CrewProblem, schedule: Schedule) -> Iterator[Finding]:
    limit = problem.rules.max_between_days_off_min
    for sheet, (began_min, _) in zip(schedule.sheets, schedule.runs(), strict=True):
        if sheet.sign_off_min - began_min > limit:
            yield Finding("stops_long_run", schedule.terms.crew.code, limit, sheet.sign_off_min - began_min)


def _month_totals(problem: CrewProblem, schedule: Schedule) -> Iterator[Finding]:
    terms = schedule.terms
    if len(schedule.days_off) < terms.days_off_owed:
        yield Finding("stops_days_off", terms.crew.code, terms.days_off_owed, len(schedule.days_off))
    if schedule.work_min > terms.max_work_min:
        allowed_min = terms.max_work_min - terms.norm_min
        rule = (
            "stops_year_overtime" if allowed_min < problem.rules.max_month_overtime_min else "stops_overtime"
        )
        yield Finding(rule, terms.crew.code, allowed_min, schedule.overtime_min)
