"""Planning ahead by hand, as a scheduled run does: the next month, or the locomotives for some days."""

from datetime import date, timedelta

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from depot import actions
from depot.admin.fields import DayField, month_name
from depot.admin.frame import (
    Visit,
    find_plan,
    find_scenario,
    form_for,
    plan_crumbs,
    refusals_on,
    scenario_crumbs,
    show,
    url,
)
from depot.models import Role, ScenarioRecord
from depot.models.schedules import MAX_DAYS_AHEAD


class DaysForm(forms.Form):
    first_day = DayField(label=gettext_lazy("First day to plan"))
    day_count = forms.IntegerField(
        label=gettext_lazy("Days to plan"), initial=3, min_value=1, max_value=MAX_DAYS_AHEAD
    )


def next_month(request: Visit, pk: int) -> HttpResponse:
    record = find_plan(request, pk, Role.PLANNER)
    form = form_for(request, forms.Form)
    if form.is_valid():
        with refusals_on(form):
            return redirect(url("job_outcome", actions.plan_next_month(request.user, record).pk))
    lead = _(
        "{month} is planned from the scenario as it is now, so enter its leave and other absences first. "
        "The crews' rest and overtime carry over from this plan, and its links are kept where they can be."
    ).format(month=month_name(record.next_month))
    title, submit = _("Plan the next month"), pgettext("verb", "Plan")
    return show(request, "form", title, plan_crumbs(record), form=form, lead=lead, submit=submit)


def _likely_first_day(record: ScenarioRecord) -> date:
    """Tomorrow, unless the scenario is about a later time."""
    tomorrow, settings = timezone.localdate() + timedelta(days=1), record.scenario.settings
    return max(tomorrow, settings.first_day or settings.month or tomorrow)


def next_days(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    form = form_for(request, DaysForm, initial={"first_day": _likely_first_day(record)})
    if form.is_valid():
        with refusals_on(form):
            job = actions.plan_days(request.user, record, **form.cleaned_data)
            return redirect(url("job_outcome", job.pk))
    title, submit = _("Plan the locomotives by date"), pgettext("verb", "Plan")
    return show(request, "next_days", title, scenario_crumbs(record), form=form, record=record, submit=submit)
