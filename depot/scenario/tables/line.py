"""The stations and sections that every topic stands on, and the scenario's own records."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext_lazy as _

from depot.scenario.issues import Issue
from depot.scenario.tables.base import Problems, Row, Tables, check, column, table
from depot.scenario.tables.shared import SUPPLIES, Stretch, class_column
from depot.scenario.words import worded

if TYPE_CHECKING:
    from depot.scenario.model import Scenario


# fmt: off
class StationRow(Row):
    code: str = column(
        "Code", "Код", aliases="station code|код станции", stand_in="name",
        hint=("What the other tables call the station.", "Так станция обозначается в остальных таблицах."))
    name: str = column(
        "Name", "Название", "", aliases="station name|station|наименование|название станции|станция")
    turn_min: int = column(
        "Turn time", "Время оборота", 30, unit="min", at_least=0, at_most=1440,
        aliases="turn|оборот|норма оборота",
        hint=("The least stand of a locomotive between two movements.",
              "Наименьшая стоянка локомотива между прибытием и отправлением."))
    servicing: bool = column(
        "Servicing", "ТО-2 и экипировка", False, aliases="экипировка|ТО-2|ПТОЛ|обслуживание",
        hint=("Whether locomotives can be serviced here.", "Можно ли здесь выполнить ТО-2 и экипировку."))
    crew_point: Literal["base", "rest", "change"] | None = column(
        "Crew point", "Пункт бригад", None, aliases="пункт смены бригад|бригадный пункт",
        choices={"base": "приписка|база|основное депо|депо",
                 "rest": "отдых|оборот|пункт оборота|оборотное депо|оборотное",
                 "change": "смена|пункт смены|подмена"},
        hint=("Crews live at a base, may rest at a rest point, and only hand over at a change point.",
              "Приписка — бригады здесь живут; отдых — могут отдыхать; смена — только сдают поезд."))
    track_length_m: float | None = column(
        "Track length", "Длина путей", None, unit="m", above=0, at_most=10_000,
        aliases="длина приёмо-отправочных путей|полезная длина путей",
        hint=("The useful length of the arrival and departure tracks.",
              "Полезная длина приёмо-отправочных путей."))
    berths: int | None = column(
        "Berths", "Стойла", None, at_least=1, at_most=1000, aliases="позиции|число стойл",
        hint=("Locomotives in servicing at once. Empty is no limit.",
              "Сколько локомотивов обслуживается одновременно. Пусто — без ограничения."))


class SectionRow(Stretch):
    length_km: float | None = column(
        "Length", "Длина", None, unit="km", above=0, at_most=10_000,
        aliases="distance|расстояние|протяжённость|длина участка",
        hint=("Empty: taken from the profile.", "Пусто — по профилю."))
    light_run_min: int | None = column(
        "Light run", "Ход резервом", None, unit="min", at_least=1, at_most=14_400,
        aliases="light run time|резервом|время хода резервом|следование резервом",
        hint=("Empty: computed from the profile.", "Пусто — по тяговому расчёту."))
    track: Literal["welded", "jointed"] = column(
        "Track", "Путь", "jointed", aliases="тип пути",
        choices={"welded": "бесстыковой", "jointed": "звеньевой|стыковой"})
    tracks: int | None = column("Tracks", "Число путей", None, at_least=1, at_most=8, aliases="главных путей")
    supply: Literal["ac", "dc", "diesel"] | None = column(
        "Supply", "Род тяги", None, choices=SUPPLIES, aliases="род тока|тяга|вид тяги",
        hint=("Empty: any series may run here.", "Пусто — допускается любая серия."))

    def problems(self) -> Problems:
        if self.origin == self.destination:
            yield "to", _("A section joins two different stations.")


class RepairCycleRow(Row):
    locomotive_class: str = class_column("")
    kind: str = column(
        "Kind", "Вид ремонта", aliases="вид", hint=("Such as ТО-3 or ТР-1.", "Например, ТО-3 или ТР-1."))
    interval_km: float | None = column("Run between repairs", "Межремонтный пробег", None, unit="km", above=0)
    interval_days: float | None = column(
        "Time between repairs", "Межремонтный срок", None, unit="days", above=0)
    downtime_h: float = column("Downtime", "Простой", unit="h", at_least=0, at_most=8760)

    def problems(self) -> Problems:
        if self.interval_km is None and self.interval_days is None:
            yield "interval_km", _("Give the run or the time between repairs.")


class StudyRow(Row):
    study: str = column(
        "Study", "Исследование",
        hint=("Rows that share this name are one saved calculation.",
              "Строки с одним названием — один сохранённый расчёт."))
    calculation: str = column(
        "Calculation", "Расчёт",
        hint=("As `oborot calc` names it.", "Имя расчёта в команде `oborot calc`."))
    key: str = column("Key", "Параметр", "")
    value: str = column("Value", "Значение", "")


class LineTables(Tables):
    stations: tuple[StationRow, ...] = table(
        "Stations", "Станции", unique=("code",),
        hint=("Where trains start and end, and locomotives and crews turn.",
              "Пункты отправления и прибытия поездов, оборота локомотивов и бригад."))
    sections: tuple[SectionRow, ...] = table(
        "Sections", "Участки", aliases="плечи|тяговые плечи",
        hint=("The lines between stations. One row serves both directions.",
              "Линии между станциями. Одна строка действует в обе стороны."))


class StudyTables(Tables):
    repair_cycle: tuple[RepairCycleRow, ...] = table(
        "Repair cycle", "Цикл ремонтов", unique=("class", "kind"),
        hint=("Gives the inventory fleet. A row with no class serves every series.",
              "По нему считается инвентарный парк. Строка без серии действует для всех серий."))
    studies: tuple[StudyRow, ...] = table(
        "Studies", "Исследования",
        hint=("Saved parameters of calculations. One of several lines has a row for each, with the same key.",
              "Сохранённые параметры расчётов. У многострочного параметра несколько строк."))


class GeneralSettings(Row):
    name: str = column(
        "Name", "Название", "", aliases="наименование",
        hint=("Empty: the file's name.", "Пусто — имя файла."))


class IndicatorSettings(Row):
    operating_share: float = column(
        "Operating share", "Доля эксплуатируемого парка", 0.7, at_least=0.05, at_most=1,
        hint=("Of the inventory fleet, where no repair cycle is given.",
              "В инвентарном парке, если не задан цикл ремонтов."))
    currency: str = column("Currency", "Валюта", "₽", hint=("Only a label.", "Только подпись."))
    price_per_kwh: float | None = column("Price of a kWh", "Цена кВт·ч", None, at_least=0)
    price_per_fuel_kg: float | None = column(
        "Price of a kg of fuel", "Цена килограмма топлива", None, at_least=0)
    price_per_locomotive_h: float | None = column(
        "Cost of a locomotive-hour", "Стоимость локомотиво-часа", None, at_least=0)
    price_per_crew_h: float | None = column("Cost of a crew-hour", "Стоимость бригадо-часа", None, at_least=0)
    price_per_train_km: float | None = column(
        "Cost of a train-km", "Стоимость поездо-километра", None, at_least=0)
# fmt: on


@check()
def sections_are_given_once(scenario: "Scenario") -> Iterator[Issue]:
    first_rows: dict[frozenset[str], int] = {}
    for number, row in scenario.numbered("sections"):
        first = first_rows.setdefault(frozenset((row.origin, row.destination)), number)
        if first != number:
            message = _("This section is already in row {row}. One row serves both directions.")
            yield Issue("sections", number, "to", worded(message, row=first))


@check()
def a_study_has_one_calculation(scenario: "Scenario") -> Iterator[Issue]:
    calculations: dict[str, str] = {}
    for number, row in scenario.numbered("studies"):
        if calculations.setdefault(row.study, row.calculation) != row.calculation:
            message = _("An earlier row of this study has the calculation {name}.")
            yield Issue("studies", number, "calculation", worded(message, name=calculations[row.study]))


CHECKS = (sections_are_given_once, a_study_has_one_calculation)
