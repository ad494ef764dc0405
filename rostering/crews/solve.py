"""A month's roster from scratch. No trip can pass between bases, so each base is solved by itself."""

from collections.abc import Iterator, Sequence

from rostering.crews.board import Board
from rostering.crews.bookings import Bookings, booked_crews, booked_legs, numbered_crew
from rostering.crews.legs import bases_of, check_leg_lengths
from rostering.crews.outcome import assemble_roster
from rostering.crews.search import after_compiling, cover, even_out, make_lawful
from rostering.crews.staffing import (
    AS_PAIRED,
    FIRM,
    PLAIN,
    THOROUGH,
    add_crews,
    count_extra_crews,
    shed_crews,
)
from rostering.crews.strength import Strength, trips_strength
from rostering.crews.trips import plan_trips
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Roster, Trip
from rostering.stop import Stop

PAIRING_SHARE = 0.4  # of the time; after it, the pairing is finished in a hurry
STAFFING_SHARE = 0.85  # of a base's time; the rest is kept for evening out the hours


def staff_strength(problem: CrewProblem) -> Strength:
    """The strength that the month's trips call for, without making a roster."""
    check_leg_lengths(problem)
    month = plan_trips(problem, {}, Stop())
    return trips_strength(problem, (*month.trips, *(item.trip for item in month.stranded)))


def solve_roster(problem: CrewProblem, stop: Stop | None = None, seed: int = 0) -> Roster:
    """A roster that breaks no rule. Trips that no crew can lawfully take are listed as uncovered."""
    stop = stop or Stop()
    check_leg_lengths(problem)
    stop.report("trips", 0.0)
    stop = after_compiling(problem, stop)
    month = plan_trips(
        problem, booked_legs(problem, booked_crews(problem)), stop.within(stop.remaining_s * PAIRING_SHARE)
    )
    crews = list(problem.crews) or _starting_crews(problem, month.trips)
    bookings = Bookings(problem, crews, month.trips, past=())
    solved: list[Trip] = []
    staff: list[Crew] = []
    extra_crews = 0
    for base, trips, part in share_by_base(problem, list(bookings.trips.values()), stop):
        own = [crew for crew in crews if crew.base == base]
        board = Board(problem, own, trips, bookings.settled, seed, keeps_pairing=stop.is_due())
        extra_crews += _solve_base(board, base, part, len(staff))
        solved += board.trips()
        staff += board.crews
    return assemble_roster(
        problem, problem.crews or staff, solved, month.stranded, bookings.notes, extra_crews
    )


def share_by_base(
    problem: CrewProblem, trips: Sequence[Trip], stop: Stop
) -> Iterator[tuple[str, list[Trip], Stop]]:
    """Each base with its trips, and a share of the time that is left."""
    done, total = 0, max(1, len(trips))
    for base in bases_of(problem):
        own = _trips_of(base, trips)
        part = stop.within(stop.remaining_s * (len(own) + 1) / (len(trips) - done + 1))
        yield base, own, part.covering(0.1 + 0.9 * done / total, 0.1 + 0.9 * (done + len(own)) / total)
        done += len(own)


def _trips_of(base: str, trips: Sequence[Trip]) -> list[Trip]:
    return [trip for trip in trips if trip.legs[0].origin == base]


def _starting_crews(problem: CrewProblem, trips: Sequence[Trip]) -> list[Crew]:
    strengths = {base: trips_strength(problem, _trips_of(base, trips)) for base in bases_of(problem)}
    if isinstance(problem.crew_count, int):
        counts = dict.fromkeys(strengths, 0)
        for _ in range(problem.crew_count):
            counts[max(counts, key=lambda base: strengths[base].work_min / (counts[base] + 0.5))] += 1
    else:
        booked = [crew.base for crew in booked_crews(problem)]
        counts = {base: max(s.attendance, s.crew_bound, booked.count(base)) for base, s in strengths.items()}
    return [numbered_crew(base, number + 1) for base, count in counts.items() for number in range(count)]


def _solve_base(board: Board, base: str, stop: Stop, crews_elsewhere: int) -> int:
    """Gives the number of further crews that would cover what stays open."""
    problem, start = board.problem, len(board.crews)
    bound = trips_strength(problem, board.rows.trips).crew_bound

    def report(fraction: float = 0.0) -> None:
        fraction = fraction or 0.2 + 0.6 * max(0, start - len(board.crews)) / max(1, start - bound)
        stop.report("roster", fraction, crews=crews_elsewhere + len(board.crews), uncovered=board.open_slots)

    make_lawful(board)
    report(0.1)
    staffing = stop.within(stop.remaining_s * STAFFING_SHARE)
    is_possible = board.spare_work_min >= 0 and len(board.crews) >= bound
    cover(board, AS_PAIRED, staffing)
    if is_possible:
        cover(board, FIRM if problem.has_given_crews else PLAIN, staffing.within(staffing.remaining_s * 0.8))
    if not problem.has_given_crews:
        add_crews(board, base, staffing)
        report()
        if problem.crew_count == "fewest":
            booked = sum(crew.base == base for crew in booked_crews(problem))
            shed_crews(board, max(bound, booked), THOROUGH, staffing, report)
        else:
            shed_crews(board, start + 1, FIRM, staffing, report)
    report(STAFFING_SHARE)
    even_out(board, stop.within(stop.remaining_s * 0.7) if board.open_slots else stop)
    extra_crews = count_extra_crews(board, base, stop)
    report(1.0)
    return extra_crews
