"""More or fewer freight trains, with the rest of the timetable left as it is."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import count

from depot.language import format_clock
from depot.scenario import Change, Scenario, plain_row
from depot.scenario.tables.turnaround import TrainRow
from rostering.data.timetable import DAY_MIN

Legs = list[TrainRow]


def scale_trains(scenario: Scenario, factors: Mapping[str, float]) -> list[Change]:
    """Multiply each route's trains by their consist's factor, rounding up. "" is for those with none."""
    trains: dict[str, Legs] = defaultdict(list)
    for row in scenario.trains:
        trains[row.number].append(row)
    routes: dict[tuple[object, ...], list[Legs]] = defaultdict(list)
    for legs in trains.values():
        if legs[0].consist in factors:
            routes[legs[0].origin, legs[-1].destination, legs[0].consist, legs[0].days].append(legs)

    numbers = set(trains)
    changes: list[Change] = []
    for route in routes.values():
        route.sort(key=lambda legs: legs[0].departure_min % DAY_MIN)
        wanted = scaled_count(len(route), factors[route[0][0].consist])
        changes += _thin(route, wanted) if wanted < len(route) else _thicken(route, wanted, numbers)
    return changes


def scaled_count(trains: int, factor: float) -> int:
    return max(1, math.ceil(round(trains * factor, 9)))


def _thin(route: list[Legs], wanted: int) -> list[Change]:
    kept = {index * len(route) // wanted for index in range(wanted)}
    dropped = (legs for index, legs in enumerate(route) if index not in kept)
    return [Change("remove", "trains", {"number": legs[0].number}) for legs in dropped]


def _thicken(route: list[Legs], wanted: int, numbers: set[str]) -> list[Change]:
    """Each new train copies the one before the day's widest gap, into the middle of that gap."""
    paths = [(legs[0].departure_min % DAY_MIN, legs) for legs in route]
    changes = []
    while len(paths) < wanted:
        paths.sort(key=lambda path: path[0])
        following = [minute for minute, _ in paths[1:]] + [paths[0][0] + DAY_MIN]
        gap_min, index = max((after - paths[index][0], index) for index, after in enumerate(following))
        departure_min, legs = (paths[index][0] + gap_min // 2) % DAY_MIN, paths[index][1]
        paths.append((departure_min, legs))
        number = _free_number(legs[0].number, numbers)
        numbers.add(number)
        changes += [_moved(leg, number, departure_min - legs[0].departure_min) for leg in legs]
    return changes


def _moved(leg: TrainRow, number: str, shift_min: int) -> Change:
    departure_min = (leg.departure_min + shift_min) % DAY_MIN
    cells = {**plain_row(leg), "number": number, "departure": format_clock(departure_min)}
    if leg.arrival_min is not None:
        running_min = leg.arrival_min - leg.departure_min
        hours, minutes = divmod(
            departure_min + (running_min if running_min > 0 else running_min % DAY_MIN), 60
        )
        cells["arrival"] = f"{hours:02}:{minutes:02}"
    return Change("add", "trains", values=cells)


def _free_number(like: str, taken: set[str]) -> str:
    """The next of the same parity, since parity gives the direction."""
    offers = (str(int(like) + 2 * step) if like.isdecimal() else f"{like}/{step}" for step in count(1))
    return next(number for number in offers if number not in taken)
