from datetime import date, datetime, time, timedelta

import pytest

from depot.scenario import SETTINGS, TABLES
from depot.scenario.cells import CellError, habits_of, parse_cell


def column_at(place):
    table, name = place.split(".")
    return SETTINGS[name] if table == "settings" else TABLES[table].columns[name]


def parse_together(place, cells):
    column = column_at(place)
    habits = habits_of((column, cell) for cell in cells)
    return [parse_cell(cell, column, habits) for cell in cells]


SPELLINGS = [
    ("profile.length_m", 1234.5, ["1234,5", "1 234,5", "1\xa0234.5", "1\u202f234,50", "1,234.5", "1.234,5"]),
    ("profile.length_m", 1234.5, [1234.5, "1.2345E+03", "1234,5 м", "1,2345 км", " +1234.5 "]),
    ("profile.grade_permille", -3.5, ["−3,5", "–3.5", "- 3,5", "-3,5‰", "-3,500"]),
    ("stations.turn_min", 90, [90, 90.0, "90,0", "90 мин", "1:30", time(1, 30), "1,5 ч"]),
    ("stations.turn_min", 30, [None, "", " ", "—"]),
    ("settings.speed_factor", 0.95, ["0,95", "95%", "0,950"]),
    ("trains.departure", 425, ["7:05", "07:05", "07.05", "7.05", 7.05, "7,05", "7-05", "07:05:00", "7ч05"]),
    ("trains.departure", 425, [time(7, 5), time(7, 4, 59, 999000), 425 / 1440, "0,295139", "7:05 AM"]),
    ("trains.departure", 1145, ["7:05 pm", "19.05"]),
    ("trains.departure", 1440, ["24:00", "24.00", timedelta(days=1), date(1900, 1, 1)]),
    ("trains.departure", 0, ["0:00", 0, 0.0, "12:00 AM"]),
    ("trains.arrival", 1504, ["25:04", timedelta(minutes=1504), datetime(1900, 1, 1, 1, 4), 1504 / 1440]),
    ("absences.first_day", date(2027, 3, 1), ["01.03.2027", "1.3.27", "2027-03-01", "2027/3/1", "20270301"]),
    (
        "absences.first_day",
        date(2027, 3, 1),
        [datetime(2027, 3, 1), 46447.0, "1 марта 2027 г.", "Mar 1, 2027"],
    ),
    ("absences.first_day", date(2027, 3, 15), ["15/03/2027", "3/15/2027", "15.03.2027 0:00"]),
    (
        "settings.month",
        date(2027, 3, 1),
        ["2027-03", "03.2027", 3.2027, date(2027, 3, 1), "Март 2027", "мар.27"],
    ),
    (
        "trains.number",
        "2001",
        [2001, 2001.0, "2001.0", "2001,00", "2 001", "2,001", "2.001E+03", "\ufeff2001"],
    ),
    (
        "trains.days",
        (1, 3, 5),
        [135, 135.0, "135.0", "5, 3, 1", "1-3-5--", "пн ср пт", "Mon,Wed,Fri", [1, 3, 5]],
    ),
    ("trains.days", (1, 2, 3, 4, 5), ["1-5", "пн–пт"]),
    ("trains.days", (1, 6, 7), ["сб-пн"]),
    ("trains.days", (), ["1234567", "ежедневно", "daily", None]),
    ("stations.servicing", True, ["yes", "Да", "ДА", True, 1, 1.0, "+", "ИСТИНА"]),
    ("stations.servicing", False, ["no", "нет", False, 0, "-", ""]),
    ("stations.crew_point", "base", ["base", "BASE", "Приписка", "основное депо"]),
    ("stations.crew_point", None, ["", "нет", "-"]),
    ("settings.crews", "fewest", ["fewest", "Минимум"]),
    ("settings.crews", 55, ["55", 55.0]),
    ("settings.timezone", "Asia/Omsk", ["asia/omsk"]),
    ("settings.timezone", "Etc/GMT-6", ["UTC+6", "МСК+3", "GMT +06:00"]),
    (
        "crews.sections",
        (("А", "Б"), ("А", "В")),
        ["А-Б, А-В", "А – Б; А—В", "А-Б\nА-В", [["А", "Б"], ["А", "В"]]],
    ),
    ("crews.sections", (("Омск-Пасс", "Б"),), ["Омск-Пасс - Б", "Омск-Пасс – Б"]),
]


@pytest.mark.parametrize(("place", "value", "cells"), SPELLINGS)
def test_each_spelling_gives_the_value(place, value, cells):
    assert [parse_cell(cell, column_at(place)) for cell in cells] == [value] * len(cells)


@pytest.mark.parametrize(
    ("place", "cells", "values"),
    [
        ("trains.departure", [7.05, 7.5, 12.0, 0.25], [425, 470, 720, 25]),
        ("trains.departure", [425 / 1440, 0.5, 0.25, 1.0], [425, 720, 360, 1440]),
        ("profile.length_m", ["1,250", "800,5"], [1.25, 800.5]),
        ("absences.first_day", ["01/03/2027", "15/03/2027"], [date(2027, 3, 1), date(2027, 3, 15)]),
        ("absences.first_day", ["01/03/2027", "03/15/2027"], [date(2027, 1, 3), date(2027, 3, 15)]),
    ],
)
def test_the_clear_cells_of_a_table_settle_the_unclear(place, cells, values):
    assert parse_together(place, cells) == values


@pytest.mark.parametrize(
    ("place", "cell", "cause"),
    [
        ("profile.length_m", "1,250", "may be a fraction or thousands"),
        ("profile.length_m", "12 5", "is not a number"),
        ("profile.length_m", "12 т", "is not a number"),
        ("profile.length_m", "nan", "is not a number"),
        ("profile.length_m", float("nan"), "is not a number"),
        ("profile.length_m", "1e999", "is too large"),
        ("profile.length_m", True, "is not a number"),
        ("profile.length_m", "", "A value is needed"),
        ("profile.grade_permille", date(2027, 5, 1), "turned this number into the date"),
        ("stations.turn_min", "20,5", "is not a whole number"),
        ("stations.turn_min", -1, "the least is 0"),
        ("stations.turn_min", "#REF!", "holds #REF!"),
        ("stations.name", "x" * 1001, "longer than 1000"),
        ("stations.name", {"a": 1}, "One value is needed"),
        ("stations.crew_point", "bse", "is not one of: base, rest, change"),
        ("stations.servicing", "maybe", "neither yes nor no"),
        ("trains.departure", 0.25, "may be hours and minutes, or a part of a day"),
        ("trains.departure", "7", "may be hours and minutes, or a part of a day"),
        ("trains.departure", "7:65", "is not a time"),
        ("trains.departure", "12.75", "is not a time"),
        ("trains.departure", "-7:05", "is not a time"),
        ("trains.departure", "999:00", "is too late"),
        ("trains.departure", date(2027, 5, 7), "holds the date"),
        ("trains.number", date(2027, 2, 1), "turned this text into a date"),
        ("trains.days", "128", "not a list of weekdays"),
        ("trains.days", "1111100", "not a list of weekdays"),
        ("absences.first_day", "01/03/2027", "the day or the month first"),
        ("absences.first_day", "30.02.2027", "is not a date"),
        ("settings.month", "2027-13", "is not a month"),
        ("settings.crews", "0", "the least is 1"),
        ("settings.timezone", "Europe/Moskow", "Did you mean “Europe/Moscow”?"),
        ("crews.sections", "Омск-Пасс-Б", "is not a section"),
    ],
)
def test_a_bad_or_ambiguous_cell_is_refused_with_its_cause(place, cell, cause):
    with pytest.raises(CellError) as refused:
        parse_cell(cell, column_at(place))
    assert cause in str(refused.value.message)
