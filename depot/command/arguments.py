"""Arguments that several commands take."""

import argparse
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from depot.pipeline import Plan
    from depot.scenario import Scenario

STORED_PLAN = "plan.oborot"


def key_and_value(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not sign or not key.strip():
        raise argparse.ArgumentTypeError(f"expected KEY=VALUE, not {text!r}")
    return key.strip(), value.strip()


def seconds(text: str) -> float:
    value = float(text.replace(",", "."))
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")
    return value


def seed(text: str) -> int:
    value = int(text)
    if not 0 <= value < 2**31:
        raise argparse.ArgumentTypeError(f"expected a number from 0 to {2**31 - 1}, not {text!r}")
    return value


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario", type=Path, metavar="SCENARIO", help="a workbook, or a folder or zip of CSV files"
    )
    parser.add_argument(
        "--set",
        dest="overrides",
        type=key_and_value,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="replace a setting of the scenario",
    )


def scenario_from(options: argparse.Namespace) -> "Scenario":
    """Read the scenario that the arguments name, and print its warnings."""
    from depot.scenario import read_scenario

    scenario = read_scenario(options.scenario, dict(options.overrides))
    for warning in scenario.warnings:
        print(warning, file=sys.stderr)
    return scenario


def stored_plan(path: Path) -> "Plan":
    """The plan in a folder that `oborot plan` wrote, or in the file itself."""
    from depot.pipeline import load_plan

    return load_plan((path / STORED_PLAN if path.is_dir() else path).read_bytes())
