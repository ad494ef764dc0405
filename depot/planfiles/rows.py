"""The rows of a plan's CSV files. Columns without a default are those that every plan has."""

from datetime import datetime, timedelta
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _

from depot.scenario import Row, column
from depot.scenario.tables.base import Problems
from depot.scenario.tables.shared import class_column

TRAINS_FILE, TURNAROUND_FILE, ROSTER_FILE = "trains.csv", "turnaround.csv", "roster.csv"
SUMMARY_FILE = "summary.json"
MAX_MINUTE = 10**8
LONGEST_LEG = timedelta(days=31)


def _number(default: Any = ...) -> Any:
    return column("Number", "Номер", default, aliases="train|поезд|номер поезда|№ поезда|№")


def _origin() -> Any:
    return column("From", "Откуда", name="from", aliases="origin|от|из|станция отправления")


def _destination() -> Any:
    return column("To", "Куда", name="to", aliases="destination|до|станция назначения|станция прибытия")


def _minute(en: str, ru: str, default: Any = ...) -> Any:
    return column(en, ru, default, unit="min", at_least=-MAX_MINUTE, at_most=MAX_MINUTE)


class TrainTimesRow(Row):
    number: str = _number()
    origin: str = _origin()
    destination: str = _destination()
    departure_min: int = _minute("Departure", "Отправление")
    arrival_min: int = _minute("Arrival", "Прибытие")
    running_min: float | None = _minute("Running time", "Время хода", None)


class TurnaroundRow(Row):
    rotation: str = column("Rotation", "Оборот")
    locomotives: int | None = column("Locomotives", "Число локомотивов", None, at_least=0, at_most=100_000)
    locomotive_class: str = class_column("")
    kind: Literal["train", "light", "service", "dead", "repair"] = column(
        "Kind",
        "Вид",
        choices={
            "train": "поезд",
            "light": "резервом|резерв",
            "service": "ТО-2|экипировка|servicing",
            "dead": "пересылка",
            "repair": "ремонт",
        },
    )
    number: str = _number("")
    origin: str = _origin()
    destination: str = column("To", "Куда", "", name="to")
    start_min: int = _minute("Start", "Начало")
    end_min: int = _minute("End", "Окончание")
    role: Literal["lead", "second", "pusher"] = column(
        "Role", "Роль", "lead", choices={"lead": "ведущий", "second": "второй", "pusher": "толкач"}
    )
    locomotive: str = column("Locomotive", "Локомотив", "")
    berth_min: int | None = _minute("Berth", "Постановка на стойло", None)

    def problems(self) -> Problems:
        if self.end_min < self.start_min:
            yield "end_min", _("The end must be after the start.")
        if self.kind in ("train", "dead") and not self.number:
            yield "number", _("Give the train's number.")
        if self.kind not in ("service", "repair") and not self.destination:
            yield "to", _("Give the station at which it arrives.")


class RosterRow(Row):
    crew: str = column("Crew", "Бригада", aliases="номер бригады")
    trip: str = column("Trip", "Поездка", "")
    role: Literal["drive", "ride"] = column(
        "Role", "Роль", "drive", choices={"drive": "ведёт|ведение|работа", "ride": "пассажиром|пассажир"}
    )
    number: str = _number("")
    origin: str = _origin()
    destination: str = _destination()
    sign_on: datetime = column("Sign-on", "Явка")
    sign_off: datetime = column("Sign-off", "Окончание работы", aliases="окончание|сдача")

    def problems(self) -> Problems:
        if self.sign_off <= self.sign_on:
            yield "sign_off", _("The end must be after the start.")
        elif self.sign_off - self.sign_on > LONGEST_LEG:
            yield "sign_off", _("The sign-off is more than a month after the sign-on.")
