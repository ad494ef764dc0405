"""The line that one run makes on the train graph: sloping while it moves, level while it stands."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]  # a minute, and a height on the sheet


class Call(NamedTuple):
    """A stop on the way. `share` is the part of the run's length that lies before it."""

    halt: str
    share: float
    dwell_min: float


# By a run's train number and its two ends.
Calls = Mapping[tuple[str, str, str], Sequence[Call]]


def path_of(start: Point, end: Point, calls: Sequence[tuple[Call, float]]) -> list[Point]:
    """Each call comes with its height. The time on the move is shared out by distance."""
    moving_min = end[0] - start[0] - sum(call.dwell_min for call, _height in calls)
    points, stood_min = [start], 0.0
    for call, height in calls if moving_min > 0 else ():
        arrival_min = start[0] + moving_min * call.share + stood_min
        points += [(arrival_min, height), (arrival_min + call.dwell_min, height)]
        stood_min += call.dwell_min
    return [*points, end]


def clipped(path: Sequence[Point], first_min: float, last_min: float) -> list[Point]:
    """The part of the path between two minutes."""

    def at(minute: float) -> Point:
        for (before, low), (after, high) in pairwise(path):
            if before <= minute < after:
                return minute, low + (high - low) * (minute - before) / (after - before)
        return path[-1]

    first_min, last_min = max(first_min, path[0][0]), min(last_min, path[-1][0])
    return [at(first_min), *(point for point in path if first_min < point[0] < last_min), at(last_min)]
