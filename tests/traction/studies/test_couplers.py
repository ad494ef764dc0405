from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.traction.stock import freight, line_of
from tests.traction.studies.arithmetic import misprinted
from traction.catalogue import ForceCurve, find_series
from traction.findings import TractionError
from traction.line import Curve
from traction.motion import Journey
from traction.studies.chain import DraftGear
from traction.studies.couplers import CouplerLimits, Passage, coupler_forces, propelling_limit
from traction.studies.formation import Formation, usual_placements, with_whole_wagons
from traction.studies.heavy_train import Trial, risks_of
from traction.train import Train
from traction.wagons import WagonGroup

VL80 = find_series("ВЛ80С")
HALF_CURVE = ForceCurve(VL80.curve.speeds_kmh, tuple(force / 2 for force in VL80.curve.forces_kn))
SECTION = replace(VL80, mass_t=96, length_m=16.5, axles=4, curve=HALF_CURVE)
MIXED = Train((VL80,) * 2, (WagonGroup("4-axle", 24, 80), WagonGroup("4-axle", 8, 24)), speed_limit_kmh=60)
PASS = Trial(line_of((2000, 0), (5000, 14), (1000, 0)), Journey(None, None))


def published_case(mass_t, placement):
    """Seven sections at full force, on 26‰ at 47 km/h."""
    count, speed = round(mass_t / 80), np.array([47.0])
    formation = Formation(Train((SECTION,) * 7, (WagonGroup("4-axle", count, mass_t / count),)), placement)
    relief = np.full((count + 7, 1), 26.0)
    passage = Passage(formation, np.zeros(1), speed, relief, formation.forces_kn(speed))
    forces = coupler_forces(passage, DraftGear(), CouplerLimits())
    cases = ("head_trip", "compression"), ("power_loss", "tension")
    return [round(forces.envelope(*case).forces_tf.max()) for case in cases]


@pytest.mark.parametrize(
    ("mass_t", "placement", "published"),
    [
        (6000, (0,) * 4 + (1,) * 3, (120, 75)),
        (6000, (0,) * 3 + (2 / 3,) * 4, (105, 76)),
        (5800, (0,) * 3 + (2 / 3,) * 4, (98, 70)),
    ],
)
def test_the_manual_gives_our_forces_beside_the_published_ones(mass_t, placement, published):
    ours = published_case(mass_t, placement)
    cells = (
        f"{theirs} | {own} | {own / theirs - 1:+.0%}" for own, theirs in zip(ours, published, strict=True)
    )
    manual = (Path(__file__).parents[3] / "docs/studies.md").read_text(encoding="utf-8")
    assert " | ".join(cells).replace("-", "−") in manual
    assert ours[0] > published[0]


def test_propelling_meets_the_limit_near_the_fiftieth_wagon():
    formation = Formation(freight("ВЛ80С", 75), (1,))
    assert propelling_limit(formation, 10, 43.5, 50) == 56  # 50 tf / (80 t × 11.2 kgf/t)
    assert propelling_limit(formation, 5, 43.5, 50) is None


@pytest.mark.parametrize(
    ("order", "masses_t"),
    [
        ("listed", [192, 24, 80, 80, 192, 80, 24]),
        ("loaded-first", [192, 80, 80, 80, 192, 24, 24]),
        ("empty-first", [192, 24, 24, 80, 192, 80, 80]),
        ("mixed", [192, 80, 24, 80, 192, 24, 80]),
    ],
)
def test_vehicles_stand_in_the_order_that_is_asked(order, masses_t):
    wagons = tuple(WagonGroup("4-axle", count, t) for count, t in ((1, 24), (3, 80), (1, 24)))
    assert Formation(Train((VL80,) * 2, wagons), (0, 0.6), order).masses_t.tolist() == masses_t


def test_a_placement_must_name_each_locomotive():
    with pytest.raises(TractionError, match="placement_unsound"):
        Formation(MIXED, (0,))


def test_at_a_steady_speed_the_first_wagon_carries_the_consists_resistance_with_its_curve():
    line = line_of((4000, 5), curves=(Curve(0, 4000, 700),))
    train = freight("ВЛ80С", 20, speed_limit_kmh=40)
    forces = Trial(line, Journey(None, None)).forces(Formation(train, (0,)))
    middle = forces.passage.positions_m.size // 2
    running, starting = (forces.envelope(e, "tension").forces_tf[:, middle] for e in ("running", "starting"))
    assert running == pytest.approx(np.arange(20, 0, -1) * 80 * (train.consist_law(40) + 5 + 1) / 1000)
    assert starting[0] == pytest.approx(1600 * (train.starting_resistance + 5 + 1) / 1000)
    assert misprinted(forces.passage.workings) == []


def test_a_pusher_behind_empty_wagons_puts_them_at_risk_on_the_climb():
    trial = replace(PASS, limits=CouplerLimits(light_tf=20))
    (risk,) = risks_of(trial.forces(Formation(MIXED, (0, 1))), warning_tf=100)
    assert (risk.level, risk.event, risk.sense, risk.limit_tf) == ("failure", "head_trip", "compression", 20)
    assert risk.wagons == ((25, 32),)
    assert (risk.start_m, risk.end_m) == pytest.approx((2000, 7000), abs=MIXED.length_m / 2)


def test_screening_finds_the_same_best_placement_as_trying_everything():
    formations = [Formation(MIXED, placement) for placement in usual_placements(2)]
    ranking = PASS.ranked(formations)
    uses = {formation: PASS.forces(formation).use for formation in formations}
    assert ranking[0].passage.formation == min(uses, key=uses.get)
    assert all(found.use <= uses[found.passage.formation] + 1e-6 for found in ranking)


def test_the_greatest_safe_mass_is_safe_and_one_more_wagon_is_not():
    trial = replace(PASS, limits=CouplerLimits(running_tf=50))
    safe = trial.greatest_safe_mass(Formation(replace(MIXED, wagons=MIXED.wagons[:1]), (0, 0)))
    train = safe.formation.train
    heavier = replace(safe.formation, train=with_whole_wagons(train, train.consist_mass_t + 80))
    assert safe.set_by == "couplers"
    assert trial.forces(safe.formation).use <= 1 < trial.forces(heavier).use


def test_with_strong_couplers_the_norm_on_the_ruling_grade_sets_the_mass():
    trial = replace(PASS, limits=CouplerLimits(*[1000] * 5))
    safe = trial.greatest_safe_mass(Formation(freight("ВЛ80С", 20), (0,)))
    # (501 kN − 192 t × 16.7 N/kN) / 15.2 N/kN is 3,140 t.
    assert (safe.set_by, safe.formation.train.consist_mass_t) == ("traction", 3120)
