"""Every calculation's list entry, form and result, all drawn from its one definition."""

from itertools import groupby
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from depot import actions, reading
from depot.admin.fields import TABLE_FILES, DayInput, ScenarioField
from depot.admin.frame import (
    Crumbs,
    Visit,
    find_scenario,
    form_for,
    numbers_in,
    page_of,
    refusals_as_messages,
    refusals_on,
    show,
    url,
)
from depot.admin.navigation import require_planner
from depot.calculations import Calculation, all_calculations, get_calculation, saved_studies
from depot.models import Job, PlanRecord, Role, ScenarioRecord

GROUPS = {
    "traction": gettext_lazy("Traction calculations"),
    "turnaround": gettext_lazy("Locomotive turnaround"),
    "crews": gettext_lazy("Locomotive crews"),
    "study": gettext_lazy("Studies and variants"),
}


class ScenarioChoice(forms.Form):
    scenario = ScenarioField(widget=forms.Select({"data-submits": ""}))


def list_crumbs(record: ScenarioRecord) -> Crumbs:
    return [(f"{_('Calculations')}: {record.name}", f"{url('calculations')}?scenario={record.pk}")]


def calculation_list(request: Visit) -> HttpResponse:
    require_planner(request)
    asked = numbers_in(request, "scenario")
    latest = ScenarioRecord.objects.visible_to(request.user, Role.PLANNER)
    record = find_scenario(request, asked[0], Role.PLANNER) if asked else latest.first()
    if record is None:
        return show(request, "calculations", _("Calculations"))
    form = ScenarioChoice(initial={"scenario": record.pk})
    cast(ScenarioField, form.fields["scenario"]).offer(request.user)
    by_group = groupby(all_calculations(), key=lambda calculation: calculation.group)
    return show(
        request,
        "calculations",
        _("Calculations"),
        form=form,
        record=record,
        groups=[(GROUPS[group], list(members)) for group, members in by_group],
        has_plan=record.plans.exists(),
        studies=saved_studies(record.scenario),
        page=page_of(request, record.results.select_related("scenario", "created_by").defer("parameters")),
    )


def _calculation(slug: str) -> Calculation[Any]:
    try:
        return get_calculation(slug)
    except ValidationError:
        raise Http404 from None


def _asked_plan(request: Visit, record: ScenarioRecord) -> PlanRecord | None:
    asked = numbers_in(request, "plan")
    return get_object_or_404(record.plans, pk=asked[0]) if asked else None


def _earlier_values(request: Visit, record: ScenarioRecord) -> dict[str, Any]:
    """Those of a result, or of a job that failed to give one."""
    if job := Job.objects.filter(scenario=record, pk__in=numbers_in(request, "retry")).first():
        return job.parameters.get("values", {})
    result = record.results.filter(pk__in=numbers_in(request, "like")).first()
    return result.parameters if result else {}


def start(request: Visit, pk: int, slug: str) -> HttpResponse:
    record, calculation = find_scenario(request, pk, Role.PLANNER), _calculation(slug)
    with refusals_as_messages(request):
        scenario, base = reading.calculation_inputs(
            request.user, record, calculation, _asked_plan(request, record)
        )
        inputs = {"scenario": scenario, "plan": base.plan if base else None}
        form = form_for(request, calculation.form, initial=_earlier_values(request, record), **inputs)
        for field in form.fields.values():
            if type(field.widget) is forms.DateInput:
                field.widget = DayInput(field.widget.attrs)
        if form.is_valid():
            with refusals_on(form):
                job = actions.start_calculation(request.user, record, slug, form.cleaned_data, base)
                return redirect(url("job_outcome", job.pk))
        return show(
            request,
            "calculation",
            calculation.title,
            list_crumbs(record),
            form=form,
            lead=calculation.summary,
            base=base,
            table_files=TABLE_FILES,
            submit=_("Calculate"),
        )
    return redirect(list_crumbs(record)[0][1])


@require_POST
def run_studies(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    study = {item.name: item for item in saved_studies(record.scenario)}.get(request.POST.get("study", ""))
    with refusals_as_messages(request):
        if study:
            job = actions.start_calculation(
                request.user, record, study.slug, study.parameters, name=study.name
            )
            return redirect(url("job_outcome", job.pk))
        actions.run_saved_studies(request.user, record)
        return redirect(url("jobs"))
    return redirect(list_crumbs(record)[0][1])
