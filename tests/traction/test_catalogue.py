import csv
import subprocess
import sys

import numpy as np
import pytest

from traction.catalogue import SeriesFigures, define_series, find_series, find_shunter, series_names
from traction.findings import TractionError


def force_kn(series, speed_kmh):
    return np.interp(speed_kmh, series.curve.speeds_kmh, series.curve.forces_kn)


def rows_of(shared, name):
    with (shared / "rolling-stock" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_it_holds_the_reference_figures(shared):
    names = {
        "mass_t": "mass_t",
        "max_kmh": "max_speed_kmh",
        "design_kn": "design_force_kn",
        "design_kmh": "design_speed_kmh",
    }
    for row in rows_of(shared, "series.csv"):
        series = find_series(row["series"])
        for column, name in names.items():
            assert getattr(series, name) == float(row[column]) if row[column] else name in series.defaulted
        assert (series.curve_kind == "tabulated") == (row["curve"] == "table")
    for row in rows_of(shared, "traction.csv"):
        assert force_kn(find_series(row["series"]), float(row["speed_kmh"])) == float(row["force_kn"])


@pytest.mark.parametrize("name", series_names())
def test_a_curve_passes_through_its_points_and_reaches_the_top_speed(name):
    series = find_series(name)
    assert series.sources
    assert force_kn(series, 0) == pytest.approx(series.starting_force_kn, rel=0.005)
    assert force_kn(series, series.design_speed_kmh) == pytest.approx(series.design_force_kn, rel=0.015)
    assert series.curve.speeds_kmh[-1] >= series.max_speed_kmh
    assert min(series.curve.forces_kn) > 0


@pytest.mark.parametrize("typed", ["ВЛ80С", "вл-80с", "BЛ80C", "VL80S", " вл 80 С "])
def test_a_name_is_found_however_it_is_typed(typed):
    assert find_series(typed).name == "ВЛ80С"


def test_no_spelling_finds_another_series():
    assert [find_series(name).name for name in series_names()] == list(series_names())
    assert find_series("ВЛ99") is None
    assert find_shunter("чмэ-3").idle_kg_per_min == 0.15


def test_modelled_curves_follow_their_power():
    assert force_kn(find_series("БКГ1"), 100) == pytest.approx(241.938, abs=0.001)
    assert force_kn(find_series("ЭПм"), 160) == pytest.approx(61.430, abs=0.001)
    assert force_kn(find_series("2ТЭ10М"), 60) == pytest.approx(3400 * 3.6 / 60)


def test_unknown_fuel_follows_the_rim_power_and_is_named_as_a_default():
    series = find_series("М62")
    assert series.full_kg_per_min == pytest.approx(0.30 * 1175 / 60)
    assert series.defaulted == ("full_kg_per_min", "accept_depot_min", "accept_station_min")


def test_an_overridden_figure_leaves_the_others():
    listed = find_series("ВЛ10")
    series = define_series("ВЛ10", SeriesFigures(mass_t=190), listed)
    assert (series.mass_t, series.curve, series.heating) == (190, listed.curve, listed.heating)
    assert series.sources == ("depot", *listed.sources)


@pytest.mark.parametrize("name", ["ВЛ10", "ВЛ11", "2ТЭ10М"])
def test_an_overridden_design_force_moves_the_curve(name):
    series = define_series(name, SeriesFigures(design_force_kn=400), find_series(name))
    assert force_kn(series, series.design_speed_kmh) == pytest.approx(400, abs=0.5)
    assert force_kn(series, 0) == pytest.approx(series.starting_force_kn, abs=0.5)


def test_a_series_can_be_made_from_three_figures():
    series = define_series("Свой", SeriesFigures(supply="diesel", mass_t=138, rim_power_kw=2000))
    assert (series.curve_kind, series.axles, series.starting_force_kn) == ("modelled", 6, 414)
    assert force_kn(series, 80) == pytest.approx(90)
    assert {"axles", "starting_force_kn", "idle_kg_per_min"} <= set(series.defaulted)


@pytest.mark.parametrize(
    ("figures", "rule"),
    [
        (SeriesFigures(mass_t=100), "series_figure_missing"),
        (SeriesFigures(supply="ac", mass_t=100), "series_power_missing"),
        (SeriesFigures(supply="ac", mass_t=100, curve=((0, 300),)), "force_curve_unsound"),
        (SeriesFigures(supply="ac", mass_t=100, curve=((0, 300), (0, 200))), "force_curve_unsound"),
        (SeriesFigures(supply="ac", mass_t=float("nan"), rim_power_kw=1000), "figure_out_of_range"),
    ],
)
def test_an_incomplete_series_is_refused(figures, rule):
    with pytest.raises(TractionError) as error:
        define_series("Свой", figures)
    assert [finding.rule for finding in error.value.findings] == [rule]


def test_the_catalogue_loads_no_heavy_library():
    code = (
        "import sys, traction.catalogue as c; c.series_names(); print({'numpy', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
