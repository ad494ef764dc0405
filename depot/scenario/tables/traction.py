"""The line's profile and the rolling stock."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext_lazy as _

from depot.scenario.issues import Issue
from depot.scenario.tables.base import Problems, Row, Tables, check, column, table
from depot.scenario.tables.shared import (
    SHOES,
    SUPPLIES,
    Stretch,
    days_in_order,
    first_day_column,
    last_day_column,
)
from depot.scenario.words import worded

if TYPE_CHECKING:
    from depot.scenario.model import Scenario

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
        "Speed limit", "Допустимая скорость", None, unit="km/h", above=0, at_most=400,
        aliases="ограничение скорости|скорость")
    halt: str = column(
        "Halt", "Раздельный пункт", "", aliases="станция|промежуточная станция",
        hint=("The name of an intermediate station on this element.",
              "Название промежуточной станции на этом элементе."))


class CurveRow(Stretch):
    start_m: float = column("Start", "Начало", unit="m", at_least=0, at_most=MAX_LINE_M, hint=FROM_ORIGIN)
    length_m: float = column("Length", "Длина", unit="m", above=0, at_most=MAX_LINE_M, aliases="длина кривой")
    radius_m: float | None = column(
        "Radius", "Радиус", None, unit="m", at_least=20, at_most=1_000_000,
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
    speed_kmh: float = column("Speed", "Скорость", unit="km/h", above=0, at_most=400)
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


class ConsistRow(Row):
    consist: str = column(
        "Consist", "Состав",
        hint=("Rows that share this name are one consist's wagon groups.",
              "Строки с одним названием — группы вагонов одного состава."))
    locomotive: str = column(
        "Locomotive", "Локомотив", refers="series", aliases="series|серия|серия локомотива",
        hint=("A series of the catalogue, or the depot's own.", "Серия из каталога или из таблицы «Серии»."))
    units: int = column(
        "Units", "Число локомотивов", 1, at_least=1, at_most=8, aliases="кратность тяги|локомотивов")
    wagon: Literal["4-axle", "4-axle-plain", "6-axle", "8-axle", "passenger"] = column(
        "Wagon", "Вагон", "4-axle", aliases="wagon type|тип вагона|вагоны",
        choices={"4-axle": "4-осный|четырёхосный|4-осные", "4-axle-plain": "4-осный на подшипниках скольжения",
                 "6-axle": "6-осный|шестиосный|6-осные", "8-axle": "8-осный|восьмиосный|8-осные",
                 "passenger": "пассажирский|пассажирские"})
    count: int = column(
        "Count", "Число вагонов", 0, at_least=0, at_most=1000,
        aliases="wagons|количество|вагонов|количество вагонов")
    gross_t: float | None = column(
        "Gross mass", "Масса брутто", None, unit="t", above=0, at_most=400,
        aliases="gross|масса вагона|брутто",
        hint=("Of one wagon.", "Одного вагона."))
    wagon_length_m: float | None = column("Wagon length", "Длина вагона", None, unit="m", above=0, at_most=60)
    max_speed_kmh: float | None = column(
        "Top speed", "Наибольшая скорость", None, unit="km/h", above=0, at_most=400,
        aliases="max speed|максимальная скорость")
    shoes: Literal["cast-iron", "composite", "phosphorus"] = column(
        "Brake shoes", "Колодки", "cast-iron", choices=SHOES, aliases="тормозные колодки")
    brake_ratio: float | None = column(
        "Brake ratio", "Тормозной коэффициент", None, above=0, at_most=2,
        aliases="расчётный тормозной коэффициент",
        hint=("Empty: computed from the consist.", "Пусто — рассчитывается по составу."))

    def problems(self) -> Problems:
        if self.count and self.gross_t is None:
            yield "gross_t", _("Give the gross mass of one wagon.")


class SeriesRow(Row):
    series: str = column(
        "Series", "Серия", refers="classes",
        hint=("A catalogue name overrides that series; empty cells keep its figures.",
              "Имя из каталога переопределяет серию; пустые ячейки сохраняют её данные."))
    supply: Literal["ac", "dc", "dual", "diesel"] | None = column(
        "Supply", "Род тяги", None, choices={**SUPPLIES, "dual": "двухсистемный"}, aliases="род тока")
    service: Literal["freight", "passenger", "shunting"] | None = column(
        "Service", "Род службы", None,
        choices={"freight": "грузовой", "passenger": "пассажирский", "shunting": "маневровый"})
    mass_t: float | None = column("Mass", "Масса", None, unit="t", above=0, at_most=2000)
    length_m: float | None = column("Length", "Длина", None, unit="m", above=0, at_most=200)
    axles: int | None = column("Axles", "Число осей", None, at_least=2, at_most=64)
    max_kmh: float | None = column(
        "Top speed", "Конструкционная скорость", None, unit="km/h", above=0, at_most=400)
    design_kmh: float | None = column(
        "Design speed", "Расчётная скорость", None, unit="km/h", above=0, at_most=400)
    design_kn: float | None = column(
        "Design force", "Расчётная сила тяги", None, unit="kN", above=0, at_most=5000)
    starting_kn: float | None = column(
        "Starting force", "Сила тяги при трогании", None, unit="kN", above=0, at_most=5000)


class SeriesCurveRow(Row):
    series: str = column("Series", "Серия", refers="series")
    speed_kmh: float = column("Speed", "Скорость", unit="km/h", at_least=0, at_most=400)
    force_kn: float = column("Force", "Сила тяги", unit="kN", at_least=0, at_most=5000)
    line_current_a: float | None = column("Line current", "Ток электровоза", None, unit="A", at_least=0)
    motor_current_a: float | None = column("Motor current", "Ток двигателя", None, unit="A", at_least=0)


class TractionTables(Tables):
    profile: tuple[ProfileRow, ...] = table(
        "Profile", "Профиль", aliases="профиль пути|продольный профиль",
        hint=("Each section's elements, in order along it.", "Элементы профиля каждого участка по порядку."))
    curves: tuple[CurveRow, ...] = table(
        "Curves", "Кривые", hint=("They hold in both directions.", "Действуют в обе стороны."))
    restrictions: tuple[RestrictionRow, ...] = table(
        "Restrictions", "Ограничения", aliases="speed restrictions|ограничения скорости|предупреждения",
        hint=("Speed restrictions, permanent or dated.", "Постоянные и временные ограничения скорости."))
    consists: tuple[ConsistRow, ...] = table(
        "Consists", "Составы",
        hint=("A row for each wagon group of a consist.", "По строке на каждую группу вагонов состава."))
    series: tuple[SeriesRow, ...] = table(
        "Series", "Серии", unique=("series",), aliases="серии локомотивов",
        hint=("The depot's own locomotive series, and changes to the catalogue's.",
              "Собственные серии локомотивов и поправки к каталогу."))
    series_curves: tuple[SeriesCurveRow, ...] = table(
        "Series curves", "Тяговые характеристики", unique=("series", "speed_kmh"),
        hint=("Tractive force against speed.", "Сила тяги в зависимости от скорости."))


class TractionSettings(Row):
    speed_factor: float = column(
        "Speed factor", "Коэффициент скорости", 0.95, at_least=0.1, at_most=1,
        aliases="коэффициент участковой скорости",
        hint=("Timetable time is the running time divided by this, rounded up to a minute.",
              "Время по графику — время хода, делённое на этот коэффициент и округлённое вверх до минуты."))
    temperature_c: float | None = column(
        "Air temperature", "Температура воздуха", None, unit="°C", at_least=-60, at_most=60,
        aliases="temperature|температура",
        hint=("Hard frost adds resistance.", "Сильный мороз увеличивает сопротивление движению."))
    wind_factor: float = column(
        "Wind factor", "Коэффициент ветра", 1.0, at_least=1, at_most=3,
        hint=("Multiplies the basic resistance.", "Множитель основного сопротивления движению."))
# fmt: on


@check("profile")
def places_lie_on_the_profile(scenario: "Scenario") -> Iterator[Issue]:
    lengths_m: dict[frozenset[str], float] = defaultdict(float)
    for element in scenario.profile:
        lengths_m[frozenset((element.origin, element.destination))] += element.length_m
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


@check()
def a_consist_has_one_locomotive(scenario: "Scenario") -> Iterator[Issue]:
    series: dict[str, str] = {}
    for number, row in scenario.numbered("consists"):
        if series.setdefault(row.consist, row.locomotive) != row.locomotive:
            message = _("An earlier row of this consist has the locomotive {series}.")
            yield Issue("consists", number, "locomotive", worded(message, series=series[row.consist]))


CHECKS = (places_lie_on_the_profile, a_consist_has_one_locomotive)
