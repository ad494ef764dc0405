"""Plans: their list, their sections and versions, approving and comparing."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot import actions, reading
from depot.admin.fields import period
from depot.admin.frame import (
    Visit,
    find_plan,
    form_for,
    numbers_in,
    page_of,
    plan_crumbs,
    planned_depots,
    refusals_as_messages,
    refusals_on,
    rights,
    searched,
    show,
    url,
)
from depot.document import Block, Figures
from depot.models import PlanRecord, Role
from depot.reports import PLAN_SECTIONS


class ApprovalForm(forms.Form):
    replaces = forms.IntegerField(required=False, widget=forms.HiddenInput)


def plan_table(request: Visit, condition: Q) -> dict[str, Any]:
    """What `parts/plan_table.html` shows."""
    plans = PlanRecord.objects.visible_to(request.user).filter(condition).select_related("depot", "scenario")
    return {"page": page_of(request, plans), "planned_depots": planned_depots(request)}


def plan_list(request: Visit) -> HttpResponse:
    condition, approved_only = searched(request, "name", "depot__name", "month"), "approved" in request.GET
    if approved_only:
        condition &= Q(approved_at__isnull=False)
    context = plan_table(request, condition)
    return show(request, "plans", _("Plans"), approved_only=approved_only, **context)


def _address(name: str, pk: int, parameter: str, value: object) -> str:
    return f"{url(name, pk)}?{urlencode({parameter: value})}"


def plan_links(pk: int) -> dict[str, Any]:
    """Where a planner's click on a chart's bar or a table's cell leads."""
    pages = {"train": "plan_link", "trip": "plan_trip", "crew": "plan_crew"}
    return {
        "chart_links": {subject: url(name, pk) for subject, name in pages.items()},
        "cell_links": {key: partial(_address, pages[key], pk, key) for key in ("trip", "crew")},
    }


def _show_plan(request: Visit, record: PlanRecord, tab: str, blocks: tuple[Block, ...]) -> HttpResponse:
    keys = reading.plan_section_keys(request.user, record)
    tabs = [(key, PLAN_SECTIONS[key].title, url("plan_section", record.pk, key)) for key in keys]
    if record.parent_id:
        tabs.insert(1, ("changes", pgettext("tab", "Changes"), url("plan_changes", record.pk)))
    allowed = rights(request, record.depot_id)
    return show(
        request,
        "plan",
        str(record),
        [*plan_crumbs(), (period(record), f"{url('plans')}?q={record.month}")],
        record=record,
        successor=record.children.first(),
        tabs=tabs,
        tab=tab,
        blocks=blocks,
        **allowed,
        **(plan_links(record.pk) if allowed["may_plan"] else {}),
    )


def section(request: Visit, pk: int, key: str = "summary") -> HttpResponse:
    record = find_plan(request, pk)
    blocks = reading.plan_section(request.user, record, key).blocks
    if key == "summary":
        # With no faults, the verdict under the figures says all that their zeros would.
        figures = reading.plan_headlines(request.user, record).figures
        shown = tuple(item for item in figures if item.value or item.key not in ("uncovered", "violations"))
        blocks = (Figures(shown), *blocks)
    return _show_plan(request, record, key, blocks)


def changes(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk)
    found = reading.plan_changes(request.user, record)
    return _show_plan(request, record, "changes", found.blocks) if found else redirect(url("plan", pk))


def versions(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk)
    family = Q(scenario=record.scenario_id, depot=record.depot_id, name=record.name)
    context = plan_table(request, Q(scenario=record.scenario_id) if record.scenario_id else family)
    return show(request, "versions", _("Versions"), plan_crumbs(record), record=record, **context)


def approve(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.APPROVER)
    if record.is_approved and request.method != "POST":
        return redirect(url("plan", pk))
    in_force = record.in_force()
    initial = {"replaces": in_force.pk if in_force else None}
    form = form_for(request, ApprovalForm, initial=initial)
    if form.is_valid():
        with refusals_as_messages(request):
            actions.approve_plan(request.user, record, form.cleaned_data["replaces"])
            messages.success(request, _("The plan is approved. It is ready to print."))
            return redirect(url("plan_print", pk))
        return redirect(url("plan_approve", pk))
    title = _("Approve the plan")
    crumbs = plan_crumbs(record)
    return show(request, "approve", title, crumbs, form=form, submit=title, record=record, in_force=in_force)


def delete(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    form = form_for(request, forms.Form)
    if form.is_valid():
        with refusals_on(form):
            actions.delete_plan(request.user, record)
            return redirect(url("plans"))
    title, lead = _("Delete this version"), _("The scenario and the other versions stay.")
    return show(request, "form", title, plan_crumbs(record), form=form, lead=lead, submit=title, danger=True)


def chosen_plans(request: Visit) -> list[PlanRecord]:
    """Those that the address names, oldest first."""
    return [find_plan(request, pk) for pk in sorted(set(numbers_in(request, "plan")))]


def compare(request: Visit) -> HttpResponse:
    records = chosen_plans(request)
    with refusals_as_messages(request):
        document = reading.compare_plans(request.user, records)
        if suffix := request.GET.get("as"):
            return reading.document_download(document, suffix).response()
        query = urlencode([("plan", record.pk) for record in records])
        context = {"document": document, "records": records, "query": query}
        return show(request, "comparison", document.title, plan_crumbs(), **context)
    return redirect(url("plans"))
