"""Fails on a string with no Russian, with two different translations, or with other placeholders.

With paths as arguments it looks only at the strings in them. Without, it also fails on unused ones.
"""

import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import django
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from catalogues import ROOT, read_catalogues
from django.conf import settings
from django.utils.translation import templatize

KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
PLACEHOLDER = re.compile(r"%\((\w+)\)|\{(\w+)[^{}]*\}")
# The theme's strings are in its own package, so they would all look unused.
THEME_CATALOGUE = "theme.po"

Key = tuple[str | None, str]


def singular(text: str | tuple[str, ...] | list[str]) -> str:
    return text if isinstance(text, str) else text[0]


def placeholders(text: str) -> set[str]:
    return {percent or brace for percent, brace in PLACEHOLDER.findall(text)}


def source_strings(places: list[Path]) -> Iterator[tuple[Key, str]]:
    for place in places:
        for path in sorted(place.rglob("*")) if place.is_dir() else [place]:
            if path.suffix not in {".py", ".html", ".txt"} or "migrations" in path.parts:
                continue
            code = path.read_text(encoding="utf-8")
            if path.suffix != ".py":
                code = "\n".join(line.strip() for line in templatize(code).splitlines())
            for line, text, _, context in extract("python", io.BytesIO(code.encode()), KEYWORDS):
                yield (context, singular(text)), f"{path}:{line}"


def find_problems(places: list[Path]) -> Iterator[str]:
    used = dict(source_strings(places or [ROOT / "depot", ROOT / "templates"]))
    known: dict[Key, tuple[str, object]] = {}
    for name, catalogue in read_catalogues().items():
        for message in catalogue:
            key = (message.context, singular(message.id))
            if not message.id or not message.string or (places and key not in used):
                continue
            first_name, first_text = known.setdefault(key, (name, message.string))
            if first_text != message.string:
                yield f"{name}: {key[1]!r} is translated otherwise in {first_name}: {first_text!r}"
            if not message.pluralizable and placeholders(key[1]) != placeholders(singular(message.string)):
                yield f"{name}: the translation of {key[1]!r} has other placeholders"
            if key not in used and name != THEME_CATALOGUE:
                yield f"{name}: {key[1]!r} is not used"
    for key, place in used.items():
        if key not in known:
            yield f"{place}: no Russian for {key[1]!r}" + (f" in context {key[0]!r}" if key[0] else "")


if __name__ == "__main__":
    settings.configure()
    django.setup()
    problems = list(find_problems([Path(argument) for argument in sys.argv[1:]]))
    print("\n".join(problems) or "Every string is translated.")
    sys.exit(bool(problems))
