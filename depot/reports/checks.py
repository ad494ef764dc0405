"""What the auditor found, what is left uncovered, and what else the planner should know."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from depot.calculations.audit import compliance_section
from depot.charts.crew_words import trip_numbers, trip_route
from depot.document import Block, Column, Note, Section, Table
from depot.document.tables import make_table
from depot.pipeline import Plan
from depot.reports.view import PlanView, RosterView
from depot.wording import describe_finding
from rostering.findings import Finding


def verdict(plan: Plan) -> Iterator[Note]:
    if plan.is_sound:
        yield Note(_("All the work is covered, and the independent check finds no broken rule."), "good")
    if plan.violations:
        yield Note(_("Violations: {count}.").format(count=len(plan.violations)), "error")
    if plan.turnaround.unhauled:
        yield Note(
            _("Trains with no locomotive: {count}.").format(count=len(plan.turnaround.unhauled)), "error"
        )
    if plan.roster and plan.roster.uncovered:
        sentences = [_("Trips with no crew: {count}.").format(count=len(plan.roster.uncovered))]
        if plan.roster.extra_crews_needed:
            sentences.append(_("More crews needed: {count}.").format(count=plan.roster.extra_crews_needed))
        yield Note(" ".join(sentences), "error")
    if plan.notes:
        yield Note(
            _("Warnings: {count}. They are listed with the checks.").format(count=len(plan.notes)), "warning"
        )


def checks_section(view: PlanView) -> Section:
    plan = view.plan
    blocks: list[Block] = [note for note in verdict(plan) if note.level != "warning"]
    blocks += _findings("violations", _("Violations"), plan.violations)
    blocks += _findings("unhauled", _("Trains with no locomotive"), plan.turnaround.unhauled)
    if view.month and view.month.roster.uncovered:
        blocks.append(_uncovered_trips(view.month))
    blocks += _findings("warnings", _("Warnings"), plan.notes)
    text = _(
        "The check shares no logic with the solvers. For locomotives it covers each train's haulage and "
        "series, turn times, light runs, servicing and berths, pinned links, fleet caps and booked repairs."
    )
    return Section("checks", _("Checks"), (*blocks, Note(text)))


def checks_page(view: PlanView) -> Section:
    """With the compliance report's tables, which in the files have a chapter of their own."""
    section = checks_section(view)
    if view.month is None:
        return section
    compliance = compliance_section(view.month.problem, view.month.roster)
    tables = (
        replace(block, title=f"{compliance.title}. {block.title}")
        for block in compliance.blocks
        if isinstance(block, Table) and block.key.startswith("compliance")
    )
    return replace(section, blocks=(*section.blocks, *tables))


def _findings(key: str, title: str, findings: Sequence[Finding]) -> Iterator[Table]:
    if findings:
        columns = (Column("number", "№", digits=0), Column("text", _("What was found"), "text"))
        yield Table(key, title, columns, tuple(enumerate(map(describe_finding, findings), start=1)))


def _uncovered_trips(month: RosterView) -> Table:
    columns = (
        Column("trip", _("Trip"), "text"),
        Column("sign_on", _("Sign-on"), "moment"),
        Column("trains", _("Trains"), "text"),
        Column("route", _("Route"), "text"),
        Column("reason", _("Reason"), "text"),
    )
    rows = (
        {
            "trip": item.trip.code,
            "sign_on": month.moment(item.trip.legs[0].sign_on_min),
            "trains": trip_numbers(item.trip.legs),
            "route": trip_route(item.trip.legs, month.stations),
            "reason": describe_finding(item.reason),
        }
        for item in month.roster.uncovered
    )
    return make_table("uncovered_trips", _("Trips with no crew"), columns, rows)
