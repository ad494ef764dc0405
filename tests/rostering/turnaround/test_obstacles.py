from dataclasses import replace
from datetime import date

import pytest

from depot.wording import describe_finding
from rostering.data.timetable import Section
from rostering.data.turnaround import BookedRepair, Link, Locomotive, LocomotiveClass, ServicingRule
from rostering.findings import PlanningError
from rostering.turnaround import solve_turnaround
from tests.rostering.turnaround.problems import STATIONS, problem, train

OUT, BACK = train(1, "A 06:00 B 10:00"), train(2, "B 12:00 A 16:00")
FAR_PAIR = train(2041, "B 06:00 C 08:00"), train(2042, "C 09:00 B 11:00")
UNIT = Locomotive("101", "", "A")

CASES = {
    "3 more trains leave B than arrive, and light runs are off.": problem(
        OUT, *(replace(BACK, number=str(number)) for number in (2, 4, 6, 8)), light_runs=False
    ),
    "1 more train leaves A than arrives, and light runs are off.": problem(OUT, light_runs=False),
    "Trains arriving at B outnumber those leaving by 1, and light runs are off.": problem(
        OUT, light_runs=False
    ),
    "Trains take more locomotives from A than they bring, by 1,": problem(
        replace(OUT, locomotives=2), BACK, light_runs=False
    ),
    "Trains leaving A outnumber those arriving by 1, and no light run can get there": problem(
        OUT, sections=()
    ),
    "The locomotive of train 1 cannot get back from B to A": problem(
        replace(OUT, classes=("X",)), BACK, light_runs=False
    ),
    "Train 2041 cannot reach servicing within 8.0 h: "
    "the quickest round from one servicing to the next takes at least 9.2 h.": problem(
        *FAR_PAIR, servicing=ServicingRule(90, 480)
    ),
    "Train 2041 cannot reach servicing within 500 km: "
    "the shortest round from one servicing to the next is at least 600 km.": problem(
        *FAR_PAIR, servicing=ServicingRule(90, interval_km=500)
    ),
    "The locomotive of train 2041 has no way to a servicing station and back.": problem(
        *FAR_PAIR, servicing=ServicingRule(90, 2880), light_runs=False
    ),
    "No series that may haul train 1 can run all along its route.": problem(
        OUT, sections=(Section("A", "B", supply="dc"),), classes=(LocomotiveClass("", "ac"),)
    ),
    "Servicing is by distance, but A – B has no length.": problem(
        OUT, BACK, sections=(), servicing=ServicingRule(90, interval_km=500)
    ),
    "The link 2 → 1 is pinned, but no locomotive can make it": problem(
        OUT, BACK, horizon="open", links=(Link("2", "1", "pin"),)
    ),
    "The pinned link 2042 → 2 needs a train that another pinned link has taken.": problem(
        OUT, BACK, *FAR_PAIR, links=(Link("1", "2", "pin"), Link("2042", "2", "pin"))
    ),
    "A pinned or forbidden link names train 9,": problem(OUT, links=(Link("1", "9", "forbid"),)),
    "A link is pinned for train 1 on day 3, when it does not run.": problem(
        OUT, BACK, links=(Link("1", "2", "pin", 2),)
    ),
    "Locomotive 101 cannot be at C for its repair at 01:00 on day 1.": problem(
        OUT,
        horizon="open",
        first_day=date(2027, 3, 1),
        locomotives=(UNIT,),
        repairs=(BookedRepair("101", "C", 60, 90),),
    ),
    "A repair is booked for locomotive 7,": problem(OUT, repairs=(BookedRepair("7", "A", 0, 60),)),
    "Numbered locomotives can only be planned in an open horizon.": problem(OUT, locomotives=(UNIT,)),
    "1 is given twice.": problem(OUT, OUT),
    "1 refers to the station B, which is not listed.": problem(OUT, stations=STATIONS[:1], sections=()),
    "The legs of train 1 do not follow": problem(train(1, "A 06:00 B 10:00", "B 09:00 C 12:00")),
}


@pytest.mark.parametrize(("words", "task"), CASES.items(), ids=list(CASES))
def test_an_impossible_problem_is_explained(words, task):
    with pytest.raises(PlanningError) as raised:
        solve_turnaround(task)
    assert words in " ".join(map(describe_finding, raised.value.findings))


def test_a_train_beyond_servicing_is_found_among_thousands():
    others = (replace((OUT, BACK)[number % 2], number=f"N{number}") for number in range(3100))
    with pytest.raises(PlanningError) as raised:
        solve_turnaround(problem(*others, *FAR_PAIR, servicing=ServicingRule(90, 480)))
    assert [(item.rule, item.subject) for item in raised.value.findings] == [
        ("servicing_out_of_time", "2041"),
        ("servicing_out_of_time", "2042"),
    ]
