import pytest

from depot.actions import create_scenario
from depot.admin.frame import url
from depot.demo import demo_scenario
from depot.models import ScenarioRecord
from depot.scenario import TABLES


def stored():
    return ScenarioRecord.objects.get().scenario


def test_a_table_shows_the_columns_in_use(reader, scenario_record):
    page = reader.open(url("table", scenario_record.pk, "sections"))

    assert page.rows == [["edit2", "A", "B", "200", "170"]]


def test_edit_add_and_delete_rows(reader, scenario_record):
    pk = scenario_record.pk
    reader.submit(url("row", pk, "trains", 2), departure="6.15")
    reader.submit(url("row_add", pk, "trains") + "?after=2", number="2005")
    reader.post(url("row_delete", pk, "trains", 6), revision=3)

    assert [(train.number, train.departure_min) for train in stored().trains] == [
        ("2001", 375),
        ("2005", 375),
        ("2003", 480),
        ("2002", 750),
    ]


def test_an_error_stands_at_its_field_and_what_was_typed_stays(reader, scenario_record, small_scenario):
    page = reader.submit(url("row", scenario_record.pk, "trains", 3), departure="soon", arrival="12:34")

    assert 'id="id_departure_error"' in page.html
    assert (page.values["departure"], page.values["arrival"]) == ("soon", "12:34")
    assert stored() == small_scenario


def test_a_row_that_others_point_at_is_not_deleted(reader, scenario_record, small_scenario):
    page = reader.post(url("row_delete", scenario_record.pk, "stations", 3), revision=1)

    assert "trains, row 2, column to" in page.text
    assert stored() == small_scenario


def test_an_edit_never_overwrites_one_made_meanwhile(reader, as_user, approver, scenario_record):
    address = url("row", scenario_record.pk, "trains", 2)
    seen = reader.open(address).values
    as_user(approver).submit(address, departure="05:00")

    page = reader.post(address, **seen | {"departure": "07:00"})

    assert "approver has changed the scenario meanwhile" in page.text
    assert stored().trains[0].departure_min == 300


def test_settings_take_a_decimal_comma_in_russian_and_empty_means_default(reader, scenario_record):
    address = url("settings", scenario_record.pk)
    reader.client.cookies["django_language"] = "ru"

    reader.submit(address, replacement_factor="1,125", light_runs="нет")
    assert (stored().settings.replacement_factor, stored().settings.light_runs) == (1.125, False)

    reader.submit(address, replacement_factor="", light_runs="", name="")
    assert stored().settings == scenario_record.scenario.settings


def test_a_wrong_setting_is_marked(reader, scenario_record):
    assert (
        'id="id_max_work_h_error"' in reader.submit(url("settings", scenario_record.pk), max_work_h="99").html
    )


@pytest.mark.parametrize("language", ["ru", "en"])
def test_saving_an_untouched_form_changes_nothing(reader, planner, depot, language):
    record = create_scenario(planner, depot, demo_scenario())
    reader.client.cookies["django_language"] = language
    rows = [url("row", record.pk, name, 2) for name, count in record.row_counts.items() if count]

    for address in [url("settings", record.pk), *rows]:
        assert reader.client.post(address, reader.open(address).values).status_code == 302, address

    assert ScenarioRecord.objects.get().revision == 1


def test_every_table_has_a_page_and_a_form(reader, scenario_record):
    for name in TABLES.keys() - {"settings"}:
        assert (
            url("row_add", scenario_record.pk, name)
            in reader.open(url("table", scenario_record.pk, name)).links
        )
        assert (
            reader.open(url("row_add", scenario_record.pk, name)).values.keys() >= TABLES[name].columns.keys()
        )


def test_copy_and_delete(reader, scenario_record):
    reader.submit(url("scenario_copy", scenario_record.pk), name="Variant")
    reader.submit(url("scenario_delete", scenario_record.pk))

    assert [row[0] for row in reader.open(url("scenarios")).rows] == ["VariantDepot A"]


def test_a_warning_about_a_row_stands_over_its_table(reader, scenario_record):
    page = reader.submit(url("row_add", scenario_record.pk, "series"), series="2ЭС7")

    assert "nothing can be calculated for 2ЭС7" in page.text
    assert "2ЭС7" not in reader.open(url("table", scenario_record.pk, "trains")).text


def test_the_month_is_shown_and_typed_in_words(reader, scenario_record):
    address = url("settings", scenario_record.pk)
    reader.client.cookies["django_language"] = "ru"

    assert reader.open(address).values["month"] == "Март 2027"
    assert reader.submit(address, month="05.2027").values["month"] == "Май 2027"


def test_an_error_in_another_table_names_it_in_russian(reader, scenario_record):
    reader.client.cookies["django_language"] = "ru"
    page = reader.post(url("row_delete", scenario_record.pk, "stations", 3), revision=1)

    assert "Поезда (trains), строка 2, столбец «Куда» (to)" in page.text
