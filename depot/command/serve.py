"""`oborot serve` and `oborot password`."""

import argparse
from pathlib import Path

from django.utils.translation import gettext as _


def add_parser(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("serve", help="run the site, with its workers")
    parser.add_argument("--demo", action="store_true", help="load and plan the demo depot, the first time")
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default: 8000; 0 takes a free one"
    )
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    parser.add_argument(
        "--workers",
        type=int,
        choices=range(33),
        default=2,
        metavar="N",
        help="jobs at a time (default: 2); with 0, workers and beat are run separately",
    )
    add_data_argument(parser)
    parser.set_defaults(run=run, uses_site=True)

    parser = subparsers.add_parser("password", help="give a user of the site a new password")
    parser.add_argument("user", nargs="?", default="admin", metavar="USER", help="default: admin")
    add_data_argument(parser)
    parser.set_defaults(run=run_password, uses_site=True)


def add_data_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help="the data folder (default: OBOROT_DATA, else this user's)"
    )


def run(options: argparse.Namespace) -> int:
    from depot.server.startup import opened_site

    with opened_site(options.data, options.language):
        from depot.server.serving import serve

        serve(options.host, options.port, options.workers, options.demo)
    return 0


def run_password(options: argparse.Namespace) -> int:
    from depot.server.startup import opened_site, require_installation

    with opened_site(options.data, options.language):
        from depot.server.accounts import reset_password

        require_installation()
        print(_("Password: {password}").format(password=reset_password(options.user)))
    return 0
