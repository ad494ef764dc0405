"""`oborot plan`: a scenario to a folder of plan files, with no database."""

import argparse
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from depot.command.arguments import (
    STORED_PLAN,
    add_scenario_arguments,
    scenario_from,
    seconds,
    seed,
    stored_plan,
)

if TYPE_CHECKING:
    from depot.document import Section
    from depot.pipeline import Plan
    from rostering.stop import Stop

LISTED_FINDINGS = 20


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("plan", help="plan a scenario and write the plan's files")
    add_scenario_arguments(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    parser.add_argument(
        "--time-limit", type=seconds, default=60.0, metavar="SECONDS", help="for all solving (default: 60)"
    )
    parser.add_argument("--seed", type=seed, default=0, metavar="N")
    parser.add_argument("--only", choices=["turnaround"], help="leave out the crews, plan.xlsx and plan.pdf")
    parser.add_argument("--after", type=Path, metavar="DIR", help="take over the crews of the month before")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="change this earlier plan as little as can be"
    )
    parser.add_argument(
        "--from",
        dest="from_moment",
        type=datetime.fromisoformat,
        metavar="YYYY-MM-DDTHH:MM",
        help="with --keep: leave the roster as it is before this local time",
    )
    parser.add_argument("--studies", action="store_true", help="add the scenario's studies to the reports")
    parser.set_defaults(run=run, parser=parser)


def run(options: argparse.Namespace) -> int:
    from depot.command.progress import shown_progress
    from depot.pipeline import PlanOptions, next_handover, plan_depot

    if options.from_moment and not options.keep:
        options.parser.error("--from goes with --keep")
    scenario = scenario_from(options)
    previous = stored_plan(options.keep) if options.keep else None
    handover = next_handover(stored_plan(options.after), scenario) if options.after else None
    with shown_progress() as stop:
        plan = plan_depot(
            scenario,
            PlanOptions(options.seed, options.time_limit, options.only),
            stop,
            handover=handover,
            previous=previous,
            from_min=previous.minute_of(options.from_moment) if previous and options.from_moment else 0,
        )
        stop.report("reports", 0.97)
        _write_files(plan, previous, options, stop.covering(0.97, 1.0))
    _print_outcome(plan, options.out)
    return 0 if plan.is_sound else 1


def _write_files(plan: "Plan", previous: "Plan | None", options: argparse.Namespace, stop: "Stop") -> None:
    from depot.pipeline import dump_plan
    from depot.planfiles import write_plan_files

    folder: Path = options.out
    folder.mkdir(parents=True, exist_ok=True)
    write_plan_files(plan, folder)
    (folder / STORED_PLAN).write_bytes(dump_plan(plan))
    # Reports left by an earlier plan would pass for this one's.
    for name in ("plan.xlsx", "plan.pdf"):
        (folder / name).unlink(missing_ok=True)
    if options.only:
        return

    from depot.reports import PlanReport, changes_section

    extra_sections = _study_sections(plan, stop) if options.studies else []
    if previous:
        extra_sections.insert(0, changes_section(previous, plan))
    report = PlanReport(plan, extra_sections)
    (folder / "plan.xlsx").write_bytes(report.workbook())
    (folder / "plan.pdf").write_bytes(report.pdf())


def _study_sections(plan: "Plan", stop: "Stop") -> "list[Section]":
    from depot.calculations import Request, get_calculation, parse_parameters, run_calculation, saved_studies

    sections: list[Section] = []
    for study in saved_studies(plan.scenario):
        calculation = get_calculation(study.slug)
        parameters = parse_parameters(calculation, study.parameters, plan.scenario, plan)
        result = run_calculation(calculation, Request(plan.scenario, parameters, plan, stop))
        sections += calculation.present(result).sections
    return sections


def _print_outcome(plan: "Plan", folder: Path) -> None:
    from depot.wording import describe_finding

    summary = plan.summary()
    print(
        _("Locomotives: {fleet} (lower bound {fleet_bound}). Light running: {light_min} min.").format(
            **summary
        )
    )
    if plan.roster:
        line = _(
            "Crews: {crews} (lower bound {crew_bound}). Strength: {attendance} attending, {listed} listed."
        )
        print(line.format(**summary))
    print(_("Uncovered: {uncovered}. Rules broken: {violations}.").format(**summary))
    for findings in (plan.notes, plan.uncovered, plan.violations):
        for finding in findings[:LISTED_FINDINGS]:
            print(f"  {describe_finding(finding)}", file=sys.stderr)
        if len(findings) > LISTED_FINDINGS:
            print(
                "  " + _("… and {count} more").format(count=len(findings) - LISTED_FINDINGS), file=sys.stderr
            )
    print(_("The plan is in {folder}").format(folder=folder))
