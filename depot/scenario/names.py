"""Comparing names as people type them, and finding the one that was meant."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.scenario.words import worded

__all__ = ["name_key", "name_words", "nearest", "with_suggestion"]

NEAR_RATIO = 0.8
LONGEST_NAME = 100
_LOOK_ALIKES = str.maketrans("abcehkmoptxyё", "авсенкмортхуе")
_COUNT = re.compile(r"\b(?:количество|кол\W?во)\b")
_WORD = re.compile(r"[^\W_]+|[№#‰%°~=+]")


def name_words(name: str) -> list[str]:
    """Its words without case or punctuation, with Latin look-alikes as Cyrillic, and one word for a count."""
    return _WORD.findall(_COUNT.sub("число", name.casefold().translate(_LOOK_ALIKES)))


def name_key(name: str) -> str:
    return "".join(name_words(name))


def _one_slip_apart(first: str, second: str) -> bool:
    """A letter missed, added or mistyped, or two letters swapped."""
    short, long = sorted((first, second), key=len)
    at = next((index for index, (a, b) in enumerate(zip(short, long, strict=False)) if a != b), len(short))
    swapped = short[:at] + short[at : at + 2][::-1] + short[at + 2 :]
    return short[at:] == long[at + 1 :] or short[at + 1 :] == long[at + 1 :] or swapped == long


def _likeness(typed: str, known: str) -> float:
    if typed == known:
        return 1.0
    if max(len(typed), len(known)) >= 4 and _one_slip_apart(typed, known):
        return 0.95
    matcher = SequenceMatcher(None, typed, known)
    return min(matcher.ratio(), 0.9) if matcher.quick_ratio() >= NEAR_RATIO else 0.0


def nearest(typed: str, names: Iterable[str]) -> str | None:
    """The name of which `typed` is likely a misspelling."""
    key = name_key(typed[:LONGEST_NAME])
    rated = ((_likeness(key, name_key(name[:LONGEST_NAME])), name) for name in names)
    likeness, name = max(rated, key=lambda pair: pair[0], default=(0.0, ""))
    return name if key and likeness >= NEAR_RATIO else None


def with_suggestion(message: Text, typed: str, meant: str | None) -> Text:
    if meant is None:
        return message
    if name_key(typed) == name_key(meant) and typed.isascii() != meant.isascii():
        template = _("{message} Did you mean “{name}”? One has Latin letters where the other has Cyrillic.")
    else:
        template = _("{message} Did you mean “{name}”?")
    return worded(template, message=message, name=meant)
