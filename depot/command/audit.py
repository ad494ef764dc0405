"""`oborot audit`: checks a plan's CSV files, whoever made them."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from depot.command.arguments import add_scenario_arguments, scenario_from, stored_plan

if TYPE_CHECKING:
    from depot.planfiles.auditing import FolderAudit


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("audit", help="check a plan's CSV files against a scenario")
    add_scenario_arguments(parser)
    parser.add_argument("folder", type=Path, metavar="DIR", help="holds turnaround.csv, roster.csv or both")
    parser.add_argument("--after", type=Path, metavar="DIR", help="the plan of the month before")
    parser.add_argument("--json", action="store_true", help="print the violations as JSON")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from depot.pipeline import next_handover
    from depot.planfiles import audit_folder
    from depot.wording import describe_finding

    scenario = scenario_from(options)
    handover = next_handover(stored_plan(options.after), scenario) if options.after else None
    audit = audit_folder(scenario, options.folder, handover)
    for warning in audit.warnings:
        print(warning, file=sys.stderr)
    if options.json:
        violations = [asdict(finding) | {"text": describe_finding(finding)} for finding in audit.violations]
        print(json.dumps({"violations": violations}, ensure_ascii=False))
    else:
        has_base = any(station.crew_point == "base" for station in scenario.stations)
        print(*map(describe_finding, audit.violations), *_outcome(audit, has_base), sep="\n")
    return 1 if audit.violations else 0


def _outcome(audit: "FolderAudit", has_base: bool) -> list[str]:
    """What was checked and what was not, so that a clean result is not taken for more than it is."""
    lines = []
    if audit.turnaround:
        line = _("Turnaround checked. Locomotives: {fleet}. Light running: {light_min} min.")
        lines.append(line.format(fleet=audit.turnaround.fleet, light_min=audit.turnaround.light_min))
    else:
        lines.append(
            _("There is no turnaround.csv, so locomotives and the crews of light runs were not checked.")
        )
    if audit.roster:
        line = _("Roster checked. Crews: {crews}. Trips: {trips}.")
        lines.append(line.format(crews=audit.roster.working_crews, trips=len(audit.roster.trips)))
    elif has_base:
        lines.append(_("There is no roster.csv, so crews were not checked."))
    count = len(audit.violations)
    return [*lines, _("Violations: {count}.").format(count=count) if count else _("No rule is broken.")]
