"""Columns and rules that several tables have."""

from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.scenario.tables.base import REQUIRED, Problems, Row, column

__all__ = [
    "MAX_CLOCK_MIN",
    "SHOES",
    "SUPPLIES",
    "Stretch",
    "class_column",
    "classes_column",
    "day_column",
    "days_column",
    "days_in_order",
    "first_day_column",
    "last_day_column",
    "station_column",
]

MAX_CLOCK_MIN = 40 * 24 * 60
SUPPLIES = {
    "ac": "переменный|переменный ток|~",
    "dc": "постоянный|постоянный ток|=",
    "diesel": "тепловозная|тепловоз|дизель|автономная",
}
SHOES = {"cast-iron": "чугунные|чугун", "composite": "композиционные|композит", "phosphorus": "фосфористые"}


class Stretch(Row):
    """A row about the line between two stations."""

    origin: str = column(
        "From", "Откуда", name="from", refers="stations",
        aliases="origin|от|из|станция отправления|ст. отправления|пункт отправления|"
        "начальная станция|from station",
    )  # fmt: skip
    destination: str = column(
        "To", "Куда", name="to", refers="stations",
        aliases="destination|до|станция назначения|станция прибытия|ст. назначения|ст. прибытия|"
        "пункт назначения|конечная станция|to station",
    )  # fmt: skip


def station_column() -> Any:
    return column("Station", "Станция", refers="stations")


def class_column(default: Any = REQUIRED) -> Any:
    return column(
        "Class", "Серия", default, name="class", refers="classes", aliases="series|серия локомотива"
    )


def classes_column(hint: tuple[str, str]) -> Any:
    return column("Classes", "Серии", (), refers="classes", hint=hint, aliases="серия|серии локомотивов")


def days_column() -> Any:
    hint = (
        "Weekday digits, 1 for Monday. Empty is daily.",
        "Цифры дней недели, 1 — понедельник. Пусто — ежедневно.",
    )
    aliases = "weekdays|дни недели|дни следования|дни курсирования|периодичность"
    return column("Days", "Дни", (), kind="weekdays", hint=hint, aliases=aliases)


def day_column(default: Any = REQUIRED, hint: tuple[str, str] = ("", "")) -> Any:
    return column("Day", "Дата", default, hint=hint, aliases="date|день")


def first_day_column(default: Any = REQUIRED) -> Any:
    return column("First day", "Первый день", default, aliases="с|дата начала")


def last_day_column(default: Any = REQUIRED) -> Any:
    return column("Last day", "Последний день", default, aliases="по|дата окончания")


def days_in_order(first_day: date | None, last_day: date | None) -> Problems:
    if first_day and last_day and last_day < first_day:
        yield "last_day", _("The last day is before the first.")
