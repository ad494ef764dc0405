"""Units as headings and cells spell them."""

from dataclasses import dataclass

from depot.scenario.names import name_key
from depot.scenario.words import Words

__all__ = ["UNITS", "conversion", "find_unit", "unit_words"]


@dataclass(frozen=True)
class Unit:
    russian: str
    spellings: str = ""
    measures: str = ""  # units that measure the same thing convert
    size: float = 1.0


UNITS = {
    "mm": Unit("мм", "", "length", 0.001),
    "m": Unit("м", "metres|meters|метры|метров", "length"),
    "km": Unit("км", "kilometres|kilometers|километры", "length", 1000),
    "s": Unit("с", "sec|seconds|сек", "time", 1 / 60),
    "min": Unit("мин", "mins|minutes|минут|минуты|минутах", "time"),
    "h": Unit("ч", "hr|hrs|hours|час|часы|часов|часах", "time", 60),
    "days": Unit("сут", "сутки|суток|дней", "time", 1440),
    "km/h": Unit("км/ч", "kph|км/час", "speed"),
    "kg": Unit("кг", "", "mass", 0.001),
    "t": Unit("т", "tonnes|тонн|тонны", "mass"),
    "kN": Unit("кН", "", "force"),
    "kgf": Unit("кгс", "", "force", 0.00980665),
    "tf": Unit("тс", "", "force", 9.80665),
    "‰": Unit("‰", "permille|промилле|тысячные|о/оо|0/00|%о"),
    "%": Unit("%", "percent"),
    "°": Unit("°", "deg|degrees|град|градусы"),
    "°C": Unit("°C", "град C"),
    "A": Unit("А"),
    "kW": Unit("кВт"),
    "million t·km": Unit("млн т·км", "mtkm"),
    "HH:MM": Unit("ЧЧ:ММ", "ч:мин|h:min|ч:мм|h:mm|час:мин|hh:mm:ss|чч:мм:сс"),
}
_BY_SPELLING = {
    name_key(spelling): name
    for name, unit in UNITS.items()
    for spelling in (name, unit.russian, *unit.spellings.split("|"))
    if spelling
}


def unit_words(unit: str) -> Words:
    return Words(unit, UNITS[unit].russian if unit in UNITS else unit)


def find_unit(text: str, expected: str = "") -> str | None:
    """The unit that `text` spells. Some spellings serve two: `expected` then wins."""
    key = name_key(text)
    if expected and key == name_key(expected.removeprefix("°") or expected):
        return expected
    return _BY_SPELLING.get(key)


def conversion(given: str, wanted: str) -> float | None:
    """The factor from one unit to another; None where there is none."""
    if given == wanted:
        return 1.0
    if (given, wanted) == ("%", ""):
        return 0.01
    source, target = UNITS.get(given), UNITS.get(wanted)
    if source and target and source.measures and source.measures == target.measures:
        return source.size / target.size
    return None
