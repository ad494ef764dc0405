"""Scenarios: their list, their overview, planning, copying, exporting and deleting."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from depot import actions, limits, reading
from depot.admin.frame import (
    Visit,
    find_scenario,
    form_for,
    page_of,
    refusals_on,
    rights,
    scenario_crumbs,
    searched,
    show,
    url,
)
from depot.admin.navigation import plans_somewhere
from depot.admin.pages.jobs import MAX_JOBS_FOLLOWED, running_jobs
from depot.admin.pages.plans import plan_table
from depot.demo import demo_scenario
from depot.models import Role, ScenarioRecord
from depot.pipeline import PlanOptions
from depot.scenario import TABLES, blank_workbook, write_workbook

DEFAULTS = PlanOptions()


class PlanningForm(forms.Form):
    """Sent empty, as the Plan button sends it, it gives the defaults."""

    time_limit_s = forms.IntegerField(
        label=gettext_lazy("Time limit, s"),
        help_text=gettext_lazy("Planning ends sooner once the plan is proven best or stops improving."),
        initial=round(DEFAULTS.time_limit_s),
        min_value=1,
        max_value=limits.MAX_TIME_LIMIT_S,
        required=False,
    )
    seed = forms.IntegerField(
        label=gettext_lazy("Seed of the search"),
        help_text=gettext_lazy("Another number may give another plan of the same quality."),
        initial=DEFAULTS.seed,
        min_value=0,
        required=False,
    )
    only_turnaround = forms.BooleanField(
        label=gettext_lazy("Locomotives only, with no crews"), required=False
    )
    fresh_start = forms.BooleanField(
        label=gettext_lazy("Ignore the month before"),
        help_text=gettext_lazy("Otherwise the crews start from where its approved plan left them."),
        required=False,
    )

    def options(self) -> PlanOptions:
        values = self.cleaned_data
        return PlanOptions(
            seed=values["seed"] or DEFAULTS.seed,
            time_limit_s=values["time_limit_s"] or DEFAULTS.time_limit_s,
            only="turnaround" if values["only_turnaround"] else None,
        )


class CopyForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the copy"), max_length=200)


def scenario_list(request: Visit) -> HttpResponse:
    records = (
        ScenarioRecord.objects.visible_to(request.user)
        .filter(searched(request, "name", "depot__name"))
        .select_related("depot", "updated_by")
        .annotate(plan_count=Count("plans"))
        .order_by("-updated_at", "-pk")
    )
    page = page_of(request, records)
    return show(request, "scenarios", _("Scenarios"), page=page, may_upload=plans_somewhere(request))


def scenario_frame(request: Visit, record: ScenarioRecord, table: str = "") -> dict[str, Any]:
    """What `scenario_frame.html` shows around the overview or a table."""
    allowed = rights(request, record.depot_id)
    hidden = () if allowed["may_plan"] else reading.PERSONAL_TABLES
    tables = [
        (name, definition.label, record.row_counts.get(name, 0))
        for name, definition in TABLES.items()
        if name != "settings" and name not in hidden
    ]
    return {
        "record": record,
        "table_name": table,
        "filled_tables": [entry for entry in tables if entry[2]],
        "empty_tables": [entry for entry in tables if not entry[2] and allowed["may_plan"]],
        **allowed,
    }


def overview(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk)
    frame = scenario_frame(request, record)
    return show(
        request,
        "scenario",
        record.name,
        scenario_crumbs(),
        warnings=record.scenario.warnings if frame["may_plan"] else (),
        running=running_jobs(request).filter(scenario=record)[:MAX_JOBS_FOLLOWED],
        **frame,
        **plan_table(request, Q(scenario=record)),
    )


def plan(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    form = form_for(request, PlanningForm)
    if form.is_valid():
        with refusals_on(form):
            job = actions.start_plan(
                request.user, record, form.options(), not form.cleaned_data["fresh_start"]
            )
            return redirect(url("job_outcome", job.pk))
    title = _("Plan with options")
    return show(request, "form", title, scenario_crumbs(record), form=form, submit=pgettext("verb", "Plan"))


def copy(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    form = form_for(request, CopyForm, initial={"name": _("{name} (copy)").format(name=record.name)})
    if form.is_valid():
        with refusals_on(form):
            variant = actions.copy_scenario(request.user, record, form.cleaned_data["name"])
            messages.success(request, _("This is the copy. Change it, plan it, and compare the two plans."))
            return redirect(url("scenario", variant.pk))
    title = _("Make a copy")
    return show(request, "form", title, scenario_crumbs(record), form=form, submit=title)


def delete(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    form = form_for(request, forms.Form)
    if form.is_valid():
        with refusals_on(form):
            actions.delete_scenario(request.user, record)
            return redirect(url("scenarios"))
    title, lead = (
        _("Delete the scenario"),
        _("Its scheduled runs and calculations go with it. Its plans stay."),
    )
    return show(
        request, "form", title, scenario_crumbs(record), form=form, lead=lead, submit=title, danger=True
    )


def export(request: Visit, pk: int, suffix: str) -> HttpResponse:
    return reading.scenario_download(request.user, find_scenario(request, pk), suffix).response()


def workbook(request: Visit, kind: str) -> HttpResponse:
    if kind not in ("blank", "example"):
        raise Http404
    content = blank_workbook() if kind == "blank" else write_workbook(demo_scenario())
    return reading.Download(f"oborot-{kind}", "xlsx", content).response()
