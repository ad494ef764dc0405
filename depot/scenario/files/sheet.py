"""A grid of cells as a file held it."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_SCENARIO_CELLS, MAX_SHEETS, MAX_TABLE_ROWS
from depot.scenario.issues import Issue, ScenarioError, refusal

__all__ = ["MAX_SHEET_ROWS", "Sheet", "column_letters", "too_many_cells", "too_many_rows", "too_many_sheets"]

MAX_SHEET_ROWS = MAX_TABLE_ROWS + 100  # with room for a title and totals


@dataclass(frozen=True)
class Sheet:
    """`rows` leaves out the empty ones. A sheet with `faults` could not be read."""

    name: str
    rows: tuple[tuple[int, list[object]], ...] = ()
    delimiter: str = ""  # of a text file
    faults: tuple[Issue, ...] = ()
    warnings: tuple[Issue, ...] = ()


def column_letters(index: int) -> str:
    """`A` for 0, `AA` for 26."""
    before, letter = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def too_many_cells(name: str) -> ScenarioError:
    return refusal(name, _("There are more than {limit} cells."), limit=float(MAX_SCENARIO_CELLS))


def too_many_sheets(name: str) -> ScenarioError:
    return refusal(name, _("It holds more than {limit} sheets or tables."), limit=MAX_SHEETS)


def too_many_rows(name: str, limit: int = MAX_TABLE_ROWS) -> ScenarioError:
    return refusal(name, _("There are more than {limit} rows."), limit=float(limit))
