"""The validated, immutable scenario."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from pydantic import PrivateAttr

from depot.language import Text
from depot.scenario.issues import Issue
from depot.scenario.tables import AllTables, Settings

__all__ = ["FIRST_ROW", "Scenario", "Source"]

FIRST_ROW = 2  # of data that came from no file: where an export would put it


@dataclass(frozen=True)
class Source:
    """Where a scenario's rows stood. It is no part of the value: all sources are equal."""

    row_numbers: Mapping[str, tuple[int, ...]] = field(default_factory=dict, compare=False)
    setting_rows: Mapping[str, int | None] = field(default_factory=dict, compare=False)
    warnings: tuple[Issue, ...] = field(default=(), compare=False)


class Scenario(AllTables):
    """Made by the readers, `scenario_from_tables` or `apply_changes`, which run every check."""

    settings: Settings = Settings()
    _source: Source = PrivateAttr(default=Source())

    @property
    def warnings(self) -> tuple[Issue, ...]:
        """What was ignored or assumed in reading it."""
        return self._source.warnings

    @property
    def fingerprint(self) -> str:
        """Equal for equal scenarios, and kept when a later version adds a column."""
        return hashlib.sha256(self.model_dump_json(exclude_defaults=True).encode()).hexdigest()

    def numbered(self, table: str) -> Iterator[tuple[int, Any]]:
        """A table's rows, each with its number in the user's file."""
        rows = getattr(self, table)
        numbers = self._source.row_numbers.get(table, ())
        return zip(numbers if len(numbers) == len(rows) else count(FIRST_ROW), rows, strict=False)

    def setting_issue(self, key: str, message: Text) -> Issue:
        return Issue("settings", self._source.setting_rows.get(key), key, message)

    def with_source(self, source: Source) -> "Scenario":
        copy = self.model_copy()
        copy._source = source
        return copy
