"""Planning that starts by itself."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from depot import actions
from depot.access import require_role
from depot.admin.fields import ScenarioField
from depot.admin.frame import Visit, form_for, refusals_as_messages, refusals_on, show, url
from depot.admin.navigation import require_planner
from depot.models import Job, Role, ScenarioRecord, Schedule


class ScheduleForm(forms.ModelForm):
    scenario = ScenarioField()

    class Meta:
        model = Schedule
        fields = ("kind", "scenario", "day_of_month", "day_count", "time", "enabled")
        widgets = {
            "kind": forms.RadioSelect,
            "day_of_month": forms.NumberInput({"data-when": f"kind={Schedule.Kind.NEXT_MONTH}"}),
            "day_count": forms.NumberInput({"data-when": f"kind={Schedule.Kind.NEXT_DAYS}"}),
            "time": forms.TimeInput({"placeholder": "02:00"}, format="%H:%M"),
        }
        help_texts = {
            "day_of_month": gettext_lazy("From 1 to 28."),
            "day_count": gettext_lazy("From 1 to 14."),
            "time": gettext_lazy("The depot's local time."),
        }

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        cast(ScenarioField, self.fields["scenario"]).offer(user)


def _find(request: Visit, pk: int) -> Schedule:
    schedule = get_object_or_404(Schedule.objects.visible_to(request.user, Role.VIEWER), pk=pk)
    require_role(request.user, schedule.depot_id, Role.PLANNER)
    return schedule


def schedule_list(request: Visit) -> HttpResponse:
    require_planner(request)
    last_job = Subquery(Job.objects.filter(schedule=OuterRef("pk")).values("pk")[:1])
    visible = Schedule.objects.visible_to(request.user)
    schedules = list(visible.select_related("depot", "scenario").annotate(last_job=last_job))
    jobs = Job.objects.in_bulk({schedule.last_job for schedule in schedules})
    return show(
        request,
        "schedules",
        _("Scheduled runs"),
        rows=[(schedule, jobs.get(schedule.last_job)) for schedule in schedules],
        has_scenario=ScenarioRecord.objects.visible_to(request.user, Role.PLANNER).exists(),
    )


def edit(request: Visit, pk: int | None = None) -> HttpResponse:
    require_planner(request)
    schedule = _find(request, pk) if pk else None
    form = form_for(request, ScheduleForm, instance=schedule, user=request.user)
    if form.is_valid():
        with refusals_on(form):
            actions.save_schedule(request.user, form.save(commit=False))
            messages.success(request, _("The schedule is saved."))
            return redirect(url("schedules"))
    return show(
        request,
        "form",
        _("Edit the scheduled run") if pk else _("Add a scheduled run"),
        [(_("Scheduled runs"), url("schedules"))],
        form=form,
        lead=_(
            "Each run makes a draft plan. One that fails or leaves work uncovered shows on the home page."
        ),
        submit=_("Save"),
    )


@require_POST
def run_now(request: Visit, pk: int) -> HttpResponse:
    with refusals_as_messages(request):
        return redirect(url("job", actions.run_schedule_now(request.user, _find(request, pk)).pk))
    return redirect(url("schedules"))


@require_POST
def delete(request: Visit, pk: int) -> HttpResponse:
    with refusals_as_messages(request):
        actions.delete_schedule(request.user, _find(request, pk))
    return redirect(url("schedules"))
