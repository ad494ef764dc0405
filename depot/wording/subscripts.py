"""Subscripts that are English words, in the active language: `A_year` is `A_год` in Russian."""

import re

from django.utils.translation import pgettext_lazy

from depot.language import Text

SUBSCRIPTS: dict[str, Text] = {
    "all": pgettext_lazy("subscript", "all"),
    "aux": pgettext_lazy("subscript", "aux"),
    "away": pgettext_lazy("subscript", "away"),
    "due": pgettext_lazy("subscript", "due"),
    "extra": pgettext_lazy("subscript", "extra"),
    "fix": pgettext_lazy("subscript", "fix"),
    "haul": pgettext_lazy("subscript", "haul"),
    "inv": pgettext_lazy("subscript", "inv"),
    "light": pgettext_lazy("subscript", "light"),
    "loco": pgettext_lazy("subscript", "loco"),
    "month": pgettext_lazy("subscript", "month"),
    "move": pgettext_lazy("subscript", "move"),
    "norm": pgettext_lazy("subscript", "norm"),
    "over": pgettext_lazy("subscript", "over"),
    "period": pgettext_lazy("subscript", "period"),
    "rep": pgettext_lazy("subscript", "rep"),
    "rest": pgettext_lazy("subscript", "rest"),
    "run": pgettext_lazy("subscript", "run"),
    "sec": pgettext_lazy("subscript", "sec"),
    "serv": pgettext_lazy("subscript", "serv"),
    "stand": pgettext_lazy("subscript", "stand"),
    "tech": pgettext_lazy("subscript", "tech"),
    "wait": pgettext_lazy("subscript", "wait"),
    "way": pgettext_lazy("subscript", "way"),
    "year": pgettext_lazy("subscript", "year"),
}


def word_subscripts(formula: str) -> str:
    return re.sub(r"(?<=_)[a-z]+\b", lambda found: str(SUBSCRIPTS.get(found[0], found[0])), formula)
