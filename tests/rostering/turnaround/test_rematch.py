import random

import pytest

from rostering.audit import audit_turnaround
from rostering.data.timetable import DAY_MIN, Leg, Section, Station, Timetable, Train
from rostering.data.turnaround import ServicingRule, Turnaround, TurnaroundProblem
from rostering.stop import Stop
from rostering.turnaround.model import build_model
from rostering.turnaround.relax import relax_by_flow
from rostering.turnaround.rematch import rematched
from rostering.turnaround.tasks import build_rotations


def weekly_line(rule):
    """Four stations in a row, of which only the first services."""
    rng = random.Random(1)
    stations = tuple(Station(code, 20, servicing=code == "A") for code in "ABCD")
    sections = tuple(Section(*ends, 150, 140) for ends in ("AB", "BC", "CD"))
    trains = []
    for number in range(200):
        ends, minute = rng.choice(("AB", "BA", "BC", "CB", "CD", "DC")), rng.randrange(DAY_MIN)
        trains.append(Train(str(number), (Leg(*ends, minute, minute + 200),), (rng.randint(1, 7),)))
    return TurnaroundProblem(Timetable(stations, tuple(trains), sections), servicing=rule)


@pytest.mark.parametrize("rule", [ServicingRule(90, 72 * 60), ServicingRule(90, None, 2000)])
def test_rematching_mends_a_weekly_plan_with_hardly_a_locomotive_more(rule):
    problem = weekly_line(rule)
    relaxed = relax_by_flow(build_model(problem), Stop())
    plans = list(rematched(relaxed.linking, Stop(), seed=0))
    first, last = plans[0], plans[-1]
    assert relaxed.linking.faults > 0
    assert first.score.fleet == relaxed.bound.fleet <= last.score.fleet <= relaxed.bound.fleet + 1
    assert audit_turnaround(problem, Turnaround(build_rotations(last), relaxed.bound.fleet)) == ()
