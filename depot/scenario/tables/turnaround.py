"""The trains, and the locomotives that haul them."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext_lazy as _

from depot.scenario.issues import Issue
from depot.scenario.tables.base import Problems, Row, Tables, check, column, table
from depot.scenario.tables.shared import (
    MAX_CLOCK_MIN,
    Stretch,
    class_column,
    classes_column,
    day_column,
    days_column,
    days_in_order,
    first_day_column,
    last_day_column,
    station_column,
)
from depot.scenario.words import worded

if TYPE_CHECKING:
    from depot.scenario.model import Scenario

MAX_PAIRS = 720
MAX_TOLERANCE_MIN = 180
HAULING_CLASSES = (
    "The series that may haul it, separated by commas. Empty: its consist's.",
    "Серии, которые могут вести поезд, через запятую. Пусто — серия его состава.",
)


# fmt: off
class _Numbered(Row):
    number: str = column(
        "Number", "Номер", aliases="train|train number|no|поезд|номер поезда|№|№ поезда",
        hint=("Rows that share a number and join end to start are one train's legs.",
              "Строки с одним номером, продолжающие друг друга, — части маршрута одного поезда."))


class TrainRow(Stretch, _Numbered):
    departure_min: int = column(
        "Departure", "Отправление", name="departure", kind="clock", at_most=MAX_CLOCK_MIN,
        aliases="departure time|dep|время отправления|отпр")
    arrival_min: int | None = column(
        "Arrival", "Прибытие", None, name="arrival", kind="clock", at_most=MAX_CLOCK_MIN,
        aliases="arrival time|arr|время прибытия|приб",
        hint=("Earlier than the departure is on the next day; hours may pass 24. "
              "Empty: computed by traction.",
              "Раньше отправления — на следующие сутки; часы могут быть больше 24. "
              "Пусто — по тяговому расчёту."))
    days: tuple[int, ...] = days_column()
    consist: str = column("Consist", "Состав", "", refers="consists")
    classes: tuple[str, ...] = classes_column(HAULING_CLASSES)
    locomotives: int = column(
        "Locomotives", "Число локомотивов", 1, at_least=1, at_most=4, aliases="локомотивов",
        hint=("2 for double heading.", "2 — двойная тяга."))
    pushers: int = column(
        "Pushers", "Толкачи", 0, at_least=0, at_most=4,
        hint=("Extra locomotives on this leg alone.",
              "Дополнительные локомотивы только на этой части маршрута."))
    pusher_classes: tuple[str, ...] = column(
        "Pusher classes", "Серии толкачей", (), refers="classes",
        hint=("Empty: the train's own.", "Пусто — те же, что у поезда."))
    stops: str = column(
        "Stops", "Стоянки", "", aliases="остановки",
        hint=("Halts at which the train stops, for a computed arrival.",
              "Раздельные пункты, на которых поезд останавливается, — для расчёта прибытия."))
    category: str = column(
        "Category", "Категория", "",
        hint=("A number outside this category's range gets a warning.",
              "О номере вне диапазона этой категории выдаётся предупреждение."))
    tolerance_min: int | None = column(
        "Tolerance", "Допуск сдвига", None, unit="min", at_least=0, at_most=MAX_TOLERANCE_MIN,
        hint=("How far retiming advice may move the train either way. 0 keeps it fixed.",
              "На сколько можно сдвинуть нитку в любую сторону. 0 — сдвигать нельзя."))


class TrafficRow(Stretch):
    consist: str = column("Consist", "Состав", "", refers="consists")
    pairs: int | None = column(
        "Pairs a day", "Пар в сутки", None, at_least=1, at_most=MAX_PAIRS, aliases="пары|пар поездов",
        hint=("Empty: computed from the yearly work.", "Пусто — по годовому грузообороту."))
    annual_mtkm: float | None = column(
        "Yearly work", "Годовой грузооборот", None, unit="million t·km", above=0,
        hint=("Gross, in both directions.", "Брутто, в обе стороны."))
    unevenness: float = column("Unevenness", "Неравномерность", 1.1, at_least=1, at_most=2)
    mass_t: float | None = column(
        "Train mass", "Масса состава", None, unit="t", above=0, at_most=50_000,
        hint=("Empty: the consist's.", "Пусто — по составу."))
    running_min: int | None = column(
        "Time out", "Время хода туда", None, unit="min", at_least=1, at_most=14_400,
        hint=("Empty: computed by traction.", "Пусто — по тяговому расчёту."))
    return_min: int | None = column(
        "Time back", "Время хода обратно", None, unit="min", at_least=1, at_most=14_400)
    window_start_min: int | None = column(
        "Window start", "Начало окна", None, name="window_start", kind="clock", at_most=1440,
        hint=("No train leaves in the daily maintenance window.",
              "В технологическое окно поезда не отправляются."))
    window_min: int = column("Window length", "Длительность окна", 0, unit="min", at_least=0, at_most=720)
    category: str = column(
        "Category", "Категория", "",
        hint=("Gives the trains their numbers.", "По ней назначаются номера поездов."))
    classes: tuple[str, ...] = classes_column(HAULING_CLASSES)

    def problems(self) -> Problems:
        if self.pairs is None and self.annual_mtkm is None:
            yield "pairs", _("Give the pairs a day or the yearly work.")
        if self.running_min is None and not self.consist:
            yield "running_min", _("Give the running time, or a consist to compute it for.")
        if self.window_min and self.window_start_min is None:
            yield "window_start", _("Give the time at which the window starts.")
        if self.origin == self.destination:
            yield "to", _("An arm joins two different stations.")


class TrainNumberRow(Row):
    first: int = column("First", "Первый номер", at_least=1)
    last: int = column("Last", "Последний номер", at_least=1)
    group: str = column("Group", "Группа", "")
    category: str = column("Category", "Категория")

    def problems(self) -> Problems:
        if self.last < self.first:
            yield "last", _("The end must be after the start.")


class FleetRow(Row):
    locomotive_class: str = class_column()
    cap: int = column("Cap", "Наличие", at_least=0, at_most=100_000, aliases="количество|не более")


class LinkRow(Row):
    arriving: str = column("Arriving train", "Прибывающий поезд")
    departing: str = column("Departing train", "Отправляющийся поезд")
    kind: Literal["pin", "forbid"] = column(
        "Kind", "Вид", "pin", choices={"pin": "закрепить", "forbid": "запретить"})
    day: int | None = column(
        "Day", "День", None, at_least=1, at_most=366,
        hint=("The plan's day, from 1, on which the arriving train starts. Empty is every day.",
              "День плана, начиная с 1, в который отправляется прибывающий поезд. Пусто — каждый день."))


class LocomotiveRow(Row):
    number: str = column("Number", "Номер", aliases="№|номер локомотива")
    locomotive_class: str = class_column("")
    station: str = station_column()
    day: date | None = day_column(None, ("When it is free. Empty: the plan's first day.",
                                         "Когда освобождается. Пусто — первый день плана."))
    free_min: int = column("Free at", "Свободен с", 0, name="free", kind="clock", at_most=MAX_CLOCK_MIN)
    since_service_h: float = column("Time since servicing", "Время после ТО-2", 0.0, unit="h", at_least=0)
    since_service_km: float = column("Run since servicing", "Пробег после ТО-2", 0.0, unit="km", at_least=0)


class RepairRow(Row):
    locomotive: str = column("Locomotive", "Локомотив", refers="locomotives")
    station: str = station_column()
    first_day: date = first_day_column()
    start_min: int = column("Start", "Начало", 0, name="start", kind="clock", at_most=1440)
    last_day: date = last_day_column()
    end_min: int = column("End", "Окончание", 1440, name="end", kind="clock", at_most=1440)

    def problems(self) -> Problems:
        yield from days_in_order(self.first_day, self.last_day)
        if self.first_day == self.last_day and self.end_min <= self.start_min:
            yield "end", _("The end must be after the start.")


class TurnaroundTables(Tables):
    trains: tuple[TrainRow, ...] = table(
        "Trains", "Поезда", group="number", aliases="timetable|расписание|расписание поездов",
        hint=("The timetable: a row for each leg of a train.",
              "Расписание: по строке на часть маршрута поезда."))
    traffic: tuple[TrafficRow, ...] = table(
        "Traffic", "Размеры движения", aliases="грузопоток",
        hint=("A freight task, from which trains are generated.",
              "Задание на перевозки, по которому строится график."))
    train_numbers: tuple[TrainNumberRow, ...] = table(
        "Train numbers", "Нумерация поездов",
        hint=("Replaces the standard ranges of train numbers.",
              "Заменяет типовые диапазоны номеров поездов."))
    fleet: tuple[FleetRow, ...] = table(
        "Fleet", "Парк", unique=("class",),
        hint=("The most locomotives of a series that a plan may use.",
              "Наибольшее число локомотивов серии, доступное плану."))
    links: tuple[LinkRow, ...] = table(
        "Links", "Увязки", aliases="подвязки",
        hint=("Links between trains that the planner pins or forbids.",
              "Закреплённые и запрещённые увязки поездов."))
    locomotives: tuple[LocomotiveRow, ...] = table(
        "Locomotives", "Локомотивы", unique=("number",),
        hint=("Numbered locomotives, for a dated plan.", "Локомотивы по номерам — для плана на даты."))
    repairs: tuple[RepairRow, ...] = table(
        "Repairs", "Ремонты",
        hint=("Booked repairs of numbered locomotives.", "Назначенные ремонты локомотивов."))


class TurnaroundSettings(Row):
    horizon: Literal["cyclic", "open"] = column(
        "Horizon", "Горизонт", "cyclic", choices={"cyclic": "циклический", "open": "открытый|разовый"},
        hint=("A cyclic plan repeats daily, or weekly if any train is not daily. An open one runs once.",
              "Циклический план повторяется каждые сутки или неделю. Открытый выполняется один раз."))
    first_day: date | None = column(
        "First day", "Первый день", None, hint=("Of an open plan.", "Открытого плана."))
    day_count: int = column(
        "Number of days", "Число суток", 1, at_least=1, at_most=31,
        hint=("Of an open plan.", "Открытого плана."))
    light_runs: bool = column(
        "Light runs", "Следование резервом", True, aliases="резервом",
        hint=("Whether locomotives may run light over the sections.",
              "Разрешено ли следование резервом по участкам."))
    dead_runs: bool = column(
        "Dead runs", "Пересылка в поездах", False,
        hint=("Whether a locomotive may travel dead in a train.",
              "Разрешена ли пересылка локомотива в составе поезда."))
    dead_per_train: int = column(
        "Dead locomotives a train", "Пересылаемых локомотивов в поезде", 2, at_least=1, at_most=10,
        hint=("The most that one train may carry.", "Наибольшее число в одном поезде."))
    service_interval_h: float | None = column(
        "Time between servicings", "Время между ТО-2", None, unit="h", above=0, at_most=8760,
        aliases="service interval|интервал ТО-2|периодичность ТО-2")
    service_interval_km: float | None = column(
        "Run between servicings", "Пробег между ТО-2", None, unit="km", above=0, at_most=1_000_000)
    service_min: int | None = column(
        "Servicing time", "Продолжительность ТО-2", None, unit="min", at_least=1, at_most=14_400,
        hint=("The least stand, turn included.", "Наименьшая стоянка, включая время оборота."))
# fmt: on


@check()
def legs_join(scenario: "Scenario") -> Iterator[Issue]:
    last_legs: dict[str, tuple[int, TrainRow]] = {}
    for number, leg in scenario.numbered("trains"):
        before_number, before = last_legs.get(leg.number, (0, None))
        if before is not None and before.destination != leg.origin:
            message = _(
                "Train {train} is also in row {row}, where it ends at {station}. "
                "A further leg starts there; another train needs its own number."
            )
            text = worded(message, train=leg.number, row=before_number, station=before.destination)
            yield Issue("trains", number, "number", text)
        last_legs[leg.number] = number, leg


@check()
def arrivals_can_be_found(scenario: "Scenario") -> Iterator[Issue]:
    with_consist = {leg.number for leg in scenario.trains if leg.consist}
    for number, leg in scenario.numbered("trains"):
        if leg.arrival_min is None and leg.number not in with_consist:
            yield Issue("trains", number, "arrival", _("Give the arrival, or a consist to compute it for."))


@check("settings", "stations")
def servicing_rule_is_whole(scenario: "Scenario") -> Iterator[Issue]:
    settings = scenario.settings
    if settings.service_interval_h is None and settings.service_interval_km is None:
        return
    if settings.service_min is None:
        yield scenario.setting_issue("service_min", _("A servicing interval needs the servicing time too."))
    if scenario.stations and not any(station.servicing for station in scenario.stations):
        message = _("A servicing interval is set, but no station offers servicing.")
        yield Issue("stations", None, "servicing", message)


def shared_classes(legs: Sequence[TrainRow]) -> tuple[str, ...]:
    """The series that every leg allows. A leg that lists none allows any."""
    listed = [leg.classes for leg in legs if leg.classes]
    return tuple(name for name in listed[0] if all(name in other for other in listed)) if listed else ()


@check()
def legs_share_a_series(scenario: "Scenario") -> Iterator[Issue]:
    legs: dict[str, list[TrainRow]] = {}
    for number, leg in scenario.numbered("trains"):
        legs.setdefault(leg.number, []).append(leg)
        if leg.classes and not shared_classes(legs[leg.number]):
            message = _("A train keeps its locomotive, but no series is allowed on all the legs of this one.")
            yield Issue("trains", number, "classes", message)


@check("settings")
def dates_have_a_first_day(scenario: "Scenario") -> Iterator[Issue]:
    settings = scenario.settings
    dated = settings.day_count > 1 or scenario.repairs or any(row.day for row in scenario.locomotives)
    if settings.horizon == "open" and dated and settings.first_day is None:
        yield scenario.setting_issue("first_day", _("A plan for dates needs its first day."))


@check("trains", "traffic")
def linked_trains_exist(scenario: "Scenario") -> Iterator[Issue]:
    if scenario.traffic:  # its trains have no numbers yet; the solver checks them
        return
    numbers = {leg.number for leg in scenario.trains}
    for number, link in scenario.numbered("links"):
        for name, train in (("arriving", link.arriving), ("departing", link.departing)):
            if train not in numbers:
                yield Issue("links", number, name, worded(_("There is no train {train}."), train=train))


CHECKS = (
    legs_join,
    legs_share_a_series,
    arrivals_can_be_found,
    servicing_rule_is_whole,
    dates_have_a_first_day,
    linked_trains_exist,
)
