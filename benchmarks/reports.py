"""How long the reports of depot-60 take: each page's section, the workbook and the PDF.

Give the path of a stored plan to measure that instead of solving.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from measuring import SHARED, print_table

from depot import reports
from depot.language import use_language
from depot.pipeline import Plan, load_plan, plan_depot
from depot.scenario import read_scenario

PDF_TARGET_S = 15


def seconds(make: Callable[[], object]) -> float:
    started = time.perf_counter()
    make()
    return time.perf_counter() - started


def rows(plan: Plan) -> Iterator[tuple[str, ...]]:
    """The PDF comes first, so that its time includes loading matplotlib and the fonts."""
    pdf_s = seconds(partial(reports.plan_pdf, plan))
    yield "plan.pdf", f"{pdf_s:.2f}", f"under {PDF_TARGET_S} s: {'met' if pdf_s < PDF_TARGET_S else 'missed'}"
    yield "plan.xlsx", f"{seconds(partial(reports.plan_workbook, plan)):.2f}", ""
    yield "wall sheets, A1", f"{seconds(partial(reports.wall_sheets, plan, 'A1')):.2f}", ""
    for key, section in reports.PLAN_SECTIONS.items():
        yield f"building the section `{key}`", f"{seconds(partial(section.build, plan)):.2f}", ""


def main() -> None:
    use_language("ru")
    if sys.argv[1:]:
        plan = load_plan(Path(sys.argv[1]).read_bytes())
    else:
        plan = plan_depot(read_scenario(SHARED / "scenarios" / "depot-60"))
    print_table(("report", "wall time, s", "target"), rows(plan))


if __name__ == "__main__":
    main()
