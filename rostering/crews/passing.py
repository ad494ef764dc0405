"""Covers an open trip by passing trips along: a crew takes it for one of its own, which the next takes."""

import heapq
import math

from rostering.crews.board import Board, Offer
from rostering.crews.tables import NOBODY
from rostering.stop import Stop

MAX_FAILURES = 3  # each has looked through the whole month


def pass_along(board: Board, stop: Stop) -> None:
    """The board must be lawful, and stays so."""
    failures = 0
    for slot in board.slots_to_fill():
        chain = _cheapest_chain(board, slot, stop) if failures < MAX_FAILURES else ()
        board.accept(chain)
        failures += not chain
    board.fill()


def _cheapest_chain(board: Board, slot: int, stop: Stop) -> tuple[Offer, ...]:
    """Dijkstra's search, from the open slot to a crew that gives up nothing. No crew is in a chain twice."""
    queue: list[tuple[float, int, tuple[Offer, ...]]] = [(0.0, slot, ())]
    least = {slot: 0.0}
    while queue and not stop.is_due():
        cost, slot, chain = heapq.heappop(queue)
        if slot == NOBODY:
            return chain
        if cost > least[slot]:
            continue
        used = {offer.crew for offer in chain}
        for offer in board.offers(slot):
            total = cost + max(1.0, offer.cost)
            if offer.crew not in used and total < least.get(offer.given_up, math.inf):
                least[offer.given_up] = total
                heapq.heappush(queue, (total, offer.given_up, (*chain, offer)))
    return ()
