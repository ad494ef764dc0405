"""Shows a solve's progress on the terminal."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import translation

from depot.wording.progress import describe_best, describe_stage
from rostering.stop import Progress, Stop

BAR_WIDTH = 20


@contextmanager
def shown_progress() -> Iterator[Stop]:
    """On a terminal, one line that is redrawn; in a log, a line for each stage."""
    language = translation.get_language()
    on_terminal = sys.stderr.isatty()
    width = shutil.get_terminal_size().columns - 1
    shown_stages: set[str] = set()

    def show(progress: Progress) -> None:
        # Solvers report from their own threads, which have no language.
        with translation.override(language):
            stage = describe_stage(progress.stage)
            if on_terminal:
                bar = "#" * round(progress.fraction * BAR_WIDTH)
                line = (
                    f"[{bar:.<{BAR_WIDTH}}] {progress.fraction:4.0%} {stage}  {describe_best(progress.best)}"
                )
                print(f"\r{line:<{width}.{width}}", end="", file=sys.stderr, flush=True)
            elif stage not in shown_stages:
                shown_stages.add(stage)
                print(f"{progress.fraction:4.0%} {stage}", file=sys.stderr, flush=True)

    try:
        yield Stop(listener=show)
    finally:
        if on_terminal:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
