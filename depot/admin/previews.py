"""What a file holds, shown before anything is saved."""

from dataclasses import replace

from django.utils.translation import gettext as _

from depot.admin.fields import month_name
from depot.admin.scenario_tables import shown_table
from depot.document import Block, Column, Figure, Figures, Note, Table
from depot.scenario import TABLES, Scenario, diff_scenarios
from depot.store.scenarios import month_of

SAMPLE_ROWS = 4
MAX_DIFFERENCES = 12


def preview_blocks(scenario: Scenario, before: Scenario | None) -> list[Block]:
    """With `before`, what would change in it."""
    warnings: list[Block] = [Note(str(issue), "warning") for issue in scenario.warnings]
    return [*warnings, *(_contents(scenario) if before is None else _differences(before, scenario))]


def _contents(scenario: Scenario) -> list[Block]:
    names = [name for name in TABLES if name != "settings" and getattr(scenario, name)]
    counts = tuple(Figure(name, str(TABLES[name].label), len(getattr(scenario, name))) for name in names)
    blocks: list[Block] = [Figures(counts, _("Rows read from “{name}”").format(name=scenario.settings.name))]
    if not any(station.crew_point == "base" for station in scenario.stations):
        blocks.append(Note(_("No station is a crew base, so only the locomotives will be planned.")))
    elif scenario.settings.horizon != "open":
        blocks.insert(0, _month_note(scenario))
    if scenario.trains:
        trains = shown_table(scenario, "trains")
        blocks.append(
            replace(trains, title=_("The first trains, as they were read"), rows=trains.rows[:SAMPLE_ROWS])
        )
    return blocks


def _month_note(scenario: Scenario) -> Note:
    month = month_name(month_of(scenario))
    if scenario.settings.month:
        return Note(_("The roster's month: {month}.").format(month=month))
    text = _(
        "The file names no month, so the roster is for the next one: {month}. You may choose another above."
    )
    return Note(text.format(month=month))


def _differences(before: Scenario, after: Scenario) -> list[Block]:
    found = diff_scenarios(before, after)
    if not found:
        return [Note(_("The file changes nothing."))]
    title = (
        _("Changes: {count}") if len(found) <= MAX_DIFFERENCES else _("Changes: {count}. The first of them")
    )
    headings = {"place": _("Where"), "before": _("Now"), "after": _("In the file")}
    columns = tuple(Column(key, text, "text") for key, text in headings.items())
    rows = tuple(difference.texts() for difference in found[:MAX_DIFFERENCES])
    return [Table("differences", title.format(count=len(found)), columns, rows)]
