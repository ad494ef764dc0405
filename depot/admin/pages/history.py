"""Who changed what."""

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot.admin.frame import Visit, find_scenario, page_of, scenario_crumbs, show
from depot.admin.navigation import require_planner
from depot.models import HistoryEntry, Role


class SubjectForm(forms.Form):
    subject = forms.ChoiceField(
        label=gettext_lazy("Subject of the change"),
        required=False,
        widget=forms.Select({"data-submits": ""}),
        choices=[
            ("", gettext_lazy("All changes")),
            ("scenario", gettext_lazy("Scenarios")),
            ("plan", gettext_lazy("Plans")),
            ("schedule", gettext_lazy("Scheduled runs")),
            ("depot", gettext_lazy("Depots and roles")),
        ],
    )


def _entries(request: Visit) -> QuerySet[HistoryEntry]:
    return HistoryEntry.objects.visible_to(request.user).select_related("depot")


def history(request: Visit) -> HttpResponse:
    require_planner(request)
    form, entries = SubjectForm(request.GET), _entries(request)
    if form.is_valid() and form.cleaned_data["subject"]:
        entries = entries.filter(subject_type=form.cleaned_data["subject"])
    return show(request, "history", _("Change history"), page=page_of(request, entries), form=form)


def scenario_history(request: Visit, pk: int) -> HttpResponse:
    record = find_scenario(request, pk, Role.PLANNER)
    own = Q(subject_type="scenario", subject_id=pk)
    of_plans = Q(subject_type="plan", subject_id__in=record.plans.values("pk"))
    page = page_of(request, _entries(request).filter(own | of_plans))
    return show(request, "history", _("Change history"), scenario_crumbs(record), page=page)
