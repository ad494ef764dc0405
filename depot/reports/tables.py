"""Makes the reports' tables."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from depot.document import Block, Cell, Column, Note, Section, Table
from depot.document.text import rows_left_out

Row = Mapping[str, Cell]


def make_table(
    key: str,
    title: str,
    columns: Sequence[Column],
    rows: Iterable[Row],
    totals: Row | None = None,
    marked: Callable[[Row], object] = lambda _row: False,
    keep_empty: Collection[Column] = (),
) -> Table:
    """Rows hold their cells by column key. A column that is empty in every row is left out."""
    rows = list(rows)
    kept = [
        c
        for c in columns
        if not rows or c in keep_empty or any(row.get(c.key) not in (None, "") for row in rows)
    ]
    keys = [column.key for column in kept]
    return Table(
        key,
        title,
        tuple(kept),
        tuple(tuple(map(row.get, keys)) for row in rows),
        tuple(map(totals.get, keys)) if totals else (),
        tuple(index for index, row in enumerate(rows) if marked(row)),
    )


def shortened(section: Section, most_rows: int) -> Section:
    """For print: each longer table is cut to `most_rows`, and says so. Its totals stay those of all rows."""
    blocks: list[Block] = []
    for block in section.blocks:
        if isinstance(block, Table) and len(block.rows) > most_rows:
            marked = tuple(index for index in block.marked_rows if index < most_rows)
            blocks.append(replace(block, rows=block.rows[:most_rows], marked_rows=marked))
            blocks.append(Note(rows_left_out(most_rows, len(block.rows))))
        else:
            blocks.append(block)
    return replace(section, blocks=tuple(blocks))
