"""The rolling stock: consists, and the depot's own series."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, Any, Literal

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.scenario.issues import Issue
from depot.scenario.tables.base import Problems, Row, check, column
from depot.scenario.tables.shared import (
    SHOES,
    SUPPLIES,
)
from depot.scenario.words import worded
from traction.catalogue import Series, SeriesFigures, define_series, find_series
from traction.findings import TractionError

if TYPE_CHECKING:
    from depot.scenario.model import Scenario

MAX_WAGONS = 1000
FIGURE_OF_COLUMN = {
    "max_kmh": "max_speed_kmh",
    "design_kmh": "design_speed_kmh",
    "design_kn": "design_force_kn",
    "starting_kn": "starting_force_kn",
    "power_kw": "nameplate_power_kw",
    "aux_kwh_per_min": "auxiliary_kwh_per_min",
}
# What the catalogue may find wrong with a series.
SERIES_FAULTS: dict[str, Text] = {
    "figure_out_of_range": _("The figure {subject} must be from {low} to {high}, and is {actual}."),
    "force_curve_unsound": _(
        "The force curve of {subject} needs two speeds or more, each given once, and a force at the lowest."
    ),
    "series_figure_missing": _(
        "The series {subject} needs its supply and its mass, or a catalogue series to be based on."
    ),
    "series_power_missing": _(
        "The series {subject} needs a force curve, a power, or a design speed and a design force."
    ),
}


# fmt: off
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
        aliases="wagons|количество|вагонов")
    gross_t: float | None = column(
        "Gross mass", "Масса вагона брутто", None, unit="t", at_least=1, at_most=400,
        aliases="gross|масса вагона|брутто|масса брутто|вес вагона|вес брутто",
        hint=("Of one wagon.", "Одного вагона."))
    wagon_length_m: float | None = column(
        "Wagon length", "Длина вагона", None, unit="m", at_least=1, at_most=60)
    max_speed_kmh: float | None = column(
        "Top speed", "Наибольшая скорость", None, unit="km/h", at_least=1, at_most=400,
        aliases="max speed|максимальная скорость")
    shoes: Literal["cast-iron", "composite", "phosphorus"] = column(
        "Brake shoes", "Колодки", "cast-iron", choices=SHOES,
        aliases="тормозные колодки|тип колодок")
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
                values = {"subject": finding.subject, "actual": finding.actual, **finding.details}
                yield Issue(
                    table_name, number, str(column_name), worded(SERIES_FAULTS[finding.rule], **values)
                )


@check("series", "series_curves", warns=True)
def a_series_row_says_something(scenario: "Scenario") -> Iterator[Issue]:
    """One that is to haul a consist without its figures is an error, found above."""
    with_curve = {point.series for point in scenario.series_curves}
    for number, row in scenario.numbered("series"):
        if row.series in with_curve or row != SeriesRow(series=row.series):
            continue
        if find_series(row.series):
            message = _("The row has only a name, so {series} keeps all the catalogue's figures.")
        else:
            message = _(
                "The row has only a name, so nothing can be calculated for {series}. "
                "Give a catalogue series to base it on, or its supply, mass and power."
            )
        yield Issue("series", number, "", worded(message, series=row.series))


CHECKS = (a_consist_has_one_locomotive, own_series_are_complete, a_series_row_says_something)
