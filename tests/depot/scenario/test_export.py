import io
import json
import pickle
from datetime import date

import openpyxl
import pytest
from django.utils import translation
from hypothesis import example, given, reject, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from depot.scenario import (
    TABLES,
    Scenario,
    ScenarioError,
    blank_workbook,
    dump_scenario,
    load_scenario,
    read_scenario,
    read_upload,
    scenario_from_tables,
    scenario_to_tables,
    write_csv_folder,
    write_csv_zip,
    write_workbook,
)
from depot.scenario.cells import clock_text
from tests.depot.scenario.samples import read_with, refusal_lines

AWKWARD = [
    "=1+1",
    "+7",
    "-x",
    "@SUM(A1)",
    "'=1",
    "''+",
    '="01"',
    "<r>&</r>",
    "_x000D_",
    "007",
    "1.0",
    "a;b,c",
]
AWKWARD += ['"', "Итого", "# note", "code", "TRUE", "1e5", "1-5", "http://example.org", "{=1}", "PT25H04M00S"]
texts = st.sampled_from(AWKWARD) | st.text(max_size=12)
clocks = st.integers(0, 6000).map(clock_text)
days = st.dates(min_value=date(1970, 1, 1), max_value=date(2199, 1, 1))


def tables_with(name, codes, lengths_m, times, weekdays, day):
    codes = ["А", "Б", *codes]
    return {
        "settings": {
            "name": f"{name}.",
            "month": day,
            "crews": len(codes),
            "light_runs": len(times) % 2 == 0,
        },
        "stations": [{"code": code, "name": name, "crew_point": "base"} for code in codes],
        "profile": [{"from": "А", "to": "Б", "length_m": m, "grade_permille": -m / 1e5} for m in lengths_m],
        "trains": [
            {
                "number": f"{n}",
                "from": codes[-1],
                "to": "А",
                "departure": t,
                "arrival": "120:00",
                "days": weekdays,
            }
            for n, t in enumerate(times)
        ],
        "crews": [{"crew": code, "base": "А", "driver": name, "sections": [["А", "Б"]]} for code in codes],
        "wishes": [{"crew": codes[-1], "day": day}],
        "studies": [
            {"study": "s", "calculation": "c", "key": f"k{n}", "value": v} for n, v in enumerate(codes)
        ],
    }


@st.composite
def scenarios(draw):
    tables = tables_with(
        draw(texts),
        draw(st.lists(texts, max_size=3, unique=True)),
        draw(st.lists(st.floats(0, 1e6), max_size=4)),
        draw(st.lists(clocks, max_size=3)),
        draw(st.lists(st.integers(1, 7), unique=True)),
        draw(days),
    )
    try:
        return scenario_from_tables(tables)
    except ScenarioError:  # a drawn code is empty, or repeats once cleaned
        reject()


def awkward_scenario():
    return scenario_from_tables(
        tables_with("=cmd", AWKWARD, [0.1 + 0.2, 1.25, 1e-7], ["24:00"], [1], "2027-03-01")
    )


@settings(max_examples=60)
@given(scenarios(), st.sampled_from(["en", "ru"]))
@example(awkward_scenario(), "en")
@example(awkward_scenario(), "ru")
def test_csv_and_json_read_back_unchanged(scenario, language):
    with translation.override(language):
        again = read_upload("other.zip", write_csv_zip(scenario))
    assert (again, again.fingerprint, again.warnings) == (scenario, scenario.fingerprint, scenario.warnings)
    assert load_scenario(json.loads(json.dumps(dump_scenario(scenario)))) == scenario


@settings(max_examples=8)
@given(scenarios(), st.sampled_from(["en", "ru"]))
@example(awkward_scenario(), "ru")
@example(read_with(), "en")
def test_a_workbook_reads_back_unchanged(scenario, language):
    with translation.override(language):
        again = read_upload("other.xlsx", write_workbook(scenario))
    assert (again, again.warnings) == (scenario, scenario.warnings)


def test_text_stays_text(tmp_path):
    scenario = awkward_scenario()
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(scenario)))
    codes = [row[0] for row in book["stations"].iter_rows(min_row=2)]
    assert {(cell.data_type, cell.hyperlink) for cell in codes} == {("s", None)}
    write_csv_folder(scenario, tmp_path)
    starts = {line.lstrip('"')[:1] for line in (tmp_path / "stations.csv").read_text("utf-8").splitlines()}
    assert starts.isdisjoint("=+-@")


def test_a_folder_keeps_no_table_of_an_earlier_export_and_loses_none(tmp_path):
    write_csv_folder(read_with(), tmp_path)
    smaller = read_with(absences=None)
    write_csv_folder(smaller, tmp_path)
    assert read_scenario(tmp_path) == smaller
    assert "sickness" in (tmp_path / "absences.csv.bak").read_text("utf-8")


@pytest.mark.filterwarnings("error")  # XlsxWriter only warns of a list or a hint that it drops
def test_the_blank_workbook_has_hints_and_lists_and_can_be_filled_in():
    with translation.override("ru"):
        book = openpyxl.load_workbook(io.BytesIO(blank_workbook()))
    assert set(book.sheetnames) == {"Справка", *(table.label.ru for table in TABLES.values())}
    rules = {rule.promptTitle: rule for rule in book["Станции"].data_validations.dataValidation}
    assert rules["Пункт бригад"].formula1 == '"приписка,отдых,смена"'
    assert "Наименьшая стоянка" in rules["Время оборота"].prompt

    book["Станции"].append(["А"])
    book["Станции"].append(["Б"])
    book["Поезда"].append([1, "А", "Б", "7:05", "9:00"])
    output = io.BytesIO()
    book.save(output)
    scenario = read_upload("Север.xlsx", output.getvalue())
    assert (scenario.settings.name, scenario.trains[0].arrival_min, scenario.warnings) == ("Север", 540, ())


def test_a_stored_scenario_of_format_1_opens_and_a_newer_one_is_refused():
    tables = {
        "settings": [{"key": "month", "value": "2027-03"}],
        "stations": [{"code": "А", "servicing": True}],
    }
    scenario = load_scenario({"format": 1, "tables": tables})
    assert (scenario.settings.month.isoformat(), scenario.stations[0].servicing) == ("2027-03-01", True)
    assert refusal_lines(load_scenario, {"format": 2, "tables": tables}) == [
        "The scenario has format 2, and this Oborot reads formats up to 1. Update Oborot."
    ]


def test_a_scenario_travels_inside_other_values():
    scenario = read_with()
    adapter = TypeAdapter(list[Scenario])
    assert adapter.validate_json(adapter.dump_json([scenario])) == [scenario]
    assert pickle.loads(pickle.dumps(scenario)) == scenario


def test_tables_from_a_program_may_hold_nothing_unknown():
    tables = scenario_to_tables(read_with())
    tables["stations"][1]["colour"] = "red"
    assert refusal_lines(scenario_from_tables, {**tables, "notes": [], "wishes": "none"}) == [
        "notes: There is no such table.",
        "stations, column colour: There is no such column.",
        "wishes: A table is a list of rows, each with its values by column name.",
    ]


def test_the_workbook_writes_the_month_in_words():
    with translation.override("ru"):
        book = openpyxl.load_workbook(io.BytesIO(write_workbook(read_with())))

    assert ("Месяц", "Март 2027") in [row[:2] for row in book["Настройки"].values]
