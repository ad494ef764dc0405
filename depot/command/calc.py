"""`oborot calc`: one calculation or study, with no database."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from depot.command.arguments import add_scenario_arguments, key_and_value, scenario_from, stored_plan

if TYPE_CHECKING:
    from depot.calculations import Calculation
    from depot.document import Document
    from depot.scenario import Scenario


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    listing = subparsers.add_parser("calculations", help="list the calculations, or the parameters of one")
    listing.add_argument("name", nargs="?", metavar="NAME")
    listing.set_defaults(run=list_calculations)

    parser = subparsers.add_parser("calc", help="run a calculation or a study on a scenario")
    parser.add_argument("name", metavar="NAME", help="a calculation, or a study saved in the scenario")
    add_scenario_arguments(parser)
    parser.add_argument(
        "--with",
        dest="parameters",
        type=key_and_value,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="a parameter; a VALUE of @FILE is that file's text",
    )
    parser.add_argument("--plan", type=Path, metavar="DIR", help="the plan to examine (default: plan it now)")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write NAME.xlsx, .pdf and .json there")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.set_defaults(run=run)


def list_calculations(options: argparse.Namespace) -> int:
    from depot.calculations import all_calculations, get_calculation

    if options.name is None:
        for calculation in all_calculations():
            print(f"{calculation.slug:<22}{calculation.title}")
        return 0
    calculation = get_calculation(options.name)
    print(f"{calculation.title}\n{calculation.summary}\n")
    for name, field in calculation.form.base_fields.items():
        choices = " | ".join(str(value) for value, _label in getattr(field, "choices", ()) if value)
        default = "" if field.initial in (None, "") else f" = {field.initial}"
        remarks = (field.label, field.help_text, choices)
        print(f"  {name}{default}", *(f"      {remark}" for remark in remarks if remark), sep="\n")
    return 0


def run(options: argparse.Namespace) -> int:
    from depot.calculations import Request, parse_parameters, run_calculation
    from depot.command.progress import shown_progress
    from depot.document.text import render_text
    from depot.pipeline import plan_depot

    scenario = scenario_from(options)
    calculation, values = _choose(options.name, scenario)
    values |= {key: _text_of(value) for key, value in options.parameters}
    plan = stored_plan(options.plan) if options.plan else None
    with shown_progress() as stop:
        if calculation.needs_plan and plan is None:
            plan = plan_depot(scenario, stop=stop.covering(0.0, 0.5))
            stop = stop.covering(0.5, 1.0)
        parameters = parse_parameters(calculation, values, scenario, plan)
        result = run_calculation(calculation, Request(scenario, parameters, plan, stop))
    document = calculation.present(result)
    print(_as_json(document) if options.json else render_text(document))
    if options.out:
        _write_files(document, options.out / calculation.slug)
    return 0


def _choose(name: str, scenario: "Scenario") -> "tuple[Calculation[Any], dict[str, str]]":
    from depot.calculations import get_calculation, saved_studies

    for study in saved_studies(scenario):
        if study.name == name:
            return get_calculation(study.slug), dict(study.parameters)
    return get_calculation(name), {}


def _text_of(value: str) -> str:
    from depot.limits import MAX_UPLOAD_BYTES
    from depot.scenario.files.archive import read_file
    from depot.scenario.table_text import file_as_text

    if not value.startswith("@"):
        return value
    path = Path(value[1:])
    return file_as_text(path.name, read_file(path, MAX_UPLOAD_BYTES))


def _as_json(document: "Document") -> str:
    from depot.document import dump_document

    return json.dumps(dump_document(document), ensure_ascii=False)


def _write_files(document: "Document", stem: Path) -> None:
    from depot.document.pdf import render_pdf
    from depot.document.workbook import render_workbook

    stem.parent.mkdir(parents=True, exist_ok=True)
    stem.with_suffix(".json").write_text(_as_json(document), encoding="utf-8")
    stem.with_suffix(".xlsx").write_bytes(render_workbook(document))
    stem.with_suffix(".pdf").write_bytes(render_pdf(document))
