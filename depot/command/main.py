"""Parses the command line, and turns refused input into messages and exit status 2."""

import argparse
import io
import locale
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from django.utils.translation import gettext as _

from depot.language import LANGUAGES, use_language

COMMANDS = ("serve", "plan", "audit", "calc", "import_gtfs", "template", "run", "backup")
REFUSED = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console with a legacy code page must not turn a message into a traceback.
            stream.reconfigure(errors="replace")
    options = _build_parser().parse_args(arguments)
    # A command that opens the database sets Django up itself, with the site's settings.
    if not getattr(options, "uses_site", False):
        use_language(options.language)
    try:
        return int(options.run(options))
    except BrokenPipeError:  # the reader of the output, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        lines = _refusal(error)
        if lines is None:
            raise
        print("\n".join(lines), file=sys.stderr)
        return REFUSED


def _build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="oborot", description="Planning for railway locomotive depots.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('oborot')}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        import_module(f"depot.command.{name}").add_parser(subparsers)
    parser.set_defaults(language=_default_language())
    for each in (parser, *subparsers.choices.values()):
        each.add_argument(
            "--language",
            choices=LANGUAGES,
            default=argparse.SUPPRESS if each is not parser else parser.get_default("language"),
            help="of messages and reports (default: OBOROT_LANGUAGE, else by the system)",
        )
    return parser


def _default_language() -> str:
    chosen = os.environ.get("OBOROT_LANGUAGE", "")
    if chosen in LANGUAGES:
        return chosen
    system = os.environ.get("LC_ALL") or os.environ.get("LANG") or ""
    if sys.platform == "win32":
        system = locale.getlocale()[0] or ""
    return "en" if system.lower().startswith("en") else "ru"


def _refusal(error: Exception) -> list[str] | None:
    """The lines to print if the input or the file system is at fault; None for a fault of ours."""
    # Imported late: `--help` does not wait for the readers.
    from depot.wording.errors import INPUT_ERRORS, describe_error

    if isinstance(error, INPUT_ERRORS):
        return describe_error(error)
    if isinstance(error, OSError):
        message = _("Cannot use {path}: {reason}.")
        return [message.format(path=error.filename or _("the disk"), reason=error.strerror or error)]
    return None
