import re
from pathlib import Path

import pytest

from depot.calculations import Request, get_calculation, parse_parameters, run_calculation, saved_studies
from depot.demo import demo_scenario
from depot.document.text import render_text
from depot.pipeline.consists import train_of
from depot.pipeline.lines import route_between
from depot.pipeline.timetable import build_timetable
from depot.scenario import apply_changes, read_scenario
from depot.wording import studies as words
from depot.wording.errors import INPUT_ERRORS, describe_error
from tests.depot.small_depot import small_depot, small_tables
from traction import studies
from traction.studies.regrading import profile_breaks

SLUGS = ("line-capacity", "weight-reserve", "heavy-train")
FREIGHT = small_tables()["consists"][0]
SHORT = [
    {"from": "A", "to": "B", "length_m": length_m, "grade_permille": grade, "speed_limit_kmh": 70}
    for length_m, grade in ((2000, 0), (4000, 10), (1000, 0))
]


class Outcome:
    def __init__(self, slug, scenario, **values):
        calculation = get_calculation(slug)
        self.result = run_calculation(
            calculation, Request(scenario, parse_parameters(calculation, values, scenario))
        )
        document = calculation.present(self.result)
        blocks = [block for section in document.sections for block in section.blocks]
        self.text = render_text(document)
        self.figures = {f.key: f.value for block in blocks for f in getattr(block, "figures", ())}
        self.tables = {block.key: block.rows for block in blocks if block.block == "table"}
        self.charts = [block.key for block in blocks if block.block == "chart"]
        self.variants = [apply_changes(scenario, p.changes) for p in calculation.propose(self.result)]


def two_sections():
    """A – B – C, with the second section written from its far end."""
    second = [{**row, "from": "C", "grade_permille": -0.9 * row["grade_permille"]} for row in SHORT]
    return small_depot(
        stations=[{"code": code} for code in "ABC"],
        profile=SHORT + second,
        curves=[{"from": "C", "to": "B", "start_m": 600, "length_m": 400, "radius_m": 250, "cant_mm": 150}],
        restrictions=[
            {"from": "B", "to": "C", "start_m": 5900, "end_m": 6500, "speed_kmh": 40},
            {
                "from": "B",
                "to": "C",
                "start_m": 5900,
                "end_m": 6500,
                "speed_kmh": 15,
                "last_day": "2027-03-05",
            },
        ],
        consists=[
            {**FREIGHT, "locomotive": "ВЛ80С"},
            {**FREIGHT, "locomotive": "ВЛ80С", "count": 5, "gross_t": 24},
        ],
        trains=[
            {"number": 2001, "from": "A", "to": "C", "departure": "01:00", "consist": "freight"},
            {"number": 2002, "from": "C", "to": "A", "departure": "05:00", "consist": "freight"},
        ],
    )


def test_every_finding_and_working_is_worded():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(studies.__file__).parent.glob("*.py"))
    from_traction = {"train_without_wagons", "no_mass_passes", "cannot_start"}
    assert set(re.findall(r'Finding\(\s*"(\w+)"', source)) - from_traction <= words.FINDINGS.keys()
    assert set(re.findall(r'Working\(\s*"(\w+)"', source)) <= words.WORKINGS.keys()


def test_the_published_capacity_case_comes_out_of_the_form():
    scenario = small_depot(consists=[{**FREIGHT, "locomotive": "БКГ1", "count": 35, "gross_t": 100}])
    asked = {"target_kmh": 100, "grade_permille": "4,2", "locomotive_resistance": 5.2, "braked_axles": 4}
    extras = {"curve_radius_m": 20_000, "curve_length_m": 133.81, "cold": 0.008, "wind": 0.425}
    outcome = Outcome("line-capacity", scenario, **asked, **extras, propelling="yes")
    keys = "target_mass", "target_mass_with_extras", "reduced_starting_mass"
    assert [outcome.figures[key] for key in keys] == pytest.approx([3549, 2875, 14_277], abs=1)
    assert "keeps 100 km/h on 4.2‰ only without the extra resistance" in outcome.text


def test_the_regrading_and_the_new_train_apply_to_the_scenario():
    outcome = Outcome("line-capacity", two_sections(), series="БКГ1", mass_t=3000)
    regraded, rehauled, both = outcome.variants
    line = route_between(regraded, "A", "C").line
    assert (outcome.figures["breaks"], profile_breaks(line)) == (4, ())
    assert line == outcome.result.regrading.line == route_between(both, "A", "C").line
    assert {(row.origin, row.destination) for row in regraded.profile} == {("A", "B"), ("C", "B")}
    train = train_of(rehauled, "freight")
    assert (train.series.name, train.consist_mass_t) == ("БКГ1", pytest.approx(3000, abs=0.01))
    before, after = outcome.tables["capacity"][:2]
    assert (before[1], after[5] > before[5], after[6] > before[6]) == (after[1], True, True)


def test_a_pasted_list_of_trains_gives_the_loads_and_a_warning():
    rows = [f"{n};{mass_t};50" for n, mass_t in enumerate([1400] * 15 + [4200] * 25)]
    trains = "\n".join(["Поезд;Вес;Вагонов", *rows])
    outcome = Outcome("weight-reserve", small_depot(), trains=trains, price_per_train_km=100)
    assert [outcome.figures[key] for key in ("trains", "mean_t", "greatest_t")] == [40, 15.75, 21]
    assert "The normal law fits these trains badly" in outcome.text
    assert outcome.charts == ["axle_loads", "reserve_by_grade", "load_by_grade", "load_by_track"]
    (_name, share, pairs, train_km, saving), _roomy = outcome.tables["saving"]
    masses_t = outcome.figures["weight_reserve"], outcome.figures["mean_load_mass"]
    assert pairs == pytest.approx(4 * share * masses_t[0] / 2 / masses_t[1])
    assert (train_km, saving) == pytest.approx((730 * 60 * pairs, 73_000 * 60 * pairs))
    (variant,) = outcome.variants
    assert (variant.consists[0].count, variant.consists[0].gross_t, len(variant.trains)) == (57, 84, 4)


def test_a_heavy_train_is_judged_and_its_proposals_apply():
    scenario = two_sections()
    outcome = Outcome("heavy-train", scenario, placement="0; хвост", current_limit_a=300)
    assert "does not replace trial runs" in outcome.text
    assert "Not safe. The head locomotive trips: compression" in outcome.text
    assert outcome.tables["risks"][0][-1] == "51–60"
    assert outcome.tables["placements"][0][3] < 100 < outcome.figures["use_percent"]
    assert all(current_a > 300 for *_place, current_a in outcome.tables["over_current"])
    assert [row[3:] for row in outcome.tables["cant"]] == [
        pytest.approx((40, 150, -0.427, 80.3, 80), rel=2e-3)
    ]
    *_doubled, heaviest, recanted, counted = outcome.variants
    time = next(time for time in build_timetable(heaviest).running_times if time.consist)
    assert (time.mass_t, time.locomotives) == (outcome.figures["best_safe_mass_t"], 2)
    assert {row.locomotives for row in heaviest.trains} == {2}
    assert (recanted.curves[0].cant_mm, counted.settings.cant_resistance) == (80, True)


def test_blocks_give_any_order_of_wagons():
    outcome = Outcome("heavy-train", two_sections(), units=1, blocks="1:2; 2×1, 1 : 3")
    assert [row[1] for row in outcome.tables["wagons"]] == [20, 20, 6, 20, 20, 20]


@pytest.mark.parametrize(
    ("slug", "values", "cause"),
    [
        ("line-capacity", {"target_kmh": 120}, "above the top speed of 2ТЭ116"),
        ("line-capacity", {"steepest_permille": 2}, "mean grade is 5.71‰"),
        ("line-capacity", {"mass_t": 9000}, "freight, A → B: the train stalls"),
        ("weight-reserve", {"mean_t": 5}, "holds only above 6 t"),
        ("weight-reserve", {"track_length_m": 50}, "holds no wagon"),
        ("weight-reserve", {"trains": "Mass;Axles\n4000;200"}, "At least 5 are needed"),
        ("weight-reserve", {"trains": "Mass;Axles\n4000;200\n4000;50"}, "row 3"),
        ("weight-reserve", {"trains": "Mass\n4000"}, "the mass with the axles"),
        ("heavy-train", {"placement": "0; middle"}, "give the wagons ahead of it"),
        ("heavy-train", {"placement": "0; 99"}, "with 0 to 50 wagons ahead"),
        ("heavy-train", {"placement": "0; 9", "units": 3}, "Locomotives placed: 2"),
        ("heavy-train", {"blocks": "2:10"}, "rows are 1 to 1"),
        ("heavy-train", {"mass_t": 30_000}, "up to 300 wagons"),
        ("heavy-train", {"mass_t": 9000, "units": 1}, "freight, A → B: the train stalls"),
    ],
)
def test_bad_input_is_refused_with_its_cause(slug, values, cause):
    with pytest.raises(INPUT_ERRORS) as refused:
        Outcome(slug, small_depot(profile=SHORT, restrictions=[]), **values)
    assert cause in " ".join(describe_error(refused.value))


@pytest.mark.slow
@pytest.mark.parametrize("slug", SLUGS)
def test_the_examples_and_a_bare_click_give_variants_that_run(slug, shared):
    (example,) = (study for study in saved_studies(demo_scenario()) if study.slug == slug)
    saxony = read_scenario(shared / "scenarios/saxony")
    for scenario, values in ((demo_scenario(), example.parameters), (demo_scenario(), {}), (saxony, {})):
        outcome = Outcome(slug, scenario, **values)
        assert outcome.variants
        for variant in outcome.variants:
            assert all(time.running_min > 0 for time in build_timetable(variant).running_times)
