"""The whole of `oborot plan`, from a workbook to plan.xlsx and plan.pdf, beside the targets.

A first run has no compiled code, and includes numba's compilation.
"""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measuring import OBOROT, SHARED, measure_command, print_table

SCENARIOS = SHARED / "scenarios"
TURNAROUND = ("--only", "turnaround")


def rows(folder: Path) -> Iterator[tuple[object, ...]]:
    demo = folder / "demo.xlsx"
    subprocess.run([OBOROT, "template", demo, "--demo"], check=True)
    cases = [
        ("demo, first run", "30 s, 1 GB", demo),
        ("demo", "30 s, 1 GB", demo),
        ("depot-12", "", SCENARIOS / "depot-12"),
        ("depot-60, no light runs", "45 s, 1 GB", SCENARIOS / "depot-60", "--set", "light_runs=no"),
        ("depot-60, turnaround", "15 s", SCENARIOS / "depot-60", *TURNAROUND),
        ("hub-600, turnaround", "20 s", SCENARIOS / "hub-600", *TURNAROUND),
        ("network-20k, turnaround", "15 s, 1 GB", SCENARIOS / "network-20k", *TURNAROUND),
    ]
    environment = {"NUMBA_CACHE_DIR": str(folder / "compiled")}
    for name, target, scenario, *flags in cases:
        if not scenario.exists():
            continue
        out = folder / name
        run = measure_command(OBOROT, "plan", scenario, "--out", out, *flags, environment=environment)
        summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
        faults = summary["uncovered"] + summary["violations"]
        fleet = f"{summary['fleet']} ({summary['fleet_bound']})"
        yield (
            name,
            run.wall_s,
            round(run.peak_mb),
            target,
            fleet,
            summary["light_min"],
            summary["crews"],
            faults,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        headings = (
            "scenario",
            "s",
            "MB",
            "target",
            "fleet (bound)",
            "light min",
            "crews",
            "uncovered + violations",
        )
        print_table(headings, rows(Path(scratch)))
