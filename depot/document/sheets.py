"""Shares a document's blocks out among a workbook's sheets, and names the sheets as Excel allows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from depot.document.blocks import Block, Document, Note, Section, Table

MOST_NAME_LETTERS = 31
MOST_ROWS_SHARING_A_SHEET = 14
MOST_COLUMNS_SHARING_A_SHEET = 8
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class Sheet:
    """The `listing` comes first, under a frozen header with filters; `blocks` follow it."""

    name: str
    title: str
    listing: Table | None
    blocks: tuple[Block, ...]


def lay_out_sheets(document: Document, taken: tuple[str, ...] = ()) -> list[Sheet]:
    names = {"history", *(name.casefold() for name in taken)}  # Excel keeps "History" for itself
    return [
        Sheet(_free_name(name, names), title, listing, blocks)
        for section in document.sections
        for name, title, listing, blocks in _section_sheets(section)
    ]


def _section_sheets(section: Section) -> Iterator[tuple[str, str, Table | None, tuple[Block, ...]]]:
    """A sheet can freeze and filter only one table, so each long table gets its own."""
    content = [block for block in section.blocks if not isinstance(block, Note)]
    listings = [
        block for block in content if isinstance(block, Table) and (_is_long(block) or len(content) == 1)
    ]
    rest = tuple(block for block in section.blocks if not any(block is listing for listing in listings))
    if listings and len(listings) == len(content):
        first = listings.pop(0)
        yield section.title, first.title or section.title, first, rest
    elif rest:
        yield section.title, section.title, None, rest
    for listing in listings:
        yield listing.title or section.title, listing.title or section.title, listing, ()


def _is_long(table: Table) -> bool:
    is_broad = len(table.columns) > MOST_COLUMNS_SHARING_A_SHEET
    return len(table.rows) > MOST_ROWS_SHARING_A_SHEET or (is_broad and bool(table.title))


def _free_name(title: str, taken: set[str]) -> str:
    clean = " ".join(_NOT_IN_A_NAME.sub(" ", str(title)).split()).strip("' ") or "1"
    name, copy = _shorten(clean, MOST_NAME_LETTERS, ":" in title), 1
    while name.casefold() in taken:
        copy += 1
        suffix = f" ({copy})"
        name = _shorten(clean, MOST_NAME_LETTERS - len(suffix), ":" in title) + suffix
    taken.add(name.casefold())
    return name


def _shorten(name: str, letters: int, keep_end: bool) -> str:
    """By whole words where it can be. A title such as `Times: A → B` is told from others by its end."""
    if len(name) <= letters:
        return name
    if keep_end:
        return f"{name[: letters // 2].rstrip()}…{name[-((letters - 1) // 2) :].lstrip()}"
    words = name[: letters + 1].rpartition(" ")[0]
    return re.sub(r"( \S{1,2})*[ ,']*$", "", words) or name[: letters - 1] + "…"
