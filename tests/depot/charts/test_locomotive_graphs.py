import re
from datetime import date

import pytest

from depot.charts.graph_lines import graph_lines
from depot.charts.plan_words import StationNames
from depot.charts.train_graph import MOST_SHEETS, train_graph
from depot.charts.train_path import Call, clipped, path_of
from depot.charts.turnaround_graph import MOST_ROWS, turnaround_graph
from rostering.data.timetable import Leg, Section, Station, Timetable, Train
from rostering.data.turnaround import Rotation, Task, Turnaround, TurnaroundProblem
from rostering.turnaround import connections
from tests.depot.charts.reading import HOSTILE, SVG, data, details, items, parse, texts

NAMES = StationNames({"A": "Alpha", "B": ""})
OUT, BACK = Task("train", "2001", "A", "B", 480, 720), Task("train", "2002", "B", "A", 1320, 1560)
SHUTTLE = Turnaround((Rotation(1, "ВЛ80С", (OUT, BACK, Task("service", "", "A", "A", 1560, 1920))),))


def timetable_of(*tasks, days=(), **changes):
    trains = tuple(
        Train(t.number, (Leg(t.origin, t.destination, t.start_min, t.end_min),), days) for t in tasks
    )
    return Timetable((Station("A"), Station("B"), Station("C")), trains, **changes)


def draw_trains(timetable, turnaround, names=NAMES):
    return train_graph(timetable, turnaround, connections(TurnaroundProblem(timetable), turnaround), names)


def row_labels(chart):
    return [text.text for text in parse(chart).iter(f"{SVG}text") if text.get("x") == "6.0"][1:]


def test_a_train_over_midnight_comes_round_to_the_rows_start():
    (chart,) = turnaround_graph(timetable_of(OUT, BACK), SHUTTLE, NAMES)
    bars = items(chart, "train")
    widths = [float(bar.find(f"{SVG}rect").get("width")) for bar in bars]

    assert [data(bar) for bar in bars] == [
        {"train": "2002", "next-train": "2001"},
        {"train": "2001", "next-train": "2002"},
        {"train": "2002", "next-train": "2001"},
    ]
    assert [width / widths[0] for width in widths] == [1, 2, 1]
    assert {bar.get("tabindex") for bar in bars} == {"0"}
    assert "Train 2001\nAlpha → B\n08:00 – 12:00 (4:00)\nNext train: 2002, at 22:00" in details(chart)
    assert "Servicing\nAlpha\n02:00 – 08:00 (6:00)\nNext train: 2001, at 08:00" in details(chart)
    assert "8:00" in texts(chart)


def test_a_daily_graph_has_a_row_for_each_locomotive_on_even_sheets():
    charts = turnaround_graph(timetable_of(OUT, BACK), Turnaround((Rotation(43, "", (OUT, BACK)),)), NAMES)

    assert [len(row_labels(chart)) for chart in charts] == [15, 15, 13]
    assert [label for chart in charts for label in row_labels(chart)] == [str(n) for n in range(1, 44)]


def test_a_weekly_train_of_two_legs_keeps_its_start_day_and_has_one_successor():
    legs = Leg("A", "B", 1380, 1500), Leg("B", "C", 1520, 1600)
    trains = Train("1", legs, (7,)), Train("2", (Leg("C", "A", 600, 700),), (2,))
    sunday = 6 * 1440
    tasks = (
        Task("train", "2", "C", "A", 2040, 2140),
        *(
            Task("train", "1", g.origin, g.destination, sunday + g.departure_min, sunday + g.arrival_min)
            for g in legs
        ),
    )
    timetable = Timetable(timetable_of().stations, trains)
    (chart,) = turnaround_graph(timetable, Turnaround((Rotation(1, "", tasks),)), NAMES)

    assert row_labels(chart)[1::2] == ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    assert {tuple(data(bar).values()) for bar in items(chart, "train")} == {("1", "2", "6"), ("2", "1", "1")}


def test_a_dated_plan_names_its_locomotives_and_ends_with_no_next_train():
    timetable = timetable_of(OUT, BACK, horizon="open", first_day=date(2027, 3, 1))
    (chart,) = turnaround_graph(timetable, Turnaround((Rotation(1, "", (OUT, BACK), "0154"),)), NAMES)

    assert row_labels(chart) == ["0154", "2027-03-01"]
    assert [data(bar) for bar in items(chart, "train")] == [
        {"train": "2001", "next-train": "2002"},
        {"train": "2002"},
    ]


def test_a_fleet_too_large_to_draw_says_how_much_is_drawn():
    huge = Turnaround((Rotation(1000, "", (OUT, BACK)),))
    note, *charts = turnaround_graph(timetable_of(OUT, BACK), huge, NAMES)

    assert note.text.startswith(f"Locomotives drawn: {MOST_ROWS} of 1000.")
    assert sum(len(row_labels(chart)) for chart in charts) == MOST_ROWS


def test_the_train_graph_shows_links_and_a_train_left_without_a_locomotive():
    left = Task("train", "2003", "A", "B", 600, 840)
    (chart,) = draw_trains(timetable_of(OUT, BACK, left), SHUTTLE)

    assert chart.title == "Alpha – B"
    assert [data(run)["train"] for run in items(chart, "train")] == ["2001", "2002", "2002", "2003"]
    assert {"2001 → 2002: stands 10:00", "2002 → 2001: stands 6:00"} <= set(details(chart))
    assert "Train 2003\nAlpha → B\n10:00 – 14:00 (4:00)\nNo locomotive" in details(chart)


def test_the_train_graph_shows_halts_in_their_order_whichever_way_the_profile_is_written():
    halts = {("B", "A"): (("Near B", 0.2), ("Crowded", 0.79), ("Near A", 0.8))}
    (chart,) = train_graph(timetable_of(OUT, BACK), SHUTTLE, (), NAMES, halts)
    heights = {text.text: float(text.get("y", 0)) for text in parse(chart).iter(f"{SVG}text")}

    assert heights["Alpha"] < heights["Near A"] < heights["Near B"] < heights["B"]
    assert "Crowded" in details(chart)
    assert "Crowded" not in heights


def corners(group):
    path = group.findall(f"{SVG}path")[-1].get("d")
    return [(float(x), float(y)) for x, y in re.findall(r"([\d.]+) ([\d.]+)", path)]


def test_a_stop_is_a_level_step_on_its_halts_line():
    halts, calls = {("B", "A"): (("Loop", 0.75),)}, {("2001", "A", "B"): (Call("Loop", 0.25, 60),)}
    (chart,) = train_graph(timetable_of(OUT, BACK), SHUTTLE, (), NAMES, halts, calls)
    start, arrives, leaves, end = corners(items(chart, "train")[0])
    loop = next(group for group in parse(chart).iter(f"{SVG}g") if group.findtext(f"{SVG}title") == "Loop")

    assert arrives[1] == leaves[1] == corners(loop)[0][1]
    assert (leaves[0] - arrives[0]) / (end[0] - start[0]) == pytest.approx(60 / 240, abs=0.01)
    assert any(text.endswith("Stops at Loop for 60 min") for text in details(chart))
    assert "2001" in texts(chart)


def test_a_stop_is_cut_at_the_sheets_edge_and_dropped_if_it_outlasts_the_run():
    path = path_of((1400, 0), (1500, 10), [(Call("Loop", 0.5, 40), 5)])

    assert clipped(path, 0, 1440) == [(1400, 0), (1430, 5), (1440, 5)]
    assert clipped(path, 1440, 2880) == [(1440, 5), (1470, 5), (1500, 10)]
    assert path_of((0, 0), (30, 10), [(Call("Loop", 0.5, 40), 5)]) == [(0, 0), (30, 10)]


def test_a_dense_line_is_cut_into_hours_and_a_long_plan_is_capped():
    tasks = [Task("train", str(n), "A", "B", n * 24, n * 24 + 20) for n in range(60)]
    timetable = timetable_of(*tasks, horizon="open", first_day=date(2027, 3, 1), day_count=10)
    note, *charts = draw_trains(timetable, Turnaround(()))

    assert note.text.startswith(f"Runs drawn: {30 * MOST_SHEETS} of 600")
    assert [chart.title for chart in charts[:2]] == [
        "Alpha – B, 2027-03-01, 00:00–12:00",
        "Alpha – B, 2027-03-01, 12:00–24:00",
    ]


def test_a_through_run_lies_on_the_line_only_if_its_length_does():
    sections = Section("A", "B", 100), Section("B", "C", 50)
    runs = [Task("train", "1", *pair, 0, 60) for pair in ("AB", "BC", "AC")]

    def lines(through_km):
        timetable = Timetable((), (Train("1", (Leg("A", "C", 0, 60, through_km),)),), sections)
        return [(line.stations, line.gaps, len(line.pairs)) for line in graph_lines(timetable, runs)]

    assert lines(150) == [(("A", "B", "C"), (100, 50), 3)]
    assert lines(60) == [(("A", "B", "C"), (100, 50), 2), (("A", "C"), (60,), 1)]


def test_users_text_stays_text_in_both_graphs():
    task = Task("train", HOSTILE, "A", "B", 0, 900)
    arguments = (
        timetable_of(task),
        Turnaround((Rotation(1, HOSTILE, (task,), HOSTILE),)),
        StationNames({"A": HOSTILE}),
    )

    for chart in (*turnaround_graph(*arguments), *draw_trains(*arguments)):
        assert data(items(chart, "train")[0])["train"] == HOSTILE.replace("\x01", "")
        assert "<script" not in chart.svg
