"""Names in both languages, and sentences that take the language of whoever reads them."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.apps import apps
from django.utils import translation
from django.utils.functional import lazy

from depot.language import Text, format_date, format_number, use_language

__all__ = ["Words", "active_language", "worded"]


def active_language() -> str:
    if not apps.ready:  # a notebook that never chose a language
        use_language("en")
    return "ru" if (translation.get_language() or "").startswith("ru") else "en"


@dataclass(frozen=True)
class Words:
    """Not a gettext string: a file is understood in both languages, whichever is active."""

    en: str
    ru: str

    def __str__(self) -> str:
        return self.ru if active_language() == "ru" else self.en


def _shown(value: object) -> str:
    if isinstance(value, float):
        return format_number(value)
    if isinstance(value, date):
        return format_date(value)
    if isinstance(value, list | tuple):
        return ", ".join(map(_shown, value))
    return str(value)


def _fill(template: Text, values: dict[str, Any]) -> str:
    active_language()
    return str(template).format(**{name: _shown(value) for name, value in values.items()})


_fill_lazily = lazy(_fill, str)


def worded(template: Text, **values: Any) -> Text:
    """`template` with its placeholders filled each time it is read; floats and dates in local form."""
    return _fill_lazily(template, values)
