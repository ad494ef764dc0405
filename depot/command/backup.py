"""`oborot backup` and `oborot restore`."""

import argparse
from contextlib import nullcontext
from pathlib import Path

from django.utils.translation import gettext as _

from depot.command.serve import add_data_argument


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("backup", help="save everything that the site holds to one file")
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip to write")
    add_data_argument(parser)
    parser.set_defaults(run=run_backup, uses_site=True)

    parser = subparsers.add_parser("restore", help="fill the site's database from a backup")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--replace", action="store_true", help="overwrite all that the database holds")
    add_data_argument(parser)
    parser.set_defaults(run=run_restore, uses_site=True)


def run_backup(options: argparse.Namespace) -> int:
    from depot.server.startup import opened_site, require_installation

    with opened_site(options.data, options.language):
        from depot.server.backup import write_backup

        require_installation()
        rows = write_backup(options.file)
    print(_("Saved to {path}.").format(path=options.file), _counts(rows))
    return 0


def run_restore(options: argparse.Namespace) -> int:
    from django.conf import settings

    from depot.server.startup import opened_site, sole_use_of_folder

    with opened_site(options.data, options.language):
        from depot.server.backup import restore_backup

        with nullcontext() if settings.IS_SERVER else sole_use_of_folder():
            rows = restore_backup(options.file, options.replace)
    print(_("Restored from {path}.").format(path=options.file), _counts(rows))
    return 0


def _counts(rows: dict[str, int]) -> str:
    return _("Users: {users}; depots: {depots}; scenarios: {scenarios}; plans: {plans}.").format(
        users=rows["auth.User"],
        depots=rows["depot.Depot"],
        scenarios=rows["depot.ScenarioRecord"],
        plans=rows["depot.PlanRecord"],
    )
