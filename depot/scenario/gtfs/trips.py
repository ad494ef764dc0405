"""The trips of a feed that run on the chosen days."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_FEED_ROWS, MAX_FEED_STREAMED_ROWS, MAX_TABLE_ROWS
from depot.scenario.files.sheet import too_many_rows
from depot.scenario.gtfs.feed import Feed, Record
from depot.scenario.issues import Issue, refusal
from depot.scenario.names import nearest, with_suggestion
from depot.scenario.words import worded

__all__ = ["Run", "find_runs"]

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
STOP_TIME_COLUMNS = ("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence")
FREQUENCY_COLUMNS = ("trip_id", "start_time", "end_time", "headway_secs")
ADDED, REMOVED = 1, 2


@dataclass(frozen=True)
class Run:
    """One departure of a trip, in seconds from the start of each of its days. `name` may repeat."""

    name: str
    first_stop: Record
    last_stop: Record
    departure_s: int
    arrival_s: int
    days: frozenset[date]


@dataclass
class _Trip:
    record: Record
    route_name: str
    days: frozenset[date]
    ends: list[tuple[int, Record]] = field(default_factory=list)  # the first and the last stop so far
    starts_s: list[int] = field(default_factory=list)  # by frequencies.txt


def _service_days(feed: Feed, days: Sequence[date]) -> tuple[dict[str, set[date]], list[date]]:
    """The chosen days on which each service runs, and the first and last day of the whole feed."""
    running: dict[str, set[date]] = defaultdict(set)
    known: set[date] = set()
    for record in feed.records("calendar.txt", ("service_id", *WEEKDAYS, "start_date", "end_date")):
        first, last = record.day("start_date"), record.day("end_date")
        runs = [record.option(weekday, (0, 1)) for weekday in WEEKDAYS]
        if first and last:
            known |= {first, last}
            running[record.text("service_id")].update(
                day for day in days if first <= day <= last and runs[day.weekday()]
            )
    has_calendar = bool(running)
    for record in feed.records(
        "calendar_dates.txt", ("service_id", "date", "exception_type"), MAX_FEED_STREAMED_ROWS
    ):
        day, exception = record.day("date"), record.option("exception_type", (ADDED, REMOVED))
        if day and exception == ADDED:
            known.add(day)
        if exception == REMOVED and has_calendar and record.text("service_id") not in running:
            record.warn_of_unknown("service_id", "calendar.txt")
        service = running[record.text("service_id")]
        if day and days[0] <= day <= days[-1]:
            (service.add if exception == ADDED else service.discard)(day)
        if len(running) > MAX_FEED_ROWS:
            raise too_many_rows(record.file, MAX_FEED_ROWS)
    return running, [min(known), max(known)] if known else []


def _chosen_routes(
    feed: Feed, wanted: Collection[str], types: Collection[int] | None
) -> dict[str, str | None]:
    """Each route's name by its id; None for a route that is not chosen."""
    routes: dict[str, str | None] = {}
    names: dict[str, str] = {}
    wanted_keys = {name.strip().casefold() for name in wanted}
    for record in feed.records("routes.txt", ("route_id", "route_type")):
        own = {
            text.casefold(): text
            for name in ("id", "short_name", "long_name")
            if (text := record.text(f"route_{name}"))
        }
        names |= own
        is_chosen = (types is None or record.whole("route_type") in types) and (
            not wanted or wanted_keys & own.keys()
        )
        route_name = record.text("route_short_name") or record.text("route_long_name")
        routes[record.text("route_id")] = route_name if is_chosen else None
    for name in wanted if routes else ():
        if name.strip().casefold() not in names:
            message = worded(_("There is no route “{name}”."), name=name)
            meant = nearest(name, islice(names.values(), 5000))
            feed.report(Issue("routes.txt", message=with_suggestion(message, name, meant)))
    return routes


def _running_trips(
    feed: Feed, routes: dict[str, str | None], services: dict[str, set[date]]
) -> tuple[dict[str, _Trip], set[str]]:
    """The chosen trips that run, and the ids of all trips."""
    trips: dict[str, _Trip] = {}
    all_ids = set()
    for record in feed.records("trips.txt", ("route_id", "service_id", "trip_id")):
        route, days = record.text("route_id"), services.get(record.text("service_id"))
        all_ids.add(record.text("trip_id"))
        if days is None:
            record.warn_of_unknown("service_id", "calendar.txt, calendar_dates.txt")
        elif days and route not in routes:
            record.fault("route_id", _("“{value}” is not in {file}."), file="routes.txt")
        elif days and (route_name := routes[route]) is not None:
            trip = trips.setdefault(record.text("trip_id"), _Trip(record, route_name, frozenset(days)))
            if trip.record is not record:
                record.fault("trip_id", _("This is already in row {row}."), row=trip.record.number)
            if len(trips) > MAX_TABLE_ROWS:
                raise too_many_rows("trains")
    return trips, all_ids


def _of_trips(
    records: Iterable[Record], trips: dict[str, _Trip], all_ids: set[str]
) -> Iterator[tuple[_Trip, Record]]:
    for record in records:
        trip_id = record.text("trip_id")
        if trip_id in trips:
            yield trips[trip_id], record
        elif trip_id not in all_ids:
            record.warn_of_unknown("trip_id", "trips.txt")


def _find_ends(stop_times: Iterable[tuple[_Trip, Record]]) -> None:
    for trip, record in stop_times:
        if (sequence := record.whole("stop_sequence")) is None:
            continue
        if not trip.ends:
            trip.ends = [(sequence, record)] * 2
        elif sequence < trip.ends[0][0]:
            trip.ends[0] = sequence, record
        elif sequence > trip.ends[1][0]:
            trip.ends[1] = sequence, record


def _find_starts(frequencies: Iterable[tuple[_Trip, Record]]) -> None:
    count = 0
    for trip, record in frequencies:
        start_s, end_s, headway_s = (
            record.seconds("start_time"),
            record.seconds("end_time"),
            record.whole("headway_secs"),
        )
        if headway_s == 0:
            record.fault("headway_secs", _("“{value}” is too small: it must be above {limit}."), limit=0)
        elif start_s is not None and end_s is not None and headway_s:
            if end_s < start_s:
                record.fault("end_time", _("The end must be after the start."))
            starts_s = range(start_s, max(end_s, start_s + 1), headway_s)
            count += len(starts_s)
            if count > MAX_TABLE_ROWS:
                raise too_many_rows("trains")
            trip.starts_s += starts_s


def _runs_of(feed: Feed, trip: _Trip, name: str) -> list[Run]:
    if not trip.ends or trip.ends[0][0] == trip.ends[1][0]:
        message = _("The trip has fewer than two stops. It was left out.")
        feed.warnings.append(Issue("trips.txt", trip.record.number, "trip_id", message))
        return []
    first, last = (record for _sequence, record in trip.ends)
    departure_s = first.seconds("departure_time" if first.text("departure_time") else "arrival_time")
    arrival_column = "arrival_time" if last.text("arrival_time") else "departure_time"
    arrival_s = last.seconds(arrival_column)
    if departure_s is None or arrival_s is None:
        return []
    if arrival_s < departure_s:
        last.fault(arrival_column, _("The trip ends before it starts. After midnight, hours go on from 24."))
    starts_s = sorted(set(trip.starts_s)) or [departure_s]
    return [
        Run(name, first, last, start_s, start_s + arrival_s - departure_s, trip.days) for start_s in starts_s
    ]


def find_runs(
    feed: Feed, days: Sequence[date], routes: Collection[str], types: Collection[int] | None
) -> list[Run]:
    services, span = _service_days(feed, days)
    chosen = _chosen_routes(feed, routes, types)
    feed.raise_errors()
    if all(name is None for name in chosen.values()):
        raise refusal(
            feed.name, _("The feed has no route of the chosen types. Name the routes, or other types.")
        )
    trips, all_ids = _running_trips(feed, chosen, services)
    _find_ends(
        _of_trips(feed.records("stop_times.txt", STOP_TIME_COLUMNS, MAX_FEED_STREAMED_ROWS), trips, all_ids)
    )
    _find_starts(_of_trips(feed.records("frequencies.txt", FREQUENCY_COLUMNS), trips, all_ids))
    feed.raise_errors()
    # Some feeds have a route for each train, and keep its number there.
    trips_of_route = Counter(trip.route_name for trip in trips.values())
    runs = []
    for trip_id, trip in trips.items():
        is_numbered = trips_of_route[trip.route_name] == 1 and any(map(str.isdigit, trip.route_name))
        route_name = trip.route_name if is_numbered else ""
        runs += _runs_of(feed, trip, trip.record.text("trip_short_name") or route_name or trip_id)
    feed.raise_errors()
    if not runs and trips:
        raise refusal("stop_times.txt", _("No trip has two stops or more."))
    if not runs:
        message = _("No trip of the chosen routes runs on these dates. The feed covers {first} – {last}.")
        raise refusal(feed.name, message, first=span[0] if span else "?", last=span[-1] if span else "?")
    return runs
