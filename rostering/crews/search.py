"""The phases of the search. Effort is counted in moves, so that a seed gives the same roster on any machine."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rostering.crews.board import Board, Run, Weights
from rostering.jit import IS_COMPILED
from rostering.stop import Stop

STEP_MOVES = 100_000 if IS_COMPILED else 2_000  # between two looks at the clock
FAIR = Weights(hours=1, overtime=10, nights=2, wish=12, detour=1)
OPEN_PRICE_MIN = 1500  # an open trip weighs as much as this breach


@dataclass(frozen=True)
class Effort:
    """One cooling takes `moves_per_trip`, and each further one twice as many as the last."""

    moves_per_trip: int
    coolings: int
    weights: Weights = Weights(detour=0.02)
    return_share: float = 0.15
    hot: float = 4.0
    cold: float = 0.3


def cooling(hot: float, cold: float, moves: int, stop: Stop) -> Iterator[tuple[float, int]]:
    """Falling temperatures, each with its number of moves."""
    steps = max(10, math.ceil(moves / STEP_MOVES))
    for step in range(steps):
        if stop.is_due():
            return
        yield hot * (cold / hot) ** (step / (steps - 1)), math.ceil(moves / steps)


def is_covered(board: Board) -> bool:
    return board.open_slots == board.hopeless_slots and not board.breach_min


def cover(board: Board, effort: Effort, stop: Stop) -> bool:
    """Find crews for the open trips by way of months that break rules. The board is left lawful."""
    start = board.seating()
    make_lawful(board)
    best, fewest_open = board.seating(), board.open_slots
    if is_covered(board):
        return True
    board.seat(start)
    board.weigh(effort.weights)
    run = Run(0, 1, OPEN_PRICE_MIN, focus_share=0.3, return_share=effort.return_share, ends_when_covered=True)
    for turn in range(effort.coolings):
        for temperature, moves in cooling(
            effort.hot, effort.cold, effort.moves_per_trip * board.slots << turn, stop
        ):
            board.anneal(replace(run, temperature=temperature), moves)
            if is_covered(board):
                return True
    make_lawful(board)
    if board.open_slots > fewest_open:
        board.seat(best)
    return is_covered(board)


def make_lawful(board: Board) -> None:
    board.weigh(FAIR)
    board.open_breaches()
    board.fill()


def even_out(board: Board, stop: Stop) -> None:
    """Share hours and nights, and meet wishes, in ever longer coolings while each still gains. No rule is broken."""
    board.weigh(FAIR)
    for turn in range(3):
        before, open_before, cost_before = board.seating(), board.open_slots, board.cost
        for temperature, moves in cooling(8 / 2**turn, 0.2, 600 * board.slots << turn, stop):
            board.anneal(Run(temperature, return_share=0.05), moves)
        if (board.open_slots, board.cost) > (open_before, cost_before):
            board.seat(before)
        if board.open_slots == open_before and cost_before - board.cost < len(board.crews):
            return
