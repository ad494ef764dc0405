"""What is wrong with a scenario, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.limits import MAX_REPORTED_ISSUES
from depot.scenario.words import Words, active_language, worded

__all__ = ["Issue", "ScenarioError", "refusal", "shortened"]


@dataclass(frozen=True)
class Issue:
    """`table` and `column` are the names for programs; `row` is numbered as in the user's file.

    `table` is a file's name where no table is known yet. `column` is the key, in `settings`.
    """

    table: str = ""
    row: int | None = None
    column: str = ""
    message: Text = ""
    # The file's names for the two.
    as_written: tuple[str | Words, str | Words] | None = field(default=None, compare=False)

    def __str__(self) -> str:
        # The definitions' own checks make issues, so they cannot be imported before this module.
        from depot.scenario.tables import place_names

        active_language()
        table, column = self.as_written or place_names(self.table, self.column)
        place = [str(table)] if table else []
        if self.row is not None:
            place.append(gettext("row {row}").format(row=self.row))
        if column:
            is_setting = self.table == "settings" and self.column not in ("key", "value")
            pattern = gettext("setting {name}") if is_setting else gettext("column {name}")
            place.append(pattern.format(name=column))
        return f"{', '.join(place)}: {self.message}" if place else str(self.message)


def shortened(issues: Iterable[Issue]) -> tuple[Issue, ...]:
    """As many issues as a person would read, and the count of the others."""
    found = tuple(issues)
    if len(found) <= MAX_REPORTED_ISSUES + 1:
        return found
    rest = worded(_("More problems, not listed: {count}."), count=len(found) - MAX_REPORTED_ISSUES)
    return (*found[:MAX_REPORTED_ISSUES], Issue(message=rest))


class ScenarioError(ValueError):
    """The input was refused. `issues` holds every cause."""

    def __init__(self, issues: Iterable[Issue]) -> None:
        self.issues = shortened(issues)
        super().__init__(self.issues)

    def __str__(self) -> str:
        return "\n".join(map(str, self.issues))


def refusal(name: str, template: Text, /, **values: object) -> ScenarioError:
    """An error about a whole file or table."""
    return ScenarioError([Issue(name, message=worded(template, **values))])
