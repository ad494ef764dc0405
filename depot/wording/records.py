"""Fills an area's sentences with the values of a finding or a working."""

from collections.abc import Callable, Mapping
from datetime import date, datetime
from string import Formatter
from typing import Any, Protocol

from django.utils.translation import pgettext_lazy

from depot.document import Step
from depot.language import Text, format_clock, format_date, format_duration, format_moment, format_number
from depot.wording import audit, crews, indicators, plans, studies, traction, turnaround
from depot.wording.subscripts import word_subscripts

AREAS = (audit, crews, indicators, plans, studies, traction, turnaround)
FINDINGS = {rule: text for area in AREAS for rule, text in area.FINDINGS.items()}
WORKINGS = {key: text for area in AREAS for key, text in area.WORKINGS.items()}
UNITS: dict[str, Text] = {
    "s": pgettext_lazy("unit", "s"),
    "min": pgettext_lazy("unit", "min"),
    "h": pgettext_lazy("unit", "h"),
    "m": pgettext_lazy("unit", "m"),
    "km": pgettext_lazy("unit", "km"),
    "km/h": pgettext_lazy("unit", "km/h"),
    "kg": pgettext_lazy("unit", "kg"),
    "t": pgettext_lazy("unit", "t"),
    "t·km": pgettext_lazy("unit", "t·km"),
    "kN": pgettext_lazy("unit", "kN"),
    "N/kN": pgettext_lazy("unit", "N/kN"),
    "kWh": pgettext_lazy("unit", "kWh"),
    **{unit: text for area in AREAS for unit, text in area.UNITS.items()},
}


class FindingRecord(Protocol):
    """The shape that `traction` and `rostering` both give a problem."""

    @property
    def rule(self) -> str: ...
    @property
    def subject(self) -> str: ...
    @property
    def limit(self) -> float | None: ...
    @property
    def actual(self) -> float | None: ...
    @property
    def details(self) -> Mapping[str, Any]: ...


class WorkingRecord(Protocol):
    @property
    def key(self) -> str: ...
    @property
    def symbol(self) -> str: ...
    @property
    def formula(self) -> str: ...
    @property
    def values(self) -> Mapping[str, float]: ...
    @property
    def result(self) -> float: ...
    @property
    def unit(self) -> str: ...


class LocalFormatter(Formatter):
    """`{x:1}` is a number with one decimal. `hm` and `clock` take minutes, `date` and `moment` ISO text."""

    SPECS: dict[str, Callable[[Any], str]] = {
        "hm": format_duration,
        "clock": lambda minute: format_clock(int(minute)),
        "date": lambda text: format_date(date.fromisoformat(text)),
        "moment": lambda text: format_moment(datetime.fromisoformat(text)),
    }

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return "—"
        if format_spec in self.SPECS:
            return self.SPECS[format_spec](value)
        if isinstance(value, str):
            return value
        return format_number(value, int(format_spec) if format_spec else None)


def describe_finding(finding: FindingRecord) -> str:
    values = {"subject": finding.subject, "limit": finding.limit, "actual": finding.actual, **finding.details}
    return LocalFormatter().format(str(FINDINGS[finding.rule]), **values)


def word_unit(unit: str) -> str:
    """Signs such as % and ‰ are the same in both languages, and are not listed."""
    return str(UNITS.get(unit, unit))


def word_working(working: WorkingRecord, digits: int | None = None) -> Step:
    return Step(
        key=working.key,
        title=str(WORKINGS[working.key]),
        symbol=word_subscripts(working.symbol),
        formula=word_subscripts(working.formula),
        values={word_subscripts(symbol): float(value) for symbol, value in working.values.items()},
        result=float(working.result),
        unit=word_unit(working.unit),
        digits=digits,
    )
