"""The line along each section: its grades, curves and restrictions."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import islice
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_REPORTED_ISSUES
from depot.scenario.issues import Issue
from depot.scenario.names import nearest, with_suggestion
from depot.scenario.stops import halt_key, named_stops
from depot.scenario.tables.base import Problems, check, column
from depot.scenario.tables.shared import (
    Stretch,
    days_in_order,
    first_day_column,
    last_day_column,
)
from depot.scenario.words import worded

if TYPE_CHECKING:
    from depot.scenario.model import Scenario

SEARCHED_HALTS = 200  # for a suggestion
MAX_LINE_M = 10_000_000
FROM_ORIGIN = ("Counted from the row's first station.", "Отсчитывается от станции «Откуда».")


# fmt: off
class ProfileRow(Stretch):
    length_m: float = column(
        "Length", "Длина", unit="m", at_least=0, at_most=MAX_LINE_M, aliases="длина элемента")
    grade_permille: float = column(
        "Grade", "Уклон", unit="‰", at_least=-100, at_most=100, aliases="gradient|крутизна|крутизна уклона",
        hint=("Positive uphill from the first station to the second.",
              "Подъём в направлении «Откуда» → «Куда» положителен."))
    speed_limit_kmh: float | None = column(
        "Speed limit", "Допустимая скорость", None, unit="km/h", at_least=1, at_most=400,
        aliases="ограничение скорости|скорость|Vдоп|установленная скорость")
    halt: str = column(
        "Halt", "Раздельный пункт", "", aliases="станция|промежуточная станция",
        hint=("The name of an intermediate station on this element.",
              "Название промежуточной станции на этом элементе."))


class CurveRow(Stretch):
    start_m: float = column("Start", "Начало", unit="m", at_least=0, at_most=MAX_LINE_M, hint=FROM_ORIGIN)
    length_m: float = column("Length", "Длина", unit="m", above=0, at_most=MAX_LINE_M, aliases="длина кривой")
    radius_m: float | None = column(
        "Radius", "Радиус", None, unit="m", at_least=20, at_most=1_000_000, aliases="радиус кривой",
        hint=("Give the radius or the angle.", "Укажите радиус или угол."))
    angle_deg: float | None = column(
        "Angle", "Угол", None, unit="°", above=0, at_most=720, aliases="угол поворота|центральный угол")
    hand: Literal["left", "right"] | None = column(
        "Hand", "Сторона", None, aliases="направление",
        choices={"left": "левая|лево|влево|л|l", "right": "правая|право|вправо|п|r"})
    cant_mm: float | None = column(
        "Cant", "Возвышение", None, unit="mm", at_least=0, at_most=200, aliases="возвышение наружного рельса")

    def problems(self) -> Problems:
        if self.radius_m is None and self.angle_deg is None:
            yield "radius_m", _("Give the curve's radius or its angle.")


class RestrictionRow(Stretch):
    start_m: float = column("Start", "Начало", unit="m", at_least=0, at_most=MAX_LINE_M, hint=FROM_ORIGIN)
    end_m: float = column("End", "Конец", unit="m", at_least=0, at_most=MAX_LINE_M, hint=FROM_ORIGIN)
    speed_kmh: float = column(
        "Speed", "Скорость", unit="km/h", at_least=1, at_most=400, aliases="ограничение скорости|Vогр")
    first_day: date | None = first_day_column(None)
    last_day: date | None = last_day_column(None)
    one_way: bool = column(
        "One way", "В одну сторону", False,
        hint=("Yes: it holds only from the first station to the second.",
              "Да — действует только в направлении «Откуда» → «Куда»."))

    def problems(self) -> Problems:
        if self.end_m <= self.start_m:
            yield "end_m", _("The end must be after the start.")
        yield from days_in_order(self.first_day, self.last_day)
# fmt: on


def _profile_lengths_m(scenario: "Scenario") -> dict[tuple[str, str], float]:
    lengths_m: dict[tuple[str, str], float] = defaultdict(float)
    for element in scenario.profile:
        lengths_m[element.origin, element.destination] += element.length_m
    return lengths_m


@check("profile")
def a_profile_has_a_length(scenario: "Scenario") -> Iterator[Issue]:
    lengths_m = _profile_lengths_m(scenario)
    for number, row in scenario.numbered("profile"):
        length_m = lengths_m.pop((row.origin, row.destination), None)
        if length_m is not None and not 1 <= length_m <= MAX_LINE_M:
            message = _("The elements of this section add up to {length} m.")
            yield Issue("profile", number, "length_m", worded(message, length=length_m))


@check("profile")
def places_lie_on_the_profile(scenario: "Scenario") -> Iterator[Issue]:
    lengths_m = {frozenset(ends): length_m for ends, length_m in _profile_lengths_m(scenario).items()}
    for name in ("curves", "restrictions"):
        for number, row in scenario.numbered(name):
            length_m = lengths_m.get(frozenset((row.origin, row.destination)))
            if length_m is None:
                message = _("The section {origin} – {destination} has no profile.")
                yield Issue(
                    name, number, "to", worded(message, origin=row.origin, destination=row.destination)
                )
            elif row.start_m >= length_m:
                message = _("This is past the end of the section, which is {length} m long.")
                yield Issue(name, number, "start_m", worded(message, length=length_m))


def _unknown_stops(scenario: "Scenario", is_computed: bool) -> Iterator[Issue]:
    """Names that are nowhere on the line. Whether a halt is on a train's own route is found in planning."""
    names = {row.halt for row in scenario.profile} | {row.name or row.code for row in scenario.stations}
    halts = {halt_key(name): name for name in sorted(names) if name}
    for number, leg in scenario.numbered("trains") if scenario.profile else ():
        stops = named_stops(leg.stops, halts) if (leg.arrival_min is None) == is_computed else ()
        if stop := next((stop for stop in stops if not stop.is_known), None):
            message = worded(_("The profile has no halt “{halt}”."), halt=stop.typed)
            meant = nearest(stop.key, islice(halts.values(), SEARCHED_HALTS))
            yield Issue("trains", number, "stops", with_suggestion(message, stop.key, meant))


@check("profile", "stations")
def computed_trains_stop_at_halts(scenario: "Scenario") -> Iterator[Issue]:
    return islice(_unknown_stops(scenario, is_computed=True), MAX_REPORTED_ISSUES)


@check("profile", "stations", warns=True)
def timed_trains_stop_at_halts(scenario: "Scenario") -> Iterator[Issue]:
    return islice(_unknown_stops(scenario, is_computed=False), MAX_REPORTED_ISSUES)


CHECKS = (
    a_profile_has_a_length,
    places_lie_on_the_profile,
    computed_trains_stop_at_halts,
    timed_trains_stop_at_halts,
)
