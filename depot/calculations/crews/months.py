"""The months after a plan's, each taking over from the last: will the crews and their overtime last?"""

from dataclasses import dataclass
from datetime import timedelta

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.audit.compliance import NO_ROSTER
from depot.calculations.base import Calculation, CalculationForm, Request
from depot.document import Block, Column, Document, Note, Section, Table
from depot.pipeline import Plan
from depot.pipeline.crews import crew_problem
from depot.scenario import Change, apply_changes
from rostering.audit import audit_roster
from rostering.crews import TimeBudget, hand_over, time_budgets
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster

TITLE = _("Crews over several months")


@dataclass(frozen=True)
class SolvedMonth:
    problem: CrewProblem
    roster: Roster
    budgets: tuple[TimeBudget, ...]
    violations: int

    @property
    def name(self) -> str:
        return f"{self.problem.month:%m.%Y}"


class MonthsForm(CalculationForm):
    months = forms.IntegerField(label=_("Months, with the plan's own"), initial=3, min_value=2, max_value=24)
    time_limit_s = forms.FloatField(
        label=_("Time limit for a month, s"), initial=30, min_value=1, max_value=600
    )


def _solved(problem: CrewProblem, roster: Roster) -> SolvedMonth:
    return SolvedMonth(problem, roster, time_budgets(problem, roster), len(audit_roster(problem, roster)))


def _following(plan: Plan, last: SolvedMonth) -> CrewProblem | None:
    month = last.problem.month + timedelta(days=31)
    change = Change("set", "settings", {"key": "month"}, {"value": f"{month:%Y-%m}"})
    scenario = apply_changes(plan.scenario, [change])
    return crew_problem(scenario, plan.timetable, plan.turnaround, hand_over(last.problem, last.roster))


def _compute(request: Request) -> list[SolvedMonth]:
    from rostering.crews import solve_roster  # loads numba and OR-Tools

    plan, count = request.plan, request.parameters["months"]
    if plan is None or plan.crew_problem is None or plan.roster is None:
        return []
    months = [_solved(plan.crew_problem, plan.roster)]
    while len(months) < count and not request.stop.is_due() and (problem := _following(plan, months[-1])):
        stop = request.stop.covering((len(months) - 1) / (count - 1), len(months) / (count - 1))
        roster = solve_roster(problem, stop.within(request.parameters["time_limit_s"]), plan.options.seed)
        months.append(_solved(problem, roster))
    return months


def _months_table(months: list[SolvedMonth]) -> Table:
    titles = {
        "norm_h": _("Norm, h"),
        "crews": _("Crews in the roster"),
        "attendance": _("Attendance strength"),
        "overtime_h": _("Overtime hours"),
        "uncovered": _("Trips with no crew"),
        "extra_crews": _("More crews needed"),
        "violations": _("Violations"),
    }
    rows = tuple(
        (
            month.name,
            month.problem.norm_min / 60,
            month.roster.working_crews,
            month.roster.attendance,
            sum(budget.overtime_min for budget in month.budgets) / 60,
            len(month.roster.uncovered),
            month.roster.extra_crews_needed,
            month.violations,
        )
        for month in months
    )
    figures = (Column(key, str(title), digits=0) for key, title in titles.items())
    marked = tuple(index for index, month in enumerate(months) if month.roster.uncovered or month.violations)
    columns = (Column("month", str(_("Month")), "text"), *figures)
    return Table("months", str(_("Month by month")), columns, rows, marked_rows=marked)


def _overtime_table(months: list[SolvedMonth]) -> Table:
    hours = [{budget.crew: budget.overtime_min / 60 for budget in month.budgets} for month in months]
    year = {budget.crew: budget.year_overtime_min / 60 for month in months for budget in month.budgets}
    columns = (
        Column("crew", str(_("Crew")), "text"),
        *(Column(f"{month.problem.month:%Y-%m}", month.name, digits=1) for month in months),
        Column("year_h", str(_("Since the year began")), digits=1),
    )
    rows = tuple((crew, *(own.get(crew) for own in hours), year[crew]) for crew in year)
    return Table("overtime", str(_("Overtime hours")), columns, rows)


def _present(months: list[SolvedMonth]) -> Document:
    if not months:
        return Document(str(TITLE), (Section("months", str(TITLE), (Note(str(NO_ROSTER), "warning"),)),))
    remark = Note(str(_("Each month keeps the plan's timetable and turnaround.")))
    blocks: tuple[Block, ...] = (_months_table(months), remark)
    sections = (
        Section("months", str(TITLE), blocks),
        Section("overtime", str(_("Overtime hours")), (_overtime_table(months),)),
    )
    return Document(str(TITLE), sections, f"{months[0].name} – {months[-1].name}")


MONTHS = Calculation(
    slug="crew-months",
    title=TITLE,
    summary=_(
        "Rosters for the months ahead, with their leave: where crews run short, and how overtime adds up."
    ),
    group="crews",
    form=MonthsForm,
    compute=_compute,
    present=_present,
    needs_plan=True,
)
