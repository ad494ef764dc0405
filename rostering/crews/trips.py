"""The month's trips, as yet without crews."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rostering.crews.journeys import Chain, Journey, Journeys
from rostering.crews.legs import crew_points, is_too_long, month_legs, repeats, shift_legs, too_long
from rostering.crews.month import date_at, moment_at, month_min
from rostering.crews.pairing import Pairing
from rostering.crews.sheet import rest_owed_min
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Trip, TripLeg, UncoveredTrip
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding
from rostering.stop import Stop

# With no month before, an inbound train that leaves this early may belong to that month's trips.
INHERITED_MIN = 2 * DAY_MIN


@dataclass(frozen=True)
class MonthTrips:
    """`stranded` legs fit into no lawful trip."""

    trips: tuple[Trip, ...]
    stranded: tuple[UncoveredTrip, ...]


def plan_trips(
    problem: CrewProblem,
    booked: Mapping[TripLeg, Crew],
    stop: Stop,
    kept: Sequence[Trip] = (),
    begun: Sequence[Chain] = (),
    from_min: float = -math.inf,
) -> MonthTrips:
    """Trips for all the work that the `kept` trips leave. `begun` trips are finished, from `from_min` on.

    The days around the month are paired too, so that its first and last trips fit those of its neighbours.
    """
    length = month_min(problem)
    looks_back = problem.handover is None and repeats(problem)
    drives, rides = month_legs(problem)
    first_min = -math.inf if looks_back else 0
    rides = [leg for leg in rides if leg.departure_min >= first_min and leg.sign_on_min >= from_min]
    taken = Counter(leg for legs in (*begun, *(trip.legs for trip in kept)) for leg in legs)
    free = [leg for leg in _not_handed_over(problem, drives) if leg.departure_min >= first_min]
    free = [leg for leg in free if leg not in taken and leg.sign_on_min >= from_min]
    if from_min > 0:
        free = [leg for leg in free if not _is_inherited(problem, leg)]
    journeys = Journeys(problem, rides, booked)
    pairing = Pairing(journeys, (-DAY_MIN, length + INHERITED_MIN), from_min, stop)
    chains = pairing.pair([*begun, *((leg,) for leg in free)])

    closed, lost = _close_chains(problem, journeys, chains)
    shifts = [
        (leg,) for leg in (Counter(shift_legs(problem)) - taken).elements() if leg.sign_on_min >= from_min
    ]
    trips = [*(journey.legs for journey in _join_short_trips(journeys, closed)), *shifts]
    codes = _Codes(problem, kept)
    lost = [leg for leg in lost if 0 <= leg.departure_min < length]
    return MonthTrips(
        trips=tuple(codes.name(legs) for legs in sorted(trips, key=lambda legs: legs[0].sign_on_min)),
        stranded=tuple(
            UncoveredTrip(codes.name((leg,)), _why_stranded(problem, leg))
            for leg in lost
            if not _is_inherited(problem, leg)
        ),
    )


def _not_handed_over(problem: CrewProblem, legs: Iterable[TripLeg]) -> list[TripLeg]:
    worked = problem.handover.worked_legs if problem.handover else ()
    # The sign times may differ a little between the months, as they go by the series.
    return [
        leg
        for leg in legs
        if leg.departure_min > max((other.sign_on_min for other in worked), default=-math.inf) + DAY_MIN
        or not any(
            (other.number, other.origin) == (leg.number, leg.origin)
            and abs(other.sign_on_min - leg.sign_on_min) < DAY_MIN // 4
            for other in worked
        )
    ]


def _is_inherited(problem: CrewProblem, leg: TripLeg) -> bool:
    if leg.departure_min < 0:
        return True
    if problem.handover is not None or leg.departure_min >= INHERITED_MIN:
        return False
    return crew_points(problem)[leg.origin] != "base" or crew_points(problem)[leg.destination] == "base"


def _close_chains(
    problem: CrewProblem, journeys: Journeys, chains: Iterable[Chain]
) -> tuple[list[Journey], list[TripLeg]]:
    """The trips that start within the month, and the legs that are left without one."""
    closed, lost, strays = [], [], []
    for chain in chains:
        journey = journeys.close(chain)
        if journey is None:
            lost += [leg for leg in chain if leg.role == "drive"]
        elif journey.legs[0].departure_min < 0:
            strays += [leg for leg in chain if not _is_inherited(problem, leg)]
        elif journey.legs[0].departure_min < month_min(problem):
            closed.append(journey)
    if strays:
        own_rides = [leg for leg in month_legs(problem)[1] if leg.departure_min >= 0]
        alone = Journeys(problem, own_rides, journeys.booked)
        more, more_lost = _close_chains(problem, alone, [(leg,) for leg in strays])
        return closed + more, lost + more_lost
    return closed, lost


def _join_short_trips(journeys: Journeys, closed: Iterable[Journey]) -> Iterator[Journey]:
    """Two short trips that fit one stretch of work earn one home rest, not two."""
    rules = journeys.rules
    waiting: list[Journey] = []
    for journey in sorted(closed, key=lambda journey: journey.legs[0].sign_on_min):
        first, end = journey.legs[0], journey.legs[-1].sign_off_min
        yield from (w for w in waiting if w.legs[0].sign_on_min + rules.max_work_min <= first.sign_on_min)
        waiting = [w for w in waiting if w.legs[0].sign_on_min + rules.max_work_min > first.sign_on_min]
        best_saving, best = 0, None
        for index, earlier in enumerate(waiting):
            start, home = earlier.legs[0].sign_on_min, earlier.legs[-1].sign_off_min
            fits = end - start <= rules.max_work_min and earlier.legs[0].origin == first.origin
            if fits and 0 <= first.sign_on_min - home < rest_owed_min(rules, home - start):
                joined = journeys.close(earlier.legs + journey.legs)
                if joined and earlier.price + journey.price - joined.price > best_saving:
                    best_saving, best = earlier.price + journey.price - joined.price, (index, joined)
        if best:
            waiting[best[0]] = best[1]
        else:
            waiting.append(journey)
    yield from waiting


def _why_stranded(problem: CrewProblem, leg: TripLeg) -> Finding:
    if is_too_long(problem, leg):
        return too_long(leg, problem.rules.max_work_min)
    where = {"origin": leg.origin, "to": leg.destination, "at": moment_at(problem, leg.departure_min)}
    return Finding("leg_out_of_reach", leg.number, problem.rules.max_work_min, details=dict(where))


class _Codes:
    """Names a trip by its day and its first driven train, as `07-2001`: such a name outlives a replan."""

    def __init__(self, problem: CrewProblem, kept: Iterable[Trip]) -> None:
        self._problem = problem
        self._used = {trip.code for trip in kept}

    def name(self, legs: Chain) -> Trip:
        leg = next((leg for leg in legs if leg.role == "drive"), legs[0])
        code = stem = f"{date_at(self._problem, legs[0].departure_min).day:02}-{leg.number}"
        copy = 1
        while code in self._used:
            copy += 1
            code = f"{stem}-{copy}"
        self._used.add(code)
        return Trip(code, legs)
