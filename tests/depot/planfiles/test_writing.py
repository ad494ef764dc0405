import csv
import json
from dataclasses import replace

import pytest

from depot.pipeline import PlanOptions, plan_depot
from depot.planfiles import audit_folder, read_turnaround, write_plan_files
from tests.depot.planfiles.depots import small_scenario

ONLY_TURNAROUND = PlanOptions(only="turnaround")


def lines(path):
    return path.read_text(encoding="utf-8").splitlines()


def test_files_of_a_whole_plan(tmp_path):
    plan = plan_depot(small_scenario())
    write_plan_files(plan, tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text()) == plan.summary()
    assert lines(tmp_path / "trains.csv") == [
        "number,from,to,departure_min,arrival_min,running_min",
        "1,A,B,990,1360,",
        "2,B,A,360,745,",
    ]
    assert lines(tmp_path / "turnaround.csv") == [
        "rotation,locomotives,class,kind,number,from,to,start_min,end_min",
        "1,1,,train,2,B,A,360,745",
        "1,1,,train,1,A,B,990,1360",
    ]
    heading, first, *others = lines(tmp_path / "roster.csv")
    assert heading == "crew,trip,role,number,from,to,sign_on,sign_off"
    assert (first.split(",", 2)[2], len(others)) == ("drive,1,A,B,2027-03-01T16:00,2027-03-01T23:00", 61)
    assert audit_folder(plan.scenario, tmp_path).violations == ()

    write_plan_files(replace(plan, roster=None), tmp_path)
    assert not (tmp_path / "roster.csv").exists()


@pytest.mark.parametrize("number", ["=1+1", "@A1", "-5", "'=x", 'a,"b"'])
def test_text_is_no_formula_and_reads_back(tmp_path, number):
    plan = plan_depot(small_scenario(number=number), ONLY_TURNAROUND)
    write_plan_files(plan, tmp_path)
    cells = [cell for row in csv.reader(lines(tmp_path / "turnaround.csv")) for cell in row]
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    read = read_turnaround(tmp_path / "turnaround.csv", plan.turnaround_problem)
    assert read.turnaround.rotations == plan.turnaround.rotations


def test_extra_columns_come_last_and_may_be_dropped(tmp_path):
    scenario = small_scenario(
        {"service_interval_h": 48, "service_min": 90},
        stations=[{"code": "A", "servicing": True, "berths": 1}, {"code": "B"}],
        trains=[
            {"number": "1", "from": "A", "to": "B", "departure": "06:00", "arrival": "10:00", "pushers": 1}
        ],
    )
    plan = plan_depot(scenario)
    write_plan_files(plan, tmp_path)
    path = tmp_path / "turnaround.csv"
    assert lines(path)[0].endswith("start_min,end_min,role,berth_min")
    assert read_turnaround(path, plan.turnaround_problem).turnaround.rotations == plan.turnaround.rotations
    path.write_text("\n".join(",".join(line.split(",")[:9]) for line in lines(path)))
    assert audit_folder(scenario, tmp_path).violations == ()
