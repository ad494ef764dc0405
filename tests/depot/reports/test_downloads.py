import re
from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from icalendar import Calendar

from depot import reports
from depot.pipeline import plan_depot
from rostering.findings import PlanningError
from tests.depot.document.reading import open_workbook, page_text, pdf_pages
from tests.depot.reports.shuttle import (
    block_of,
    lines,
    shuttle_plan,
    with_first_trip_uncovered,
    without_crews,
)
from tests.depot.small_depot import small_depot


@pytest.fixture(scope="module")
def russian_files():
    with translation.override("ru"):
        report = reports.PlanReport(shuttle_plan(driver="Иванов"))
        return report.workbook(), report.pdf()


def test_the_workbook_has_the_sheets_that_a_depot_files(russian_files):
    workbook = open_workbook(russian_files[0])
    roster = list(workbook["Именной график"].values)

    assert {"Ведомость оборота локомотивов", "Ведомость оборота бригад", "Показатели"} <= set(
        workbook.sheetnames
    )
    assert roster[1][:4] == ("Бригада", "Машинист", "1 Пн", "2 Вт")
    assert roster[2][:4] == ("1", "Иванов", "07:30*\n2001", None)
    assert roster[5][3:5] == ("Б", "Б")
    assert workbook["Ведомость оборота бригад"].max_row == 2 + 2 * 31 + 1


def test_the_note_runs_from_the_summary_to_the_compliance_report(russian_files):
    title_page, *pages = map(page_text, pdf_pages(russian_files[1]))

    assert re.findall(r"\d+ ([А-Я][а-я ]+?) \.", title_page) == [
        *("Сводка", "График движения", "Ведомость оборота локомотивов", "График оборота"),
        *("Чем определяется парк", "Ведомость оборота бригад", "Именной график", "Часы бригад"),
        *("Показатели", "Проверка", "Соблюдение режима труда и отдыха"),
    ]
    assert "(480 + 960) / 1 440 = 1" in pages[0]
    assert "Показаны первые поездки месяца: 1 из 31." in " ".join(pages)


def test_with_no_profile_the_wall_has_the_graphs_and_the_variants():
    plan = without_crews(shuttle_plan())
    pages = pdf_pages(reports.wall_sheets(plan, "A1", {"Now": plan, "Longer": shuttle_plan(250)}))
    graphs, indicators = map(page_text, pages)

    assert graphs.startswith("Train graph and turnaround graph")
    assert "Trains' run a day km 400 500 100" in indicators


@pytest.mark.slow
def test_with_a_profile_the_note_and_the_wall_start_from_it():
    plan = plan_depot(small_depot())
    wall = [page_text(page) for page in pdf_pages(reports.wall_sheets(plan))]

    assert [page.split()[0] for page in wall] == ["Straightened", "Specific", "Train", "Indicators"]
    assert "Braking curve" in wall[1]
    assert "2 Straightened profile" in page_text(pdf_pages(reports.plan_pdf(plan))[0])


def test_each_grid_of_the_roster_gets_a_wall_sheet_of_its_own():
    sheets = pdf_pages(reports.roster_sheets(with_first_trip_uncovered(shuttle_plan()), "A3"))

    assert ["Trips with no crew" in page_text(sheet) for sheet in sheets] == [True, False]


def test_a_crews_month_has_a_line_for_each_day():
    (section,) = reports.crew_month(shuttle_plan(), "2").sections
    days = lines(block_of(section, "crew_month"))

    assert len(days) == 31
    assert days[:2] == [
        "2027-03-01|Mon|||||||Day off",
        "2027-03-02|Tue|07:30|2001 / 2002|Alpha – Bravo – Alpha|2027-03-03 02:20|9:40|16:00|Night work",
    ]


def events_of(plan, crew):
    return Calendar.from_ical(reports.crew_calendar(plan, crew)).walk("VEVENT")


def test_the_calendar_keeps_local_time_and_its_events_identity():
    events = events_of(shuttle_plan(timezone="Asia/Omsk"), "1")
    later = events_of(with_first_trip_uncovered(shuttle_plan(timezone="Asia/Omsk")), "1")

    assert (events[0].start, events[0].end) == (
        datetime(2027, 3, 1, 1, 30, tzinfo=UTC),
        datetime(2027, 3, 1, 20, 20, tzinfo=UTC),
    )
    assert events[0]["summary"] == "2001 / 2002: Alpha – Bravo – Alpha"
    assert len({event["uid"] for event in events}) == len(events)
    assert later[0]["uid"] == events[1]["uid"]


def test_the_calendar_has_absences_and_takes_no_lines_from_a_name():
    plan = shuttle_plan(name="x\r\nBEGIN:VEVENT")
    sick = [event.start for event in events_of(plan, "4") if event["summary"] == "Sickness"]

    assert sick == [date(2027, 3, 2), date(2027, 3, 3)]
    assert reports.crew_calendar(plan, "4").count(b"\nBEGIN:VEVENT") == len(events_of(plan, "4"))


def test_the_call_sheet_lists_the_base_the_turnaround_point_and_the_absent():
    (section,) = reports.call_sheet(shuttle_plan(), date(2027, 3, 4)).sections

    assert [(table.title, lines(table)) for table in section.blocks[:2]] == [
        (
            "Alpha: from home",
            ["07:30|1|Ivanov|2001 / 2002|Alpha – Bravo – Alpha|08:00|53:10|2027-03-05 02:20"],
        ),
        ("Bravo: after turnaround rest", ["21:30|1|Ivanov|2002|Bravo – Alpha|22:00|9:10|2027-03-05 02:20"]),
    ]
    assert "Sickness|1|4" in lines(
        reports.call_sheet(shuttle_plan(), date(2027, 3, 3)).sections[0].blocks[-1]
    )


def test_sign_ons_on_the_eve_of_the_month_and_on_a_day_off_are_told_as_such():
    trains = [
        {"number": 1, "from": "A", "to": "B", "departure": "00:10", "arrival": "02:00"},
        {"number": 2, "from": "B", "to": "A", "departure": "03:00", "arrival": "05:00"},
    ]
    plan = plan_depot(small_depot(trains=trains))
    first = reports.plan_days(plan)[0]
    note = reports.call_sheet(plan, first).sections[0].blocks[0]
    months = (reports.crew_month(plan, crew.code).sections[0] for crew in plan.roster.crews)
    remarks = {row[-1] for month in months for row in block_of(month, "crew_month").rows if row[3]}

    assert f"the evening before, on {first - timedelta(1)}" in note.text
    assert "Day off until sign-on; Night work" in remarks
    assert "Day off; Night work" not in remarks


def test_the_call_sheets_agree_with_a_crews_month_on_its_days_off():
    plan = shuttle_plan()
    own = {
        row[0]
        for row in block_of(reports.crew_month(plan, "1").sections[0], "crew_month").rows
        if "Day off" in row[-1]
    }
    called_off = {
        day.isoformat()
        for day in reports.plan_days(plan)
        for reason, _count, crews in block_of(reports.call_sheet(plan, day).sections[0], "not_called").rows
        if reason == "Day off" and "1" in crews
    }

    assert called_off == own != set()


@pytest.mark.parametrize("zone", ["Europe/Moscow", "Asia/Omsk"])
def test_the_issue_plan_finds_each_trains_crew_by_the_timetables_clock(zone):
    plan = shuttle_plan(timezone=zone, timetable_timezone="Europe/Moscow")
    (section,) = reports.issue_plan(plan, date(2027, 3, 2)).sections

    assert [lines(table) for table in section.blocks[:2]] == [
        ["08:00|2001|Bravo|1|2002|02:00|6:00|2|07:30"],
        ["22:00|2002|Alpha|1|2001|12:00|10:00|2|21:30"],
    ]


def test_what_the_plan_does_not_hold_is_refused():
    plan = shuttle_plan()

    assert reports.plan_days(plan) == tuple(date(2027, 3, day) for day in range(1, 32))
    with pytest.raises(ValidationError, match="covers 2027-03-01 to 2027-03-31, and 2027-04-01 is outside"):
        reports.call_sheet(plan, date(2027, 4, 1))
    with pytest.raises(ValidationError, match="no roster"):
        reports.crew_month(without_crews(plan), "1")
    with pytest.raises(PlanningError, match="no_such_crew_in_plan"):
        reports.crew_calendar(plan, "9")
