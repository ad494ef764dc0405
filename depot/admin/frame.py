"""What all pages share: the frame around them, finding their subject, and showing refusals."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from depot.access import require_role, role_in
from depot.admin.site import site
from depot.language import Text
from depot.models import Depot, PlanRecord, Role, ScenarioRecord
from depot.refusals import Refused
from depot.wording.errors import INPUT_ERRORS, describe_error

F = TypeVar("F", bound=forms.BaseForm)
Crumbs = Sequence[tuple[Text, str]]
LIST_ROWS = 30


class Visit(HttpRequest):
    """A request from someone who has signed in."""

    user: User


def url(name: str, *parts: object) -> str:
    return reverse(f"admin:{name}", args=parts)


def show(
    request: Visit, template: str, title: object, crumbs: Crumbs = (), /, **context: Any
) -> HttpResponse:
    frame = {**site.each_context(request), "title": title, "crumbs": crumbs}
    return render(request, f"oborot/{template}.html", frame | context)


def page_of(request: Visit, rows: QuerySet[Any]) -> Page:
    return Paginator(rows, LIST_ROWS).get_page(request.GET.get("page"))


def searched(request: Visit, *fields: str) -> Q:
    """The rows that hold the searched text in any field. SQLite's `icontains` is for Latin letters only."""
    pattern = re.escape(request.GET.get("q", "").strip())
    return Q(*((f"{field}__iregex", pattern) for field in fields if pattern), _connector=Q.OR)


def numbers_in(request: Visit, parameter: str) -> list[int]:
    """The parameter's values in the address, but for any that cannot be a record's number."""
    return [int(text) for text in request.GET.getlist(parameter) if re.fullmatch(r"[0-9]{1,17}", text)]


def rights(request: Visit, depot_id: int) -> dict[str, bool]:
    role = role_in(request.user, depot_id)
    return {"may_plan": role in Role.PLANNER.and_above, "may_approve": role == Role.APPROVER}


def planned_depots(request: Visit) -> set[int]:
    """For a list, in which a query for each row's rights would be too many."""
    return set(Depot.objects.visible_to(request.user, Role.PLANNER).values_list("pk", flat=True))


def form_for(request: Visit, form_class: type[F], **arguments: Any) -> F:
    """Bound if the request sends it."""
    if request.method == "POST":
        return form_class(request.POST, request.FILES, **arguments)
    return form_class(**arguments)


def _lines(error: Any) -> list[str]:
    return [str(error)] if isinstance(error, Refused) else describe_error(error)


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """A refusal becomes the form's errors, and what was typed stays."""
    try:
        yield
    except (Refused, *INPUT_ERRORS) as error:
        for line in _lines(error):
            form.add_error(None, line)


@contextmanager
def refusals_as_messages(request: Visit) -> Iterator[None]:
    """For a button, which has no form to go back to."""
    try:
        yield
    except (Refused, *INPUT_ERRORS) as error:
        for line in _lines(error):
            messages.error(request, line)


def find_scenario(request: Visit, pk: int, role: Role | None = None) -> ScenarioRecord:
    records = ScenarioRecord.objects.visible_to(request.user).select_related("depot", "updated_by")
    record = get_object_or_404(records, pk=pk)
    if role:
        require_role(request.user, record.depot_id, role)
    return record


def find_plan(request: Visit, pk: int, role: Role | None = None) -> PlanRecord:
    records = PlanRecord.objects.visible_to(request.user).select_related("depot", "scenario", "parent")
    record = get_object_or_404(records, pk=pk)
    if role:
        require_role(request.user, record.depot_id, role)
    return record


def scenario_crumbs(record: ScenarioRecord | None = None) -> Crumbs:
    crumbs = [(_("Scenarios"), url("scenarios"))]
    return [*crumbs, (record.name, url("scenario", record.pk))] if record else crumbs


def plan_crumbs(record: PlanRecord | None = None) -> Crumbs:
    crumbs = [(_("Plans"), url("plans"))]
    return [*crumbs, (str(record), url("plan", record.pk))] if record else crumbs
