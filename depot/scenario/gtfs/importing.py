"""From a feed's trips to the stations and trains of an open-horizon scenario."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path, PurePath
from typing import Any

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_FEED_DAYS, MAX_TABLE_ROWS
from depot.scenario.cells import CellError, cell_text, clock_text, code_text, parse_cell
from depot.scenario.files.sheet import too_many_rows
from depot.scenario.gtfs.feed import Feed, open_feed
from depot.scenario.gtfs.trips import Run, find_runs
from depot.scenario.issues import ScenarioError, refusal, shortened
from depot.scenario.model import Scenario, Source
from depot.scenario.plain import scenario_from_tables
from depot.scenario.tables import SETTINGS

__all__ = ["DEFAULT_TURN_MIN", "RAIL_ROUTE_TYPES", "import_gtfs"]

DAY_MIN = 1440
DEFAULT_TURN_MIN = 10
RAIL_ROUTE_TYPES = frozenset({0, 1, 2, *range(100, 200)})


class _UniqueNames:
    """A name that is taken gets `-2`, `-3` and so on."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()

    def take(self, wanted: str) -> str:
        name = wanted = code_text(cell_text(wanted)[:100]) or "?"
        while self.counts[name]:
            self.counts[wanted] += 1
            name = f"{wanted}-{self.counts[wanted]}"
        self.counts[name] = 1
        return name


def _station_codes(feed: Feed, runs: list[Run]) -> dict[str, str]:
    """By the id of each stop at which a trip starts or ends. A station is a parent, else a name."""
    stops = {
        record.text("stop_id"): (cell_text(record.text("stop_name")), record.text("parent_station"))
        for record in feed.records("stops.txt", ("stop_id", "stop_name"))
    }
    feed.raise_errors()
    parents = {parent for _name, parent in stops.values() if parent}
    names, stations, codes = _UniqueNames(), {}, {}
    for stop_id, record in {
        end.text("stop_id"): end for run in runs for end in (run.first_stop, run.last_stop)
    }.items():
        if stop_id not in stops:
            record.fault("stop_id", _("“{value}” is not in {file}."), file="stops.txt")
            continue
        name, parent = stops[stop_id]
        station = ("id", parent or stop_id) if parent or stop_id in parents or not name else ("name", name)
        if station not in stations:
            stations[station] = names.take((stops[parent][0] if parent in stops else "") or name or stop_id)
        codes[stop_id] = stations[station]
    feed.raise_errors()
    return codes


def _weekdays(run: Run, days: Sequence[date]) -> list[int] | None:
    """The weekdays that give exactly its days; empty for all the days, None where no weekdays do."""
    weekdays = {day.isoweekday() for day in run.days}
    if any(day.isoweekday() in weekdays and day not in run.days for day in days):
        return None
    return [] if len(run.days) == len(days) else sorted(weekdays)


def _departures(runs: list[Run], days: Sequence[date], by_weekday: bool) -> Iterator[tuple[int, int, Run]]:
    if not by_weekday and sum(len(run.days) for run in runs) > MAX_TABLE_ROWS:
        raise too_many_rows("trains")
    for run in runs:
        departure_min = run.departure_s // 60
        arrival_min = max(-(-run.arrival_s // 60), departure_min + 1)
        for offset in [0] if by_weekday else sorted((day - days[0]).days * DAY_MIN for day in run.days):
            yield departure_min + offset, arrival_min + offset, run


def _timezone(feed: Feed) -> str | None:
    """A turnaround needs none, so a feed that fails to give one is still imported."""
    with suppress(CellError, ScenarioError):
        for record in feed.records("agency.txt", ("agency_timezone",)):
            return parse_cell(record.text("agency_timezone"), SETTINGS["timezone"])
    return None


def import_gtfs(
    feed: Path | str | bytes,
    first_day: date,
    last_day: date | None = None,
    *,
    turn_min: int = DEFAULT_TURN_MIN,
    routes: Collection[str] = (),
    route_types: Collection[int] = (),
    name: str = "",
) -> Scenario:
    """The trips of the service days from `first_day` to `last_day`, of a zip or a folder.

    `routes` are ids, short names or long names. With neither them nor `route_types`, all rail routes are
    taken. `name` is the file's, for a feed given as bytes.
    """
    source = feed if isinstance(feed, bytes) else Path(feed)
    name = name or ("GTFS" if isinstance(source, bytes) else source.resolve().name)
    day_count = ((last_day or first_day) - first_day).days + 1
    if day_count < 1:
        raise refusal("", _("The last day is before the first."))
    if day_count > MAX_FEED_DAYS:
        raise refusal("", _("At most {limit} days are imported at once."), limit=MAX_FEED_DAYS)
    days = [first_day + timedelta(offset) for offset in range(day_count)]
    opened = open_feed(source, name)
    runs = find_runs(opened, days, routes, route_types or (None if routes else RAIL_ROUTE_TYPES))
    codes = _station_codes(opened, runs)

    # Weekdays cannot say "but not the second Monday". Each run then has its own row, and hours pass 24.
    by_weekday = all(_weekdays(run, days) is not None for run in runs)
    numbers = _UniqueNames()
    trains = [
        {
            "number": numbers.take(run.name),
            "from": codes[run.first_stop.text("stop_id")],
            "to": codes[run.last_stop.text("stop_id")],
            "departure": clock_text(departure_min),
            "arrival": clock_text(arrival_min),
            "days": _weekdays(run, days) if by_weekday else None,
        }
        for departure_min, arrival_min, run in sorted(
            _departures(runs, days, by_weekday), key=lambda item: (*item[:2], item[2].name)
        )
    ]
    settings: dict[str, Any] = {"horizon": "open", "light_runs": False, "timezone": _timezone(opened)}
    if by_weekday:
        settings |= {"first_day": first_day, "day_count": day_count}
    stations = [{"code": code, "turn_min": turn_min} for code in sorted(set(codes.values()))]
    dates = str(first_day) if day_count == 1 else f"{first_day} – {days[-1]}"
    tables = {"settings": settings, "stations": stations, "trains": trains}
    scenario = scenario_from_tables(tables, name=f"{PurePath(name).stem}, {dates}")
    return scenario.with_source(Source(warnings=shortened((*opened.warnings, *scenario.warnings))))
