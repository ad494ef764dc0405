"""The timesheet: hours for payroll, by actual times where they are known and planned ones elsewhere."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.audit.compliance import NO_ROSTER, review_section
from depot.calculations.base import Calculation, CalculationForm, Request
from depot.document import Block, Cell, Column, Document, Note, Section, Table
from depot.language import format_moment
from depot.pipeline.crews import crew_problem
from depot.pipeline.production_calendar import calendar_month
from depot.scenario import TABLES, read_table
from depot.scenario.model import Source
from rostering.audit.crew_month import CrewMonth
from rostering.audit.month import Month
from rostering.audit.roster import RosterReview, review_roster
from rostering.audit.timesheet import as_worked
from rostering.audit.work import daily_overlaps
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.data.timetable import DAY_MIN

TITLE = _("Timesheet and payroll hours")
PAID_NIGHT_MIN = (22 * 60, 6 * 60)


@dataclass(frozen=True)
class Payroll:
    problem: CrewProblem
    planned: RosterReview
    worked: RosterReview


def review_timesheet(problem: CrewProblem, roster: Roster) -> Payroll:
    """The roster's month as planned, and as the problem's `actuals` say that it was worked."""
    planned = review_roster(replace(problem, actuals=()), roster)
    return Payroll(problem, planned, review_roster(problem, as_worked(problem, roster)))


def payroll_section(payroll: Payroll) -> Section:
    remark = _(
        "Night is 22:00–06:00. A trip's hours count to the month in which its first train leaves. "
        "Where the timesheet has no line, planned times stand."
    )
    blocks: list[Block] = [_hours_table(payroll), Note(str(remark))]
    month = Month(payroll.problem)
    for line in payroll.worked.unused_actuals:
        if line.sign_on_min in month:
            text = _(
                "The line of crew {crew} for {number}, signing on {moment}, matches no leg "
                "of its trips and is not counted."
            )
            moment = format_moment(month.moment(line.sign_on_min))
            blocks.append(Note(text.format(crew=line.crew, number=line.number, moment=moment), "warning"))
    return Section("payroll", str(_("Hours for payroll")), tuple(blocks))


def _hours_table(payroll: Payroll) -> Table:
    titles = {
        "norm_h": _("Hours due"),
        "planned_h": _("Hours planned"),
        "worked_h": _("Hours worked"),
        "night_h": _("Night hours"),
        "holiday_h": _("Holiday hours"),
        "riding_h": _("Riding hours"),
        "overtime_h": _("Overtime hours"),
    }
    texts = {"crew": _("Crew"), "driver": _("Driver"), "assistant": _("Assistant")}
    columns = (
        *(Column(key, str(title), "text") for key, title in texts.items()),
        Column("trips", str(_("Trips worked")), digits=0),
        *(Column(key, str(title), digits=2) for key, title in titles.items()),
    )
    planned_min = {month.crew.code: month.work_min for month in payroll.planned.months}
    holidays = set(_holidays(payroll.problem.month))
    months = payroll.worked.months
    figures: list[tuple[float, ...]] = [
        (
            len(month.own_trips),
            *(minutes / 60 for minutes in _minutes(month, planned_min.get(month.crew.code, 0), holidays)),
        )
        for month in months
    ]
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (m.crew.code, m.crew.driver, m.crew.assistant, *own) for m, own in zip(months, figures, strict=True)
    )
    totals: tuple[Cell, ...] = (
        (str(_("Total")), None, None, *map(sum, zip(*figures, strict=True))) if rows else ()
    )
    return Table("payroll", str(_("Hours for payroll")), columns, rows, totals)


def _holidays(month: date) -> Iterator[int]:
    """Public holidays as days from the 1st. The month's last trips end in the next."""
    for first_day in (month, month + timedelta(days=31), month - timedelta(days=1)):
        yield from ((day - month).days for day in calendar_month(first_day.year, first_day.month).holidays)


def _minutes(month: CrewMonth, planned_min: int, holidays: Collection[int]) -> tuple[int, ...]:
    stretches = [span for work in month.own_trips for span in work.stretches]
    night_min = sum(minutes for span in stretches for _day, minutes in daily_overlaps(span, *PAID_NIGHT_MIN))
    by_day = (pair for span in stretches for pair in daily_overlaps(span, 0, DAY_MIN))
    holiday_min = sum(minutes for day, minutes in by_day if day in holidays)
    rides = (leg for work in month.own_trips for leg in work.trip.legs if leg.role == "ride")
    riding_min = sum(leg.sign_off_min - leg.sign_on_min for leg in rides)
    return month.norm_min, planned_min, month.work_min, night_min, holiday_min, riding_min, month.overtime_min


def _legs_section(payroll: Payroll) -> Section:
    """Under the headings of the scenario's timesheet, so that it can be corrected and brought back."""
    month = Month(payroll.problem)
    headings = TABLES["timesheet"].columns
    kinds: dict[str, Literal["text", "date", "clock"]]
    kinds = {"crew": "text", "number": "text", "day": "date", "sign_on": "clock", "sign_off": "clock"}
    columns = tuple(Column(name, str(headings[name].label), kind) for name, kind in kinds.items())
    rows = tuple(
        (
            work.trip.crew,
            leg.number,
            month.moment(leg.sign_on_min).date().isoformat(),
            leg.sign_on_min % DAY_MIN,
            leg.sign_off_min % DAY_MIN,
        )
        for crew_month in payroll.worked.months
        for work in crew_month.own_trips
        for leg in work.trip.legs
    )
    title = str(_("Sign-on and sign-off times"))
    return Section("timesheet", title, (Table("timesheet", title, columns, rows),))


class TimesheetForm(CalculationForm):
    timesheet = forms.CharField(
        label=_("Actual times"),
        required=False,
        strip=False,
        widget=forms.Textarea,
        help_text=_(
            "Under the headings crew, number, day, sign_on, sign_off. Empty: the scenario's timesheet table."
        ),
    )


def _compute(request: Request) -> Payroll | None:
    plan = request.plan
    if plan is None or plan.crew_problem is None or plan.roster is None:
        return None
    if (text := request.parameters["timesheet"]).strip():
        lines = list(read_table(text, TABLES["timesheet"].model, "timesheet").numbered())
    else:
        lines = list(request.scenario.numbered("timesheet"))
    # The timesheet is filled in after the plan is made; all else is as the plan had it.
    settings = plan.scenario.settings.model_copy(update={"month": plan.crew_problem.month})
    scenario = plan.scenario.model_copy(
        update={"settings": settings, "timesheet": tuple(row for _number, row in lines)}
    )
    scenario = scenario.with_source(Source({"timesheet": tuple(number for number, _row in lines)}))
    problem = crew_problem(scenario, plan.timetable, plan.turnaround, plan.crew_problem.handover)
    return review_timesheet(problem, plan.roster) if problem else None


def _present(payroll: Payroll | None) -> Document:
    if payroll is None:
        return Document(str(TITLE), (Section("payroll", str(TITLE), (Note(str(NO_ROSTER), "warning"),)),))
    sections = payroll_section(payroll), review_section(payroll.worked), _legs_section(payroll)
    return Document(str(TITLE), sections, f"{payroll.problem.month:%m.%Y}")


TIMESHEET = Calculation(
    slug="timesheet",
    title=TITLE,
    summary=_(
        "Actual sign-on and sign-off times give night, holiday and overtime hours, and the rests as taken."
    ),
    group="crews",
    form=TimesheetForm,
    compute=_compute,
    present=_present,
    needs_plan=True,
)
