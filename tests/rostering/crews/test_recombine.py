from dataclasses import replace

import pytest

from rostering.audit import audit_roster
from rostering.crews import solve_roster
from rostering.crews.board import Board, Run
from rostering.crews.passing import pass_along
from rostering.crews.recombine import MonthPool
from rostering.crews.repair import GENTLE
from rostering.data.crews import Absence
from rostering.stop import Stop
from tests.rostering.crews.depots import at, by_hand, day_trip, depot, named, shuttles


def board_of(problem, roster):
    held = {trip.code: trip.crew for trip in roster.trips}
    board = Board(problem, problem.crews, roster.trips, (), 0, held, keeps_pairing=True)
    board.open_barred()
    board.weigh(GENTLE)
    return board


def test_it_covers_both_trips_where_the_nearest_choice_covers_one():
    """Either spare crew can take the trip of the 10th, but only the first the one of the 11th."""
    absences = (Absence("A1", at(9), at(14)), Absence("A2", at(9), at(14)), Absence("A4", at(11), at(14)))
    problem = depot([], crews=named(4), absences=absences)
    board = board_of(problem, by_hand(problem.crews, day_trip(10, "A1"), day_trip(11, "A2")))
    pool = MonthPool(board)
    pool.add_offers(board.slots_to_fill())
    assert pool.seat_best(Stop())
    assert [trip.crew for trip in board.trips()] == ["A4", "A3"]
    assert not pool.seat_best(Stop())


@pytest.mark.parametrize("day", [8, 15, 22])
def test_it_takes_back_a_needless_exchange_and_stays_lawful(day):
    problem = depot(shuttles(6), crews=named(17))
    before = solve_roster(problem)
    problem = replace(problem, absences=(Absence("A1", at(day), at(day + 3), "sickness"),))
    board = board_of(problem, before)
    pool = MonthPool(board)
    pool.add_seated()
    pass_along(board, Stop())
    pool.add_seated()
    chained_cost = board.cost
    board.anneal(Run(temperature=10_000), 2_000)
    assert board.cost > 2 * chained_cost

    assert pool.seat_best(Stop())
    assert board.cost == pytest.approx(chained_cost)
    assert audit_roster(problem, replace(before, trips=tuple(board.trips()))) == ()
