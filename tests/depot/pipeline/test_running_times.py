import pytest

from depot.pipeline.lines import route_between
from depot.pipeline.running_times import has_profile, light_running_time, running_time, series_of
from depot.scenario import ScenarioError, read_scenario, scenario_from_tables
from depot.wording import describe_finding
from tests.depot.small_depot import small_depot, small_tables
from traction.findings import TractionError

AB, BA = {"from": "A", "to": "B"}, {"from": "B", "to": "A"}
(CONSIST,) = small_tables()["consists"]


def minutes(scenario, way="AB", **options):
    return running_time(scenario, *way, "freight", **options).running_min


def settings(**values):
    return [{"key": key, "value": value} for key, value in {"month": "2027-03", **values}.items()]


def with_halts(**tables):
    sites = ((1000, ""), (14_000, ""), (1000, "Разъезд 12"), (14_000, ""), (1000, "Озёрная"), (29_000, ""))
    profile = [{**AB, "length_m": length_m, "grade_permille": 0, "halt": halt} for length_m, halt in sites]
    return small_depot(profile=profile, **tables)


def issues_of(**tables):
    with pytest.raises(ScenarioError) as error:
        small_depot(**tables)
    return [str(issue) for issue in error.value.issues]


@pytest.mark.parametrize(("margins", "there", "back"), [("yes", 84.06, 83.28), ("no", 82.82, 81.22)])
def test_saxony(shared, margins, there, back):
    scenario = read_scenario(shared / "scenarios" / "saxony", {"descent_margins": margins})
    assert (minutes(scenario), minutes(scenario, "BA")) == pytest.approx((there, back), abs=0.04)


@pytest.mark.parametrize(
    ("more", "values", "slows"),
    [
        ({}, {}, (True, True)),
        ({"one_way": "yes"}, {}, (True, False)),
        ({"first_day": "2027-03-31"}, {}, (True, True)),
        ({"first_day": "2027-04-01"}, {}, (False, False)),
        ({"last_day": "2027-02-28"}, {}, (False, False)),
        (
            {"first_day": "2027-03-12"},
            {"horizon": "open", "first_day": "2027-03-10", "day_count": 2},
            (False, False),
        ),
        (
            {"first_day": "2027-03-12"},
            {"horizon": "open", "first_day": "2027-03-10", "day_count": 3},
            (True, True),
        ),
    ],
)
def test_a_restriction_holds_by_its_days_and_direction(more, values, slows):
    free = small_depot(restrictions=[])
    restriction = {**AB, "start_m": 9000, "end_m": 9500, "speed_kmh": 25, **more}
    scenario = small_depot(restrictions=[restriction], settings=settings(**values))
    assert tuple(minutes(scenario, way) > minutes(free, way) for way in ("AB", "BA")) == slows


def test_places_may_be_counted_from_either_end():
    curve = {"length_m": 500, "angle_deg": 60}
    forward = small_depot(curves=[{**AB, "start_m": 21_000, "hand": "left", **curve}])
    backward = small_depot(curves=[{**BA, "start_m": 38_500, "hand": "right", **curve}])
    for way in ("AB", "BA"):
        assert route_between(forward, *way).line == route_between(backward, *way).line
    assert minutes(forward) > minutes(small_depot())


def test_a_train_passes_a_station_between_two_sections_at_speed():
    tables = small_tables() | {"restrictions": []}
    first, second, third, fourth = tables["profile"]
    onward = [
        {**row, "from": "B", "to": "M", "grade_permille": -row["grade_permille"]} for row in (fourth, third)
    ]
    parted = {
        "profile": [first | {"to": "M"}, second | {"to": "M"}, *onward],
        "stations": [*tables["stations"], {"code": "M"}],
    }
    scenario = scenario_from_tables(tables | parted)
    assert has_profile(scenario, "B", "A")
    assert minutes(scenario) == pytest.approx(minutes(scenario_from_tables(tables)), abs=1e-3)
    assert minutes(scenario, stops="M 0") == pytest.approx(
        minutes(scenario, "AM") + minutes(scenario, "MB"), rel=0.01
    )


@pytest.mark.parametrize(
    ("stops", "dwell_min"),
    [
        ("", 0),
        ("Разъезд 12", 1),
        ("разъезд 12 5; озерная: 2,5", 7.5),
        ("Озёрная (3 мин), Разъезд 12", 4),
        ("* 2", 4),
    ],
)
def test_stops_and_their_dwell(stops, dwell_min):
    time = running_time(with_halts(), "A", "B", "freight", stops)
    assert time.dwell_min == dwell_min
    assert (time.running_min - dwell_min > minutes(with_halts()) + 1) == bool(stops)


def test_an_unknown_halt_is_refused_with_the_known_ones():
    with pytest.raises(ScenarioError, match=r"no halt “Лесная”\. Its halts are: Разъезд 12, Озёрная"):
        minutes(with_halts(), stops="Лесная")


@pytest.mark.parametrize(
    "values",
    [
        {"temperature_c": -45},
        {"wind_factor": 1.2},
        {"brake_test": "yes"},
        {"arrival_frog": "1/9"},
        {"reverse_curves": "yes"},
        {"cant_resistance": "yes"},
    ],
    ids=lambda values: next(iter(values)),
)
def test_each_setting_slows_the_train(values):
    bend = {**AB, "length_m": 100, "radius_m": 1500, "cant_mm": 150}
    curves = [{**bend, "start_m": 25_000 + 110 * n, "hand": ("left", "right")[n % 2]} for n in range(8)]
    assert minutes(small_depot(curves=curves, settings=settings(**values))) > minutes(
        small_depot(curves=curves)
    )


def test_the_point_model_and_the_newer_rules_give_other_times():
    usual = minutes(small_depot())
    assert usual - 1.5 < minutes(small_depot(settings=settings(train_model="point"))) < usual - 0.3
    assert 0 < abs(minutes(small_depot(settings=settings(resistance_rules=2016))) - usual) < 0.5


def test_more_locomotives_are_quicker():
    scenario = small_depot()
    assert minutes(scenario, locomotives=2) < minutes(scenario, pushers=["М62"]) < minutes(scenario)
    assert minutes(scenario, locomotives=2) == minutes(small_depot(consists=[CONSIST | {"units": 2}]))


def test_regeneration_follows_its_share():
    def regenerated_kwh(share):
        scenario = small_depot(
            consists=[CONSIST | {"locomotive": "ВЛ10"}], settings=settings(regeneration_share=share)
        )
        return running_time(scenario, "A", "B", "freight").regenerated_kwh

    assert (regenerated_kwh(0), regenerated_kwh(0.5)) == (0, pytest.approx(regenerated_kwh(1) / 2))
    assert regenerated_kwh(1) > 100


def test_a_light_run_takes_the_slowest_series_that_suits_the_line():
    consists = [CONSIST, CONSIST | {"consist": "electric", "locomotive": "ВЛ8"}]
    assert light_running_time(small_depot(consists=consists), "A", "B").series == "ВЛ8"
    scenario = small_depot(consists=consists, sections=[{**AB, "supply": "ac"}])
    light = light_running_time(scenario, "A", "B")
    assert (light.series, light.mass_t, light.length_km) == ("2ТЭ116", 0, 60)
    assert light.running_min < minutes(scenario)
    assert light_running_time(scenario, "A", "C") is None
    with pytest.raises(TractionError, match="supply_does_not_suit"):
        running_time(scenario, "A", "B", "electric")


def test_a_stall_names_the_route_the_place_and_the_mass():
    with pytest.raises(TractionError) as error:
        minutes(small_depot(consists=[CONSIST | {"count": 130}]))
    assert describe_finding(error.value.findings[0]).startswith("freight, A → B: the train stalls at km 2")


def test_an_overloaded_train_gets_through_with_warnings():
    stations = [
        row | {"track_length_m": length_m}
        for row, length_m in zip(small_tables()["stations"], (850, 1050), strict=True)
    ]
    scenario = small_depot(
        consists=[CONSIST | {"locomotive": "ВЛ8", "count": 66}], stations=stations, restrictions=[]
    )
    warnings = running_time(scenario, "A", "B", "freight").warnings
    assert [finding.rule for finding in warnings] == [
        "train_too_long",
        "below_design_speed",
        "motors_overheat",
    ]
    assert describe_finding(warnings[0]) == "freight, A → B: the train needs 962 m of track, and A has 850 m."
    assert running_time(small_depot(stations=stations), "A", "B", "freight").warnings == ()


def test_a_depot_overrides_a_series():
    scenario = small_depot(series=[{"series": "2тэ116", "rim_power_kw": 2800, "accept_depot_min": 31}])
    series = series_of(scenario, "2ТЭ116")
    assert (series.accept_depot_min, series.mass_t, series.curve_kind) == (31, 276, "modelled")
    assert minutes(scenario) > minutes(small_depot())


def test_a_depot_adds_a_series_by_its_curve_or_after_another():
    own = [CONSIST | {"locomotive": "Свой"}]
    assert minutes(small_depot(consists=own, series=[{"series": "Свой", "based_on": "2ТЭ116"}])) == minutes(
        small_depot()
    )
    points = ((0, 600, 700), (50, 450, 600), (100, 150, 300))
    curve = [
        {
            "series": "Свой",
            "speed_kmh": v,
            "force_kn": kn,
            "line_current_a": 4 * amps,
            "motor_current_a": amps,
            "steady_overheat_c": amps / 4,
        }
        for v, kn, amps in points
    ]
    row = {"series": "Свой", "supply": "dc", "mass_t": 190, "overheat_limit_c": 20, "thermal_min": 20}
    time = running_time(small_depot(consists=own, series=[row], series_curves=curve), "A", "B", "freight")
    assert (time.series, time.fuel_kg, [finding.rule for finding in time.warnings]) == (
        "Свой",
        None,
        ["motors_overheat"],
    )


def test_an_incomplete_series_is_refused_with_its_row():
    own = [CONSIST | {"locomotive": "Свой"}]
    (no_mass,) = issues_of(consists=own, series=[{"series": "Свой", "supply": "ac"}])
    assert "row 2, column mass_t" in no_mass
    (no_power,) = issues_of(consists=own, series=[{"series": "Свой", "supply": "ac", "mass_t": 190}])
    assert "needs a force curve" in no_power
    (no_base,) = issues_of(consists=own, series=[{"series": "Свой", "based_on": "ВЛ99"}])
    assert "no series ВЛ99" in no_base


def test_a_profile_of_no_length_is_refused_with_its_row():
    (issue,) = issues_of(profile=[{**AB, "length_m": 0, "grade_permille": 0}], restrictions=[])
    assert "row 2, column length_m: The elements of this section add up to 0 m." in issue
