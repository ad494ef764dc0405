"""The `oborot` command."""

from depot.command.main import main

__all__ = ["main"]
