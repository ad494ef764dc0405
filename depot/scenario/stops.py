"""The text that lists a train's stops: halts parted by semicolons or commas, each with its dwell or none."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

__all__ = ["EVERY_HALT", "NamedStop", "halt_key", "named_stops"]

DEFAULT_DWELL_MIN = 1.0
EVERY_HALT = frozenset({"*", "all", "все"})
WITH_DWELL = re.compile(r"(.*?)[\s:=(]+(\d{1,4}(?:[.,]\d+)?)\s*(?:min|мин)?\.?\)?")


class NamedStop(NamedTuple):
    typed: str
    key: str
    dwell_min: float
    is_known: bool


def halt_key(name: str) -> str:
    return " ".join(name.casefold().replace("ё", "е").split())


def named_stops(text: str, keys: Collection[str]) -> Iterator[NamedStop]:
    """`keys` are those of the halts: a name may itself end in a number, which is then no dwell."""
    for typed in filter(None, map(str.strip, re.split(r"[;\n]|,(?!\d)", text))):
        key, dwell_min = halt_key(typed), DEFAULT_DWELL_MIN
        if key not in keys and (match := WITH_DWELL.fullmatch(key)):
            key, dwell_min = match[1], float(match[2].replace(",", "."))
        yield NamedStop(typed, key, dwell_min, key in keys or key in EVERY_HALT)
