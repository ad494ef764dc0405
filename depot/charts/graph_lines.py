"""Strings a network's stations into lines, each of which one train graph can show."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from rostering.data.timetable import DAY_MIN, Leg, Section, Timetable
from rostering.data.turnaround import Task

MOST_STATIONS = 5
# A line with more runs a day than this over its first stretch needs more room for each stretch.
BUSY_RUNS_A_DAY, MOST_BUSY_STATIONS = 50, 3
# A run belongs on a line if its length is this near to the distance along the line.
LENGTH_TOLERANCE = 0.25

Pair = frozenset[str]


@dataclass(frozen=True)
class GraphLine:
    """`gaps` lie between neighbouring stations: kilometres if `in_km`, or else the quickest run's minutes."""

    stations: tuple[str, ...]
    gaps: tuple[float, ...]
    in_km: bool
    pairs: frozenset[Pair]  # the runs between these stations are drawn on it


def pair_of(task: Task) -> Pair:
    return frozenset((task.origin, task.destination))


def graph_lines(timetable: Timetable, runs: Iterable[Task]) -> Iterator[GraphLine]:
    """Sections and busy stretches first. A run that ends where it began is on no line."""
    counts: Counter[Pair] = Counter()
    minutes: dict[Pair, float] = {}
    for run in runs:
        if run.origin != run.destination:
            pair, duration = pair_of(run), max(run.end_min - run.start_min, 1)
            counts[pair] += 1
            minutes[pair] = min(duration, minutes.get(pair, duration))
    stretches: list[Leg | Section] = [leg for train in timetable.trains for leg in train.legs]
    stretches += timetable.sections
    km = {frozenset((s.origin, s.destination)): s.length_km for s in stretches if s.length_km}
    sections = {frozenset((section.origin, section.destination)) for section in timetable.sections}
    waiting = sorted(counts, key=lambda pair: (pair not in sections, -counts[pair], sorted(pair)))
    days = timetable.period_min // DAY_MIN
    while waiting:
        is_busy = counts[waiting[0]] / days > BUSY_RUNS_A_DAY
        stations = _grow(waiting, MOST_BUSY_STATIONS if is_busy else MOST_STATIONS)
        steps = [frozenset(step) for step in pairwise(stations)]
        in_km = all(step in km for step in steps)
        gaps = tuple((km if in_km else minutes)[step] for step in steps)
        places = dict(zip(stations, accumulate(gaps, initial=0.0), strict=True))
        pairs = frozenset(pair for pair in waiting if _lies_along(pair, places, km if in_km else minutes))
        yield GraphLine(tuple(stations), gaps, in_km, pairs)
        waiting = [pair for pair in waiting if pair not in pairs]


def _grow(waiting: list[Pair], most_stations: int) -> list[str]:
    stations = sorted(waiting[0])
    while len(stations) < most_stations:
        ends = {stations[0], stations[-1]}
        step = next((pair for pair in waiting if pair & ends and pair.difference(stations)), None)
        if step is None:
            break
        (added,) = step.difference(stations)
        stations.insert(len(stations) if stations[-1] in step else 0, added)
    return stations


def _lies_along(pair: Pair, places: dict[str, float], lengths: dict[Pair, float]) -> bool:
    if not pair <= places.keys():
        return False
    first, second = (places[station] for station in pair)
    along = abs(first - second)
    return abs(lengths.get(pair, along) - along) <= LENGTH_TOLERANCE * along
