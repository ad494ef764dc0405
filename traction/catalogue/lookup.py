"""The built-in series, found by name however it is typed."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from traction.catalogue.completion import complete_series
from traction.catalogue.series import Series, SeriesFigures, Shunter

_LOOK_ALIKES = str.maketrans("ABCEHKMOPTXY", "АВСЕНКМОРТХУ", " -_.\N{NO-BREAK SPACE}")
_TRANSLITERATION = str.maketrans(
    dict(
        zip("БВГКЛМПРСТУЧЭ", ("B", "V", "G", "K", "L", "M", "P", "R", "S", "T", "U", "CH", "E"), strict=True)
    )
)
SHUNTERS = (Shunter("ЧМЭ3", 0.15, 0.30), Shunter("ТЭМ2", 0.10, 0.30), Shunter("ТЭМ1", 0.16, 0.30))


def normalise_series_name(name: str) -> str:
    """A key for comparing names: upper case, no separators, Latin look-alikes as Cyrillic."""
    return name.upper().translate(_LOOK_ALIKES)


def series_names() -> tuple[str, ...]:
    return tuple(_catalogue())


def find_series(name: str) -> Series | None:
    """`ВЛ80С`, `вл-80с`, the same with Latin look-alikes, and `VL80S` are one series."""
    return _series_by_spelling().get(normalise_series_name(name))


def find_shunter(name: str) -> Shunter | None:
    key = normalise_series_name(name)
    return next((shunter for shunter in SHUNTERS if key in _spellings(shunter.name)), None)


def _spellings(name: str) -> tuple[str, str]:
    return normalise_series_name(name), normalise_series_name(name.upper().translate(_TRANSLITERATION))


@cache
def _series_by_spelling() -> dict[str, Series]:
    return {key: series for name, series in _catalogue().items() for key in _spellings(name)}


@cache
def _catalogue() -> dict[str, Series]:
    known: dict[str, SeriesFigures] = {}
    for file_name in ("dc.toml", "ac.toml", "diesel.toml"):
        entries = tomllib.loads(files("traction.catalogue").joinpath(file_name).read_text("utf-8"))
        for name, entry in entries.items():
            known[name] = SeriesFigures(**{key: _frozen(value) for key, value in entry.items()})

    def complete(name: str) -> Series:
        donor = known[name].curve_of
        return complete_series(name, known[name], complete(donor) if donor else None)

    return {name: complete(name) for name in known}


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
