"""The scenario's categories of train numbers, and the numbers that fall outside theirs."""

from collections.abc import Iterator
from difflib import get_close_matches

from django.utils.translation import gettext_lazy as _

from depot.scenario import Issue, Scenario, ScenarioError, worded
from depot.scenario.names import with_suggestion
from rostering.findings import Finding
from rostering.timetable import STANDARD_CATEGORIES, Category, find_category

GROUP_NAMES = {
    "пассажирские": "passenger",
    "грузовые": "freight",
    "грузопассажирские": "mixed",
    "пригородные": "suburban",
    "хозяйственные": "works",
    "резервом": "light",
}
GROUPS_OF_PASSENGER_CONSISTS = ("passenger", "suburban", "mixed", "works", "")
GROUPS_OF_FREIGHT_CONSISTS = ("freight", "mixed", "works", "")


def categories_of(scenario: Scenario) -> tuple[Category, ...]:
    """The depot's own table, or else the standard one."""
    spans: dict[tuple[str, str], list[tuple[int, int]]] = {}
    for row in scenario.train_numbers:
        group = row.group.casefold()
        spans.setdefault((row.category, GROUP_NAMES.get(group, group)), []).append((row.first, row.last))
    own = tuple(Category((name,), group, tuple(ranges)) for (name, group), ranges in spans.items())
    return own or STANDARD_CATEGORIES


def usual_category(scenario: Scenario, standard_name: str) -> Category:
    """A standard category; in the depot's own table its namesake, or else the first of its group."""
    standard = find_category(STANDARD_CATEGORIES, standard_name)
    assert standard is not None
    categories = categories_of(scenario)
    namesakes = (find_category(categories, name) for name in standard.names)
    kin = (category for category in categories if category.group == standard.group)
    return next(filter(None, (*namesakes, *kin)), standard)


def named_category(scenario: Scenario, name: str, table: str, row: int) -> Category:
    categories = categories_of(scenario)
    if category := find_category(categories, name):
        return category
    names = [known for category in categories for known in category.names]
    nearest = next(iter(get_close_matches(name.casefold(), names, 1)), None)
    message = with_suggestion(worded(_("There is no category {name}."), name=name), name, nearest)
    raise ScenarioError([Issue(table, row, "category", message)])


def is_passenger_consist(scenario: Scenario, consist: str) -> bool:
    return any(row.consist == consist and row.wagon == "passenger" for row in scenario.consists)


def misnumbered_trains(scenario: Scenario) -> Iterator[Finding]:
    """Only a train with a category or a consist is known to be of any kind."""
    categories = categories_of(scenario)
    for number, row in scenario.numbered("trains"):
        named = named_category(scenario, row.category, "trains", number) if row.category else None
        if not (row.number.isascii() and row.number.isdigit()):
            continue
        if named and not named.holds(int(row.number)):
            ranges = ", ".join(f"{first}–{last}" for first, last in named.spans)
            yield Finding(
                "number_outside_category", row.number, details={"category": row.category, "ranges": ranges}
            )
        elif not named and row.consist:
            passenger = is_passenger_consist(scenario, row.consist)
            groups = GROUPS_OF_PASSENGER_CONSISTS if passenger else GROUPS_OF_FREIGHT_CONSISTS
            fitting = [category for category in categories if category.group in groups]
            if fitting and not any(category.holds(int(row.number)) for category in fitting):
                yield Finding("not_a_passenger_number" if passenger else "not_a_freight_number", row.number)
