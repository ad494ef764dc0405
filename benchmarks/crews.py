"""The roster at the norm: from 50 to 500 crews, and beside a plain CP-SAT model given the same time."""

import random
import time
from collections.abc import Iterator
from dataclasses import replace

from crews_cases import compile_search, problem_of, shared_problem, spread_h
from crews_plain_model import solve_plainly
from measuring import print_table

from depot.scenario import scenario_from_tables
from rostering.audit import audit_roster
from rostering.crews import solve_roster
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster, UncoveredTrip
from rostering.findings import Finding
from rostering.stop import Stop

LIMIT_S = 30
HEADINGS = ("trips", "crews", "time, s", "uncovered", "violations", "spread of hours")


def figures(problem: CrewProblem, roster: Roster, seconds: float) -> tuple[object, ...]:
    trips, faults = len(roster.trips) + len(roster.uncovered), len(audit_roster(problem, roster))
    return trips, len(roster.crews), seconds, len(roster.uncovered), faults, spread_h(problem, roster)


def timed(problem: CrewProblem) -> tuple[Roster, float]:
    started = time.perf_counter()
    return solve_roster(problem, Stop.after(LIMIT_S)), time.perf_counter() - started


def beside_cp_sat() -> Iterator[tuple[object, ...]]:
    problems = {"4 pairs a day": random_depot(2)} | {n: shared_problem(n) for n in ("depot-12", "depot-60")}
    for name, problem in problems.items():
        roster, seconds = timed(problem)
        yield name, "Oborot", *figures(problem, roster, seconds)
        trips = [replace(trip, crew="") for trip in roster.trips]
        started = time.perf_counter()
        covered = solve_plainly(problem, roster.crews, trips, LIMIT_S)
        seconds = time.perf_counter() - started
        codes = {trip.code for trip in covered}
        left = tuple(UncoveredTrip(t, Finding("trip_left_open")) for t in trips if t.code not in codes)
        yield name, "one CP-SAT model", *figures(problem, Roster(roster.crews, tuple(covered), left), seconds)


def random_depot(pairs: int) -> CrewProblem:
    """Two arms of 4.5 and 5.6 hours, with `pairs` unevenly spaced pairs of trains on each."""
    draw, trains = random.Random(pairs), []
    for far, run_min in (("B", 270), ("V", 340)):
        for origin, destination in (("A", far), (far, "A")):
            for pair in range(pairs):
                departure = int((pair + draw.random()) * 1440 / pairs)
                times = (departure, departure + run_min + draw.randint(-20, 20))
                leaves, arrives = (f"{minute // 60:02}:{minute % 60:02}" for minute in times)
                way = {"from": origin, "to": destination, "departure": leaves, "arrival": arrives}
                trains.append({"number": 2001 + len(trains), **way})
    settings = {"month": "2027-03", "monthly_norm_h": 160, "sign_on_min": 30, "sign_off_min": 20}
    tables = {
        "settings": [{"key": key, "value": value} for key, value in settings.items()],
        "stations": [{"code": code, "crew_point": "base" if code == "A" else "rest"} for code in "ABV"],
        "trains": trains,
    }
    return problem_of(scenario_from_tables(tables))


def growth() -> Iterator[tuple[object, ...]]:
    for pairs in (11, 22, 44, 66, 110):
        problem = random_depot(pairs)
        yield 2 * pairs, *figures(problem, *timed(problem))


if __name__ == "__main__":
    compile_search()
    print_table(("pairs a day", *HEADINGS), growth())
    print()
    print_table(("scenario", f"solver, given {LIMIT_S} s", *HEADINGS), beside_cp_sat())
