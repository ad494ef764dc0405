"""The line's profile and the rolling stock."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import takewhile
from typing import TYPE_CHECKING, Any, Literal

from django.utils.functional import lazy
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
from depot.wording import describe_finding
from traction.catalogue import Series, SeriesFigures, define_series, find_series
from traction.findings import TractionError

if TYPE_CHECKING:
    from depot.scenario.model import Scenario

MAX_LINE_M = 10_000_000
MAX_WAGONS = 1000
FIGURE_OF_COLUMN = {
    "max_kmh": "max_speed_kmh",
    "design_kmh": "design_speed_kmh",
    "design_kn": "design_force_kn",
    "starting_kn": "starting_force_kn",
    "power_kw": "nameplate_power_kw",
    "aux_kwh_per_min": "auxiliary_kwh_per_min",
}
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
    speed_kmh: float = column("Speed", "Скорость", unit="km/h", at_least=1, at_most=400)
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
        choices={"4-axle": "4-осный|четырёхосный|4-осные",
                 "4-axle-plain": "4-осный на подшипниках скольжения",
                 "6-axle": "6-осный|шестиосный|6-осные", "8-axle": "8-осный|восьмиосный|8-осные",
                 "passenger": "пассажирский|пассажирские"})
    count: int = column(
        "Count", "Число вагонов", 0, at_least=0, at_most=MAX_WAGONS,
        aliases="wagons|количество|вагонов|количество вагонов")
    gross_t: float | None = column(
        "Gross mass", "Масса брутто", None, unit="t", at_least=1, at_most=400,
        aliases="gross|масса вагона|брутто",
        hint=("Of one wagon.", "Одного вагона."))
    wagon_length_m: float | None = column(
        "Wagon length", "Длина вагона", None, unit="m", at_least=1, at_most=60)
    max_speed_kmh: float | None = column(
        "Top speed", "Наибольшая скорость", None, unit="km/h", at_least=1, at_most=400,
        aliases="max speed|максимальная скорость")
    shoes: Literal["cast-iron", "composite", "phosphorus"] = column(
        "Brake shoes", "Колодки", "cast-iron", choices=SHOES, aliases="тормозные колодки")
    brake_ratio: float | None = column(
        "Brake ratio", "Тормозной коэффициент", None, at_least=0.01, at_most=2,
        aliases="расчётный тормозной коэффициент",
        hint=("Empty: computed from the consist.", "Пусто — рассчитывается по составу."))
    tare_t: float | None = column(
        "Tare", "Масса тары", None, unit="t", at_least=1, at_most=400, aliases="тара",
        hint=("Of one wagon; it sets the force of the brake shoes.",
              "Одного вагона; определяет нажатие колодок."))
    brake_setting: Literal["loaded", "medium", "empty"] | None = column(
        "Brake setting", "Режим тормозов", None, aliases="режим воздухораспределителя",
        choices={"loaded": "гружёный", "medium": "средний", "empty": "порожний"},
        hint=("Empty: by the payload.", "Пусто — по загрузке вагона."))
    body: Literal["refrigerator", "ric", "ric-high-speed", "short", "baggage"] | None = column(
        "Body", "Род вагона", None,
        choices={"refrigerator": "рефрижераторный", "ric": "РИЦ",
                 "ric-high-speed": "РИЦ на скоростном режиме",
                 "short": "пассажирский до 20,2 м", "baggage": "багажный|изотермический"},
        hint=("Only for wagons whose brake shoes press with a force of their own.",
              "Только для вагонов с особым нажатием тормозных колодок."))
    brake_control: Literal["pneumatic", "electro-pneumatic"] = column(
        "Brake control", "Управление тормозами", "pneumatic",
        choices={"pneumatic": "пневматическое|ПТ", "electro-pneumatic": "электропневматическое|ЭПТ"})

    def problems(self) -> Problems:
        if self.count and self.gross_t is None:
            yield "gross_t", _("Give the gross mass of one wagon.")
        if self.tare_t and self.gross_t and self.tare_t > self.gross_t:
            yield "tare_t", _("The tare is more than the gross mass.")


class SeriesRow(Row):
    series: str = column(
        "Series", "Серия", refers="classes",
        hint=("A catalogue name overrides that series; empty cells keep its figures.",
              "Имя из каталога переопределяет серию; пустые ячейки сохраняют её данные."))
    based_on: str = column(
        "Based on", "Прототип", "", aliases="на основе|аналог",
        hint=("A catalogue series that lends its figures to the empty cells.",
              "Серия из каталога, данные которой подставляются в пустые ячейки."))
    supply: Literal["ac", "dc", "dual", "diesel"] | None = column(
        "Supply", "Род тяги", None, choices={**SUPPLIES, "dual": "двухсистемный"}, aliases="род тока")
    service: Literal["freight", "passenger", "multiple-unit", "shunting"] | None = column(
        "Service", "Род службы", None,
        choices={"freight": "грузовой", "passenger": "пассажирский", "multiple-unit": "моторвагонный|МВПС",
                 "shunting": "маневровый"})
    mass_t: float | None = column("Mass", "Масса", None, unit="t", at_least=1, at_most=2000)
    length_m: float | None = column("Length", "Длина", None, unit="m", at_least=1, at_most=500)
    axles: int | None = column("Axles", "Число осей", None, at_least=2, at_most=64)
    max_kmh: float | None = column(
        "Top speed", "Конструкционная скорость", None, unit="km/h", at_least=1, at_most=400)
    design_kmh: float | None = column(
        "Design speed", "Расчётная скорость", None, unit="km/h", at_least=1, at_most=400)
    design_kn: float | None = column(
        "Design force", "Расчётная сила тяги", None, unit="kN", at_least=1, at_most=5000)
    starting_kn: float | None = column(
        "Starting force", "Сила тяги при трогании", None, unit="kN", at_least=1, at_most=5000)
    rim_power_kw: float | None = column(
        "Rim power", "Касательная мощность", None, unit="kW", at_least=1, at_most=50_000,
        hint=("Shapes the force curve where none is tabulated.",
              "Задаёт тяговую характеристику, если она не дана таблицей."))
    power_kw: float | None = column(
        "Nameplate power", "Паспортная мощность", None, unit="kW", at_least=1, at_most=50_000,
        aliases="power|мощность",
        hint=("Used where the rim power is not known.",
              "Используется, если касательная мощность неизвестна."))
    shoe_kn_per_axle: float | None = column(
        "Shoe force an axle", "Нажатие колодок на ось", None, unit="kN", at_least=1, at_most=1000)
    aux_kwh_per_min: float | None = column(
        "Auxiliaries, kWh a minute", "Собственные нужды, кВт·ч в минуту", None, at_least=0, at_most=1000)
    full_kg_per_min: float | None = column(
        "Fuel at full power, kg a minute", "Расход в тяге, кг в минуту", None, at_least=0, at_most=1000)
    idle_kg_per_min: float | None = column(
        "Fuel at idle, kg a minute", "Расход на холостом ходу, кг в минуту", None, at_least=0, at_most=1000)
    yard_kg_per_min: float | None = column(
        "Fuel in a yard, kg a minute",
                 "Расход на деповских путях, кг в минуту", None, at_least=0, at_most=1000)
    accept_depot_min: int | None = column(
        "Acceptance at a depot", "Приёмка в депо", None, unit="min", at_least=0, at_most=240)
    accept_station_min: int | None = column(
        "Acceptance at a station", "Приёмка на станции", None, unit="min", at_least=0, at_most=240)
    overheat_limit_c: float | None = column(
        "Overheat limit", "Допустимый перегрев", None, unit="°C", at_least=20, at_most=400)
    thermal_min: float | None = column(
        "Thermal time constant", "Тепловая постоянная времени", None, unit="min", at_least=1, at_most=400)

    def figures(self, curve: Sequence["SeriesCurveRow"]) -> SeriesFigures:
        cells = self.model_dump(exclude={"series", "based_on"})
        figures = {FIGURE_OF_COLUMN.get(name, name): value for name, value in cells.items()}
        figures["service"] = "freight" if self.service == "shunting" else self.service
        return SeriesFigures(**figures, **curve_figures(curve))


class SeriesCurveRow(Row):
    series: str = column("Series", "Серия", refers="series")
    speed_kmh: float = column("Speed", "Скорость", unit="km/h", at_least=0, at_most=400)
    force_kn: float = column("Force", "Сила тяги", unit="kN", at_least=0, at_most=5000)
    line_current_a: float | None = column("Line current", "Ток электровоза", None, unit="A", at_least=0)
    motor_current_a: float | None = column("Motor current", "Ток двигателя", None, unit="A", at_least=0)
    regenerative_kn: float | None = column(
        "Regenerative force", "Сила рекуперативного торможения", None, unit="kN", at_least=0, at_most=5000)
    steady_overheat_c: float | None = column(
        "Steady overheat", "Установившийся перегрев", None, unit="°C", at_least=0, at_most=2000,
        hint=("At this row's motor current.", "При токе двигателя из этой строки."))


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
    resistance_rules: Literal["1985", "2016"] = column(
        "Resistance formulas", "Формулы сопротивления", "1985", choices={"1985": "1985", "2016": "2016"},
        hint=("The edition of the rules, for loaded freight wagons.",
              "Редакция ПТР для гружёных грузовых вагонов."))
    train_model: Literal["length", "point"] = column(
        "Train model", "Модель поезда", "length", choices={"length": "с учётом длины|длина",
                 "point": "точка"},
        hint=("A train of its real length, or the textbook's point on the straightened profile.",
              "Поезд реальной длины или материальная точка на спрямлённом профиле."))
    descent_margins: bool = column(
        "Descent margins", "Запас скорости на спусках", True,
        hint=("Whether trains keep below the limit on descents.",
              "Держать ли скорость на спусках ниже допустимой."))
    brake_test: bool = column(
        "Running brake test", "Проба тормозов в пути", False,
        hint=("Whether each train tries its brakes after leaving.",
              "Проверяет ли каждый поезд действие тормозов после отправления."))
    arrival_frog: Literal["1/9", "1/11", "1/18", "1/22"] | None = column(
        "Side-track switch", "Марка крестовины", None,
        choices={frog: frog for frog in ("1/9", "1/11", "1/18", "1/22")},
        hint=("Trains stop on side tracks behind such a switch. Empty: on the main track.",
              "Поезда принимаются на боковой путь по такой стрелке. Пусто — на главный."))
    reverse_curves: bool = column(
        "Reverse curves", "Обратные кривые", False,
        hint=("Whether curves of alternating hand under a train resist more.",
              "Учитывать ли рост сопротивления в кривых разного направления под поездом."))
    cant_resistance: bool = column(
        "Resistance from cant", "Сопротивление от возвышения", False,
        hint=("Whether a curve's resistance depends on how its cant suits the speed.",
              "Учитывать ли в сопротивлении кривой несоответствие возвышения скорости."))
    regeneration_share: float = column(
        "Share of regeneration", "Доля рекуперации", 0.7, at_least=0, at_most=1, aliases="рекуперация",
        hint=("Of the energy that braking could return, the share that the line gets. 0 is none.",
              "Какая доля возможной рекуперации действительно возвращается в сеть. 0 — без рекуперации."))
# fmt: on


def curve_figures(rows: Sequence[SeriesCurveRow]) -> dict[str, Any]:
    def is_given(value: float | None) -> bool:
        return value is not None

    forces = (
        takewhile(is_given, (r.speed_kmh, r.force_kn, r.line_current_a, r.motor_current_a)) for r in rows
    )
    heating = {
        r.motor_current_a: r.steady_overheat_c for r in rows if r.motor_current_a and r.steady_overheat_c
    }
    regeneration = sorted((r.speed_kmh, r.regenerative_kn) for r in rows if r.regenerative_kn is not None)
    return {
        "curve": tuple(map(tuple, forces)) or None,
        "heating": tuple(heating.items()) or None,
        "regeneration": tuple(regeneration) or None,
    }


def series_of(scenario: "Scenario", name: str) -> Series | None:
    """The catalogue's series with the scenario's changes, or the scenario's own."""
    listed = find_series(name)
    name = listed.name if listed else name
    row = next((row for row in scenario.series if row.series == name), None)
    curve = [point for point in scenario.series_curves if point.series == name]
    if row is None:
        return (
            define_series(name, SeriesFigures(**curve_figures(curve)), listed) if listed and curve else listed
        )
    return define_series(name, row.figures(curve), find_series(row.based_on) or listed)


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


@check()
def a_consist_has_one_locomotive(scenario: "Scenario") -> Iterator[Issue]:
    series: dict[str, str] = {}
    for number, row in scenario.numbered("consists"):
        if series.setdefault(row.consist, row.locomotive) != row.locomotive:
            message = _("An earlier row of this consist has the locomotive {series}.")
            yield Issue("consists", number, "locomotive", worded(message, series=series[row.consist]))


@check("series", "series_curves")
def own_series_are_complete(scenario: "Scenario") -> Iterator[Issue]:
    """A series that hauls no consist is only a name, and may lack its figures."""
    hauling = {row.locomotive for row in scenario.consists}
    places = {row.series: ("series_curves", number) for number, row in scenario.numbered("series_curves")}
    for number, row in scenario.numbered("series"):
        places[row.series] = ("series", number)
        if row.based_on and not find_series(row.based_on):
            message = _("The catalogue has no series {series}.")
            yield Issue("series", number, "based_on", worded(message, series=row.based_on))
            hauling.discard(row.series)
    for name, (table_name, number) in places.items():
        try:
            if name in hauling:
                series_of(scenario, name)
        except TractionError as error:
            for finding in error.findings:
                column_name = finding.details.get("figure", "force_kn" if table_name != "series" else "")
                yield Issue(table_name, number, str(column_name), lazy(describe_finding, str)(finding))


CHECKS = (
    a_profile_has_a_length,
    places_lie_on_the_profile,
    a_consist_has_one_locomotive,
    own_series_are_complete,
)
