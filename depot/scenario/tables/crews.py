"""The crews, their calendars and the labour rules."""

from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING, Any, Literal

from django.utils.translation import gettext_lazy as _

from depot.scenario.issues import Issue
from depot.scenario.tables.base import Problems, Row, Tables, check, column, table
from depot.scenario.tables.shared import (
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


def _crew_column(refers: str = "crews") -> Any:
    return column("Crew", "Бригада", refers=refers, aliases="номер бригады|код бригады")


def _train_column() -> Any:
    return column("Train", "Поезд", aliases="train number|номер|номер поезда|№ поезда")


# fmt: off
class CrewRow(Row):
    crew: str = _crew_column(refers="")
    base: str = column(
        "Base", "Приписка", "", refers="stations", aliases="база|депо|пункт приписки",
        hint=("May be empty where there is one base.", "Можно не указывать, если пункт приписки один."))
    driver: str = column("Driver", "Машинист", "")
    assistant: str = column("Assistant", "Помощник", "", aliases="помощник машиниста")
    sections: tuple[tuple[str, str], ...] = column(
        "Sections", "Участки", (), kind="sections", refers="stations", aliases="плечи",
        hint=("Those it is qualified for, as A-B, A-C. Empty is all.",
              "На которые есть заключение, например А-Б, А-В. Пусто — все."))
    classes: tuple[str, ...] = classes_column(
        ("The series it may drive. Empty is all.", "Серии, которыми бригада может управлять. Пусто — все."))
    column: str = column("Column", "Колонна", "")  # last, as it hides `column()` from the lines after it


class AbsenceRow(Row):
    crew: str = _crew_column()
    first_day: date = first_day_column()
    last_day: date = last_day_column()
    kind: Literal["leave", "sickness", "training"] = column(
        "Kind", "Вид", "leave", aliases="reason|причина",
        choices={"leave": "отпуск|vacation", "sickness": "болезнь|больничный|sick",
                 "training": "учёба|обучение"})
    start_min: int = column(
        "Start", "Начало", 0, name="start", kind="clock", at_most=1440,
        hint=("The time on the first day.", "Время в первый день."))
    end_min: int = column(
        "End", "Окончание", 1440, name="end", kind="clock", at_most=1440,
        hint=("The time on the last day.", "Время в последний день."))

    def problems(self) -> Problems:
        yield from days_in_order(self.first_day, self.last_day)
        if self.first_day == self.last_day and self.end_min <= self.start_min:
            yield "end", _("The end must be after the start.")


class WishRow(Row):
    crew: str = _crew_column()
    day: date = day_column()


class PinnedTripRow(Row):
    crew: str = _crew_column()
    number: str = _train_column()
    day: date = day_column(hint=("On which the train leaves.", "Дата отправления поезда."))


class ShiftRow(Row):
    name: str = column("Name", "Название")
    station: str = station_column()
    start_min: int = column("Sign-on", "Явка", name="start", kind="clock", at_most=1440, aliases="начало")
    duration_h: float = column("Duration", "Продолжительность", unit="h", above=0, at_most=24)
    kind: Literal["shunting", "works", "standby"] = column(
        "Kind", "Вид", "shunting",
        choices={"shunting": "маневровая|манёвры", "works": "хозяйственная", "standby": "резерв|дежурство"})
    days: tuple[int, ...] = days_column()
    crews: int = column("Crews", "Число бригад", 1, at_least=1, at_most=100)
    locomotive_class: str = class_column("")


class TimesheetRow(Row):
    crew: str = _crew_column()
    number: str = _train_column()
    day: date = day_column(hint=("Of the sign-on.", "Дата явки."))
    sign_on_min: int = column("Sign-on", "Явка", name="sign_on", kind="clock", at_most=1440)
    sign_off_min: int = column(
        "Sign-off", "Окончание работы", name="sign_off", kind="clock", at_most=2880,
        aliases="окончание|сдача",
        hint=("Earlier than the sign-on is on the next day.", "Раньше явки — на следующие сутки."))


class CrewTables(Tables):
    crews: tuple[CrewRow, ...] = table(
        "Crews", "Бригады", unique=("crew",), aliases="локомотивные бригады",
        hint=("Named crews. They take the place of the `crews` setting.",
              "Именной список бригад. Заменяет настройку «Число бригад»."))
    absences: tuple[AbsenceRow, ...] = table(
        "Absences", "Отсутствия", aliases="отвлечения|неявки|отпуска",
        hint=("Leave, sickness and training.", "Отпуска, болезни и учёба."))
    wishes: tuple[WishRow, ...] = table(
        "Wishes", "Пожелания", hint=("Days that crews would like off.", "Желаемые выходные дни."))
    pinned_trips: tuple[PinnedTripRow, ...] = table(
        "Pinned trips", "Закреплённые поездки",
        hint=("Trips that a given crew must work.", "Поездки, закреплённые за бригадами."))
    shifts: tuple[ShiftRow, ...] = table(
        "Shifts", "Смены", unique=("name",),
        hint=("Fixed duties: shunting, works and standby.", "Маневровые, хозяйственные и резервные смены."))
    timesheet: tuple[TimesheetRow, ...] = table(
        "Timesheet", "Табель",
        hint=("Actual sign-on and sign-off times.", "Фактическое время явки и окончания работы."))


class CrewSettings(Row):
    month: date | None = column(
        "Month", "Месяц", None, kind="month",
        hint=("Of the roster. Empty is next month.", "Месяц именного графика. Пусто — следующий."))
    timezone: str = column(
        "Time zone", "Часовой пояс", "Europe/Moscow", kind="timezone",
        hint=("The depot's local time, which the night rule and the roster use.",
              "Местное время депо: по нему считаются ночи и строится именной график."))
    timetable_timezone: str | None = column(
        "Timetable time zone", "Часовой пояс расписания", None, kind="timezone",
        hint=("Empty: the depot's.", "Пусто — как у депо."))
    monthly_norm_h: float | None = column(
        "Monthly norm", "Месячная норма", None, unit="h", at_least=1, at_most=744, aliases="норма часов",
        hint=("Empty: the production calendar's.", "Пусто — по производственному календарю."))
    sign_on_min: int | None = column(
        "Sign-on before departure", "Явка до отправления", None, unit="min", at_least=0, at_most=360,
        aliases="явка", hint=("Empty: by series.", "Пусто — по серии локомотива."))
    sign_off_min: int | None = column(
        "Sign-off after arrival", "Окончание работы после прибытия", None, unit="min", at_least=0,
        at_most=360,
        aliases="окончание работы|сдача", hint=("Empty: by series.", "Пусто — по серии локомотива."))
    crew_count: int | Literal["norm", "fewest"] = column(
        "Crews", "Число бригад", "norm", name="crews", kind="count_or_choice", aliases="бригады",
        choices={"norm": "по норме|норма", "fewest": "минимум|наименьшее"},
        hint=("Used where no crews are named.", "Действует, если нет именного списка бригад."))
    replacement_factor: float = column(
        "Replacement factor", "Коэффициент замещения", 1.13, at_least=1, at_most=2,
        hint=("Listed strength over attendance strength.", "Отношение списочной численности к явочной."))
    max_work_h: float = column(
        "Longest work", "Наибольшая непрерывная работа", 12.0, unit="h", at_least=1, at_most=24)
    turnaround_rest_share: float = column(
        "Turnaround rest share", "Доля отдыха в пункте оборота", 0.5, at_least=0, at_most=2,
        hint=("Of the work before it.", "От времени предшествующей работы."))
    min_turnaround_rest_h: float = column(
        "Least turnaround rest", "Наименьший отдых в пункте оборота", 3.0, unit="h", at_least=0, at_most=24)
    home_rest_factor: float = column(
        "Home rest factor", "Коэффициент домашнего отдыха", 2.6, at_least=0, at_most=10,
        hint=("Home rest is this times the trip's work, less its turnaround rest.",
              "Домашний отдых — работа за поездку, умноженная на коэффициент, минус отдых в пункте оборота."))
    min_home_rest_h: float = column(
        "Least home rest", "Наименьший домашний отдых", 16.0, unit="h", at_least=0, at_most=168)
    home_rest_cut_share: float = column(
        "Home rest cut", "Доля сокращения домашнего отдыха", 0.0, at_least=0, at_most=0.25,
        hint=("It is made up after the next trip.", "Возмещается после следующей поездки."))
    night_start_min: int = column(
        "Night start", "Начало ночи", 0, name="night_start", kind="clock", at_most=1440)
    night_end_min: int = column("Night end", "Конец ночи", 300, name="night_end", kind="clock", at_most=1440)
    max_nights_running: int = column(
        "Most nights running", "Ночей подряд не более", 2, at_least=1, at_most=31)
    night_rule: Literal["days", "trips"] = column(
        "Night rule", "Учёт ночей", "days",
        choices={"days": "по суткам|сутки", "trips": "по поездкам|поездки"},
        hint=("Whether nights running are counted by calendar days or by trips.",
              "Считать ночи подряд по календарным суткам или по поездкам."))
    days_off_rule: Literal["sundays", "non_working"] = column(
        "Days off rule", "Число выходных", "sundays",
        choices={"sundays": "по воскресеньям|воскресенья", "non_working": "по нерабочим дням|нерабочие дни"},
        hint=("As many days off as the month has Sundays, or non-working days.",
              "Выходных столько, сколько в месяце воскресений или нерабочих дней."))
    min_day_off_gap_h: float = column(
        "Least gap with a day off", "Наименьший отдых с выходным", 42.0, unit="h", at_least=24, at_most=168)
    max_between_days_off_h: float = column(
        "Longest time between days off", "Наибольшее время между выходными", 168.0, unit="h",
        at_least=24, at_most=744)
    max_month_overtime_h: float = column(
        "Most overtime a month", "Сверхурочные за месяц", 24.0, unit="h", at_least=0, at_most=744)
    max_year_overtime_h: float = column(
        "Most overtime a year", "Сверхурочные за год", 120.0, unit="h", at_least=0, at_most=8760)
# fmt: on


@check("stations")
def crews_and_shifts_are_at_bases(scenario: "Scenario") -> Iterator[Issue]:
    bases = {station.code for station in scenario.stations if station.crew_point == "base"}
    for name, place in (("crews", "base"), ("shifts", "station")):
        for number, row in scenario.numbered(name):
            code = getattr(row, place)
            if code and code not in bases:
                yield Issue(name, number, place, worded(_("Station {code} is not a crew base."), code=code))
            elif not code and len(bases) != 1:
                yield Issue(name, number, place, _("Name the crew's base."))


CHECKS = (crews_and_shifts_are_at_bases,)
