"""The servicing rule: where a locomotive is serviced, and how long and how far it goes between."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from rostering.audit.itinerary import Context, Itinerary, fault
from rostering.data.turnaround import Locomotive, ServicingRule, Task
from rostering.findings import Finding

TOLERANCE_KM = 1e-6


@dataclass(frozen=True)
class Stretch:
    """From leaving a servicing to arriving at the stand with index `stand`."""

    start_min: int
    duration_min: int
    length_km: float
    stand: int

    def is_too_long(self, rule: ServicingRule) -> bool:
        return rule.interval_min is not None and self.duration_min > rule.interval_min

    def is_too_far(self, rule: ServicingRule) -> bool:
        return rule.interval_km is not None and self.length_km > rule.interval_km + TOLERANCE_KM


@dataclass(frozen=True)
class Upkeep:
    """An itinerary with its numbered locomotive, if any, and the stands that count as servicing."""

    itinerary: Itinerary
    locomotive: Locomotive | None
    serviced: frozenset[int] = frozenset()
    repaired: frozenset[int] = frozenset()  # those of them that hold a repair, and so take no berth

    def stretches_from(self, stand: int | None) -> Iterator[Stretch]:
        """Ever longer stretches from a stand, or with None from an open plan's start, for one round."""
        moves, cycle_min = self.itinerary.moves, self.itinerary.cycle_min
        first = stand or 0
        if first >= len(moves):
            return
        start_min, length_km = moves[first].start_min, 0.0
        if stand is None and self.locomotive:
            start_min = self.locomotive.free_min - self.locomotive.since_service_min
            length_km = self.locomotive.since_service_km
        for position in range(first, first + len(moves) if cycle_min else len(moves)):
            rounds, index = divmod(position, len(moves))
            length_km += moves[index].length_km
            duration_min = moves[index].end_min + rounds * (cycle_min or 0) - start_min
            yield Stretch(start_min, duration_min, length_km, (index + 1) % len(self.itinerary.stands))

    def starts(self) -> list[int | None]:
        """Where the stretches between servicings begin."""
        from_start = self.itinerary.cycle_min is None and 0 not in self.serviced
        return [*([None] if from_start else []), *sorted(self.serviced)]


def service_rows(itinerary: Itinerary) -> list[Task]:
    return [task for task in itinerary.rotation.tasks if task.kind == "service"]


def berth_times(itinerary: Itinerary, rule: ServicingRule) -> list[tuple[str, int, int]]:
    """The station, start and end of each time on a berth that the plan states."""
    starts = ((task.origin, task.berth_min) for task in service_rows(itinerary))
    return [(station, start, start + rule.service_min) for station, start in starts if start is not None]


def find_upkeep(
    context: Context, itinerary: Itinerary, locomotive: Locomotive | None, booked_stations: Collection[str]
) -> Upkeep:
    """Any stand that is long enough counts, but at `booked_stations` only one with a time on a berth."""
    rule = context.problem.servicing
    repairs = [r for r in context.problem.repairs if locomotive and r.locomotive == locomotive.number]
    repaired = {itinerary.stand_of(r.station, r.start_min, r.end_min) for r in repairs}
    if locomotive and itinerary.stands:
        first = replace(itinerary.stands[0], start_min=locomotive.free_min)
        itinerary = replace(itinerary, stands=(first, *itinerary.stands[1:]))
    if rule is None:
        return Upkeep(itinerary, locomotive)
    booked = {itinerary.stand_of(*time) for time in berth_times(itinerary, rule)}
    long_enough = {
        index
        for index, stand in enumerate(itinerary.stands)
        if stand.duration_min >= rule.service_min
        and _services(context, stand.station)
        and (index in booked or stand.station not in booked_stations)
    }
    in_repair = frozenset(index for index in repaired if index is not None)
    return Upkeep(itinerary, locomotive, in_repair | long_enough, in_repair)


def check_servicing(context: Context, upkeep: Upkeep) -> Iterator[Finding]:
    itinerary, rule = upkeep.itinerary, context.problem.servicing
    yield from _check_rows(context, itinerary)
    if rule is None or not itinerary.moves:
        return
    if context.cyclic and not upkeep.serviced:
        yield Finding("rotation_never_serviced", itinerary.name, rule.service_min)
    for start in upkeep.starts():
        stretch = None
        for stretch in upkeep.stretches_from(start):
            if stretch.stand in upkeep.serviced:
                break
        if stretch is None:
            continue
        minute = itinerary.moves[start or 0].start_min
        if stretch.is_too_long(rule):
            yield fault(
                "too_long_unserviced", itinerary.name, minute, rule.interval_min, stretch.duration_min
            )
        if stretch.is_too_far(rule):
            yield fault("too_far_unserviced", itinerary.name, minute, rule.interval_km, stretch.length_km)


def _services(context: Context, station: str) -> bool:
    return station in context.stations and context.stations[station].servicing


def _check_rows(context: Context, itinerary: Itinerary) -> Iterator[Finding]:
    rule = context.problem.servicing
    for task in service_rows(itinerary):
        where = (itinerary.name, task.start_min)
        stand = itinerary.stand_of(task.origin, task.start_min, task.end_min)
        if stand is None:
            yield fault("servicing_outside_stand", *where, station=task.origin)
        elif not _services(context, task.origin):
            yield fault("station_does_not_service", *where, station=task.origin)
        elif rule is None:
            continue
        elif (minutes := itinerary.stands[stand].duration_min) < rule.service_min:
            yield fault("servicing_too_short", *where, rule.service_min, minutes, station=task.origin)
        elif (start := task.berth_min) is not None and stand != itinerary.stand_of(
            task.origin, start, start + rule.service_min
        ):
            yield fault("servicing_outside_stand", itinerary.name, start, station=task.origin)
