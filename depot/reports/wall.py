"""For the wall: profile and masses, forces and braking, the two graphs, the indicators; and the roster."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from depot.charts.train_graph import train_graph
from depot.charts.turnaround_graph import turnaround_graph
from depot.document import Block, Chart, Document, Section
from depot.document.pdf import render_pdf, render_wall_sheets
from depot.pipeline import Plan
from depot.reports.comparison import figures_table, side_by_side
from depot.reports.indicators import split_indicators
from depot.reports.roster import roster_section
from depot.reports.traction import busiest_runs, calculated_blocks
from depot.reports.view import PlanView


def wall_sheets(
    plan: Plan, paper: str = "A3", variants: Mapping[str, Plan] | None = None, stamp: str = ""
) -> bytes:
    """A PDF. Without a profile there are no traction sheets; what would be too small takes further sheets."""
    view = PlanView(plan, stamp)
    graphs = (
        *train_graph(
            plan.timetable, plan.turnaround, view.connections, view.stations, view.halts, view.calls
        ),
        *turnaround_graph(plan.timetable, plan.turnaround, view.stations),
    )
    sheets = (
        Section("profile", _("Straightened profile and tonne-kilometre diagram"), tuple(_profiles(plan))),
        Section("forces", _("Specific forces and braking"), tuple(_forces(plan))),
        Section("graphs", _("Train graph and turnaround graph"), graphs),
        Section(
            "indicators", _("Indicators"), tuple(side_by_side(variants) if variants else _indicators(plan))
        ),
    )
    return render_wall_sheets(Document(_("Wall sheets"), sheets, view.subtitle), paper)


def roster_sheets(plan: Plan, paper: str = "A4", stamp: str = "") -> bytes:
    """The roster alone, as a PDF of `A4`, `A3` or `A1`."""
    view = PlanView(plan, stamp)
    section = roster_section(view.required_month())
    document = Document(section.title, (section,), view.subtitle)
    if paper == "A4":
        return render_pdf(document)
    # Two grids on a sheet would be no larger than on A4. A note stays with the grid after it.
    ends = [place for place, block in enumerate(section.blocks, 1) if isinstance(block, Chart)]
    sheets = tuple(replace(section, blocks=section.blocks[start:end]) for start, end in pairwise([0, *ends]))
    return render_wall_sheets(replace(document, sections=sheets), paper)


def _indicators(plan: Plan) -> list[Block]:
    return [figures_table({_("Value"): plan}), *split_indicators(plan.indicators)]


def _profiles(plan: Plan) -> Iterator[Block]:
    for run in busiest_runs(plan.scenario):
        yield from calculated_blocks(plan.scenario, "straightening", run, ("profile",))
        yield from calculated_blocks(plan.scenario, "train-mass", run, ("tonne_km",))


def _forces(plan: Plan) -> Iterator[Block]:
    for run in busiest_runs(plan.scenario)[:1]:
        yield from calculated_blocks(plan.scenario, "forces", run, ("forces", "force_table"))
        yield from calculated_blocks(plan.scenario, "braking", run, ("braking", "permitted"))
