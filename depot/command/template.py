"""`oborot template`: a scenario workbook to start from."""

import argparse
from pathlib import Path


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("template", help="write a blank scenario workbook, or the demo depot's")
    parser.add_argument("file", type=Path, metavar="FILE.xlsx", help="must not exist yet")
    parser.add_argument("--demo", action="store_true", help="filled in with the fictional demo depot")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from depot.demo import demo_scenario
    from depot.scenario import blank_workbook, write_workbook

    workbook = write_workbook(demo_scenario()) if options.demo else blank_workbook()
    # Never over a workbook that somebody has filled in.
    with options.file.open("xb") as output:
        output.write(workbook)
    return 0
