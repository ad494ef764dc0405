"""The same scenario, as different people and programs save it."""

import csv
import io
import shutil
import subprocess
from datetime import date, time, timedelta

import pytest

from depot.scenario import ScenarioError, read_scenario, read_upload
from tests.depot.scenario.samples import (
    CLEAN,
    grid,
    read_with,
    refusal_lines,
    warning_lines,
    workbook_with,
    zipped,
)


@pytest.fixture(scope="module")
def clean():
    return read_with()


def delimited(text, delimiter, newline="\r\n"):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter, lineterminator=newline).writerows(grid(text))
    return output.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "cp1251", "cp866", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_and_delimiters(encoding, delimiter):
    texts = {name: text.replace("«", "").replace("»", "") for name, text in CLEAN.items()}
    files = {name: delimited(text, delimiter).encode(encoding) for name, text in texts.items()}
    assert read_with(**files) == read_with(**texts)


@pytest.mark.parametrize(("code", "encoding"), [("München", "cp1252"), ("Берёзовая Сортировочная", "koi8-r")])
def test_an_unusual_code_page_is_read_with_a_warning(code, encoding):
    scenario = read_upload("stations.csv", f"code\n{code}\n".encode(encoding))
    assert scenario.stations[0].code == code
    assert f"read as {encoding}" in warning_lines(scenario)[0]


SAME_TABLES = {
    "Russian headings with units, in another order": {
        "sections": "ПУТЬ;Длина, км;откуда;Куда;Время хода резервом (мин)\n"
        "Бесстыковой;3,5;А;Б;189\nзвеньевой;261,25;А;01230;234\n"
    },
    "other units": {
        "sections": "from,to,length_m,light run (h),track\nА,Б,3500,3.15,welded\nА,01230,261250,3.9,jointed\n"
    },
    "a row of units": {"profile": CLEAN["profile"].replace("halt\n", "halt\n,,м,‰,км/ч,\n")},
    "a row of column numbers": {"profile": CLEAN["profile"].replace("halt\n", "halt\n1,2,3,4,5,6\n")},
    "a title and empty rows": {
        "trains": "Расписание, март 2027\n\n,,\n" + CLEAN["trains"].replace("\n", "\n\n")
    },
    "an empty first column": {"trains": "".join("," + line for line in CLEAN["trains"].splitlines(True))},
    "a repeated header": {"crews": CLEAN["crews"].replace("\n2,", "\ncrew,base,driver,assistant\n2,")},
    "a declared separator": {"crews": "sep=;\n" + delimited(CLEAN["crews"], ";")},
    "old Mac line ends": {"crews": delimited(CLEAN["crews"], ",", "\r")},
    "a zero lost where the code is used": {"trains": CLEAN["trains"].replace("01230", "1230.0")},
    "a zero kept by a formula": {"stations": CLEAN["stations"].replace("01230", '"=""01230"""')},
    "look-alike series": {
        "consists": CLEAN["consists"].replace("ВЛ80С", "BЛ80C").replace("2ТЭ116", "2TЭ116"),
        "trains": CLEAN["trains"].replace("ВЛ80С, ТЭ3", "ВЛ-80с ТЭЗ"),
    },
    "settings in Russian with no header": {
        "settings": "Название;Депо Берёзовая\nМесяц;март 2027\nследование резервом;нет\n"
        "Коэффициент скорости;0,9\nВремя между ТО-2, сут;2\nПродолжительность ТО-2, мин;90\n"
    },
    "a Russian file name": {"trains": None, "2. Поезда": CLEAN["trains"]},
}


@pytest.mark.parametrize("tables", SAME_TABLES.values(), ids=SAME_TABLES)
def test_another_form_gives_the_same_scenario_and_no_warning(clean, tables):
    scenario = read_with(**tables)
    assert (scenario, scenario.warnings) == (clean, ())


def test_what_is_left_out_is_named(clean):
    scenario = read_with(
        stations=CLEAN["stations"] + "Итого,,75,,,\n\nСоставил: Иванов\n",
        profile=CLEAN["profile"] + "Всего по участку,,3500,,,\n",
        crews=CLEAN["crews"].replace("assistant", "assistant,Телефон,").replace("П. П.", "П. П.,22-33,новая"),
        settings=CLEAN["settings"] + "автор,Иванов\n",
        notes="Проверить в апреле\n",
        wishes="",
    )
    assert scenario == clean
    assert sorted(warning_lines(scenario)) == [
        "crews, row 1, column Телефон: There is no such column. It was left out.",
        "crews, row 2, column F: This column has no heading. It was left out.",
        "notes: There is no such table. It was left out.",
        "profile, row 5: This is a totals row. It was left out.",
        "settings, row 8, setting автор: There is no such setting. It was left out.",
        "stations, row 5: This is a totals row. It was left out.",
        "stations, row 7: This is a remark. It was left out.",
        "wishes: It is empty.",
    ]


def test_a_station_whose_name_starts_like_a_total_is_kept():
    scenario = read_with(stations=CLEAN["stations"] + "7,Total Refinery,30\n")
    assert scenario.stations[-1].name == "Total Refinery"


def test_a_zero_lost_in_the_stations_table_still_matches():
    scenario = read_with(stations=CLEAN["stations"].replace("01230", "1230"))
    assert scenario.trains[2].destination == "1230"


def test_codes_that_differ_by_alphabet_or_by_a_zero_stay_distinct():
    scenario = read_with(
        stations=CLEAN["stations"] + "A,Latin\n1230,Short\n",
        trains=CLEAN["trains"] + "2005,A,1230,10:00,11:00\n",
    )
    assert [(leg.origin, leg.destination) for leg in scenario.trains[2::2]] == [("А", "01230"), ("A", "1230")]


def test_a_class_outside_the_catalogue_has_one_spelling():
    trains = CLEAN["trains"].replace(",2ТЭ116\n", ",Vectron MS\n", 1).replace(",2ТЭ116\n", ",vectron-ms\n")
    assert {leg.classes for leg in read_with(trains=trains).trains[2:]} == {("Vectron MS",)}


def test_a_folder_and_a_zip_with_litter_and_windows_names(clean, tmp_path):
    for name, text in CLEAN.items():
        (tmp_path / f"{name}.CSV").write_text(text, encoding="utf-8")
    (tmp_path / "README.md").write_text("Notes")
    (tmp_path / "~$trains.csv").write_bytes(b"\0\1")
    files = {f"depot/{name}.csv": text for name, text in CLEAN.items()} | {
        "__MACOSX/depot/._trains.csv": "\0"
    }
    archive = zipped(files).replace(b"depot/trains.csv", "depot\\Поезда.csv".encode("cp866"))
    assert read_scenario(tmp_path) == read_upload("depot.zip", archive) == clean


@pytest.fixture(scope="module")
def typed_workbook():
    trains = [
        ["Расписание поездов"],
        [],
        ["№ поезда", "Откуда", "Куда", "Время", None, "Дни", "Состав", "Серии"],
        [None, None, None, "отправления", "прибытия"],
        [2001, "А", "Б", time(7, 5), 710 / 1440, None, "грузовой"],
        [2002.0, "Б", "А", time(23, 58), time(4, 12), 135, None, "ВЛ80С\nТЭ3"],
        [2003, "А", 1230, "0-25", timedelta(minutes=1504), 67, None, "2ТЭ116"],
        [2004, 1230, "А", 0.5, "16:30"],
    ]
    absences = [
        [None, "Бригада", "С", "По", "Причина"],
        [None, 1, date(2027, 3, 1), "14.03.2027", "отпуск"],
        [None, 2, date(2027, 3, 5), date(2027, 3, 7), "Больничный"],
    ]
    merged = [("trains", cells) for cells in ("A1:H1", "D3:E3", "H7:H8", *(f"{c}3:{c}4" for c in "ABCFGH"))]
    return workbook_with(merged, trains=trains, absences=absences, Лист1=[])


def test_a_workbook_as_a_planner_types_it(clean, typed_workbook):
    scenario = read_upload("depot.xlsx", typed_workbook)
    assert (scenario, scenario.warnings) == (clean, ())
    assert [number for number, _row in scenario.numbered("trains")] == [5, 6, 7, 8]


def test_a_workbook_is_known_by_content(clean):
    assert read_upload("depot.xls", workbook_with()) == clean
    assert read_upload("depot.zip", zipped({"depot.xlsx": workbook_with()})) == clean


def test_a_formula_with_no_value_is_not_taken_for_an_empty_cell():
    stations = grid(CLEAN["stations"])
    stations[1][2], stations[2][2] = "#N/A", "=10+10"
    lines = refusal_lines(read_upload, "depot.xlsx", workbook_with(stations=stations))
    assert [line.split(" in place")[0] for line in lines] == [
        "stations, row 2, column turn_min: The cell holds #N/A",
        "stations, row 3, column turn_min: The cell holds #VALUE!",
    ]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["ods", "xls", "xlsx"])
def test_the_workbook_saved_again_by_libreoffice(clean, typed_workbook, tmp_path, suffix):
    (tmp_path / "depot.xlsx").write_bytes(typed_workbook)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", "saved", "depot.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert read_scenario(tmp_path / "saved" / f"depot.{suffix}") == clean


def consists_headed(headings):
    files = {"stations": "code\nA\n", "consists": f"{headings}\nуголь;2ТЭ116;2;40;90;композиционные\n"}
    return zipped({name: text.encode() for name, text in files.items()})


def test_headings_in_a_planners_own_words():
    typed = "Состав;Серия;Кол-во локомотивов;Количество вагонов;Масса вагона брутто, т;Тип колодок"
    scenario = read_upload("s.zip", consists_headed(typed))
    plain = read_upload("s.zip", consists_headed("consist;locomotive;units;count;gross_t;shoes"))
    assert (scenario.consists, scenario.warnings) == (plain.consists, ())


def test_a_refusal_names_the_column_that_was_left_out():
    with pytest.raises(ScenarioError) as error:
        read_upload("s.zip", consists_headed("consist;locomotive;units;count;tonnage;shoes"))
    assert [(issue.row, issue.column) for issue in error.value.issues] == [(1, "tonnage"), (2, "gross_t")]
