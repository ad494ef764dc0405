"""What templates need to show documents, forms and local formats."""

import re
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms, template
from django.template import Context
from django.utils import timezone
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext

from depot.admin.fields import period
from depot.admin.listing import Listing
from depot.document import Chart, Figure, Step, Table, format_figure, format_step
from depot.language import format_duration, format_moment, format_number
from depot.models import CalculationResult, Job
from depot.models.depots import name_of
from depot.wording.progress import describe_best

LARGE_FIGURE_LENGTH = 10

register = template.Library()
register.filter("figure_value", format_figure)
register.filter("best_so_far", describe_best)
register.filter("duration", format_duration)
register.filter("number", format_number)
register.filter("period", period)


@register.filter
def moment(value: datetime | None, zone: str = "") -> str:
    return format_moment(timezone.localtime(value, ZoneInfo(zone) if zone else None)) if value else ""


@register.filter
def author(record: Job | CalculationResult) -> str:
    return name_of(record.created_by) or gettext("Oborot")


@register.filter
def is_long(figure: Figure) -> bool:
    return len(format_figure(figure)) + len(figure.unit) / 2 > LARGE_FIGURE_LENGTH


@register.filter
def step_line(step: Step) -> SafeString:
    return _lowered(r"(\S)_([^\W_]+)", format_step(step))


@register.filter
def with_subscripts(heading: str) -> SafeString:
    """A heading may be a user's name for something, so only a short symbol in it takes a subscript."""
    return _lowered(r"\b([^\W\d_]{1,2}[′″]?)_([^\W_]+)", heading)


def _lowered(pattern: str, text: str) -> SafeString:
    return mark_safe(re.sub(pattern, r"\1<sub>\2</sub>", escape(text)))


@register.filter
def inline_svg(chart: Chart) -> SafeString:
    """Oborot draws each chart itself, and escapes the users' text in it as it does so."""
    return mark_safe(chart.svg[chart.svg.index("<svg") :])


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html('<span class="material-symbols-outlined" aria-hidden="true">{}</span>', name)


@register.simple_tag(takes_context=True)
def listing_of(context: Context, table: Table, name: str) -> Listing:
    links = context.get("cell_links") or {}
    return Listing(table, name, context["request"].GET, links, is_whole=bool(context.get("whole_tables")))


@register.simple_tag(takes_context=True)
def unique_name(context: Context, prefix: str) -> str:
    """The same for the same place each time that a page is drawn."""
    counts: dict[str, int] = vars(context["request"]).setdefault("named_elements", {})
    counts[prefix] = counts.get(prefix, 0) + 1
    return f"{prefix}-{counts[prefix]}"


@register.filter
def field_style(field: Any) -> str:
    widget = field.field.widget
    if isinstance(widget, forms.FileInput):
        return "wide upload"
    if isinstance(widget, forms.CheckboxInput):
        return "tick"
    return "wide" if isinstance(widget, forms.Textarea) or field.use_fieldset else ""
