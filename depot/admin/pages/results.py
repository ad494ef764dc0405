"""A calculation's result, and taking up what it proposes."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from depot import actions, reading
from depot.access import require_role
from depot.admin.fields import RevisionForm
from depot.admin.frame import Visit, refusals_as_messages, show, url
from depot.admin.pages.calculations import list_crumbs
from depot.admin.parameters import parameter_sections
from depot.models import CalculationResult, Role

# Their proposals have been through the whole chain already.
TRIED_BY = ("what-if", "sweep", "restriction-ranking")


def _find(request: Visit, pk: int) -> CalculationResult:
    results = CalculationResult.objects.visible_to(request.user, Role.VIEWER)
    found = get_object_or_404(results.select_related("scenario", "plan", "created_by"), pk=pk)
    require_role(request.user, found.depot_id, Role.PLANNER)
    return found


def result_page(request: Visit, pk: int) -> HttpResponse:
    result = _find(request, pk)
    document = reading.result_document(request.user, result)
    document = replace(document, sections=(*document.sections, *parameter_sections(result)))
    if suffix := request.GET.get("as"):
        return reading.document_download(document, suffix).response()
    return show(
        request,
        "result",
        str(result),
        list_crumbs(result.scenario),
        result=result,
        document=document,
        may_try=result.calculation not in TRIED_BY,
        proposals=reading.result_proposals(request.user, result),
    )


@require_POST
def try_proposal(request: Visit, pk: int, index: int) -> HttpResponse:
    result = _find(request, pk)
    with refusals_as_messages(request):
        return redirect(url("job_outcome", actions.cost_proposal(request.user, result, index).pk))
    return redirect(url("result", pk))


@require_POST
def copy_with_proposal(request: Visit, pk: int, index: int) -> HttpResponse:
    result = _find(request, pk)
    with refusals_as_messages(request):
        variant = actions.try_proposal(request.user, result, index)
        messages.success(request, _("The variant is ready. Plan it, and compare the two plans."))
        return redirect(url("scenario", variant.pk))
    return redirect(url("result", pk))


@require_POST
def apply_proposal(request: Visit, pk: int, index: int) -> HttpResponse:
    result, form = _find(request, pk), RevisionForm(request.POST)
    if form.is_valid():
        with refusals_as_messages(request):
            actions.apply_proposal(request.user, result, index, form.cleaned_data["revision"])
            messages.success(request, _("The scenario is changed."))
            return redirect(url("scenario", result.scenario_id))
    return redirect(url("result", pk))
