import re
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

import traction
from depot.calculations import Request, get_calculation, parse_parameters
from depot.calculations.traction import CALCULATIONS, note_sections
from depot.document import Chart, Document, Figures, Note, Table, dump_document, load_document
from depot.document.text import render_text
from depot.pipeline.running_times import running_time
from depot.scenario import apply_changes
from depot.wording import traction as wording
from tests.depot.small_depot import small_depot, small_tables
from traction.findings import TractionError

(CONSIST,) = small_tables()["consists"]
NO_LINE = {
    "profile": [],
    "restrictions": [],
    "trains": [{"number": 1, "from": "A", "to": "B", "departure": "01:00", "arrival": "02:00"}],
}


def compute(slug, scenario=None, **values):
    calculation, scenario = get_calculation(slug), scenario or small_depot()
    return calculation.compute(Request(scenario, parse_parameters(calculation, values, scenario)))


def present(slug, scenario=None, **values):
    return get_calculation(slug).present(compute(slug, scenario, **values))


def blocks_of(document, kind):
    return [block for section in document.sections for block in section.blocks if isinstance(block, kind)]


def figures_of(document):
    return {figure.key: figure.value for block in blocks_of(document, Figures) for figure in block.figures}


def rows_of(document, key):
    (table,) = (table for table in blocks_of(document, Table) if table.key == key)
    return [dict(zip((column.key for column in table.columns), row, strict=True)) for row in table.rows]


@pytest.mark.parametrize("calculation", CALCULATIONS, ids=lambda calculation: calculation.slug)
def test_a_bare_click_gives_a_russian_document_with_a_chart_and_a_table(calculation):
    with translation.override("ru"):
        document = present(calculation.slug, small_depot(consists=[CONSIST | {"locomotive": "ВЛ10"}]))
        text = render_text(document)
    assert blocks_of(document, Chart)
    assert all(len(row) == len(table.columns) for table in blocks_of(document, Table) for row in table.rows)
    assert blocks_of(document, Table)
    assert load_document(dump_document(document)) == document
    assert not re.search(r"\b(the|of|and|nan|inf|None)\b", text)


@pytest.mark.parametrize(
    "slug", ["straightening", "train-mass", "running-time", "slowing", "energy", "driving-card"]
)
def test_a_scenario_with_no_profile_is_told_so(slug):
    with pytest.raises(ValidationError, match="needs a profile"):
        compute(slug, small_depot(**NO_LINE))


def test_forces_and_braking_need_no_profile():
    scenario = small_depot(**NO_LINE)
    assert len(rows_of(present("forces", scenario), "force_table")[0]) == 17
    assert compute("braking", scenario).descents == ()


def test_the_running_time_is_the_plans():
    figures = figures_of(present("running-time", route="B-A"))
    planned = running_time(small_depot(), "B", "A", "freight")
    assert (figures["running_min"], figures["run_fuel"]) == (planned.running_min, planned.fuel_kg)


def test_the_form_changes_the_train_and_the_journey():
    timing = compute(
        "running-time",
        series="ВЛ80С",
        units=2,
        mass_t="5000",
        red_signals="12,5; 40",
        red_wait_min=2,
        start_kmh=30,
    )
    assert [series.name for series in timing.run.train.locomotives] == ["ВЛ80С"] * 2
    assert timing.run.train.consist_mass_t == pytest.approx(5000)
    assert (timing.curve.speeds_kmh[0], timing.curve.total_s - timing.curve.running_s) == pytest.approx(
        (30, 240)
    )
    with pytest.raises(ValidationError, match="kilometres as numbers"):
        compute("running-time", red_signals="soon")
    with pytest.raises(TractionError, match="place_off_the_line"):
        compute("running-time", red_signals="61")


def test_the_proposed_mass_can_be_applied():
    scenario = small_depot(consists=[CONSIST | {"count": 10}, CONSIST | {"count": 20, "gross_t": 85}])
    result = compute("train-mass", scenario)
    (proposal,) = get_calculation("train-mass").propose(result)
    mass_t = running_time(apply_changes(scenario, proposal.changes), "A", "B", "freight").mass_t
    assert result.norm.mass_t - 165 < mass_t <= result.norm.mass_t


def test_limits_proposed_for_the_brakes_slow_the_train_one_way():
    scenario = small_depot(consists=[CONSIST | {"brake_ratio": 0.22, "max_speed_kmh": 80}])
    (proposal,) = get_calculation("braking").propose(compute("braking", scenario))
    limited = apply_changes(scenario, proposal.changes)
    there, back = (
        [running_time(s, *way, "freight").running_min for s in (scenario, limited)] for way in ("AB", "BA")
    )
    assert there[1] > there[0]
    assert back[1] == back[0]


def test_the_unknown_of_a_braking_problem_comes_first():
    figures = figures_of(present("braking", unknown="brake_ratio", initial_kmh=80, distance_m=900))
    assert next(iter(figures)) == "brake_ratio"
    assert (figures["distance_m"], figures["grade_permille"]) == (pytest.approx(900, abs=0.1), -8)


def test_the_driving_card_keeps_the_timetables_time():
    train = {
        "number": 1,
        "from": "A",
        "to": "B",
        "departure": "23:30",
        "arrival": "00:40",
        "consist": "freight",
    }
    figures = figures_of(present("driving-card", small_depot(trains=[train])))
    assert figures["time_min"] == pytest.approx(70, abs=0.01)
    assert figures["saving_percent"] > 5


def test_results_name_the_defaults_that_they_rest_on():
    (note,) = blocks_of(present("energy", trip_stops=2), Note)
    assert "the force curve is tabulated" in note.text
    assert "taken by default: fuel at full power 17.65 kg/min" in note.text


def test_the_catalogue_lists_the_depots_own_series_first():
    own = [{"series": "Свой", "based_on": "М62", "mass_t": 130}, {"series": "Только имя"}]
    document = present("catalogue", small_depot(series=own), series="Свой")
    assert [(row["series"], row["mass_t"]) for row in rows_of(document, "catalogue")[:2]] == [
        ("Свой", 130),
        ("ВЛ8", 184),
    ]
    assert rows_of(document, "origins")[0]["sources"].startswith("the depot's own figures; ПТР")


def test_the_note_has_each_run_and_survives_one_that_fails():
    heavy = {
        "number": 9,
        "from": "A",
        "to": "B",
        "departure": "01:00",
        "arrival": "03:00",
        "consist": "heavy",
    }
    scenario = small_depot(
        consists=[CONSIST, CONSIST | {"consist": "heavy", "count": 130}],
        trains=[*small_tables()["trains"], heavy],
    )
    document = Document("", note_sections(scenario))
    assert [row["route"] for row in rows_of(document, "traction_runs")] == ["A → B", "B → A"]
    assert [chart.key for chart in blocks_of(document, Chart)] == ["traction_forces", "speed_1", "speed_2"]
    assert any("heavy, A → B: the train stalls" in note.text for note in blocks_of(document, Note))
    assert note_sections(small_depot(**NO_LINE)) == ()


def test_every_finding_and_working_is_worded():
    files = (file for file in Path(traction.__file__).parent.rglob("*.py") if "studies" not in file.parts)
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    rules = set(re.findall(r'(?:Finding|refuse|RunFailure)\(\s*"(\w+)"', source))
    keys = set(re.findall(r'(?:Working|_specific)\(\s*"(\w+)"', source))
    assert len(rules) > 25
    assert rules <= set(wording.FINDINGS)
    assert len(keys) > 25
    assert keys <= set(wording.WORKINGS)


def test_a_series_may_be_typed_in_any_spelling():
    assert compute("train-mass", series="2тэ-116", pusher="2TЭ116").case.train.series.name == "2ТЭ116"


@pytest.mark.parametrize(("name", "known"), [("route", "A-B, B-A"), ("stops", "Its halts are")])
def test_a_wrong_parameter_is_named_with_what_would_do(name, known):
    with pytest.raises(ValidationError) as error:
        compute("running-time", **{name: "nowhere"})
    assert known in error.value.message_dict[name][0]


def test_a_mass_that_no_track_length_has_checked_says_so():
    stations = [row | {"track_length_m": None} for row in small_tables()["stations"]]
    assert "length is not checked" in render_text(present("train-mass", small_depot(stations=stations)))
    assert "length is not checked" not in render_text(present("train-mass", track_length_m=850))
