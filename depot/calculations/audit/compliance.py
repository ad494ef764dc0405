"""The work-and-rest compliance report: each crew's worst value under each rule, against its limit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, CalculationForm, Request
from depot.document import Block, Cell, Column, Document, Note, Section, Table
from depot.language import Text, format_duration
from depot.pipeline.timetable import build_timetable
from depot.planfiles import read_roster
from depot.scenario import Issue
from depot.wording import describe_finding
from rostering.audit.crew_month import CrewMonth
from rostering.audit.labour import Measure, measure_labour
from rostering.audit.roster import RosterReview, review_roster
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.findings import Finding

TITLE = _("Work-and-rest compliance")
NO_ROSTER = _("This plan has no roster: no crews were planned.")
UNCREWED = ("train_without_crew", "light_without_crew", "shift_without_crew")


@dataclass(frozen=True)
class Rule:
    """A line of the report. It gathers the auditor's measures of these names."""

    key: str
    title: Text
    measures: tuple[str, ...]
    kind: Literal["duration", "number"] = "duration"

    def written(self, value: int) -> str:
        return format_duration(value) if self.kind == "duration" else str(value)


RULES = (
    Rule("work_stretch", _("Work at a stretch"), ("work_stretch_too_long",)),
    Rule("turnaround_rest", _("Rest at the turnaround point"), ("turnaround_rest_too_short",)),
    Rule("home_rest", _("Home rest"), ("home_rest_too_short", "cut_rest_not_made_up", "called_while_away")),
    Rule("nights", _("Nights running"), ("too_many_nights", "too_many_night_trips"), "number"),
    Rule("days_off", _("Days off"), ("too_few_days_off",), "number"),
    Rule("between_days_off", _("Time between days off"), ("too_long_without_day_off",)),
    Rule("month_overtime", _("Overtime in the month"), ("month_overtime_exceeded",)),
    Rule("year_overtime", _("Overtime in the year"), ("year_overtime_exceeded",)),
    Rule("absence", _("Work during absence"), ("works_while_absent",)),
)
RULE_OF_MEASURE = {name: rule for rule in RULES for name in rule.measures}


@dataclass(frozen=True)
class Standing:
    """A crew's measure that comes nearest to a rule's limit, or goes furthest beyond it."""

    month: CrewMonth
    rule: Rule
    worst: Measure
    breaches: int


def compliance_section(problem: CrewProblem, roster: Roster) -> Section:
    return review_section(review_roster(problem, roster))


def review_section(review: RosterReview) -> Section:
    standings = [standing for month in review.months if month.trips for standing in _standings(month)]
    # A roster of one column, or of one week, leaves out hundreds of trains: they must not bury its breaches.
    uncrewed = [finding for finding in review.findings if finding.rule in UNCREWED]
    broken = [finding for finding in review.findings if finding.rule not in UNCREWED]
    blocks: list[Block] = [Note(str(_("No rule is broken.")), "good")]
    if broken:
        blocks = [Note(_("Violations: {count}.").format(count=len(broken)), "error")]
    if uncrewed:
        blocks.append(Note(_("Runs and shifts with no crew: {count}.").format(count=len(uncrewed)), "error"))
    if standings:
        remark = _("The worst value is the one with the least margin to its limit.")
        blocks += [_by_rule(standings), Note(str(remark))]
    if broken:
        blocks.append(_listed("roster_violations", _("Violations"), _("Violation"), broken))
    if standings:
        blocks.append(_by_crew(standings))
    if uncrewed:
        blocks.append(_listed("without_crew", _("Work with no crew"), _("Run or shift"), uncrewed))
    return Section("compliance", str(TITLE), tuple(blocks))


def _listed(key: str, title: Text, heading: Text, findings: Sequence[Finding]) -> Table:
    rows = tuple((describe_finding(finding),) for finding in findings)
    return Table(key, str(title), (Column("text", str(heading), "text"),), rows)


def _standings(month: CrewMonth) -> Iterator[Standing]:
    measures: dict[str, list[Measure]] = defaultdict(list)
    for measure in measure_labour(month):
        measures[RULE_OF_MEASURE[measure.rule].key].append(measure)
    for rule in RULES:
        if own := measures[rule.key]:
            worst = min(own, key=lambda measure: measure.margin)
            yield Standing(month, rule, worst, sum(measure.margin < 0 for measure in own))


def _by_rule(standings: Sequence[Standing]) -> Table:
    columns = (
        Column("rule", str(_("Rule")), "text"),
        Column("bound", str(_("Condition")), "text"),
        Column("limit", str(_("Permitted value")), "text"),
        Column("worst", str(_("Worst value")), "text"),
        Column("crew", str(_("Crew")), "text"),
        Column("crews_in_breach", str(_("Crews in breach")), digits=0),
    )
    rows: list[tuple[Cell, ...]] = []
    for rule in RULES:
        if own := [standing for standing in standings if standing.rule is rule]:
            nearest = min(own, key=lambda standing: standing.worst.margin)
            worst, bound = nearest.worst, _("at least") if nearest.worst.is_minimum else _("at most")
            values = rule.written(worst.limit), rule.written(worst.actual)
            in_breach = sum(standing.breaches > 0 for standing in own)
            rows.append((str(rule.title), str(bound), *values, nearest.month.crew.code, in_breach))
    marked = tuple(index for index, row in enumerate(rows) if row[-1])
    return Table("compliance_by_rule", str(_("By rule")), columns, tuple(rows), marked_rows=marked)


def _by_crew(standings: Sequence[Standing]) -> Table:
    """A limit has a column of its own only where it differs between crews."""
    by_crew: dict[str, dict[str, Standing]] = defaultdict(dict)
    limits: dict[str, set[int]] = defaultdict(set)
    for standing in standings:
        by_crew[standing.month.crew.code][standing.rule.key] = standing
        limits[standing.rule.key].add(standing.worst.limit)
    shown: list[tuple[str, str]] = []
    columns = [Column("crew", str(_("Crew")), "text")]
    for rule in (rule for rule in RULES if limits[rule.key]):
        shown.append((rule.key, "actual"))
        columns.append(Column(rule.key, str(rule.title), rule.kind, digits=0))
        if len(limits[rule.key]) > 1:
            shown.append((rule.key, "limit"))
            columns.append(
                Column(f"{rule.key}_limit", _("{rule}: due").format(rule=rule.title), rule.kind, digits=0)
            )
    columns.append(Column("breaches", str(_("Violations")), digits=0))
    rows = tuple(
        (
            crew,
            *(getattr(own[key].worst, part) if key in own else None for key, part in shown),
            sum(standing.breaches for standing in own.values()),
        )
        for crew, own in by_crew.items()
    )
    marked = tuple(index for index, row in enumerate(rows) if row[-1])
    return Table(
        "compliance_by_crew", str(_("Each crew's worst values")), tuple(columns), rows, marked_rows=marked
    )


@dataclass(frozen=True)
class Compliance:
    review: RosterReview | None
    warnings: tuple[Issue, ...] = ()


def _review_plan(request: Request) -> Compliance:
    plan = request.plan
    return Compliance(
        review_roster(plan.crew_problem, plan.roster) if plan and plan.crew_problem and plan.roster else None
    )


class RosterForm(CalculationForm):
    roster = forms.CharField(
        label=_("Roster"),
        required=False,
        strip=False,
        widget=forms.Textarea,
        help_text=_(
            "A row for each leg, under the headings crew, trip, role, number, from, to, sign_on, "
            "sign_off. Trip and role may be left out. Times carry their dates."
        ),
    )


def _review_upload(request: Request) -> Compliance:
    text, plan = request.parameters["roster"], request.plan
    if not text.strip():
        return Compliance(None)
    handover = plan.crew_problem.handover if plan and plan.crew_problem else None
    timetable = build_timetable(request.scenario).timetable
    file = read_roster(text, request.scenario, timetable, handover=handover, name=str(_("Roster")))
    return Compliance(review_roster(file.problem, file.roster), file.warnings)


def _present(result: Compliance, nothing: Text) -> Document:
    if result.review is None:
        return Document(str(TITLE), (Section("compliance", str(TITLE), (Note(str(nothing), "warning"),)),))
    section = review_section(result.review)
    notes = tuple(Note(str(warning), "warning") for warning in result.warnings)
    return Document(str(TITLE), (Section(section.key, section.title, notes + section.blocks),))


COMPLIANCE: Calculation[Any] = Calculation(
    slug="compliance",
    title=TITLE,
    summary=_("Each crew's worst value under each labour rule, against its limit."),
    group="crews",
    form=CalculationForm,
    compute=_review_plan,
    present=lambda result: _present(result, NO_ROSTER),
    needs_plan=True,
)
ROSTER_CHECK: Calculation[Any] = Calculation(
    slug="roster-check",
    title=_("Check your own roster"),
    summary=_("The compliance report for a roster that was made by hand or by another program."),
    group="crews",
    form=RosterForm,
    compute=_review_upload,
    present=lambda result: _present(result, _("Paste or upload a roster to have it checked.")),
)
