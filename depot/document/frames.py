"""A section's tables as pandas frames, for notebooks."""

import pandas as pd

from depot.document.blocks import Section, Table

__all__ = ["data_frames"]


def data_frames(section: Section) -> dict[str, pd.DataFrame]:
    """By the tables' keys, under the columns' keys, with real dates and durations, and without totals."""
    return {block.key: _frame(block) for block in section.blocks if isinstance(block, Table)}


def _frame(table: Table) -> pd.DataFrame:
    frame = pd.DataFrame(table.rows, columns=[column.key for column in table.columns])
    for column in table.columns:
        if column.kind in ("date", "moment"):
            frame[column.key] = pd.to_datetime(frame[column.key], format="ISO8601")
        elif column.kind in ("clock", "duration"):
            frame[column.key] = pd.to_timedelta(frame[column.key], unit="min")
    return frame
