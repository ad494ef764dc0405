"""Whether a trip can be worked as written, by its crew."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from rostering.audit.coverage import Coverage
from rostering.audit.journeys import Stage
from rostering.audit.network import Network, reachable
from rostering.data.crews import Crew
from rostering.data.roster import Trip, TripLeg
from rostering.findings import Finding


def check_trip(
    coverage: Coverage, crew: Crew, trip: Trip, stages: Sequence[Stage | None]
) -> Iterator[Finding]:
    yield from _check_route(coverage, crew, trip)
    driven = [stage if leg.role == "drive" else None for leg, stage in zip(trip.legs, stages, strict=True)]
    # A crew that stays at the controls neither hands the locomotive over nor takes it again.
    stays = [
        False,
        *(bool(one and other and one.goes_on_as(other)) for one, other in pairwise(driven)),
        False,
    ]
    for index, (leg, stage) in enumerate(zip(trip.legs, stages, strict=True)):
        if coverage.is_past(leg.sign_on_min):
            continue
        if stage is None:
            yield _fault(coverage, "no_such_train_then", crew, leg)
            continue
        yield from _check_sign_times(coverage, crew, leg, stage, stays[index], stays[index + 1])
        if leg.role == "drive":
            yield from _check_qualification(coverage, crew, leg, stage)
            yield from _check_relief(coverage, crew, leg, stage, stays[index], stays[index + 1])


def _fault(
    coverage: Coverage,
    rule: str,
    crew: Crew,
    leg: TripLeg,
    limit: int | None = None,
    actual: int | None = None,
    **details: str,
) -> Finding:
    where = {"number": leg.number, "origin": leg.origin, "destination": leg.destination}
    return coverage.month.fault(rule, crew.code, leg.sign_on_min, limit, actual, **where, **details)


def _check_route(coverage: Coverage, crew: Crew, trip: Trip) -> Iterator[Finding]:
    first, last = trip.legs[0], trip.legs[-1]
    if first.origin != crew.base or coverage.crew_points.get(crew.base) != "base":
        yield _fault(coverage, "starts_away_from_base", crew, first)
    if last.destination != crew.base:
        yield _fault(coverage, "ends_away_from_base", crew, last, base=crew.base)
    for before, leg in pairwise(trip.legs):
        if before.destination != leg.origin:
            yield _fault(coverage, "crew_elsewhere", crew, leg, left_at=before.destination)
        if leg.sign_on_min < before.sign_off_min:
            yield _fault(
                coverage, "sign_on_before_sign_off", crew, leg, actual=before.sign_off_min - leg.sign_on_min
            )


def _check_sign_times(
    coverage: Coverage, crew: Crew, leg: TripLeg, stage: Stage, stayed: bool, stays: bool
) -> Iterator[Finding]:
    times = coverage.sign_times(stage) if leg.role == "drive" else [(0, 0)]
    on_min = 0 if stayed else min(on for on, _ in times)
    off_min = 0 if stays else min(off for _, off in times)
    before_min, after_min = stage.departure_min - leg.sign_on_min, leg.sign_off_min - stage.arrival_min
    if before_min < on_min:
        yield _fault(coverage, "sign_on_too_late", crew, leg, on_min, before_min)
    if after_min < off_min:
        yield _fault(coverage, "sign_off_too_early", crew, leg, off_min, after_min)


def _check_relief(
    coverage: Coverage, crew: Crew, leg: TripLeg, stage: Stage, stayed: bool, stays: bool
) -> Iterator[Finding]:
    for index, goes_on in ((stage.first, stayed), (stage.last, stays)):
        station = stage.journey.calls[index].station
        if not goes_on and 0 < index < len(stage.journey.calls) - 1 and station not in coverage.crew_points:
            yield _fault(coverage, "relief_off_crew_point", crew, leg, station=station)


def _check_qualification(coverage: Coverage, crew: Crew, leg: TripLeg, stage: Stage) -> Iterator[Finding]:
    series = stage.journey.series
    if crew.classes and series and "" not in series and set(series).isdisjoint(crew.classes):
        yield _fault(coverage, "not_qualified_for_series", crew, leg, series=", ".join(series))
    if crew.sections and stage.journey.kind != "shift" and not _knows_route(coverage.network, crew, stage):
        yield _fault(coverage, "not_qualified_for_section", crew, leg)


def _knows_route(network: Network, crew: Crew, stage: Stage) -> bool:
    """A qualification may name a whole arm, or each section of it."""
    stations = stage.stations
    known = {frozenset(pair) for pair in crew.sections}

    def knows(first: int, last: int) -> bool:
        one, other = stations[first], stations[last]
        if {one, other} in known:
            return True
        return (
            last == first + 1 and not network.section(one, other) and other in reachable(crew.sections, one)
        )

    reached = [0]
    for last in range(1, len(stations)):
        if any(knows(first, last) for first in reached):
            reached.append(last)
    return reached[-1] == len(stations) - 1
