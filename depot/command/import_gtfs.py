"""`oborot import-gtfs`: a scenario from a GTFS feed."""

import argparse
import sys
from datetime import date
from pathlib import Path

from django.utils.translation import gettext as _


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a date as YYYY-MM-DD, not {text!r}") from None


def minutes(text: str) -> int:
    if not 0 <= int(text) <= 1440:
        raise argparse.ArgumentTypeError(f"expected minutes from 0 to 1440, not {text!r}")
    return int(text)


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("import-gtfs", help="make an open-horizon scenario from a GTFS feed")
    parser.add_argument("feed", type=Path, metavar="FEED", help="a zip or a folder")
    parser.add_argument("--date", type=day, required=True, metavar="YYYY-MM-DD", help="the first service day")
    parser.add_argument("--until", type=day, metavar="YYYY-MM-DD", help="the last one (default: the same)")
    parser.add_argument("--turn-min", type=minutes, metavar="N", help="at every station (default: 10)")
    parser.add_argument(
        "--route", action="append", default=[], metavar="NAME", help="an id or a name; may be repeated"
    )
    parser.add_argument(
        "--route-type",
        type=int,
        action="append",
        default=[],
        metavar="N",
        help="may be repeated (default: 0, 1, 2 and 100-199; any, with --route)",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="a folder for the CSV files")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from django.utils import translation

    from depot.scenario import write_csv_folder
    from depot.scenario.gtfs import DEFAULT_TURN_MIN, import_gtfs

    scenario = import_gtfs(
        options.feed,
        options.date,
        options.until,
        turn_min=DEFAULT_TURN_MIN if options.turn_min is None else options.turn_min,
        routes=options.route,
        route_types=options.route_type,
    )
    for warning in scenario.warnings:
        print(warning, file=sys.stderr)
    with translation.override("en"):  # the files are for programs
        write_csv_folder(scenario, options.out)
    summary = _("Trains: {trains}. Stations: {stations}. Written to {folder}.")
    print(summary.format(trains=len(scenario.trains), stations=len(scenario.stations), folder=options.out))
    return 0
