import pytest

from depot.demo import demo_scenario
from depot.pipeline import PlanOptions, plan_depot
from depot.planfiles import audit_folder, write_plan_files
from depot.scenario import ScenarioError, read_scenario
from tests.depot.planfiles.depots import TURNAROUND, hand_roster, small_scenario
from tests.rostering.audit.plans import named


def audit(folder, scenario=None, **files):
    for name, content in files.items():
        (folder / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return named(audit_folder(scenario or small_scenario(), folder).violations)


def without(text, *columns):
    rows = [line.split(",") for line in text.splitlines()]
    return "\n".join(
        ",".join(cell for cell, name in zip(row, rows[0], strict=True) if name not in columns) for row in rows
    )


def backwards(text):
    heading, *rows = text.splitlines()
    return "\n".join([heading, *reversed(rows)])


@pytest.mark.parametrize(
    "roster",
    [
        hand_roster(),
        backwards(hand_roster()),
        without(hand_roster(), "trip", "role"),
        hand_roster().replace(",", ";").replace("T", " ").replace(";A;", ";а;").encode("cp1251"),
    ],
    ids=["one trip name", "any order", "no trips or roles", "from Russian Excel"],
)
def test_files_made_by_hand_pass(tmp_path, roster):
    assert audit(tmp_path, turnaround=TURNAROUND, roster=roster) == []


def test_either_file_alone_is_checked(tmp_path_factory):
    late = TURNAROUND.replace("1800,2185", "3240,3625")
    assert audit(tmp_path_factory.mktemp("a"), turnaround=late) == [
        ("rotation_does_not_close", "north", 2, 1)
    ]
    found = audit(tmp_path_factory.mktemp("b"), roster=hand_roster(crews=2))
    assert ("home_rest_too_short", "K0", 1833, 1635) in found


def test_month_is_the_roster_s_where_the_scenario_sets_none(tmp_path):
    assert audit(tmp_path, small_scenario({"month": None}), roster=hand_roster()) == []


def test_rotation_with_no_series_takes_one_that_its_trains_allow(tmp_path):
    trains = [
        {"number": "1", "from": "A", "to": "B", "departure": "16:30", "arrival": "22:40", "classes": "X, Y"},
        {"number": "2", "from": "B", "to": "A", "departure": "06:00", "arrival": "12:25", "classes": "Y"},
    ]
    assert audit(tmp_path, small_scenario(trains=trains), turnaround=TURNAROUND) == []
    found = audit(tmp_path, small_scenario(trains=trains), turnaround=TURNAROUND.replace(",,", ",x,"))
    assert found == [("series_may_not_haul", "north", None, None)]


def test_given_times_may_not_be_changed(tmp_path):
    trains = "number,from,to,departure_min,arrival_min\n1,A,B,990,1350\n"
    assert audit(tmp_path, turnaround=TURNAROUND, trains=trains) == [("train_retimed", "1", None, None)]


def test_computed_arrival_may_be_another_program_s_if_the_train_can_make_it(tmp_path):
    scenario = small_scenario(
        {"horizon": "open", "light_runs": False},
        sections=[],
        profile=[{"from": "A", "to": "B", "length_m": 20_000, "grade_permille": 0, "speed_limit_kmh": 60}],
        consists=[{"consist": "c", "locomotive": "ВЛ80С", "wagon": "4-axle", "count": 20, "gross_t": 80}],
        trains=[{"number": "1", "from": "A", "to": "B", "departure": "00:00", "consist": "c"}],
    )

    def rules(arrival_min):
        trains = f"number,from,to,departure_min,arrival_min\n1,A,B,0,{arrival_min}"
        turnaround = f"rotation,kind,number,from,to,start_min,end_min\n1,train,1,A,B,0,{arrival_min}"
        return [rule for rule, *_ in audit(tmp_path, scenario, trains=trains, turnaround=turnaround)]

    assert rules(40) == []
    assert rules(19)[0] == "train_quicker_than_traction"


def places(folder, **files):
    with pytest.raises(ScenarioError) as refused:
        audit(folder, **files)
    return [(issue.table, issue.row, issue.column) for issue in refused.value.issues]


def test_all_errors_come_at_once_by_file_row_and_column(tmp_path):
    turnaround = TURNAROUND.replace("train,1", "tram,1").replace("2185", "1700")
    roster = hand_roster().replace("2027-03-02T05:30", "soon")
    assert places(tmp_path, turnaround=turnaround, roster=roster) == [
        ("turnaround.csv", 2, "kind"),
        ("turnaround.csv", 3, "end_min"),
        ("roster.csv", 3, "sign_on"),
    ]


def test_rotation_has_one_number_of_locomotives(tmp_path):
    assert audit(tmp_path, turnaround=TURNAROUND.replace("1,,train,2", ",,train,2")) == []
    assert places(tmp_path, turnaround=TURNAROUND.replace("1,,train,2", "2,,train,2")) == [
        ("turnaround.csv", 3, "locomotives")
    ]
    assert places(tmp_path, turnaround=without(TURNAROUND, "locomotives")) == [
        ("turnaround.csv", 2, "locomotives")
    ]


def test_empty_folder_is_refused(tmp_path):
    assert places(tmp_path) == [(str(tmp_path), None, "")]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["demo", "depot-12", "network-20k"])
def test_solvers_plans_pass_as_files(tmp_path, shared, name):
    scenario = demo_scenario() if name == "demo" else read_scenario(shared / "scenarios" / name)
    write_plan_files(plan_depot(scenario, PlanOptions(time_limit_s=30)), tmp_path)
    assert audit(tmp_path, scenario) == []
