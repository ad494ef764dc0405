"""Writes the tables of docs/scenario.md from the definitions. With --check, fails if they are stale."""

import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from depot import limits
from depot.language import use_language
from depot.scenario import SETTINGS, TABLES
from depot.scenario.descriptions import accepted_values, default_text
from depot.scenario.headings import heading_words
from depot.scenario.tables.base import Column

PAGE = Path(__file__).resolve().parent.parent / "docs" / "scenario.md"
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def markdown_table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    header = list(headings)
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def takes(column: Column) -> str:
    if column.kind == "choice":
        return ", ".join(
            f"`{value}`" if value == names[0] else f"`{value}` ({names[0]})"
            for value, names in column.choices.items()
        )
    if column.kind == "text" and column.refers:
        return "a series" if column.refers in ("series", "classes") else f"a name from `{column.refers}`"
    return accepted_values(column)


def column_rows(columns: Iterable[Column]) -> Iterator[list[str]]:
    for column in columns:
        name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
        is_plain = column.name.replace("_", " ").startswith(column.label.en.lower())
        meaning = str(column.hint) if is_plain else f"{column.label}. {column.hint}".strip()
        yield [name, heading_words(column).ru, takes(column), default_text(column), meaning]


def tables() -> str:
    return "\n".join(
        f"### `{name}` ({table.label.ru})\n\n{table.hint}\n\n"
        + markdown_table(
            ("column", "in Russian", "takes", "default", "meaning"), column_rows(table.columns.values())
        )
        for name, table in TABLES.items()
        if name != "settings"
    )


def settings() -> str:
    return markdown_table(
        ("setting", "in Russian", "takes", "default", "meaning"), column_rows(SETTINGS.values())
    )


def file_limits() -> str:
    def megabytes(size: int) -> str:
        return f"{size // limits.MEGABYTE:,} MB"

    rows = {
        "a workbook, a CSV file or a zip": megabytes(limits.MAX_UPLOAD_BYTES),
        "a zip, an .xlsx or an .ods, unzipped": megabytes(limits.MAX_UNZIPPED_BYTES),
        "files in a zip or a folder": f"{limits.MAX_ARCHIVE_FILES:,}",
        "sheets, or CSV files": f"{limits.MAX_SHEETS}",
        "rows in a table": f"{limits.MAX_TABLE_ROWS:,}",
        "rows in `settings`": f"{limits.MAX_SETTING_ROWS}",
        "cells in all, from each sheet's A1 to its last filled cell": f"{limits.MAX_SCENARIO_CELLS:,}",
        "characters in a cell": f"{limits.MAX_CELL_CHARACTERS:,}",
        "time to open a workbook": f"{limits.MAX_WORKBOOK_READ_S} s",
        "memory to open a workbook": megabytes(limits.MAX_WORKBOOK_MEMORY_BYTES),
        "a GTFS zip": megabytes(limits.MAX_FEED_BYTES),
        "a GTFS zip, unzipped": megabytes(limits.MAX_FEED_UNZIPPED_BYTES),
        "rows in `stop_times.txt` or `calendar_dates.txt`": f"{limits.MAX_FEED_STREAMED_ROWS:,}",
        "rows in a feed's other files": f"{limits.MAX_FEED_ROWS:,}",
        "days in a GTFS import": f"{limits.MAX_FEED_DAYS}",
    }
    return markdown_table(("what", "at most"), rows.items())


if __name__ == "__main__":
    use_language("en")
    parts = {"tables": tables, "settings": settings, "limits": file_limits}
    page = PAGE.read_text(encoding="utf-8")
    current = GENERATED.sub(lambda found: f"{found[1]}\n{parts[found[2]]()}\n{found[3]}", page)
    if "--check" not in sys.argv:
        PAGE.write_text(current, encoding="utf-8", newline="\n")
    elif current != page:
        sys.exit("docs/scenario.md is stale: run scripts/scenario_reference.py")
