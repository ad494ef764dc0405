"""What the benchmarks share: running a command under measurement, and printing a table."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
OBOROT = Path(sys.executable).with_name("oborot")


@dataclass(frozen=True)
class Measured:
    wall_s: float
    peak_mb: float
    status: int


def measure_command(*arguments: object, environment: dict[str, str] | None = None) -> Measured:
    """From the start of the process to its end. Linux gives the peak in kilobytes, macOS in bytes."""
    started = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, arguments)),
        env={**os.environ, **(environment or {})},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measured(time.perf_counter() - started, peak_mb, process.returncode)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, each row as soon as it is known."""
    print("| " + " | ".join(headings) + " |")
    print("|" + "---|" * len(headings))
    for row in rows:
        cells = (f"{cell:,.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
