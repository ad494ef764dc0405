"""Who could take a trip."""

from dataclasses import dataclass

from django import forms
from django.utils.translation import gettext_lazy as _

from depot.calculations.audit.compliance import NO_ROSTER
from depot.calculations.base import Calculation, CalculationForm, Request
from depot.charts.crew_words import crew_people, trip_numbers
from depot.document import Block, Column, Document, Note, Section
from depot.document.tables import Row, make_table
from depot.wording import describe_finding
from rostering.crews import Candidate, rank_candidates
from rostering.data.roster import Roster

TITLE = _("Who can take a trip")


@dataclass(frozen=True)
class Ranking:
    roster: Roster
    trip_code: str
    candidates: tuple[Candidate, ...]


class CandidatesForm(CalculationForm):
    trip = forms.CharField(
        label=_("Trip"),
        required=False,
        help_text=_("The day and the first train, as 07-2001. Empty: the first trip with no crew, if any."),
    )


def _compute(request: Request) -> Ranking | None:
    plan = request.plan
    if plan is None or plan.crew_problem is None or plan.roster is None:
        return None
    trips = (*(item.trip for item in plan.roster.uncovered), *plan.roster.trips)
    if not trips:
        return None
    code = request.parameters["trip"] or trips[0].code
    return Ranking(plan.roster, code, rank_candidates(plan.crew_problem, plan.roster, code))


def _present(ranking: Ranking | None) -> Document:
    if ranking is None:
        return Document(str(TITLE), (Section("candidates", str(TITLE), (Note(str(NO_ROSTER), "warning"),)),))
    trips = (*ranking.roster.trips, *(item.trip for item in ranking.roster.uncovered))
    trip = next(trip for trip in trips if trip.code == ranking.trip_code)
    subtitle = _("Trip {code}, trains {trains}").format(code=trip.code, trains=trip_numbers(trip.legs))
    return Document(str(TITLE), (Section("candidates", str(TITLE), _blocks(ranking)),), subtitle)


def _blocks(ranking: Ranking) -> tuple[Block, ...]:
    people = {crew.code: crew_people(crew) for crew in ranking.roster.crews}
    who = (Column("crew", str(_("Crew")), "text"), Column("people", str(_("Driver and assistant")), "text"))
    load = (
        Column("work", str(_("Work with this trip")), "duration"),
        Column("overtime", str(_("Overtime with this trip")), "duration"),
        Column("nights", str(_("Nights with this trip")), digits=0),
        Column("wishes", str(_("Wished days off lost")), digits=0),
    )
    able: list[Row] = [
        {
            "crew": item.crew,
            "people": people[item.crew],
            "work": item.work_min,
            "overtime": item.overtime_min,
            "nights": item.nights,
            "wishes": item.wishes_missed,
        }
        for item in ranking.candidates
        if item.obstacle is None
    ]
    unable = [
        {"crew": item.crew, "people": people[item.crew], "rule": describe_finding(item.obstacle)}
        for item in ranking.candidates
        if item.obstacle
    ]
    rule = Column("rule", str(_("What stops the crew")), "text")
    nobody = Note(str(_("No other crew can take this trip unless more trips are moved.")), "warning")
    return (
        make_table("able", str(_("Crews that can, best first")), (*who, *load), able) if able else nobody,
        make_table("unable", str(_("Crews that cannot")), (*who, rule), unable),
    )


CANDIDATES = Calculation(
    slug="trip-candidates",
    title=TITLE,
    summary=_("The crews that may take a trip, ranked, and the rule that stops each of the others."),
    group="crews",
    form=CandidatesForm,
    compute=_compute,
    present=_present,
    needs_plan=True,
)
