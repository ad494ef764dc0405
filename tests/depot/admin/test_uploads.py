import io
import zipfile
from datetime import timedelta

import pytest
from django.utils import timezone

from depot.admin.frame import url
from depot.models import Depot, Job, ScenarioRecord
from depot.scenario import Change, apply_changes, read_upload, write_workbook
from tests.depot.admin.reading_pages import upload


def zipped(**tables):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in tables.items():
            archive.writestr(name.replace("__", "."), text)
    return upload("depot.zip", buffer.getvalue())


@pytest.fixture(scope="module")
def workbook(small_scenario):
    return write_workbook(small_scenario)


def test_a_preview_shows_what_was_read_and_saves_nothing(reader, workbook):
    page = reader.submit(url("upload"), file=upload("a.xlsx", workbook), preview="yes")

    assert "The file has no errors." in page.text
    assert page.rows[0] == ["2001", "A", "B", "06:00", "09:30"]
    assert not ScenarioRecord.objects.exists()


@pytest.mark.parametrize("step", [{"preview": "yes"}, {}])
def test_every_error_is_listed_and_nothing_is_saved(reader, step):
    trains = "number,from,to,departure,arrival\n1,A,Z,06:00,07:00\n2,A,B,soon,09:00\n"
    page = reader.submit(url("upload"), file=zipped(stations__csv="code\nA\nB\n", trains__csv=trains), **step)

    assert "trains, row 2, column to" in page.text
    assert "trains, row 3, column departure" in page.text
    assert "Save and plan" not in page.text
    assert not ScenarioRecord.objects.exists()


def test_save_and_plan(reader, workbook, small_scenario):
    page = reader.submit(url("upload"), file=upload("a.xlsx", workbook), plan="yes")

    assert ScenarioRecord.objects.get().scenario == small_scenario
    assert url("job_stop", Job.objects.get().pk) in page.links


def test_a_month_is_chosen_for_a_file_that_names_none_and_outlives_an_update(reader):
    def file():
        trains = "number,from,to,departure,arrival\n1,A,B,06:00,07:00\n2,B,A,08:00,09:00\n"
        return zipped(stations__csv="code,crew_point\nA,base\nB,rest\n", trains__csv=trains)

    month = f"{timezone.localdate() + timedelta(days=100):%Y-%m}"
    assert "The file names no month" in reader.submit(url("upload"), file=file(), preview="yes").text
    reader.submit(url("upload"), file=file(), month=month)
    page = reader.submit(url("scenario_upload", ScenarioRecord.objects.get().pk), file=file(), preview="yes")

    assert ScenarioRecord.objects.get().month == month
    assert "The file changes nothing." in page.text


def test_an_administrator_starts_a_depot_with_the_first_file(as_user, administrator, workbook):
    as_user(administrator).submit(url("upload"), file=upload("a.xlsx", workbook), depot="new")

    assert ScenarioRecord.objects.get().depot == Depot.objects.get(name="Small depot")


@pytest.mark.parametrize("choice", ["new", "another"])
def test_a_planner_uploads_only_to_their_own_depot(reader, stranger, workbook, choice):
    depot = stranger.memberships.get().depot_id if choice == "another" else choice
    page = reader.submit(url("upload"), file=upload("a.xlsx", workbook), depot=depot)

    assert "Select a valid choice" in page.text
    assert not ScenarioRecord.objects.exists()


def test_an_edited_export_shows_its_changes_and_comes_back(reader, scenario_record, small_scenario):
    exported = reader.client.get(url("scenario_export", scenario_record.pk, "xlsx")).content
    change = Change("set", "trains", {"number": "2001"}, {"departure": "06:15"})
    edited = write_workbook(apply_changes(read_upload("a.xlsx", exported), [change]))
    address = url("scenario_upload", scenario_record.pk)

    preview = reader.submit(address, file=upload("a.xlsx", edited), preview="yes")
    reader.submit(address, file=upload("a.xlsx", edited))

    assert [row[1:] for row in preview.rows] == [["06:00", "06:15"]]
    assert ScenarioRecord.objects.get().scenario == apply_changes(small_scenario, [change])


@pytest.mark.parametrize(("mode", "crews"), [("append", ["K7", "K1"]), ("replace", ["K1"])])
def test_one_table_from_a_russian_csv(reader, scenario_record, mode, crews):
    text = "Бригада;Первый день;Последний день\nK1;01.03.2027;03.03.2027\n".encode("cp1251")
    reader.submit(url("table_upload", scenario_record.pk, "absences"), file=upload("a.csv", text), mode=mode)

    assert [row.crew for row in ScenarioRecord.objects.get().scenario.absences] == crews


def test_an_error_in_one_table_names_the_files_row(reader, scenario_record):
    text = "Leave in March\n\ncrew,first_day,last_day\nK1,2027-03-01,2027-03-02\nK99,2027-03-01,2027-03-02\n"
    address = url("table_upload", scenario_record.pk, "absences")

    assert (
        "absences, row 5, column crew"
        in reader.submit(address, file=upload("a.csv", text), mode="append").text
    )


def test_a_gtfs_feed(reader):
    feed = zipped(
        routes__txt="route_id,route_short_name,route_type\nR,R,2\n",
        stops__txt="stop_id,stop_name\n1,North\n2,South\n",
        trips__txt="route_id,service_id,trip_id\nR,S,T\n",
        calendar_dates__txt="service_id,date,exception_type\nS,20270301,1\n",
        stop_times__txt="trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "T,08:00:00,08:00:00,1,1\nT,09:00:00,09:00:00,2,2\n",
    )
    reader.submit(url("upload_gtfs"), file=feed, first_day="2027-03-01", turn_min=7)

    scenario = ScenarioRecord.objects.get().scenario
    assert [(station.code, station.turn_min) for station in scenario.stations] == [("North", 7), ("South", 7)]
    assert [(train.departure_min, train.arrival_min) for train in scenario.trains] == [(480, 540)]


def test_a_file_becomes_a_table_fields_text(reader):
    import openpyxl

    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["масса", "длина"])
    book.active.append([4200, 57.5])
    book.save(content)

    def text_of(name, data):
        return reader.client.post(url("table_text"), {"file": upload(name, data)}).json()

    assert text_of("a.xlsx", content.getvalue()) == {"text": "масса\tдлина\n4200\t57.5\n"}
    assert text_of("a.csv", "масса;длина поезда\n".encode("cp1251")) == {"text": "масса;длина поезда\n"}
    assert text_of("a.csv", b"") == {"error": "The submitted file is empty."}
