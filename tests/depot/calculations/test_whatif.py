from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from depot.calculations import Request, get_calculation, parse_parameters, run_calculation, saved_studies
from depot.calculations.whatif.levers import Move, varied
from depot.calculations.whatif.sweep import parse_values
from depot.demo import demo_scenario
from depot.scenario import apply_changes
from tests.depot.small_depot import small_depot


def run(slug, scenario, **values):
    """The result's first table as dicts, and its proposals."""
    calculation = get_calculation(slug)
    result = run_calculation(calculation, Request(scenario, parse_parameters(calculation, values, scenario)))
    table = calculation.present(result).sections[0].blocks[0]
    keys = [column.key for column in table.columns]
    return [dict(zip(keys, row, strict=True)) for row in table.rows], calculation.propose(result)


def departures(scenario, origin):
    return sorted((row.departure_min, row.number) for row in scenario.trains if row.origin == origin)


def test_a_heavier_train_carries_the_same_freight_in_fewer_pairs():
    scenario, _ = varied(small_depot(), [Move("train_mass_t", "+700")])
    (wagons,) = scenario.consists
    assert (wagons.count, wagons.count * wagons.gross_t) == (34, pytest.approx(2700, abs=0.01))
    assert departures(scenario, "A") == [(0, "2001"), (360, "2003"), (720, "2005")]


def test_more_traffic_fills_the_widest_gaps_and_keeps_the_parity():
    scenario, changes = varied(small_depot(), [Move("грузопоток", "25")])
    assert departures(scenario, "A")[-2:] == [(1080, "2007"), (1260, "2009")]
    assert departures(scenario, "B")[0] == (0, "2010")
    assert apply_changes(small_depot(), changes) == scenario


def test_settings_cells_and_rows_can_all_be_varied():
    moves = [
        Move("temperature_c", "-40"),
        Move("Станции.Время оборота", "45", "код=B"),
        Move("restrictions", "remove", "speed_kmh=25"),
        Move("restrictions", "add", "from=A, to=B, start_m=100,5, end_m=900, speed_kmh=15"),
        Move("steepest_permille", "6"),
        Move("locomotive", "2ТЭ10М"),
    ]
    scenario, _ = varied(small_depot(), moves)
    assert scenario.settings.temperature_c == -40
    assert [row.turn_min for row in scenario.stations] == [30, 45]
    assert [(row.start_m, row.speed_kmh) for row in scenario.restrictions] == [(8000, 60), (100.5, 15)]
    assert [row.grade_permille for row in scenario.profile] == [0, 6, -6, 0]
    assert scenario.consists[0].locomotive == "2ТЭ10М"


def test_a_variant_that_fails_shows_why_and_the_others_finish():
    text = "Variant;What;Value\nStall;train_mass_only_t;20000\nTypo;trafic_percent;5"
    text += "\nSlow turn;stations.turn_min;200"
    (base, stall, typo, slow), proposals = run("what-if", small_depot(), variants=text)
    assert (stall["fleet"], typo["fleet"]) == (None, None)
    assert "km" in stall["remark"]
    assert "Did you mean “traffic_percent”?" in typo["remark"]
    assert slow["fleet"] > base["fleet"] == 1
    assert slow["remark"].startswith(f"locomotives +{slow['fleet'] - 1:.0f}")
    assert [proposal.title for proposal in proposals] == ["Slow turn"]


def test_yearly_cost_is_at_the_users_prices():
    (base, *_), _ = run("what-if", small_depot(), price_per_locomotive_h="500,5")
    assert base["cost"] == pytest.approx(365 * (base["fuel_kg_day"] * 60 + 24 * 500.5) / 1e6)


def test_a_proposal_is_compared_as_a_variant():
    lifted = [{"name": "Lifted", "changes": [{"action": "remove", "table": "restrictions"}]}]
    (base, variant), _ = run("what-if", small_depot(), variants="", proposed=lifted)
    assert variant["variant"] == "Lifted"
    assert variant["running_min"] < base["running_min"] - 5


def test_a_sweep_of_two_values_tries_every_pair():
    rows, _ = run(
        "sweep",
        small_depot(),
        what="train_mass_only_t",
        values="0..1000:500",
        second_what="consists.max_speed_kmh",
        second_values="60; 80",
    )
    assert [row["variant"] for row in rows[1:]] == [f"{t}; {v}" for v in (60, 80) for t in (0, 500, 1000)]
    minutes = [row["running_min"] for row in rows[1:]]
    assert minutes[3:] + minutes[:3] == sorted(minutes)


def test_the_long_slow_restriction_ranks_first():
    rows, proposals = run("restriction-ranking", small_depot())
    assert [row["restriction"] for row in rows] == ["A – B, km 48–51, 25 km/h", "A – B, km 8–8.5, 60 km/h"]
    assert rows[0]["train_h_day"] > rows[1]["train_h_day"] > 0
    assert [row.speed_kmh for row in apply_changes(small_depot(), proposals[0].changes).restrictions] == [60]


@pytest.mark.parametrize(
    ("text", "values"),
    [("0,5; 1,5", ["0,5", "1,5"]), ("1, 2, 2", ["1", "2"]), ("−0,2..0,1:0,1", ["-0.2", "-0.1", "0", "0.1"])],
)
def test_values_are_a_list_or_a_range(text, values):
    assert parse_values(text) == values


@pytest.mark.parametrize("values", ["5..1:1", "0..1:0", "0..1000000:1", "a..b:c", ";"])
def test_a_senseless_range_is_refused(values):
    with pytest.raises(ValidationError):
        parse_parameters(get_calculation("sweep"), {"values": values}, small_depot())


def test_the_demo_has_a_valid_example_of_each_study():
    scenario = demo_scenario()
    studies = saved_studies(scenario)
    for study in studies:
        parse_parameters(get_calculation(study.slug), study.parameters, scenario)
    assert {study.slug for study in studies} >= {
        "what-if",
        "restriction-ranking",
        "line-capacity",
        "weight-reserve",
        "heavy-train",
    }


def test_a_change_to_an_unpriced_supply_shows_no_false_saving():
    variants = "Variant;What;Value\nElectric;locomotive;ВЛ80С"
    (_, unpriced), _ = run("what-if", small_depot(), variants=variants, price_per_kwh="")
    (base, priced), _ = run("what-if", small_depot(), variants=variants, price_per_kwh=6, price_per_crew_h=1)
    (_, partly), _ = run("what-if", small_depot(), variants=variants, price_per_kwh="", price_per_crew_h=1)
    assert (unpriced["cost_change"], partly["cost_change"]) == (None, None)
    assert "give the prices of both" in partly["remark"]
    assert priced["cost_change"] == pytest.approx(priced["cost"] - base["cost"])


def test_a_sweep_takes_a_levers_russian_name_and_shows_a_true_minus():
    rows, _ = run("sweep", small_depot(), what="Грузопоток", values="-25")
    assert [(row["variant"], row["pairs_a_day"]) for row in rows] == [("As it stands", 4), ("−25", 3)]


@pytest.mark.slow
def test_the_manuals_walk_through_is_what_the_demo_gives():
    rows, _ = run("sweep", demo_scenario(), what="train_mass_t", values="500")
    manual = (Path(__file__).parents[3] / "docs" / "what-if.md").read_text()
    for row in rows:
        row["energy_mwh_day"] = row["energy_kwh_day"] / 1000
    for key in ("running_min", "pairs_a_day", "fleet", "attendance", "energy_mwh_day", "cost"):
        base, heavier = (f"{row[key]:,.{int(key == 'running_min')}f}" for row in rows)
        assert f"| {base} | {heavier} |" in manual


@pytest.mark.parametrize(
    "text", ["от -10 до 10 шаг 10", "От −10 до 10, с шагом 10", "from -10 to 10 step 10"]
)
def test_a_range_may_be_written_in_words(text):
    assert parse_values(text) == ["-10", "0", "10"]


@pytest.mark.parametrize(
    ("what", "meant"),
    [("масса состава", "масса"), ("локомотив", "серия"), ("время оборота", "Станции.Время оборота")],
)
def test_a_planners_own_word_for_a_change_gets_the_one_to_write(what, meant):
    with pytest.raises(ValidationError, match=f"Write one of: train_mass_t, .* Did you mean “{meant}”"):
        varied(small_depot(), [Move(what, "1")])
