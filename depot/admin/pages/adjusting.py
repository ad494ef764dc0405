"""Adjusting a plan: links, trips, sickness, and replanning. Each makes a new version."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from depot import actions, reports
from depot.admin.choices import iso_moment, link_choices, train_choices, trip_choices, trip_table, trips_of
from depot.admin.fields import DayField, crew_label, nearest_day
from depot.admin.frame import (
    Crumbs,
    Visit,
    find_plan,
    form_for,
    numbers_in,
    plan_crumbs,
    refusals_as_messages,
    refusals_on,
    show,
    url,
)
from depot.admin.pages.plans import plan_links
from depot.models import PlanRecord, Role
from depot.pipeline import Plan
from depot.wording import describe_finding
from rostering.crews import rank_candidates

LINK_ACTIONS = {"pin": actions.pin_link, "forbid": actions.forbid_link, "release": actions.release_link}


class LinkForm(forms.Form):
    action = forms.ChoiceField(choices=[(name, name) for name in LINK_ACTIONS])
    arriving = forms.CharField()
    departing = forms.CharField()
    day = forms.IntegerField(required=False)


class SicknessForm(forms.Form):
    crew = forms.ChoiceField(label=gettext_lazy("Who is sick"))
    first_day = DayField(label=gettext_lazy("First day of the sickness"))
    last_day = DayField(label=gettext_lazy("Last day of the sickness"))
    start = forms.TimeField(
        label=gettext_lazy("From what time on the first day"),
        help_text=gettext_lazy("Empty: from midnight."),
        widget=forms.TimeInput({"placeholder": "00:00"}),
        required=False,
    )

    def __init__(self, *args: Any, plan: Plan, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        crews = plan.roster.crews if plan.roster else ()
        self.fields["crew"].choices = [(crew.code, crew_label(crew)) for crew in crews]  # type: ignore[attr-defined]
        if days := reports.plan_days(plan):
            today = nearest_day(days, timezone.localdate())
            day = self.initial.get("day") or today
            self.initial.update(first_day=day, last_day=day)


def _crumbs(record: PlanRecord) -> Crumbs:
    return [*plan_crumbs(record), (_("Adjusting"), url("plan_adjust", record.pk))]


def choices(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    plan = record.plan
    return show(
        request,
        "adjusting",
        _("Adjusting"),
        plan_crumbs(record),
        record=record,
        trains=train_choices(plan),
        links=plan.scenario.links,
        blocks=[trip_choices(plan)] if plan.roster else [],
        **plan_links(pk),
    )


@require_POST
def replan(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    with refusals_as_messages(request):
        return redirect(url("job_outcome", actions.replan(request.user, record).pk))
    return redirect(url("plan", pk))


def link(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    form = form_for(request, LinkForm)
    if form.is_valid():
        action = LINK_ACTIONS[form.cleaned_data.pop("action")]
        with refusals_as_messages(request):
            return redirect(url("job_outcome", action(request.user, record, **form.cleaned_data).pk))
    day = next(iter(numbers_in(request, "day")), None)
    found = link_choices(record.plan, request.GET.get("train", ""), day)
    if found is None:
        return redirect(url("plan_adjust", pk))
    title = _("The link after train {number}").format(number=found.arriving)
    return show(request, "link", title, _crumbs(record), record=record, link=found)


def _give_trip(request: Visit, record: PlanRecord, code: str) -> str:
    """Where the result is. `pin_to` lets other trips move to make room; `crew` moves nothing else."""
    if crew := request.POST.get("pin_to"):
        return url("job_outcome", actions.pin_trip(request.user, record, code, crew).pk)
    return url(
        "plan_changes", actions.reassign_trip(request.user, record, code, request.POST.get("crew", "")).pk
    )


def trip(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    plan, code = record.plan, request.GET.get("trip", "")
    found = trips_of(plan).get(code)
    if found is None or plan.crew_problem is None or plan.roster is None:
        messages.error(request, _("This plan has no such trip."))
        return redirect(url("plan_adjust", pk))
    if request.method == "POST":
        with refusals_as_messages(request):
            return redirect(_give_trip(request, record, code))
    labels = {crew.code: crew_label(crew) for crew in plan.roster.crews}
    others = [
        item for item in rank_candidates(plan.crew_problem, plan.roster, code) if item.crew != found.crew
    ]
    return show(
        request,
        "trip",
        _("Trip {code}").format(code=code),
        _crumbs(record),
        record=record,
        trip=found,
        day=iso_moment(plan, found.legs[0].sign_on_min)[:10],
        crew=labels.get(found.crew),
        reasons=[describe_finding(item.reason) for item in plan.roster.uncovered if item.trip.code == code],
        blocks=[trip_table(plan, found)],
        able=[(labels[item.crew], item) for item in others if item.obstacle is None],
        unable=[
            (labels[item.crew], item, describe_finding(item.obstacle)) for item in others if item.obstacle
        ],
    )


def sickness(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    form = form_for(request, SicknessForm, plan=record.plan, initial=request.GET.dict())
    if form.is_valid():
        with refusals_on(form):
            job = actions.report_sickness(request.user, record, **form.cleaned_data)
            return redirect(url("job_outcome", job.pk))
    return show(
        request,
        "form",
        _("Report a sickness"),
        _crumbs(record),
        form=form,
        lead=_(
            "The roster before the sickness stays as it is. After it, as few crews as possible are moved."
        ),
        submit=_("Mend the roster"),
    )
