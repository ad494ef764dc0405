"""Random timetables, absences and rules never give a roster that the auditor faults."""

import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from rostering.audit import audit_roster
from rostering.crews import hand_over, rank_candidates, repair_roster, solve_roster, time_budgets
from rostering.crews.month import month_min
from rostering.data.crews import Absence, Crew, LabourRules, Shift, SignTimes, Wish
from rostering.stop import Stop
from tests.rostering.crews.depots import depot, train

NETWORKS = [
    ({"A": "base", "B": "rest"}, ["AB"]),
    ({"A": "base", "B": "rest", "V": "change"}, ["AB", "AV"]),
    ({"A": "base", "B": "base"}, ["AB"]),
    ({"A": "base", "C": "change", "B": "rest"}, ["ACB", "AC"]),
    ({"A": "base", "C": "rest", "B": "base"}, ["ACB"]),
    ({"A": "base", "X": None, "B": "rest", "V": "rest"}, ["AXB", "BV", "AV"]),
]


def random_trains(draw, routes):
    trains, is_weekly = [], draw.random() < 0.4
    for route in routes:
        run_min = draw.randint(40, 500 // (len(route) - 1))
        for way in (route, route[::-1]):
            for _ in range(draw.randint(1, 3)):
                clocks = [draw.randrange(1440)]
                for _ in way[1:]:
                    clocks += [
                        arrival := clocks[-1] + run_min + draw.randint(0, 30),
                        arrival + draw.randint(0, 70),
                    ]
                days = tuple(sorted(draw.sample(range(1, 8), draw.randint(1, 7)))) if is_weekly else ()
                trains.append(train(str(len(trains) + 1), way, *clocks, days=days, series=draw.choice("DDE")))
    return trains


def random_rules(draw):
    return LabourRules(
        max_work_min=draw.choice([660, 720]),
        turnaround_rest_share=draw.choice([0.5, 0.7]),
        min_turnaround_rest_min=draw.choice([60, 180]),
        home_rest_factor=draw.choice([1.5, 2.6, 3]),
        min_home_rest_min=draw.choice([480, 960]),
        home_rest_cut_share=draw.choice([0, 0.25]),
        night_start_min=draw.choice([0, 1320]),
        max_nights_running=draw.choice([1, 2, 3]),
        night_rule=draw.choice(["days", "trips"]),
        days_off_rule=draw.choice(["sundays", "non_working"]),
        min_day_off_gap_min=draw.choice([42, 54]) * 60,
        max_between_days_off_min=draw.choice([120, 168]) * 60,
        max_month_overtime_min=draw.choice([0, 24]) * 60,
        max_year_overtime_min=draw.choice([30, 120]) * 60,
    )


def random_month(draw, problem, month):
    crews = [crew.code for crew in problem.crews] or ["A-001", "A-002"]
    starts = [draw.randrange(-2000, 43_000) for _ in range(draw.randint(0, 6))]
    days = [month + timedelta(days=day) for day in range(28)]
    return replace(
        problem,
        month=month,
        non_working_days=tuple(day for day in days if day.weekday() >= 5),
        absences=tuple(
            Absence(draw.choice(crews), start, start + draw.randint(60, 20_000)) for start in starts
        ),
        wishes=tuple(Wish(draw.choice(crews), draw.choice(days)) for _ in range(4)),
    )


def random_problem(draw):
    points, routes = draw.choice(NETWORKS)
    bases = [code for code, kind in points.items() if kind == "base"]
    crews = [
        Crew(f"c{n}", draw.choice(bases), classes=draw.choice([(), (), ("D",)]))
        for n in range(draw.randint(2, 24))
    ]
    problem = depot(
        random_trains(draw, routes),
        points,
        rules=random_rules(draw),
        sign_times={"": SignTimes(40, 20, 25, 10), "E": SignTimes(55, 35, 30, 10)},
        clock_shift_min=draw.choice([0, -60, 420]),
        crews=tuple(crews) if draw.random() < 0.7 else (),
        crew_count=draw.choice(["norm", "fewest", 7]),
        shifts=(Shift("yard", "A", draw.randrange(1440), 600, crews=2),) if draw.random() < 0.3 else (),
    )
    return random_month(draw, problem, date(2027, draw.randint(1, 12), 1))


def hurried():
    """Asks to stop at the 400th look, so that a run is short and still the same each time."""
    looks = iter(range(400))
    return Stop(requested=lambda: next(looks, None) is None)


def check(problem, roster):
    assert audit_roster(problem, roster) == ()
    for budget in time_budgets(problem, roster):
        assert sum(period.end_min - period.start_min for period in budget.periods) == month_min(problem)


def check_candidates(draw, problem, roster):
    """A crew is called able only if the auditor agrees."""
    for trip in draw.sample(roster.trips, min(2, len(roster.trips))):
        able = [item.crew for item in rank_candidates(problem, roster, trip.code) if item.obstacle is None]
        for crew in able[:2]:
            trips = tuple(replace(item, crew=crew) if item is trip else item for item in roster.trips)
            assert crew not in {item.subject for item in audit_roster(problem, replace(roster, trips=trips))}


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 40))]
)
def test_a_month_its_repair_and_the_next_month_are_lawful(seed):
    draw = random.Random(seed)
    problem = random_problem(draw)
    roster = solve_roster(problem, hurried(), seed)
    check(problem, roster)
    check_candidates(draw, problem, roster)
    if not roster.uncovered and not problem.absences:
        assert roster.crew_bound <= roster.working_crews

    moment = draw.randrange(1, 40_000)
    sick = Absence(draw.choice(roster.crews).code, moment, moment + 4320, "sickness")
    changed = replace(problem, absences=(*problem.absences, sick))
    check(changed, repair_roster(changed, roster, moment, hurried(), seed))

    following = random_month(draw, problem, (problem.month + timedelta(days=31)).replace(day=1))
    following = replace(following, handover=hand_over(problem, roster))
    check(following, solve_roster(following, hurried(), seed))
