"""plan.xlsx, with every list whole, and plan.pdf, the calculation note."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from depot.calculations.audit import compliance_section
from depot.calculations.traction import note_sections
from depot.document import Document, Section
from depot.document.pdf import render_pdf
from depot.document.shortening import shortened
from depot.document.workbook import render_workbook
from depot.pipeline import Plan
from depot.reports import locomotives
from depot.reports.checks import checks_section
from depot.reports.crew_hours import crew_hours_section
from depot.reports.crew_trips import crew_trips_section, sample_trips_section
from depot.reports.headlines import headline_figures
from depot.reports.indicators import indicators_section
from depot.reports.roster import roster_section, roster_table_section
from depot.reports.summary import summary_section, timetable_section
from depot.reports.traction import profile_section
from depot.reports.view import PlanView

MOST_PRINTED_ROWS = 320


def plan_workbook(plan: Plan, extra_sections: Iterable[Section] = ()) -> bytes:
    view = PlanView(plan)
    sections = (*_workbook_sections(view), *extra_sections)
    return render_workbook(Document(_("Depot plan"), sections, view.subtitle))


def plan_pdf(plan: Plan, extra_sections: Iterable[Section] = ()) -> bytes:
    view = PlanView(plan)
    sections = (shortened(section, MOST_PRINTED_ROWS) for section in (*_note_sections(view), *extra_sections))
    return render_pdf(Document(_("Calculation note"), tuple(sections), view.subtitle))


def _opening(view: PlanView) -> Section:
    section = summary_section(view)
    notes = [block for block in section.blocks if block.block == "note"]
    return replace(section, blocks=(*notes, headline_figures(view.plan), *section.blocks[len(notes) :]))


def _workbook_sections(view: PlanView) -> Iterator[Section]:
    yield _opening(view)
    yield timetable_section(view)
    sheet = locomotives.turnaround_sheet_section(view)
    yield replace(sheet, blocks=sheet.blocks[-1:])
    yield replace(sheet, title=_("Totals by station"), blocks=sheet.blocks[:-1])
    yield locomotives.locomotive_work_section(view)
    if month := view.month:
        yield from (crew_trips_section(month), roster_table_section(month), crew_hours_section(month))
    yield indicators_section(view)
    yield from _closing(view)
    yield from _traction(view)


def _note_sections(view: PlanView) -> Iterator[Section]:
    yield _opening(view)
    yield from _traction(view)
    yield locomotives.train_graph_section(view)
    yield locomotives.turnaround_sheet_section(view)
    yield locomotives.turnaround_section(view)
    if month := view.month:
        yield from (sample_trips_section(month), roster_section(month), crew_hours_section(month))
    yield indicators_section(view)
    yield from _closing(view)


def _traction(view: PlanView) -> Iterator[Section]:
    yield profile_section(view.plan.scenario)
    yield from note_sections(view.plan.scenario)


def _closing(view: PlanView) -> Iterator[Section]:
    yield checks_section(view)
    if month := view.month:
        yield compliance_section(month.problem, month.roster)
