"""The phases of the search. Effort is counted in moves, so that a seed gives the same roster each time."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rostering.crews.board import Board, Run, Weights
from rostering.data.crews import CrewProblem
from rostering.jit import IS_COMPILED
from rostering.stop import Stop

STEP_MOVES = 100_000 if IS_COMPILED else 2_000  # between two looks at the clock
# Free time gathered into long gaps gives the crews more days off, and a sick call someone to turn to.
FAIR = Weights(hours=1, overtime=10, nights=2, wish=20, detour=1, long_gap=1.5, overdue=40)
HOT_MIN, COLD_MIN = 13, 2.5  # the temperatures of a search for cover, in minutes of breach
OPEN_PRICE_MIN = 4000  # an open trip weighs as much as this breach


@dataclass(frozen=True)
class Effort:
    """The first cooling takes `moves_per_trip`, and each further one twice as many as the last."""

    moves_per_trip: int
    max_moves_per_trip: int
    weights: Weights
    return_share: float = 0.1
    patience: int = 2  # coolings in a row that gain little


def after_compiling(problem: CrewProblem, stop: Stop) -> Stop:
    """Compile the search, and put the deadline off by as long: a first run gives what later ones give."""
    started = time.monotonic()
    board = Board(problem, (), (), (), seed=0)
    board.fill()
    if not stop.requested():
        board.anneal(Run(0.0), moves=0)
    return replace(stop, deadline=stop.deadline + time.monotonic() - started)


def cooling(hot: float, cold: float, moves: int, stop: Stop) -> Iterator[tuple[float, int]]:
    """Falling temperatures, each with its number of moves."""
    steps = max(10, math.ceil(moves / STEP_MOVES))
    for step in range(steps):
        if stop.is_due():
            return
        yield hot * (cold / hot) ** (step / (steps - 1)), math.ceil(moves / steps)


def is_covered(board: Board) -> bool:
    return board.open_slots == board.hopeless_slots and not board.breach_min


def cover(board: Board, effort: Effort, stop: Stop) -> Effort:
    """Find crews for the open trips by way of months that break rules. The board is left lawful.

    Gives the effort with the length of the last cooling, at which a harder task may start.
    """
    make_lawful(board)
    if is_covered(board):
        return effort
    best, fewest_open = board.seating(), board.open_slots
    board.weigh(effort.weights)
    run = Run(0, 1, OPEN_PRICE_MIN, focus_share=0.3, return_share=effort.return_share, ends_when_covered=True)
    least_left, idle_coolings = math.inf, 0
    while True:
        for temperature, moves in cooling(HOT_MIN, COLD_MIN, effort.moves_per_trip * board.slots, stop):
            board.anneal(replace(run, temperature=temperature), moves)
            if is_covered(board):
                return effort
        left = board.breach_min + OPEN_PRICE_MIN * (board.open_slots - board.hopeless_slots)
        idle_coolings = 0 if left < 0.8 * least_left else idle_coolings + 1
        least_left = min(least_left, left)
        if (
            idle_coolings == effort.patience
            or 2 * effort.moves_per_trip > effort.max_moves_per_trip
            or stop.is_due()
        ):
            break
        effort = replace(effort, moves_per_trip=2 * effort.moves_per_trip)
    make_lawful(board)
    if board.open_slots > fewest_open:
        board.seat(best)
    return effort


def make_lawful(board: Board) -> None:
    board.weigh(FAIR)
    board.open_breaches()
    board.fill()


def even_out(board: Board, stop: Stop) -> None:
    """Share hours and nights, and meet wishes, in ever longer coolings while each still gains."""
    board.weigh(FAIR)
    for turn in range(3):
        before, open_before, cost_before = board.seating(), board.open_slots, board.cost
        for temperature, moves in cooling(8 / 2**turn, 0.2, 600 * board.slots << turn, stop):
            board.anneal(Run(temperature, return_share=0.05), moves)
        if (board.open_slots, board.cost) > (open_before, cost_before):
            board.seat(before)
        if board.open_slots == open_before and cost_before - board.cost < len(board.crews):
            return
