"""Mends a roster after its problem has changed: the past stays, and as few crews as can be are touched."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rostering.crews.board import Board, Run, Seating, Weights
from rostering.crews.bookings import Bookings, booked_legs
from rostering.crews.journeys import Chain, is_workable
from rostering.crews.legs import bases_of, check_leg_lengths, leg_key, month_legs, shift_legs
from rostering.crews.outcome import assemble_roster
from rostering.crews.passing import pass_along
from rostering.crews.recombine import MonthPool
from rostering.crews.search import OPEN_PRICE_MIN, after_compiling, cooling, cover, is_covered
from rostering.crews.sheet import measure_duty, rest_points
from rostering.crews.solve import share_by_base, solve_roster
from rostering.crews.staffing import PLAIN, add_crews, count_extra_crews
from rostering.crews.trips import plan_trips
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Roster, Trip, TripLeg, UncoveredTrip
from rostering.stop import Stop

GENTLE = Weights(hours=0.01, overtime=0.5, wish=20, touch=200, move=15)
NEARBY = Run(temperature=15, focus_share=1, within_share=0.5)
ATTEMPTS = 8
ENOUGH_COST = 3 * GENTLE.touch  # two crews touched
ATTEMPT_MOVES = 300_000
EXACT_ROUNDS = 3
EXACT_FROM_COST = 5 * GENTLE.touch  # a smaller repair has no separate parts to choose among


@dataclass
class Remains:
    """What is left of a roster under the new timetable."""

    kept: list[Trip] = field(default_factory=list)
    begun: dict[Chain, str] = field(default_factory=dict)  # the past legs of a trip that must end otherwise


def repair_roster(
    problem: CrewProblem, before: Roster, from_min: int = 0, stop: Stop | None = None, seed: int = 0
) -> Roster:
    """Whatever signs on before `from_min` stays as it is. From 0, the whole month may change."""
    stop = stop or Stop()
    check_leg_lengths(problem)
    moment = from_min if from_min > 0 else -math.inf
    crews = list(problem.crews) or [crew for crew in before.crews if crew.base in bases_of(problem)]
    if not problem.crews and from_min <= 0 and problem.crew_count not in ("norm", "fewest", len(crews)):
        return solve_roster(problem, stop, seed)
    stop.report("trips", 0.0)
    stop = after_compiling(problem, stop)
    lapsed = [item for item in before.uncovered if item.trip.legs[0].sign_on_min < moment]
    trips, stranded = _current_trips(problem, before, crews, moment, stop)
    past = [trip.code for trip in trips if trip.legs[0].sign_on_min < moment]
    bookings = Bookings(problem, crews, trips, past)
    unchanged = {(trip.crew, trip.legs): trip.code for trip in trips}
    held = {unchanged.get((trip.crew, trip.legs), f"was {trip.code}"): trip.crew for trip in before.trips}

    solved: list[Trip] = []
    staff: list[Crew] = []
    extra_crews = 0
    for base, own, part in share_by_base(problem, list(bookings.trips.values()), stop):
        board = Board(
            problem,
            [crew for crew in crews if crew.base == base],
            own,
            bookings.settled,
            seed,
            held,
            keeps_pairing=True,
        )
        _mend(board, part.within(part.remaining_s * 0.8))
        if not problem.has_given_crews and from_min <= 0:
            add_crews(board, base, part)
        extra_crews += count_extra_crews(board, base, part)
        part.report("roster", 1.0, uncovered=board.open_slots)
        solved += board.trips()
        staff += board.crews
    uncovered = [*lapsed, *stranded]
    roster = assemble_roster(problem, problem.crews or staff, solved, uncovered, bookings.notes, extra_crews)
    return replace(roster, repaired_from_min=from_min if from_min > 0 else None)


def _current_trips(
    problem: CrewProblem, before: Roster, crews: Iterable[Crew], moment: float, stop: Stop
) -> tuple[list[Trip], tuple[UncoveredTrip, ...]]:
    """The trips that are left, and new ones for the rest of the work, each with the crew that had it."""
    by_code = {crew.code: crew for crew in crews}
    remains = _remains(problem, before, moment)
    booked = booked_legs(problem, by_code.values())
    booked |= {legs[0]: by_code[crew] for legs, crew in remains.begun.items() if crew in by_code}
    month = plan_trips(problem, booked, stop, remains.kept, list(remains.begun), moment)
    drivers = {leg_key(leg): trip.crew for trip in before.trips for leg in trip.legs if leg.role == "drive"}
    trips = [trip for trip in remains.kept if trip.crew]
    for trip in month.trips:
        under_way = (crew for legs, crew in remains.begun.items() if trip.legs[: len(legs)] == legs)
        had = (drivers[leg_key(leg)] for leg in trip.legs if leg.role == "drive" and leg_key(leg) in drivers)
        trips.append(replace(trip, crew=next(under_way, None) or next(had, "")))
    at_base = {(crew.code, crew.base) for crew in by_code.values()}
    return [
        t if (t.crew, t.legs[0].origin) in at_base else replace(t, crew="") for t in trips
    ], month.stranded


def _remains(problem: CrewProblem, before: Roster, moment: float) -> Remains:
    drives, rides = month_legs(problem)
    shifts = shift_legs(problem)
    offered = Counter((*drives, *shifts))
    current = {(leg.role, leg_key(leg)): leg for leg in (*drives, *rides, *shifts)}
    remains = Remains([item.trip for item in before.uncovered if item.trip.legs[0].sign_on_min < moment])
    for trip in before.trips:
        past = tuple(leg for leg in trip.legs if leg.sign_on_min < moment)
        found = [current.get((leg.role, leg_key(leg))) for leg in trip.legs[len(past) :]]
        ahead = tuple(leg for leg in found if leg and (leg.role == "ride" or offered[leg] > 0))
        if not found or (len(ahead) == len(found) and _holds_together(problem, past + ahead)):
            remains.kept.append(replace(trip, legs=past + ahead))
            offered.subtract(past + ahead)
        elif past:
            remains.begun[past] = trip.crew
    return remains


def _holds_together(problem: CrewProblem, legs: tuple[TripLeg, ...]) -> bool:
    joins = all(a.destination == b.origin and a.sign_off_min <= b.sign_on_min for a, b in pairwise(legs))
    is_round = legs[0].origin == legs[-1].destination and legs[0].origin in bases_of(problem)
    return (
        joins
        and is_round
        and is_workable(problem.rules, legs, measure_duty(problem.rules, rest_points(problem), legs))
    )


def _mend(board: Board, stop: Stop) -> None:
    """Short searches from the old roster, a wider one if none covers all, then the best of their parts."""
    board.open_barred()
    if is_covered(board):
        return
    start, pool = board.seating(), MonthPool(board)
    _search_nearby(board, pool, stop)
    if not is_covered(board):
        _search_widely(board, stop)
    for _ in range(EXACT_ROUNDS):
        if _is_within(board, EXACT_FROM_COST) or stop.is_due() or not _recombine(board, pool, start, stop):
            break


def _is_within(board: Board, cost: float) -> bool:
    return is_covered(board) and board.cost < cost


def _search_nearby(board: Board, pool: MonthPool, stop: Stop) -> None:
    start, outcomes = board.seating(), []
    board.weigh(GENTLE)
    for attempt in range(ATTEMPTS):
        board.seat(start)
        if attempt:
            _force_in(board, pool, stop)
        board.open_breaches()
        if not attempt:
            pool.add_seated()
            pool.add_offers(board.slots_to_fill())
        pass_along(board, stop)
        pool.add_seated()
        _settle_down(board, stop)
        pool.add_seated()
        outcomes.append(((board.open_slots, board.cost), board.seating()))
        stop.report("roster", (attempt + 1) / (ATTEMPTS + 1), uncovered=board.open_slots)
        if stop.is_due() or _is_within(board, ENOUGH_COST):
            break
    board.seat(min(outcomes, key=lambda outcome: outcome[0])[1])


def _search_widely(board: Board, stop: Stop) -> None:
    gentlest, open_slots = board.seating(), board.open_slots
    cover(board, replace(PLAIN, weights=Weights(move=5)), stop)
    board.weigh(GENTLE)
    _settle_down(board, stop)
    if board.open_slots >= open_slots:
        board.seat(gentlest)


def _recombine(board: Board, pool: MonthPool, start: Seating, stop: Stop) -> bool:
    moved = (board.seating().owners != start.owners).nonzero()[0].tolist()
    pool.add_seated()
    pool.add_offers(dict.fromkeys((*board.slots_to_fill(), *moved)))
    return pool.seat_best(stop)


def _force_in(board: Board, pool: MonthPool, stop: Stop) -> None:
    """Breaches grow dearer, until mending one is worth touching another crew."""
    for cheapness, moves in cooling(6, 0.1, ATTEMPT_MOVES, stop):
        run = replace(NEARBY, breach_price=1 / cheapness, open_price=OPEN_PRICE_MIN / cheapness)
        board.anneal(run, moves)
        pool.add_seated()


def _settle_down(board: Board, stop: Stop) -> None:
    for temperature, moves in cooling(NEARBY.temperature, 2, ATTEMPT_MOVES // 4, stop):
        board.anneal(replace(NEARBY, temperature=temperature), moves)
