from dataclasses import replace
from math import exp

import pytest

from rostering.data.turnaround import LocomotiveClass, ServicingRule
from rostering.turnaround import (
    Delays,
    advise_retiming,
    connections,
    find_peak,
    fleet_working,
    run_delay_test,
)
from rostering.turnaround.shifts import with_shifts
from tests.rostering.turnaround.problems import problem, shuttle, solved, train

OUT = train(1, "A 06:00 B 10:00")
NEAR_MISS = problem(OUT, train(2, "B 10:14 A 14:00"))


def test_the_sheet_lists_each_stand_and_adds_up_to_the_fleet():
    task = problem(train(1, "A 06:00 B 10:00", "B 10:05 C 12:00"), servicing=ServicingRule(90, 1440))
    plan = solved(task)
    rows = [
        (
            c.station,
            c.arriving.number,
            c.departing.number,
            c.stand_min,
            c.running_min,
            c.slack_min,
            c.serviced,
        )
        for c in connections(task, plan)
    ]
    assert rows == [("A", "4302", "1", 820, 360, 730, True), ("C", "1", "4302", 20, 240, 0, False)]
    assert fleet_working(task, plan).result == plan.fleet == 1


@pytest.mark.parametrize("horizon", ["cyclic", "open"])
def test_the_peak_accounts_for_every_locomotive_at_every_minute(horizon):
    task = shuttle(12, horizon=horizon)
    plan = solved(task)
    peak = find_peak(task, plan)
    assert {sum(counts) for counts in zip(*peak.counts.values(), strict=True)} == {plan.fleet}
    assert len(peak.engagements) == plan.fleet


def test_the_peak_is_the_moment_at_which_every_locomotive_is_busy():
    peak = find_peak(NEAR_MISS, solved(NEAR_MISS))
    assert (peak.minute, [(item.activity, item.task.number) for item in peak.engagements]) == (
        614,
        [("train", "2"), ("turn", "2")],
    )
    assert [(item.station, item.minute, item.duration_min) for item in peak.empty_stations] == [
        ("A", 360, 510),
        ("B", 614, 6),
    ]


@pytest.mark.parametrize(
    ("tolerances", "shifts"),
    [
        ({"2": 10}, [{"2": 6}]),
        ({"1": 10}, [{"1": -6}]),
        ({"1": 2, "2": 4}, [{"1": -2, "2": 4}]),
        ({"1": 2, "2": 3}, []),
    ],
)
def test_retiming_finds_the_fewest_and_smallest_shifts(tolerances, shifts):
    advice = advise_retiming(NEAR_MISS, tolerances, most_saved=2)
    assert [(item.shifts, item.turnaround.fleet, item.is_fewest) for item in advice.retimings] == [
        (each, 1, True) for each in shifts
    ]
    assert advice.is_exhausted


def test_retiming_that_servicing_undoes_is_not_advised():
    task = problem(OUT, train(2, "B 10:30 A 29:36"), servicing=ServicingRule(90, 5000), light_runs=False)
    assert advise_retiming(replace(task, servicing=None), {"2": 10}).retimings
    advice = advise_retiming(task, {"2": 10})
    assert (advice.retimings, advice.undone, advice.is_exhausted) == ((), 1, False)


def test_retiming_shifts_further_to_leave_time_for_servicing():
    task = problem(OUT, train(2, "B 11:26 A 29:36"), servicing=ServicingRule(90, 2880), light_runs=False)
    (retiming,) = advise_retiming(task, {"2": 66}).retimings
    assert (retiming.shifts, retiming.turnaround.fleet) == ({"2": -66}, 1)


def test_retiming_can_make_too_few_locomotives_enough():
    task = replace(NEAR_MISS, classes=(LocomotiveClass("", fleet_cap=1),))
    (retiming,) = advise_retiming(task, {"2": 10}).retimings
    assert (retiming.shifts, retiming.turnaround.unhauled) == ({"2": 6}, ())


def test_no_single_shift_does_what_the_advice_needs_two_for():
    task = problem(
        OUT,
        train(2, "B 10:14 A 14:00"),
        train(3, "A 15:00 C 19:00"),
        train(4, "C 19:11 A 23:00"),
        sections=(),
    )
    (retiming,) = advise_retiming(task, dict.fromkeys("1234", 10), most_saved=2).retimings[1:]
    assert (sorted(map(abs, retiming.shifts.values())), retiming.turnaround.fleet, retiming.is_fewest) == (
        [6, 9],
        1,
        True,
    )
    assert {solved(with_shifts(task, {number: shift})).fleet for number in "1234" for shift in (-10, 10)} == {
        2,
        3,
    }


def test_a_large_timetable_is_retimed_round_its_light_runs():
    task = shuttle(55)
    advice = advise_retiming(task, {item.number: 8 for item in task.timetable.trains})
    (retiming,) = advice.retimings
    assert (
        solved(with_shifts(task, retiming.shifts)).fleet == retiming.turnaround.fleet < advice.current.fleet
    )


def test_a_connection_breaks_as_often_as_the_delay_outruns_its_slack():
    task = problem(OUT, train(2, "B 10:30 A 14:00"))
    test = run_delay_test(task, solved(task), Delays(share=0.5, mean_min=20, runs=20_000))
    (risk,) = test.risks
    assert (risk.connection.station, risk.connection.slack_min) == ("B", 10)
    assert risk.probability == pytest.approx(0.5 * exp(-10 / 20), abs=0.01)
    assert risk.mean_wait_min == pytest.approx(20, abs=1)
    assert test.losses.held_trains == pytest.approx(risk.probability)
    assert {place: losses.held_min for place, losses in test.with_spare.items()} == {("B", ""): 0}


def test_a_delay_passes_through_a_light_run_and_round_the_cycle():
    task = problem(train(1, "A 06:00 B 26:40"))
    (risk,) = run_delay_test(task, solved(task), Delays(share=1, mean_min=10)).risks
    assert (risk.connection.arriving.kind, risk.probability) == ("light", 1)
    assert risk.mean_wait_min == pytest.approx(20, abs=2)


def test_the_delay_test_repeats_by_its_seed():
    task = shuttle(10)
    plan = solved(task)
    first, same, other = (run_delay_test(task, plan, Delays(seed=seed)) for seed in (1, 1, 2))
    assert first == same != other
