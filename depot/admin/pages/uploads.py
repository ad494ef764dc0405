"""Bringing files in. The browser sends a chosen file once for a preview, and again to save it."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from depot import actions
from depot.admin.frame import (
    Visit,
    find_scenario,
    form_for,
    refusals_as_messages,
    refusals_on,
    scenario_crumbs,
    show,
    url,
)
from depot.admin.navigation import require_planner
from depot.admin.pages.tables import find_table, table_crumbs
from depot.admin.previews import preview_blocks
from depot.admin.scenario_tables import with_table_from_file
from depot.admin.upload_forms import (
    DestinationForm,
    FeedForm,
    ReplacementForm,
    TableFile,
    TableForm,
    WorkbookForm,
)
from depot.models import Role, ScenarioRecord
from depot.scenario import TABLES, Scenario, read_upload
from depot.scenario.table_text import file_as_text


def _error_lines(form: forms.Form) -> list[str]:
    return [
        f"{form[name].label}: {line}" if name in form.fields and name != "file" else str(line)
        for name, lines in form.errors.items()
        for line in lines
    ]


def _upload(
    request: Visit,
    form: forms.Form,
    read: Callable[[], Scenario],
    save: Callable[[Scenario], str],
    before: Scenario | None = None,
) -> HttpResponse | None:
    """A preview, or the way on once saved; None where the page itself is to be shown."""
    is_preview, blocks = "preview" in request.POST, None
    if form.is_valid():
        with refusals_on(form):
            scenario = read()
            if not is_preview:
                return redirect(save(scenario))
            blocks = preview_blocks(scenario, before)
    if not is_preview:
        return None
    context = {"blocks": blocks, "errors": _error_lines(form), "is_new": before is None, "whole_tables": True}
    return render(request, "oborot/parts/preview.html", context)


def _create(request: Visit, form_class: type[DestinationForm], title: str, **context: Any) -> HttpResponse:
    require_planner(request)
    initial = {"depot": request.GET.get("depot"), "first_day": timezone.localdate()}
    form = form_for(request, form_class, user=request.user, initial=initial)

    def save(scenario: Scenario) -> str:
        record = form.save(scenario)
        if "plan" in request.POST:
            with refusals_as_messages(request):
                return url("job_outcome", actions.start_plan(request.user, record).pk)
        messages.success(request, _("The scenario is saved."))
        return url("scenario", record.pk)

    answer = _upload(request, form, form.read, save)
    return answer or show(request, "upload", title, scenario_crumbs(), form=form, **context)


def workbook(request: Visit) -> HttpResponse:
    return _create(request, WorkbookForm, _("Upload a workbook"), offers_workbooks=True)


def feed(request: Visit) -> HttpResponse:
    return _create(request, FeedForm, _("Import a GTFS timetable"))


def _revise(
    request: Visit, record: ScenarioRecord, form: forms.Form, read: Callable[[], Scenario], back: str
) -> HttpResponse | None:
    def save(scenario: Scenario) -> str:
        actions.replace_scenario(request.user, record, scenario, form.cleaned_data["revision"])
        messages.success(request, _("The scenario is changed."))
        return back

    return _upload(request, form, read, save, record.scenario)


def replacement(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    form = form_for(request, ReplacementForm, initial={"revision": record.revision})

    def read() -> Scenario:
        name, content = form.cleaned_data["file"]
        scenario = read_upload(name, content, {"name": record.name})
        if scenario.settings.month is None and record.scenario.settings.month:
            # It may have been chosen at the first upload, and so be in no file.
            return read_upload(name, content, {"name": record.name, "month": record.month})
        return scenario

    answer = _revise(request, record, form, read, url("scenario", pk))
    lead = _(
        "Export the scenario, edit it in Excel, and bring it back here. The file replaces all the tables."
    )
    return answer or show(
        request, "upload", _("Update from a file"), scenario_crumbs(record), form=form, lead=lead
    )


def table(request: Visit, pk: int, name: str) -> HttpResponse:
    record = find_table(request, pk, name, Role.PLANNER)
    form = form_for(request, TableForm, initial={"revision": record.revision})

    def read() -> Scenario:
        values = form.cleaned_data
        return with_table_from_file(record.scenario, name, values["file"][1], values["mode"] == "append")

    answer = _revise(request, record, form, read, url("table", pk, name))
    columns = ", ".join(f"{column.label}{'*' * column.required}" for column in TABLES[name].columns.values())
    lead = _("Its columns, of which the starred are required: {columns}.").format(columns=columns)
    return answer or show(
        request, "upload", _("Upload the table"), table_crumbs(record, name), form=form, lead=lead
    )


@require_POST
def table_text(request: Visit) -> HttpResponse:
    """A chosen file as the text that could have been pasted into a calculation's table field."""
    require_planner(request)
    form = form_for(request, TableFile)
    if form.is_valid():
        with refusals_on(form):
            return JsonResponse({"text": file_as_text(*form.cleaned_data["file"])})
    return JsonResponse({"error": " ".join(_error_lines(form))})
