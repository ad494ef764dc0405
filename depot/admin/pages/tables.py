"""The editor for every table of a scenario, and for its settings. Rows are numbered as in an export."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from depot import actions, reading
from depot.access import require_role
from depot.admin.fields import RevisionForm
from depot.admin.frame import (
    Crumbs,
    Visit,
    find_scenario,
    form_for,
    numbers_in,
    refusals_as_messages,
    refusals_on,
    scenario_crumbs,
    show,
    url,
)
from depot.admin.listing import Listing, page_query
from depot.admin.pages.scenarios import scenario_frame
from depot.admin.row_forms import RowForm
from depot.admin.scenario_tables import setting_groups, shown_table, spliced
from depot.models import Role, ScenarioRecord
from depot.scenario import SETTINGS, TABLES, Change
from depot.scenario.model import FIRST_ROW


def find_table(request: Visit, pk: int, name: str, role: Role | None = None) -> ScenarioRecord:
    record = find_scenario(request, pk, role)
    if name not in TABLES or name == "settings":
        raise Http404
    if name in reading.PERSONAL_TABLES:
        require_role(request.user, record.depot_id, Role.PLANNER)
    return record


def table_crumbs(record: ScenarioRecord, name: str) -> Crumbs:
    return [*scenario_crumbs(record), (str(TABLES[name].label), url("table", record.pk, name))]


def table_page(request: Visit, pk: int, name: str) -> HttpResponse:
    record = find_table(request, pk, name)
    frame = scenario_frame(request, record, name)

    def row_link(index: int) -> tuple[int, str]:
        return index + FIRST_ROW, url("row", pk, name, index + FIRST_ROW)

    table = shown_table(reading.open_scenario(request.user, record), name)
    listing = Listing(table, "rows", request.GET, row_link=row_link if frame["may_plan"] else None)
    warnings = [issue for issue in record.scenario.warnings if issue.table == name and frame["may_plan"]]
    context = {"listing": listing, "hint": TABLES[name].hint, "warnings": warnings}
    return show(request, "table", record.name, scenario_crumbs(), **context, **frame)


def _replace_rows(
    request: Visit, record: ScenarioRecord, name: str, place: slice, rows: Sequence[Any], revision: int
) -> None:
    # If the scenario has moved on, the place means another row: the conflict must come before any check.
    is_current = revision == record.revision
    edited = spliced(record.scenario, name, place, rows) if is_current else record.scenario
    actions.replace_scenario(request.user, record, edited, revision)


def _row_page(
    request: Visit, record: ScenarioRecord, name: str, place: slice, like: int | None
) -> HttpResponse:
    """The form's row takes `place`, which is empty for a new row. It starts as the row at `like`."""
    rows, number = getattr(record.scenario, name), place.start + FIRST_ROW
    is_new = place.start == place.stop
    form = form_for(
        request,
        RowForm,
        columns=TABLES[name].columns,
        scenario=record.scenario,
        row=None if like is None else rows[like],
        initial={"revision": record.revision},
    )
    if form.is_valid():
        with refusals_on(form), form.issues_at_fields(name, number):
            _replace_rows(request, record, name, place, [form.cells()], form.cleaned_data["revision"])
            messages.success(request, _("Row {number} is saved.").format(number=number))
            return redirect(url("table", record.pk, name) + page_query("rows", place.start))
    return show(
        request,
        "row",
        _("A new row") if is_new else _("Row {number}").format(number=number),
        table_crumbs(record, name),
        form=form,
        submit=_("Save"),
        record=record,
        table_name=name,
        number=None if is_new else number,
    )


def _index(record: ScenarioRecord, name: str, number: int) -> int:
    if not 0 <= number - FIRST_ROW < len(getattr(record.scenario, name)):
        raise Http404
    return number - FIRST_ROW


def edit_row(request: Visit, pk: int, name: str, number: int) -> HttpResponse:
    record = find_table(request, pk, name, Role.PLANNER)
    index = _index(record, name, number)
    return _row_page(request, record, name, slice(index, index + 1), like=index)


def add_row(request: Visit, pk: int, name: str) -> HttpResponse:
    """At the end; or under the row that `after` names, starting as its copy."""
    record = find_table(request, pk, name, Role.PLANNER)
    after = numbers_in(request, "after")
    like = _index(record, name, after[0]) if after else None
    index = len(getattr(record.scenario, name)) if like is None else like + 1
    return _row_page(request, record, name, slice(index, index), like)


@require_POST
def delete_rows(request: Visit, pk: int, name: str, number: int | None = None) -> HttpResponse:
    """One row, or all."""
    record, form = find_table(request, pk, name, Role.PLANNER), RevisionForm(request.POST)
    index = None if number is None else _index(record, name, number)
    if form.is_valid():
        with refusals_as_messages(request):
            place = slice(None) if index is None else slice(index, index + 1)
            _replace_rows(request, record, name, place, [], form.cleaned_data["revision"])
            messages.success(
                request, _("The table is cleared.") if index is None else _("The row is deleted.")
            )
    return redirect(url("table", pk, name) + page_query("rows", index or 0))


def settings(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER if request.method == "POST" else None)
    scenario = reading.open_scenario(request.user, record)
    initial = {"revision": record.revision}
    form = form_for(
        request, RowForm, columns=SETTINGS, scenario=scenario, row=scenario.settings, initial=initial
    )
    if form.is_valid():
        form.cleaned_data["name"] = form.cleaned_data["name"] or record.name
        changes = [
            Change("set", "settings", {"key": key}, {"value": cell}) for key, cell in form.cells().items()
        ]
        with refusals_on(form), form.issues_at_fields("settings"):
            actions.edit_scenario(request.user, record, changes, form.cleaned_data["revision"])
            messages.success(request, _("The settings are saved."))
            return redirect(url("settings", pk))
    groups = [(title, [form[name] for name in names]) for title, names in setting_groups()]
    frame = scenario_frame(request, record, "settings")
    return show(request, "settings", record.name, scenario_crumbs(), form=form, groups=groups, **frame)
