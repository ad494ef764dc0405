"""plan.xlsx, with every list whole, and plan.pdf, the calculation note."""

from collections.abc import Iterable
from dataclasses import replace

from django.utils.translation import gettext as _

from depot.calculations.audit import compliance_section
from depot.calculations.traction import note_sections
from depot.calculations.turnaround.peak import peak_section
from depot.document import Document, Section
from depot.document.pdf import render_pdf
from depot.document.shortening import shortened
from depot.document.workbook import render_workbook
from depot.pipeline import Plan
from depot.reports import locomotives
from depot.reports.checks import checks_section, verdict
from depot.reports.crew_hours import crew_hours_section
from depot.reports.crew_trips import crew_trips_section, sample_trips_section
from depot.reports.headlines import headlines
from depot.reports.indicators import indicators_section
from depot.reports.roster import roster_section, roster_table_section
from depot.reports.summary import conditions, running_times, timetable_section
from depot.reports.traction import profile_section
from depot.reports.view import PlanView

MOST_PRINTED_ROWS = 320


def plan_workbook(plan: Plan, extra_sections: Iterable[Section] = (), stamp: str = "") -> bytes:
    return PlanReport(plan, extra_sections, stamp).workbook()


def plan_pdf(plan: Plan, extra_sections: Iterable[Section] = (), stamp: str = "") -> bytes:
    return PlanReport(plan, extra_sections, stamp).pdf()


class PlanReport:
    """Builds once the sections that the two files share."""

    def __init__(self, plan: Plan, extra_sections: Iterable[Section] = (), stamp: str = "") -> None:
        self._view = view = PlanView(plan, stamp)
        month = view.month
        self._summary = Section("summary", _("Summary"), (*verdict(plan), headlines(view), conditions(view)))
        self._traction = (
            profile_section(plan.scenario),
            *note_sections(plan.scenario),
            Section("running_times", _("Running times"), tuple(running_times(view))),
        )
        self._turnaround_sheet = locomotives.turnaround_sheet_section(view)
        self._peak = peak_section(plan)
        self._results = (
            *([crew_hours_section(month)] if month else []),
            indicators_section(view),
            checks_section(view),
            *([compliance_section(month.problem, month.roster)] if month else []),
        )
        self._extra = tuple(extra_sections)

    def workbook(self) -> bytes:
        view, month, sheet = self._view, self._view.month, self._turnaround_sheet
        sections = (
            replace(self._summary, blocks=self._summary.blocks[:-1]),
            Section("conditions", _("Conditions"), self._summary.blocks[-1:]),
            timetable_section(view),
            replace(sheet, blocks=sheet.blocks[-1:]),
            replace(sheet, title=_("Totals by station"), blocks=sheet.blocks[:-1]),
            locomotives.locomotive_work_section(view),
            self._peak,
            *((crew_trips_section(month), roster_table_section(month)) if month else ()),
            *self._results,
            *self._traction,
            *self._extra,
        )
        return render_workbook(Document(_("Depot plan"), sections, view.subtitle))

    def pdf(self) -> bytes:
        view, month = self._view, self._view.month
        sections = (
            self._summary,
            *self._traction,
            locomotives.train_graph_section(view),
            self._turnaround_sheet,
            locomotives.turnaround_section(view),
            self._peak,
            *((sample_trips_section(month), roster_section(month)) if month else ()),
            *self._results,
            *self._extra,
        )
        printed = tuple(shortened(section, MOST_PRINTED_ROWS) for section in sections)
        return render_pdf(Document(_("Calculation note"), printed, view.subtitle))
