"""What a plan gives for paper and for other programs."""

from dataclasses import replace
from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from depot import reading, reports
from depot.admin.fields import crew_label, nearest_day
from depot.admin.frame import Visit, find_plan, plan_crumbs, refusals_as_messages, rights, show, url
from depot.admin.pages.plans import chosen_plans, plan_links
from depot.language import format_date
from depot.models import Role

LONGEST_NAME_IN_FILE = 40


def choices(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk)
    plan = reading.open_plan(request.user, record)
    days = reports.plan_days(plan)
    return show(
        request,
        "printing",
        _("Print and download"),
        plan_crumbs(record),
        record=record,
        names=reading.plan_download_names(request.user, record),
        days=[(day.isoformat(), format_date(day)) for day in days],
        first_choice=nearest_day(days, timezone.localdate()).isoformat() if days else "",
        crews=[(crew.code, crew_label(crew)) for crew in plan.roster.crews] if plan.roster else [],
    )


def download(request: Visit, pk: int, name: str) -> HttpResponse:
    record = find_plan(request, pk)
    with refusals_as_messages(request):
        file = reading.plan_download(request.user, record, name, chosen_plans(request))
        # The files of every depot, month and version end up in one folder.
        period = record.first_day or record.month
        stem = f"{file.stem} {record.name[:LONGEST_NAME_IN_FILE]} {period} v{record.version}"
        return replace(file, stem=stem).response()
    return redirect(url("plan_print", pk))


def day_sheet(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk)
    sheet = request.GET.get("sheet", "")
    try:
        day = date.fromisoformat(request.GET.get("day", ""))
    except ValueError:
        raise Http404 from None
    with refusals_as_messages(request):
        if suffix := request.GET.get("as"):
            return reading.day_download(request.user, record, sheet, day, suffix).response()
        document = reading.day_document(request.user, record, sheet, day)
        links = plan_links(pk) if rights(request, record.depot_id)["may_plan"] else {}
        crumbs = [*plan_crumbs(record), (_("Print and download"), url("plan_print", pk))]
        return show(request, "sheet", document.title, crumbs, document=document, **links)
    return redirect(url("plan_print", pk))


def crew_month(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    crew = request.GET.get("crew", "")
    with refusals_as_messages(request):
        if suffix := request.GET.get("as"):
            return reading.crew_download(request.user, record, crew, suffix).response()
        document = reading.crew_document(request.user, record, crew)
        context = {"document": document, "record": record, "crew": crew, **plan_links(pk)}
        return show(request, "crew", document.title, plan_crumbs(record), **context)
    return redirect(url("plan_print", pk))
