"""The sections of a plan's page."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from depot.calculations.turnaround.peak import peak_section
from depot.document import Note, Section
from depot.language import Text
from depot.pipeline import Plan
from depot.reports import locomotives
from depot.reports.checks import checks_page
from depot.reports.crew_hours import crew_hours_section
from depot.reports.crew_trips import crew_trips_section
from depot.reports.indicators import indicators_section
from depot.reports.roster import roster_section
from depot.reports.summary import summary_section
from depot.reports.view import PlanView, RosterView, no_roster

CREW_SECTIONS = ("roster", "crew_trips", "crew_hours")


class PlanSection(NamedTuple):
    title: Text
    build: Callable[[Plan], Section]


def _of_plan(title: Text, build: Callable[[PlanView], Section]) -> PlanSection:
    return PlanSection(title, lambda plan: build(PlanView(plan)))


def _of_crews(key: str, title: Text, build: Callable[[RosterView], Section]) -> PlanSection:
    def build_or_say_why(view: PlanView) -> Section:
        return build(view.month) if view.month else Section(key, str(title), (Note(no_roster()),))

    return _of_plan(title, build_or_say_why)


PLAN_SECTIONS = {
    "summary": _of_plan(_("Summary"), summary_section),
    "train_graph": _of_plan(_("Train graph"), locomotives.train_graph_section),
    "turnaround": _of_plan(_("Turnaround graph"), locomotives.turnaround_section),
    "turnaround_sheet": _of_plan(
        pgettext_lazy("tab", "Turnaround sheet"), locomotives.turnaround_sheet_section
    ),
    "fleet_peak": PlanSection(pgettext_lazy("tab", "Why this fleet"), peak_section),
    "roster": _of_crews("roster", _("Roster"), roster_section),
    "crew_trips": _of_crews("crew_trips", _("Crews' trips"), crew_trips_section),
    "crew_hours": _of_crews("crew_hours", _("Crews' hours"), crew_hours_section),
    "indicators": _of_plan(_("Indicators"), indicators_section),
    "checks": _of_plan(_("Checks"), checks_page),
}


def plan_section_keys(plan: Plan) -> tuple[str, ...]:
    """The sections that have something to show for this plan."""
    return tuple(key for key in PLAN_SECTIONS if plan.roster or key not in CREW_SECTIONS)
