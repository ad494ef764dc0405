"""The interface's two languages and their number and time formats, with or without the site."""

import os
from collections.abc import Callable
from datetime import date, datetime
from typing import TYPE_CHECKING, TypeAlias, TypeVar

import django
from django.apps import apps
from django.conf import settings
from django.utils import translation
from django.utils.dates import MONTHS

from depot.paths import LOCALE_DIR

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

__all__ = [
    "LANGUAGES",
    "Text",
    "format_clock",
    "format_date",
    "format_duration",
    "format_moment",
    "format_month",
    "format_number",
    "in_each_language",
    "use_language",
]

LANGUAGES = ("ru", "en")
Text: TypeAlias = "StrOrPromise"
T = TypeVar("T")


def use_language(language: str) -> None:
    """Word messages in `language`. Where no site is set up, this starts Django's translations alone."""
    if not settings.configured and "DJANGO_SETTINGS_MODULE" not in os.environ:
        settings.configure(LOCALE_PATHS=[LOCALE_DIR], LANGUAGE_CODE=language, USE_TZ=True)
    if not apps.ready:
        django.setup()
    translation.activate(language)


def in_each_language(word: Callable[[], T]) -> dict[str, T]:
    """What `word` returns in each language: for text that is stored now and read by anyone later."""
    worded = {}
    for language in LANGUAGES:
        with translation.override(language):
            worded[language] = word()
    return worded


def _is_russian() -> bool:
    return (translation.get_language() or "").startswith("ru")


def format_number(value: float, digits: int | None = None) -> str:
    """`1 234,5` or `1,234.5`. With no `digits`, up to three decimals, without trailing zeros."""
    places = 3 if digits is None else digits
    text = f"{round(value, places) + 0.0:,.{places}f}"
    if digits is None:
        text = text.rstrip("0").rstrip(".")
    if _is_russian():
        text = text.replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")
    return text.replace("-", "\N{MINUS SIGN}")


def format_clock(minute: int) -> str:
    """The time of day at a minute counted from any midnight."""
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def format_duration(minutes: float) -> str:
    """Hours and minutes, as `30:33`."""
    hours, rest = divmod(round(abs(minutes)), 60)
    sign = "\N{MINUS SIGN}" if minutes < 0 else ""
    return f"{sign}{hours}:{rest:02}"


def format_date(day: date) -> str:
    return day.strftime("%d.%m.%Y" if _is_russian() else "%Y-%m-%d")


def format_month(day: date) -> str:
    """With its year: as people write it, and as the scenario's reader takes it back."""
    return f"{MONTHS[day.month]} {day.year}"


def format_moment(moment: datetime) -> str:
    return f"{format_date(moment)} {moment:%H:%M}"
