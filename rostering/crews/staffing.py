"""Changes the number of a base's crews until the trips are just covered."""

import math
from collections.abc import Callable
from itertools import count, islice

from rostering.crews.board import Board, Weights
from rostering.crews.bookings import numbered_crew
from rostering.crews.search import Effort, cover, make_lawful
from rostering.stop import Stop

NEAR_PAIRING = Weights(detour=0.02)
AS_PAIRED = Effort(250, 500, Weights(), return_share=0)
PLAIN = Effort(500, 4_000, NEAR_PAIRING)
FIRM = Effort(1_000, 32_000, NEAR_PAIRING)
THOROUGH = Effort(1_000, 128_000, NEAR_PAIRING, patience=3)


def add_crews(board: Board, base: str, stop: Stop) -> None:
    """Add crews, qualified for everything and never absent, while that covers more trips."""
    while board.open_slots:
        before, open_before = board.seating(), board.open_slots
        trips_each = max(1.0, (board.slots - open_before) / len(board.crews)) if board.crews else 15.0
        used = {crew.code for crew in board.crews}
        spare = (crew for n in count(1) if (crew := numbered_crew(base, n)).code not in used)
        added = list(islice(spare, math.ceil(open_before / trips_each)))
        board.seat(before.with_crews([*board.crews, *added]))
        cover(board, PLAIN, stop)
        if board.open_slots >= open_before and not _has_own_terms(board, {crew.code for crew in added}):
            board.seat(before)
            return


def _has_own_terms(board: Board, codes: set[str]) -> bool:
    """A numbered crew may be absent, or still resting from the month before; the next one may not be."""
    handed = board.problem.handover.crews if board.problem.handover else ()
    return any(item.crew in codes for item in handed) or any(a.crew in codes for a in board.problem.absences)


def shed_crews(board: Board, floor: int, effort: Effort, stop: Stop, report: Callable[[], None]) -> None:
    """Drop crews, down to `floor` at most, while the others can cover as many trips."""
    step = max(1, (len(board.crews) - floor) // 3)
    while len(board.crews) > floor and not stop.is_due():
        before, open_before = board.seating(), board.open_slots
        board.seat(before.with_crews(board.crews[:-step]))
        if board.spare_work_min < 0 and not open_before:
            make_lawful(board)
        elif step > 1:
            cover(board, PLAIN, stop)
        else:
            effort = cover(board, effort, stop)
        if board.open_slots <= open_before:
            report()
            step = max(1, min(step, (len(board.crews) - floor) // 3))
            continue
        board.seat(before)
        if step == 1:
            return
        step //= 2


def count_extra_crews(board: Board, base: str, stop: Stop) -> int:
    """How many more crews would cover the open trips. The board is left as it was."""
    if not board.open_slots:
        return 0
    before = board.seating()
    add_crews(board, base, stop)
    shed_crews(board, len(before.crews) + 1, PLAIN, stop, lambda: None)
    extra = len(board.crews) - len(before.crews)
    board.seat(before)
    return extra
