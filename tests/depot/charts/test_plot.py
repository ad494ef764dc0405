import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from django.utils import translation

from depot.charts import plot
from tests.depot.charts.reading import HOSTILE, SVG, details, parse, texts


def speed_chart(key="speed"):
    km = np.array([0, 1, 2.0])
    return plot.xy_chart(
        key,
        "Speed",
        plot.Axis("Distance", "km"),
        plot.Panel(
            plot.Axis("Speed", "km/h", low=0),
            [
                plot.Line("Speed", km, [0, 60.5, 0]),
                plot.Line("Limit", [0, 2], [80, 40], "step"),
                plot.Line("Time", km, [0, 2, 4], right=True),
                plot.Rule("Halt", x=1),
                plot.Mark(1, 60.5, "Top"),
            ],
            right=plot.Axis("Time", "min"),
        ),
        plot.Panel(plot.Axis("Height", "m"), [plot.Area("", km, [100, 110, 105])], height=0.4),
    )


def test_pointing_gives_every_panels_value_at_that_place():
    assert details(speed_chart())[1] == "1 km\nSpeed: 60.5 km/h\nLimit: 80 km/h\nTime: 2 min\nHeight: 110 m"


def test_the_same_data_gives_the_same_svg_in_any_thread():
    def draw(_):
        with translation.override("en"):
            return speed_chart().svg

    with ThreadPoolExecutor(2) as pool:
        assert len(set(pool.map(draw, range(2)))) == 1


def test_charts_on_one_page_share_no_id_and_no_style_sheet():
    first, second = speed_chart("a b"), speed_chart("a-b")
    ids = [set(re.findall(r' id="([^"]+)"', chart.svg)) for chart in (first, second)]

    assert set(re.findall(r'(?:url\(#|href="#)([^")]+)', first.svg)) == ids[0] != set()
    assert not ids[0] & ids[1]
    assert parse(first).find(f".//{SVG}style") is None


def test_stacked_bars_stand_on_each_other_in_the_local_format():
    series = {"В пути": [1500.5, None], "Простой": [500, 3]}
    with translation.override("ru"):
        chart = plot.bar_chart("day", "", ["А", "Б"], series, plot.Axis("Время", "ч"), stacked=True)
    lower, upper, _ = (rect.attrib for rect in parse(chart).iter(f"{SVG}rect") if len(rect))

    assert details(chart) == ["А\nВ пути: 1\xa0500,5 ч", "А\nПростой: 500 ч", "Б\nПростой: 3 ч"]
    assert abs(float(upper["y"]) + float(upper["height"]) - float(lower["y"])) < 0.2
    assert "2\xa0000" in texts(chart)


def test_a_clock_axis_with_a_histogram_and_spans():
    layers = [plot.Histogram("Trains", [0, 720, 1440], [2, 3]), plot.Spans("Night", [(0, 300)])]
    chart = plot.xy_chart("day", "", plot.Axis(kind="clock"), plot.Panel(plot.Axis(digits=0), layers))

    assert details(chart)[-2:] == ["00:00 – 12:00\nTrains: 2", "12:00 – 00:00\nTrains: 3"]
    assert details(chart)[0].endswith("Night")
    assert {"06:00", "Night", "3"} <= set(texts(chart))


def test_users_text_stays_text():
    chart = plot.bar_chart(HOSTILE, HOSTILE, ["a"], {f"_{HOSTILE}": [1]}, plot.Axis())

    assert f"_{HOSTILE}".replace("\x01", "") in texts(chart)
    assert "<script" not in chart.svg


def test_missing_values_leave_an_empty_chart():
    layers = [
        plot.Line("a", [], []),
        plot.Line("b", [1, 2], [None, np.inf]),
        plot.Bars("", [], []),
        plot.Area("", [], []),
    ]

    assert details(plot.xy_chart("none", "", plot.Axis(), plot.Panel(plot.Axis(), layers))) == []


def test_a_count_that_does_not_change_keeps_whole_ticks():
    fleet = plot.Panel(plot.Axis("Fleet", digits=0), [plot.Line("", [0, 1], [3, 3])])
    chart = plot.xy_chart("fleet", "Fleet", plot.Axis(categories=("Now", "Then")), fleet)

    assert [text for text in texts(chart) if text[0].isdigit()] == ["2", "3", "4"]
