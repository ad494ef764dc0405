from datetime import date

import pytest

from depot.command import main
from depot.scenario import read_scenario
from depot.scenario.cells import clock_text
from depot.scenario.gtfs import import_gtfs
from tests.depot.scenario.feeds import FEED, feed_with
from tests.depot.scenario.samples import refusal_lines, warning_lines, zipped

MONDAY = date(2027, 3, 1)


def trains_of(scenario):
    return [
        (leg.number, leg.origin, leg.destination, clock_text(leg.departure_min), clock_text(leg.arrival_min))
        for leg in scenario.trains
    ]


def test_one_day():
    scenario = import_gtfs(feed_with(), MONDAY, turn_min=7, name="suburb.zip")
    assert trains_of(scenario) == [
        ("6001", "Алексеевка", "Берёзовая", "07:05", "08:11"),
        ("shuttle", "Алексеевка", "Вязовка", "10:00", "10:20"),
        ("shuttle-2", "Алексеевка", "Вязовка", "10:30", "10:50"),
        ("6001-2", "Берёзовая", "Алексеевка", "23:30", "24:40"),
    ]
    settings = scenario.settings
    assert (settings.name, settings.horizon, settings.first_day) == ("suburb, 2027-03-01", "open", MONDAY)
    assert (settings.light_runs, settings.timezone) == (False, "Asia/Omsk")
    assert ([station.turn_min for station in scenario.stations], scenario.warnings) == ([7, 7, 7], ())


@pytest.mark.parametrize(("day", "runs"), [(6, False), (8, False), (9, True), (20, True)])
def test_weekdays_and_exceptions(day, runs):
    scenario = import_gtfs(feed_with(), date(2027, 3, day))
    assert any(leg.origin == "Берёзовая" for leg in scenario.trains) is runs


def test_a_regular_range_is_given_by_weekdays():
    scenario = import_gtfs(feed_with(), MONDAY, date(2027, 3, 7), routes=["главный ход"])
    assert [leg.days for leg in scenario.trains] == [(), (1, 2, 3, 4, 5)]
    assert (scenario.settings.first_day, scenario.settings.day_count) == (MONDAY, 7)


def test_a_range_with_a_holiday_has_a_row_for_each_run():
    scenario = import_gtfs(feed_with(), MONDAY, date(2027, 3, 9), routes=["r"])
    back = [divmod(leg.departure_min, 1440) for leg in scenario.trains if leg.origin == "Берёзовая"]
    assert back == [(day, 1410) for day in (0, 1, 2, 3, 4, 8)]
    assert (len({leg.number for leg in scenario.trains}), scenario.settings.first_day) == (15, None)


@pytest.mark.parametrize("choice", [{"routes": ["Автобус"]}, {"route_types": [3]}])
def test_a_route_that_is_not_rail_can_be_chosen(choice):
    assert [leg.number for leg in import_gtfs(feed_with(), MONDAY, **choice).trains] == ["9"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
def test_a_folder_inside_the_zip_and_other_encodings(encoding):
    files = {
        f"export/gtfs/{name}.txt": text.replace("\n", "\r\n").encode(encoding) for name, text in FEED.items()
    }
    assert import_gtfs(zipped(files | {"__MACOSX/._stops.txt": "x"}), MONDAY) == import_gtfs(
        feed_with(), MONDAY
    )


def test_two_parent_stations_of_one_name_stay_apart():
    stops = FEED["stops"].replace("v,Вязовка,", "v,Вязовка,p\np,Алексеевка,")
    codes = [station.code for station in import_gtfs(feed_with(stops=stops), MONDAY).stations]
    assert codes == ["Алексеевка", "Алексеевка-2", "Берёзовая"]


def test_rows_that_lead_nowhere_are_named():
    trips = FEED["trips"] + "r,all,stub,\nr,never,ghost,\n"
    scenario = import_gtfs(feed_with(trips=trips, stop_times=FEED["stop_times"] + "lost,,,v,1\n"), MONDAY)
    assert [line.split(":")[0] for line in warning_lines(scenario)] == [
        "trips.txt, row 7, column service_id",
        "stop_times.txt, row 11, column trip_id",
        "trips.txt, row 6, column trip_id",
    ]


def spoiled(file, old, new):
    return feed_with(**{file: FEED[file].replace(old, new)})


@pytest.mark.parametrize(
    ("feed", "options", "cause"),
    [
        (b"text", {}, "A GTFS feed is a zip"),
        (feed_with(stops=None), {}, "The feed lacks these files: stops.txt."),
        (
            spoiled("trips", "service_id", "service"),
            {},
            "trips.txt, row 1, column service_id: This column is",
        ),
        (
            spoiled("stop_times", "7:05:40", "soon"),
            {},
            "stop_times.txt, row 4, column departure_time: “soon”",
        ),
        (spoiled("stop_times", "24:40", "00:40"), {}, "row 6, column arrival_time: The trip ends before"),
        (spoiled("stops", "b1", "b3"), {}, "row 2, column stop_id: “b1” is not in stops.txt."),
        (spoiled("frequencies", "1800", "0"), {}, "frequencies.txt, row 2, column headway_secs"),
        (spoiled("calendar", "2027", "2026"), {}, "The feed covers 2026-01-01 – 2027-03-20."),
        (feed_with(), {"routes": ["Челнк"]}, "There is no route “Челнк”. Did you mean “Челнок”?"),
        (feed_with(), {"route_types": [4]}, "no route of the chosen types"),
        (feed_with(), {"last_day": date(2027, 2, 1)}, "The last day is before the first."),
        (feed_with(), {"last_day": date(2027, 4, 1)}, "At most 31 days"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_feed_or_choice_is_refused(feed, options, cause):
    assert cause in refusal_lines(import_gtfs, feed, MONDAY, **options)[0]


def test_the_command_reads_a_folder_and_writes_files_for_programs(tmp_path, capsys):
    for name, text in FEED.items():
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
    out = tmp_path / "out"
    arguments = ["import-gtfs", str(tmp_path), "--turn-min", "0", "--out", str(out), "--language", "ru"]
    assert main([*arguments, "--date", "2027-03-01"]) == 0
    assert read_scenario(out) == import_gtfs(tmp_path, MONDAY, turn_min=0)
    assert (out / "trains.csv").read_text("utf-8").startswith("number,from,to,departure,arrival")
    assert main([*arguments, "--date", "2030-03-01"]) == 2
    assert "01.01.2027 – 31.12.2027" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("feed", "day", "trips", "fleet"),
    [
        ("db_fernverkehr", "2018-12-12", 840, 335),
        ("viarail", "2026-02-13", 63, 35),
        ("caltrain", "2017-07-24", 92, 19),
    ],
)
def test_real_feeds_give_their_known_fleets(shared, feed, day, trips, fleet):
    from depot.pipeline.timetable import build_timetable
    from depot.pipeline.turnaround import turnaround_problem
    from rostering.turnaround import solve_turnaround

    scenario = import_gtfs(shared / "public" / "gtfs" / f"{feed}.zip", date.fromisoformat(day), turn_min=10)
    turnaround = solve_turnaround(turnaround_problem(scenario, build_timetable(scenario).timetable))
    assert (len(scenario.trains), turnaround.fleet) == (trips, fleet)
