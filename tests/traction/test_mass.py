from dataclasses import replace

import pytest

from tests.traction.stock import KN_PER_KGF, TEXTBOOK_LINE, TEXTBOOK_TRAIN, freight, line_of
from tests.traction.workings import assert_adds_up
from traction.catalogue import find_series
from traction.findings import TractionError
from traction.mass import MassRules, equivalent_grade_permille, mass_norm
from traction.motion import Journey, run_train
from traction.ruling_grade import balanced_mass_t, mass_on_grade_t, propose_ruling_grade
from traction.unified_mass import mass_diagram

LONG_CLIMB, SHORT_CLIMB = (12_000, 7), (1200, 12)


def test_the_textbook_mass():
    norm = mass_norm(TEXTBOOK_LINE, TEXTBOOK_TRAIN, MassRules(track_length_m=650, rounding_t=100))
    results = {working.key: working.result for working in norm.workings}
    assert results == pytest.approx(
        {
            "locomotive_resistance": 2.819,
            "consist_resistance": 1.260,
            "ruling_mass": 4271,
            "starting_mass": 6041,
            "steepest_start": 12.9,
            "track_mass": 28 * 156,
            "train_length": 631,
        },
        rel=4e-4,
    )
    assert TEXTBOOK_TRAIN.starting_resistance == pytest.approx(1.057, abs=5e-4)
    assert (norm.ruling_permille, norm.mass_t, norm.binding, norm.wagon_count) == (
        9,
        4300,
        "ruling_grade",
        28,
    )
    for working in norm.workings:
        assert_adds_up(working)


def test_a_gentler_and_shorter_climb_never_rules():
    """With its field weakened, as in the catalogue, the ВЛ11 does not settle on the textbook's 9‰."""
    train = replace(TEXTBOOK_TRAIN, locomotives=(find_series("ВЛ11"),))
    norm = mass_norm(TEXTBOOK_LINE, train, MassRules(rounding_t=100))
    assert (norm.ruling_permille, norm.mass_t) == (9, 4300)


def test_wagons_that_fit_the_tracks_are_not_lost_in_the_rounding():
    norm = mass_norm(line_of((1000, 0), LONG_CLIMB), freight(), MassRules(track_length_m=620))
    assert (norm.mass_t, norm.greatest_t) == (3250, 41 * 80)


def test_the_second_textbook_mass():
    assert balanced_mass_t(46_000 * KN_PER_KGF, 184, 3.02, 1.4, 10) == pytest.approx(3825, abs=0.5)


@pytest.mark.parametrize(("series", "share"), [("ВЛ10", 0.95), ("2ТЭ116", 0.93)])
def test_a_new_line_takes_less_force(series, share):
    train = freight(series)
    lost_t = mass_on_grade_t(train, 9) - mass_on_grade_t(train, 9, new_line=True)
    assert lost_t == pytest.approx(
        (1 - share) * train.design_force_kn / KN_PER_KGF / (9 + train.consist_law(train.design_speed_kmh))
    )


def test_two_units_haul_twice_the_mass():
    train = freight()
    assert mass_on_grade_t(replace(train, locomotives=train.locomotives * 2), 9) == pytest.approx(
        2 * mass_on_grade_t(train, 9)
    )


def test_a_short_steep_climb_is_rushed_and_does_not_rule():
    line = line_of((8000, 0), SHORT_CLIMB, (8000, -1), LONG_CLIMB, (1000, 0))
    norm = mass_norm(line, freight())
    assert (norm.ruling_permille, norm.binding) == (7, "ruling_grade")
    (check,) = norm.steeper_climbs
    assert check.entry_kmh > check.top_kmh > freight().design_speed_kmh


def test_a_steep_climb_that_cannot_be_rushed_brings_the_mass_down():
    line, train = line_of((1000, 0), LONG_CLIMB, SHORT_CLIMB, (2000, 0)), freight()
    norm = mass_norm(line, train, MassRules(ruling_permille=7))
    assert norm.binding == "momentum"

    heavier = run_train(line, train.with_consist_mass(norm.mass_t + 50), Journey(0, None))
    lowest_kmh = heavier.speeds_kmh[heavier.positions_m > 13_000].min()
    assert lowest_kmh < train.design_speed_kmh - 0.1 <= norm.steeper_climbs[0].lowest_kmh


@pytest.mark.parametrize(
    ("rules", "binding", "mass_t"),
    [
        (MassRules(track_length_m=620), "track_length", 3250),
        (MassRules(starting_permille=20), "starting", 3550),
    ],
)
def test_other_checks_bind(rules, binding, mass_t):
    norm = mass_norm(line_of((1000, 0), LONG_CLIMB), freight(), rules)
    assert (norm.binding, norm.mass_t) == (binding, mass_t)


def test_a_line_with_no_climb_is_ruled_by_the_level():
    assert propose_ruling_grade(line_of((5000, -2)), freight()).grade_permille == 0
    assert mass_norm(line_of((5000, -2)), freight(), MassRules(track_length_m=850)).binding == "track_length"


def test_a_track_that_takes_no_wagon_is_refused():
    with pytest.raises(TractionError, match="track_too_short"):
        mass_norm(line_of(LONG_CLIMB), freight(), MassRules(track_length_m=50))


def test_a_grade_that_takes_no_wagon_is_refused():
    with pytest.raises(TractionError, match="no_mass_passes"):
        mass_norm(line_of(LONG_CLIMB), freight(), MassRules(ruling_permille=190))


def test_the_diagram_shows_what_pushers_give():
    site = (1000, 0, None)
    line = line_of(site, (15_000, 6), (*site, "B"), (15_000, 12), (*site, "C"), (15_000, 8), site)
    train = freight()
    diagram = mass_diagram(line, train, pusher=find_series("2ТЭ116"), ends=("A", "D"))
    on_6, on_12, on_8 = (round(mass_on_grade_t(train, grade) / 50) * 50 for grade in (6, 12, 8))
    assert [(s.start.name, s.alone.mass_t) for s in diagram.stretches] == [
        ("A", on_6),
        ("B", on_12),
        ("C", on_8),
    ]
    assert diagram.unified_t == on_12 == mass_norm(line, train).mass_t
    steps = [([s.start.name for s in step.stretches], step.unified_t) for step in diagram.pushing_steps]
    assert steps == [(["B"], on_8), (["B", "C"], on_6), (["A", "B", "C"], diagram.stretches[1].pushed.mass_t)]
    short_tracks = mass_diagram(line, train, MassRules(track_length_m=850))
    assert [step.unified_t for step in short_tracks.pushing_steps] == [4300]


def test_the_equivalent_grade_gives_the_mass_that_a_steeper_climb_allows():
    line, train = line_of((8000, 0), (2500, 10), (5000, 0), (25_000, 4), (2000, 0)), freight()
    norm = mass_norm(line, train)
    assert (norm.ruling_permille, norm.binding) == (4, "momentum")
    grade = equivalent_grade_permille(line, train)
    assert mass_on_grade_t(train, grade) == pytest.approx(norm.mass_t, abs=60)
    assert equivalent_grade_permille(TEXTBOOK_LINE, TEXTBOOK_TRAIN) == 9
