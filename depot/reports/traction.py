"""Chapters and charts that the traction calculations give for a scenario's busiest lines."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from depot.calculations import Request, get_calculation, parse_parameters, run_calculation
from depot.document import Block, Note, Section
from depot.pipeline.lines import has_profile
from depot.scenario import Scenario
from depot.wording.errors import INPUT_ERRORS, describe_error

MOST_LINES = 3


def busiest_runs(scenario: Scenario) -> list[dict[str, str]]:
    """For each line with a profile, the route and consist of most trains, as a calculation's parameters."""
    counts = Counter((row.origin, row.destination, row.consist) for row in scenario.trains if row.consist)
    runs: dict[frozenset[str], dict[str, str]] = {}
    for (origin, destination, consist), _count in counts.most_common():
        if len(runs) < MOST_LINES and has_profile(scenario, origin, destination):
            run = {"route": f"{origin}-{destination}", "consist": consist}
            runs.setdefault(frozenset((origin, destination)), run)
    return list(runs.values())


def calculated_blocks(
    scenario: Scenario, slug: str, run: dict[str, str], keys: Collection[str]
) -> Iterator[Block]:
    """The charts and tables of these keys, titled with the run. A calculation that fails gives its reason."""
    calculation = get_calculation(slug)
    try:
        known = calculation.form(scenario=scenario).fields
        parameters = parse_parameters(calculation, {key: run[key] for key in run if key in known}, scenario)
        document = calculation.present(run_calculation(calculation, Request(scenario, parameters)))
    except INPUT_ERRORS as error:
        yield from (Note(f"{calculation.title}: {line}", "warning") for line in describe_error(error))
        return
    for section in document.sections:
        for block in section.blocks:
            if block.block in ("chart", "table") and block.key in keys:
                title = ": ".join(filter(None, (block.title or section.title, document.subtitle)))
                yield replace(block, title=title)


def profile_section(scenario: Scenario) -> Section:
    blocks = (
        block
        for run in busiest_runs(scenario)
        for block in calculated_blocks(scenario, "straightening", run, ("profile", "grades"))
    )
    return Section("profile", _("Straightened profile"), tuple(blocks))
