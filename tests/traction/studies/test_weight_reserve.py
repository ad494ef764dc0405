from statistics import NormalDist

import pytest

from tests.traction.studies.arithmetic import misprinted
from traction.catalogue import SeriesFigures, define_series, find_series
from traction.findings import TractionError
from traction.studies.axle_loads import AxleLoads, fit_axle_loads
from traction.studies.weight_reserve import WeightReserve, saving_workings
from traction.train import Train
from traction.wagons import WagonGroup

SERIES = define_series("2ТЭ10М", SeriesFigures(design_force_kn=50_600 * 9.81e-3), find_series("2ТЭ10М"))
TRAIN = Train((SERIES,), (WagonGroup("4-axle", 50, 60, 15),))
LOADS = AxleLoads(13.5, 0.23, 23)


def rules(findings):
    return [finding.rule for finding in findings]


def test_the_published_case():
    reserve = WeightReserve(TRAIN, LOADS, 7, 1050)
    assert (round(reserve.resistance(13.5), 3), round(reserve.resistance(23, varying=False), 3)) == (
        1.214,
        0.992,
    )
    assert (round(reserve.mass_t(13.5)), round(reserve.reserve_t)) == (5848, 163)
    assert (reserve.design_load_t, reserve.gaining_share) == pytest.approx((22.35, 0.497), rel=2e-3)
    assert (reserve.findings, misprinted(reserve.workings)) == ((), [])


def test_the_published_saving():
    workings = saving_workings(14, 0.49, 170, 5854, 108, 12_800)
    assert (workings[-1].result, misprinted(workings)) == (pytest.approx(1.005e8, rel=1e-3), [])


def test_at_the_design_load_a_train_is_full_in_weight_and_in_length():
    reserve = WeightReserve(TRAIN, LOADS, 9, 1050)
    load_t = reserve.design_load_t
    assert reserve.mass_t(load_t) == pytest.approx(4 * load_t * (1050 - 34 - 10) / 15)
    assert reserve.gaining_share + reserve.roomy_share == pytest.approx(0.5)
    train = reserve.full_train()
    assert 1040 - 15 < train.length_m <= 1040
    assert 0 <= reserve.mass_t(load_t) - train.consist_mass_t < 4 * load_t


@pytest.mark.parametrize(
    ("grade", "marks"),
    [
        (4, ["design_load_above_greatest"]),
        (15, ["design_load_below_mean"]),
        (30, ["design_load_extrapolated", "design_load_below_mean"]),
    ],
)
def test_a_design_load_that_no_train_has_is_marked(grade, marks):
    assert rules(WeightReserve(TRAIN, LOADS, grade, 1050).findings) == marks


@pytest.mark.parametrize(
    ("figures", "rule"),
    [((6, 0.1, 23), "too_light"), ((24, 0.1, 23), "above_greatest"), ((15, 0.7, 23), "too_wide")],
)
def test_loads_outside_the_formula_are_refused(figures, rule):
    with pytest.raises(TractionError, match=rule):
        AxleLoads(*figures)


def test_a_normal_list_fits_and_one_of_loaded_and_empty_trains_does_not():
    fit = fit_axle_loads([NormalDist(15, 3).inv_cdf((n + 0.5) / 200) for n in range(200)])
    assert (fit.loads.mean_t, fit.loads.variation) == pytest.approx((15, 0.2), rel=0.01)
    assert fit.findings == ()
    mixed = fit_axle_loads([6.5 + n / 100 for n in range(20)] + [21 + n / 20 for n in range(30)])
    assert rules((*mixed.findings, *mixed.loads.findings)) == ["normal_law_misfits", "loads_extrapolated"]


def test_trains_that_are_all_alike_have_no_reserve():
    fit = fit_axle_loads([17.3] * 7)
    reserve = WeightReserve(TRAIN, fit.loads, 7, 1050)
    assert (rules(fit.findings), reserve.reserve_t, reserve.gaining_share) == (["few_trains"], 0, 0)
