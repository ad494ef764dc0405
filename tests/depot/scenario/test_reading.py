from datetime import date, datetime
from typing import Literal

import pytest

from depot.language import use_language
from depot.scenario import TABLES, Row, ScenarioError, column, read_scenario, read_table, read_upload
from tests.depot.scenario.samples import CLEAN, read_with, refusal_lines, workbook_with, zipped


def test_the_values_of_a_clean_scenario():
    scenario = read_with()
    assert (scenario.settings.month, scenario.settings.light_runs) == (date(2027, 3, 1), False)
    assert [
        (leg.number, leg.origin, leg.departure_min, leg.arrival_min, leg.days, leg.classes)
        for leg in scenario.trains
    ] == [
        ("2001", "А", 425, 710, (), ()),
        ("2002", "Б", 1438, 252, (1, 3, 5), ("ВЛ80С", "ТЭ3")),
        ("2003", "А", 25, 1504, (6, 7), ("2ТЭ116",)),
        ("2004", "01230", 720, 990, (), ("2ТЭ116",)),
    ]


@pytest.mark.parametrize(
    ("name", "trains"),
    [("depot-12", 48), ("depot-60", 240), ("hub-600", 600), ("network-20k", 3594), ("saxony", 20)],
)
def test_the_reference_scenarios_read(shared, name, trains):
    scenario = read_scenario(shared / "scenarios" / name)
    assert (len(scenario.trains), scenario.warnings) == (trains, ())


def test_all_errors_come_at_once_and_none_breeds_another():
    lines = refusal_lines(
        read_with,
        settings=CLEAN["settings"] + "lihgt_runs,yes\nhorizon,round\n",
        stations=CLEAN["stations"].replace("Алексеевка,30", "Алексеевка,много") + "Б,Вторая\n",
        consists=CLEAN["consists"].replace("2ТЭ116", "2ТЭ161"),
        trains="Title\n\n"
        + CLEAN["trains"]
        .replace("07:05", "7:65")
        .replace("2002,Б", "2002,Вязовка")
        .replace("2003,А", "2003,A"),
        absences=CLEAN["absences"].replace("2,2027-03-05", "3,2027-03-05").replace("03-14", "02-14"),
    )
    assert lines == [
        "settings, row 8, setting lihgt_runs: There is no such setting. Did you mean “light_runs”?",
        "settings, row 9, setting horizon: “round” is not one of: cyclic, open.",
        "stations, row 2, column turn_min: “много” is not a number.",
        "stations, row 5, column code: “Б” is already in row 3.",
        "consists, row 3, column locomotive: The series “2ТЭ161” is neither in the catalogue nor in the "
        "table series. Did you mean “2ТЭ116”?",
        "trains, row 4, column departure: “7:65” is not a time. Write it as HH:MM.",
        "trains, row 5, column from: “Вязовка” is not in the table stations. Did you mean “01230”?",
        "trains, row 6, column from: “A” is not in the table stations. Did you mean “А”? "
        "One has Latin letters where the other has Cyrillic.",
        "absences, row 2, column last_day: The last day is before the first.",
        "absences, row 3, column crew: “3” is not in the table crews.",
    ]


def test_a_check_between_rows_runs_while_another_row_is_at_fault():
    sections = CLEAN["sections"] + "Б,А,3.5,189,welded\nБ,01230,x,1,welded\n"
    with pytest.raises(ScenarioError) as refused:
        read_with(sections=sections)
    assert [(issue.table, issue.row, issue.column) for issue in refused.value.issues] == [
        ("sections", 4, "to"),
        ("sections", 5, "length_km"),
    ]


def spoiled(table, old, new):
    return {table: CLEAN[table].replace(old, new, 1)}


@pytest.mark.parametrize(
    ("tables", "line"),
    [
        (
            spoiled("trains", "arrival", "arival"),
            "trains, row 1, column arival: There is no such column. Did you",
        ),
        (spoiled("trains", "departure", "Отправлние"), "Did you mean “Отправление”?"),
        (spoiled("trains", "departure", "when"), "column departure: This column is needed, and is missing."),
        (spoiled("trains", "consist", "Прибытие"), "given twice: as “arrival” and as “Прибытие”"),
        (
            spoiled("profile", "grade_permille", "grade (%)"),
            "in a unit that cannot be used here. Give it in ‰.",
        ),
        (spoiled("profile", "1499.5,8.25,80,", "1499,5,8,25,80,"), "profile, row 4: The row has more cells"),
        (
            spoiled("crews", "Иванов", '"Иванов'),
            "crews, row 2: A quotation mark opens here and is not closed.",
        ),
        (
            spoiled("settings", "service_interval_h", "service_interval"),
            "may be any of: service_interval_h, ",
        ),
        (spoiled("settings", "month", "Название"), "row 3, setting Название: This is already in row 2."),
        ({"crews": None, "crws": CLEAN["crews"]}, "crws: There is no such table. Did you mean “crews”?"),
        (
            {"trains": None, "Лист1": CLEAN["trains"]},
            "Лист1: There is no such table, but it has the columns of",
        ),
        ({"studies": "study,calculation\na,mass\na,braking\n"}, "row 3, column calculation: An earlier row"),
        ({"поезда": CLEAN["trains"]}, "The table is given twice"),
        ({"stations": "А,Алексеевка\nБ,Берёзовая\n"}, "stations, row 1: No header was found"),
        ({"stations": None}, "“А” must be in the table stations, which is missing or empty."),
        ({"crews": CLEAN["crews"].encode()[:-3]}, "crews, row 3: The text is damaged here"),
        (
            {"settings": "key,value\nformat,2\nnew_rule,1\nhorizon,new\n"},
            "has format 2, and this Oborot reads",
        ),
    ],
)
def test_one_fault_gives_one_line(tables, line):
    lines = refusal_lines(read_with, **tables)
    assert len(lines) == 1
    assert line in lines[0]


def test_one_wrong_column_does_not_crowd_out_the_other_errors():
    rows = "".join(f"{number},А,Б,never,10:00\n" for number in range(1000))
    lines = refusal_lines(
        read_with, trains="number,from,to,departure,arrival\n" + rows, crews="crew,base\n1,Я\n2,А\n"
    )
    assert lines[50:] == [
        "crews, row 2, column base: “Я” is not in the table stations.",
        "trains, column departure: More problems, not listed: 950.",
    ]


def test_a_hopeless_table_is_not_read_to_its_end():
    lines = refusal_lines(read_with, wishes="crew,day\n" + "1,never\n" * 6000)
    assert lines[0] == "wishes: There are too many errors. The rest of the table was not read."


def test_an_error_is_worded_when_it_is_read_and_keeps_the_files_own_names():
    with pytest.raises(ScenarioError) as refused:
        read_with(trains=None, Поезда="Номер;from;Куда;Время отправления;Прибытие\n1;Я;Б;7:65;9:00\n")
    use_language("ru")
    assert str(refused.value).splitlines() == [
        "Поезда, строка 2, столбец «Время отправления»: «7:65» — не время. Напишите в виде ЧЧ:ММ.",
        "Поезда, строка 2, столбец from: «Я» нет в таблице «Станции».",
    ]


def test_overrides_replace_settings_and_must_exist():
    archive = zipped({f"{name}.csv": text for name, text in CLEAN.items()})
    overrides = {"light_runs": "да", "Число бригад": "55", "service_interval_h": "", "name": ""}
    settings = read_upload("Север.zip", archive, overrides).settings
    assert (settings.light_runs, settings.crew_count, settings.service_interval_h) == (True, 55, None)
    assert settings.name == "Север"
    assert refusal_lines(read_upload, "depot.zip", archive, {"colour": "red", "month": "soon"}) == [
        "settings, setting colour: There is no such setting.",
        "settings, setting month: “soon” is not a month. Write it as YYYY-MM.",
    ]


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("depot.xlsx", b"", "No table with rows was found"),
        ("depot.zip", zipped({}), "No table with rows was found"),
        ("depot.xlsx", workbook_with()[:3000], "damaged or cut short"),
        ("depot.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "damaged or cut short"),
        ("photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)) + bytes(50), "This is not a table"),
    ],
    ids=["empty", "empty zip", "cut short", "not a workbook", "a picture"],
)
def test_a_file_that_holds_no_scenario(name, data, cause):
    assert cause in refusal_lines(read_upload, name, data)[0]


def test_a_missing_file(tmp_path):
    assert refusal_lines(read_scenario, tmp_path / "none") == [
        f"{tmp_path / 'none'}: There is no such file or folder."
    ]


class DutyRow(Row):
    crew: str = column("Crew", "Бригада")
    role: Literal["drive", "ride"] = column("Role", "Роль", "drive")
    sign_on: datetime = column("Sign-on", "Явка")


def test_a_loose_table_from_pasted_text_a_file_or_a_workbook(tmp_path):
    duty = DutyRow(crew="7", sign_on=datetime(2027, 3, 1, 4, 35))
    (tmp_path / "duties.csv").write_text("crew,sign_on\n7,2027-03-01T04:35\n")
    workbook = workbook_with(Явки=[["Бригада", "Роль", "Явка"], [7, None, duty.sign_on]])
    for source in ("Бригада\tЯвка\n7\t01.03.2027 4:35", tmp_path / "duties.csv", workbook):
        assert list(read_table(source, DutyRow).numbered()) == [(2, duty)]
    assert refusal_lines(read_table, "crew,role,sign_on\n7,walk,2027-03-01\n", DutyRow, "duties") == [
        "duties, row 2, column role: “walk” is not one of: drive, ride.",
        "duties, row 2, column sign_on: “2027-03-01” is not a date and time. Write it as DD.MM.YYYY HH:MM.",
    ]


def test_a_list_of_stations_needs_no_codes_and_headings_may_be_shortened():
    files = {
        "Станции.csv": "Станция;Время оборота\nЛипки;40\nЗаречье;30\n",
        "Поезда.csv": "№ поезда;Ст. отправления;Ст. назначения;Отпр.;Приб.\n2001;Липки;Заречье;1:20;4:50\n",
    }
    scenario = read_upload("depot.zip", zipped(files))

    assert [station.code for station in scenario.stations] == ["Липки", "Заречье"]
    assert (scenario.trains[0].origin, scenario.trains[0].destination) == ("Липки", "Заречье")


def test_a_column_that_the_file_lacks_is_named_in_russian():
    use_language("ru")
    lines = refusal_lines(read_with, trains="number,from,to\n1,А,Б\n", crews="1,2\n")

    assert lines[0] == "trains, строка 1, столбец «Отправление»: Нет обязательного столбца."
    assert lines[1].endswith(": «Бригада».")
    with pytest.raises(ScenarioError, match=r"^Табель, строка 1, столбец «Поезд»: Нет обязательного"):
        read_table("Бригада;Дата\n1;01.03.2027", TABLES["timesheet"].model, "timesheet")


def test_a_misspelt_stop_is_found_on_reading():
    trains = "number,from,to,departure,arrival,consist,stops\n1,А,Б,07:00,{},грузовой,{}\n"
    told = "trains, row 2, column stops: The profile has no halt “Разезд 7 15”. Did you mean “Разъезд 7”?"

    assert refusal_lines(read_with, trains=trains.format("", "Разезд 7 15")) == [told]
    assert list(map(str, read_with(trains=trains.format("08:00", "Разезд 7 15")).warnings)) == [told]
    assert not read_with(trains=trains.format("", "разъезд 7; * 2; Вязовка:5")).warnings


def test_a_series_with_only_a_name_gets_a_warning():
    own, listed = read_with(series="series,based_on\n2ЭС7,\nВЛ10,\n3ЭС8,ВЛ10\n").warnings

    assert "row 2: The row has only a name, so nothing can be calculated for 2ЭС7." in str(own)
    assert "ВЛ10 keeps all the catalogue's figures" in str(listed)
