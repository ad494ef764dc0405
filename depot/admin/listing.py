"""One page of a document's table, as the reader has searched, filtered and sorted it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from depot.document import Cell, Column, Table, format_cell, format_heading

PAGE_ROWS = 50
SEARCH_FROM_ROWS = 13
MAX_FILTERS = 3
MAX_FILTER_CHOICES = 20
SHORT_TEXT_LENGTH = 16
LONG_TEXT_LENGTH = 40
OWN_PARAMETER = re.compile(r"table|q|sort|page|only\d+")

# By column key: the address that a cell's value opens, or "" for none.
CellLinks = Mapping[str, Callable[[Cell], str]]


def _natural_order(value: Cell) -> tuple[Any, ...]:
    """Numbers first, then text, in which crew 9 comes before crew 10, then empty cells."""
    if value is None or value == "":
        return (2,)
    if isinstance(value, str):
        return (1, re.sub(r"\d+", lambda digits: digits[0].zfill(12), value.casefold()))
    return (0, value)


def page_query(name: str, index: int) -> str:
    """What to add to an address so that it shows the row at `index` of the table `name`."""
    return f"?table={name}&page={index // PAGE_ROWS + 1}" if index >= PAGE_ROWS else ""


@dataclass
class Listing:
    """`query` counts only if its `table` is this one's `name`: a page may hold several tables."""

    table: Table
    name: str
    query: QueryDict
    links: CellLinks = field(default_factory=dict)
    row_link: Callable[[int], tuple[int, str]] | None = None  # by a row's index: its number, and its form
    is_whole: bool = False  # for paper, with no pages

    def _asked(self, key: str) -> str:
        return self.query.get(key, "") if self.query.get("table") == self.name else ""

    @property
    def search(self) -> str:
        return self._asked("q").strip()

    @property
    def sort(self) -> str:
        return self._asked("sort")

    @property
    def is_long(self) -> bool:
        return len(self.table.rows) >= SEARCH_FROM_ROWS and not self.is_whole

    @cached_property
    def filters(self) -> list[dict[str, Any]]:
        """The first text columns that hold only a few different values. Units are left out."""
        filters: list[dict[str, Any]] = []
        most = min(MAX_FILTER_CHOICES, len(self.table.rows) // 3)
        for index, column in enumerate(self.table.columns):
            if column.kind != "text" or column.key == "unit" or len(filters) == MAX_FILTERS:
                continue
            values = {row[index] for row in self.table.rows} - {None, ""}
            if 1 < len(values) <= most:
                choices = [format_cell(value, column) for value in sorted(values, key=_natural_order)]
                name = f"only{index}"
                chosen = self._asked(name)
                filters.append(
                    {"index": index, "name": name, "column": column, "choices": choices, "chosen": chosen}
                )
        return filters

    def _matching(self) -> list[int]:
        rows, columns = self.table.rows, self.table.columns
        found = list(range(len(rows)))
        for chosen in (item for item in self.filters if item["chosen"]):
            index = chosen["index"]
            found = [n for n in found if format_cell(rows[n][index], columns[index]) == chosen["chosen"]]
        if words := self.search.casefold().split():
            texts = self._row_texts()
            found = [n for n in found if all(word in texts[n] for word in words)]
        return found

    def _row_texts(self) -> list[str]:
        """Most values repeat down a column, so each is worded once."""
        worded = []
        for column, values in zip(self.table.columns, zip(*self.table.rows, strict=False), strict=False):
            texts = {value: format_cell(value, column).casefold() for value in set(values)}
            worded.append(map(texts.__getitem__, values))
        return list(map(" ".join, zip(*worded, strict=True)))

    @cached_property
    def page(self) -> Page:
        found = self._matching()
        keys = [column.key for column in self.table.columns]
        if (key := self.sort.removeprefix("-")) in keys:
            index = keys.index(key)
            found.sort(key=lambda n: _natural_order(self.table.rows[n][index]), reverse=key != self.sort)
        spare_rows = len(found) if self.is_whole else PAGE_ROWS // 5
        return Paginator(found, PAGE_ROWS, orphans=spare_rows).get_page(self._asked("page"))

    @property
    def kept_query(self) -> list[tuple[str, Any]]:
        """The part of the address that says what the page shows, which each link here must keep."""
        pairs = ((key, value) for key, values in self.query.lists() for value in values)
        return [(key, value) for key, value in pairs if not OWN_PARAMETER.fullmatch(key)]

    def _address(self, **changes: object) -> str:
        own = {key: self._asked(key) for key in self.query if OWN_PARAMETER.fullmatch(key)}
        return f"?{urlencode([*self.kept_query, *{**own, 'table': self.name, **changes}.items()])}"

    @property
    def previous_url(self) -> str:
        return self._address(page=self.page.number - 1) if self.page.has_previous() else ""

    @property
    def next_url(self) -> str:
        return self._address(page=self.page.number + 1) if self.page.has_next() else ""

    @property
    def headings(self) -> list[dict[str, str]]:
        return [
            {
                "text": format_heading(column),
                "kind": column.kind,
                "order": {column.key: "ascending", f"-{column.key}": "descending"}.get(self.sort, ""),
                "url": self._address(sort="-" * (self.sort == column.key) + column.key, page=1),
            }
            for column in self.table.columns
        ]

    def _cell(self, value: Cell, column: Column, links: CellLinks) -> tuple[str, str, str]:
        text = format_cell(value, column)
        style: str = column.kind
        if style == "text" and not SHORT_TEXT_LENGTH < len(text) < LONG_TEXT_LENGTH:
            style = "short" if len(text) <= SHORT_TEXT_LENGTH else "long"
        return text, style, links[column.key](value) if text and column.key in links else ""

    def _cells(self, row: tuple[Cell, ...], links: CellLinks) -> list[tuple[str, str, str]]:
        """The text, the style and the address of each."""
        return [self._cell(*pair, links) for pair in zip(row, self.table.columns, strict=False)]

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        marked = set(self.table.marked_rows)
        return [
            {
                "cells": self._cells(self.table.rows[index], self.links),
                "marked": index in marked,
                "link": self.row_link(index) if self.row_link else None,
            }
            for index in self.page
        ]

    @property
    def totals(self) -> list[tuple[str, str, str]]:
        """Those of the whole table, which would mislead under a part of it."""
        is_filtered = self.page.paginator.count < len(self.table.rows)
        return [] if is_filtered else self._cells(self.table.totals, {})
