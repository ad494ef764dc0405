"""Gathers the errors and warnings of one reading."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.scenario.issues import Issue, ScenarioError, shortened
from depot.scenario.tables import TABLES
from depot.scenario.words import Words, worded

__all__ = ["Report"]

# So that one wrong column does not crowd out the other errors.
LISTED_PER_COLUMN = 50


@dataclass
class Report:
    """A `strict` reading refuses what it does not know: a program's input has no remarks to pass over."""

    strict: bool = False
    stored: bool = False  # it passed the checks of its day
    errors: list[Issue] = field(default_factory=list)
    warnings: list[Issue] = field(default_factory=list)
    incomplete: set[str] = field(default_factory=set)  # tables with a row at fault, or not read at all
    unread: set[str] = field(default_factory=set)
    spellings: dict[tuple[str, str], str | Words] = field(
        default_factory=dict
    )  # by table and column; "" for the table
    _left_out: list[Issue] = field(default_factory=list)
    _counts: Counter[tuple[str, str]] = field(default_factory=Counter)

    def error(self, table: str, row: int | None, column: str, message: Text) -> None:
        self.incomplete.add(table)
        if not self.is_full(table, column):
            self.errors.append(Issue(table, row, column, message))
        self._counts[table, column] += 1

    def is_full(self, table: str, column: str) -> bool:
        return self._counts[table, column] >= LISTED_PER_COLUMN

    def extend(self, issues: Iterable[Issue]) -> None:
        for issue in issues:
            self.error(issue.table, issue.row, issue.column, issue.message)

    def give_up(self, table: str) -> None:
        self.incomplete.add(table)
        self.unread.add(table)

    def warn(self, table: str, row: int | None, column: str, message: Text) -> None:
        self.warnings.append(Issue(table, row, column, message))

    def unknown(self, table: str, row: int | None, column: str, message: Text, *, misspelt: bool) -> None:
        if misspelt or self.strict:
            self.error(table, row, column, message)
        else:
            self.warn(table, row, column, worded(_("{message} It was left out."), message=message))
            self._left_out.append(self.warnings[-1])

    def _as_written(self, issue: Issue) -> Issue:
        table = self.spellings.get((issue.table, ""))
        if table is None:
            return issue
        column = issue.column and self.spellings.get((issue.table, issue.column), issue.column)
        if isinstance(column, str) and column and not column.isidentifier():
            column = f"«{column}»"
        return replace(issue, as_written=(table, column))

    def listed_warnings(self) -> tuple[Issue, ...]:
        return shortened(map(self._as_written, self.warnings))

    def raise_errors(self) -> None:
        if not self.errors:
            return
        places = {name: place for place, name in enumerate(TABLES)}
        # A column that was not recognised is often why its table's rows lack a value.
        last_rows = {issue.table: issue.row or 0 for issue in self.errors if issue.table != "settings"}
        causes = [issue for issue in self._left_out if (issue.row or 0) < last_rows.get(issue.table, 0)]
        issues = sorted(self.errors + causes, key=lambda issue: (places.get(issue.table, -1), issue.row or 0))
        for (table, column), count in self._counts.items():
            if count > LISTED_PER_COLUMN:
                rest = worded(_("More problems, not listed: {count}."), count=count - LISTED_PER_COLUMN)
                issues.append(Issue(table, None, column, rest))
        raise ScenarioError(map(self._as_written, issues))
