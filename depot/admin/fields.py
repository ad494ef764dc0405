"""Form fields that several pages use."""

from datetime import date
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from depot import limits
from depot.document.formats import parse_iso
from depot.language import format_date, format_month
from depot.models import PlanRecord, Role, ScenarioRecord
from depot.store.scenarios import month_after
from rostering.data.crews import Crew

TABLE_FILES = ".xlsx,.xls,.ods,.csv,.tsv,.txt"
MONTHS_OFFERED = 13


class RevisionForm(forms.Form):
    """Carries the revision of the scenario that the user saw, so that no edit is overwritten unseen."""

    revision = forms.IntegerField(widget=forms.HiddenInput)


class DayInput(forms.DateInput):
    """Text in the page's format, with a calendar beside it. The browser's own field would use its format."""

    def format_value(self, value: Any) -> str | None:
        day = parse_iso(value, "date") if isinstance(value, str) else value
        return format_date(day) if isinstance(day, date) else value

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        text = super().render(name, value, {**(attrs or {}), "placeholder": _("YYYY-MM-DD")}, renderer)
        calendar = '<input type="date" data-calendar tabindex="-1" aria-hidden="true">'
        return format_html(f'<span class="day">{{}}{calendar}</span>', text)


class DayField(forms.DateField):
    widget = DayInput
    default_error_messages = {
        "invalid": gettext_lazy("Write the day with its month and year, as 2027-03-15.")
    }


class ScenarioField(forms.ModelChoiceField):
    def __init__(self, **arguments: Any) -> None:
        nothing = ScenarioRecord.objects.none()
        super().__init__(nothing, label=gettext_lazy("scenario"), empty_label=None, **arguments)

    def offer(self, user: User) -> None:
        self.queryset = ScenarioRecord.objects.visible_to(user, Role.PLANNER).select_related("depot")

    def label_from_instance(self, obj: Any) -> str:
        return obj.name if obj.name == obj.depot.name else f"{obj.name} ({obj.depot.name})"


class UploadField(forms.FileField):
    """Gives the file's name and bytes."""

    def __init__(self, accept: str, max_bytes: int = limits.MAX_UPLOAD_BYTES, **arguments: Any) -> None:
        super().__init__(widget=forms.FileInput({"accept": accept}), **arguments)
        self.max_bytes = max_bytes

    def clean(self, *args: Any) -> tuple[str, bytes] | None:
        upload: UploadedFile | None = super().clean(*args)
        if upload is None:
            return None
        if (upload.size or 0) > self.max_bytes:
            message = _("The file is too large: the limit is {size} MB.")
            raise forms.ValidationError(message.format(size=self.max_bytes // limits.MEGABYTE))
        return upload.name or "", upload.read()


def crew_label(crew: Crew) -> str:
    return f"{crew.code} — {crew.driver}" if crew.driver else crew.code


def month_name(month: str) -> str:
    """Of `YYYY-MM`, with its year."""
    return format_month(date.fromisoformat(f"{month}-01"))


def coming_months() -> list[tuple[str, str]]:
    """From this one on: each as `YYYY-MM`, and its name."""
    months, day = [], timezone.localdate()
    for _count in range(MONTHS_OFFERED):
        months.append((f"{day:%Y-%m}", format_month(day)))
        day = month_after(day)
    return months


def period(record: PlanRecord | ScenarioRecord) -> str:
    if first_day := getattr(record, "first_day", None):
        return _("from {day}").format(day=format_date(first_day))
    return month_name(record.month)


def nearest_day(days: tuple[date, ...], today: date) -> date:
    return min(days, key=lambda day: abs(day - today))
