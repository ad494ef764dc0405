"""Makes a table from rows that name their cells."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from depot.document.blocks import Cell, Column, Table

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
