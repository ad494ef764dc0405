"""Compiled: how far a crew's month is from lawful, and how far from fair."""

import numpy as np

from rostering.crews import tables as col
from rostering.crews.tables import Tables
from rostering.data.timetable import DAY_MIN
from rostering.jit import jit

# The weights of `unfairness`.
HOURS, OVERTIME, NIGHTS, WISH, DETOUR, TOUCH, MOVE = range(7)
NIGHT_BREACH_MIN = 120
BARRED_MIN = 10**7


@jit
def count_bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@jit
def _free_days(t: Tables, crew: int, start: int, end: int) -> tuple[int, int, int]:
    """Whole days between `start` and `end` clear of absences; the minutes short of one more; minutes absent."""
    days = absent = spare = 0
    for index in range(t.crews[crew, col.ABSENCES]):
        leaves, returns = max(start, t.absences[crew, index, 0]), min(end, t.absences[crew, index, 1])
        if leaves < returns:
            days += (leaves - start) // DAY_MIN
            spare = max(spare, (leaves - start) % DAY_MIN)
            absent += returns - leaves
            start = returns
    whole = max(0, end - start) // DAY_MIN
    left = end - start - whole * DAY_MIN
    return days + whole, DAY_MIN - (max(spare, left) if absent else left), absent


@jit
def _is_barred(t: Tables, crew: int, row: int) -> bool:
    for index in range(t.crews[crew, col.ABSENCES]):
        if (
            t.absences[crew, index, 0] < t.trips[row, col.OFF]
            and t.trips[row, col.ON] < t.absences[crew, index, 1]
        ):
            return True
    return not t.qualified[crew, t.trips[row, col.NEEDS]]


@jit
def breach_min(t: Tables, crew: int, rows: np.ndarray, count: int) -> int:
    """Zero if the crew may work these rows. Otherwise about the minutes by which trips would have to move.

    One pass over the gaps between the trips serves all rules, since the search spends its time here.
    """
    own, month = t.crews[crew], t.rules[col.MONTH]
    home, rested, earliest, began = own[col.HOME], own[col.RESTED], own[col.EARLIEST], own[col.BEGAN]
    nights, night_trips = own[col.PAST_NIGHTS], own[col.NIGHT_TRIPS]
    breach = work = days_off = 0
    nearest = second_nearest = nearest_in_run = (
        2 * DAY_MIN
    )  # the minutes that a gap lacks to give one more day
    for index in range(count + 1):
        is_last = index == count
        on = month if is_last else t.trips[rows[index], col.ON]
        days, lack, absent = _free_days(t, crew, max(rested, 0), min(on, month))
        if index and not is_last and on - home < t.rules[col.MIN_GAP]:
            days, lack = 0, max(0 if days else lack, t.rules[col.MIN_GAP] - (on - home))
        days_off += days
        nearest, second_nearest = min(nearest, lack), min(second_nearest, max(nearest, lack))
        if is_last or days or absent >= DAY_MIN or (index == 0 and on - rested >= DAY_MIN):
            if index:
                breach += min(max(0, home - began - t.rules[col.MAX_RUN]), nearest_in_run)
            began, nearest_in_run = on, 2 * DAY_MIN
        else:
            began, nearest_in_run = min(began, on), min(nearest_in_run, lack)
        if is_last:
            break
        trip = t.trips[rows[index]]
        breach += max(0, earliest - on) + (BARRED_MIN if _is_barred(t, crew, rows[index]) else 0)
        debt = max(0, min(rested - earliest, rested - on)) if earliest != col.LONG_AGO else 0
        home = trip[col.OFF]
        rested = home + trip[col.HOME_REST] + debt
        earliest = rested if debt else rested - trip[col.CUT]
        work += trip[col.WORK]
        nights |= trip[col.NIGHTS]
        night_trips = (0 if days else night_trips) + 1 if trip[col.NIGHTS] else 0
        if t.rules[col.BY_TRIPS] and night_trips > t.rules[col.MAX_NIGHTS]:
            breach += NIGHT_BREACH_MIN
    if not t.rules[col.BY_TRIPS]:
        for _ in range(t.rules[col.MAX_NIGHTS]):
            nights &= nights >> 1
        breach += NIGHT_BREACH_MIN * count_bits(nights)
    short = own[col.DAYS_OWED] - days_off
    if short > 0:
        breach += nearest + (second_nearest + (short - 2) * DAY_MIN if short > 1 else 0)
    breach += max(0, work - own[col.MAX_WORK]) - own[col.EXCUSED]
    return max(0, breach)


@jit
def unfairness(t: Tables, weights: np.ndarray, crew: int, rows: np.ndarray, count: int) -> float:
    own = t.crews[crew]
    work = nights = away = detour = kept = 0
    for index in range(count):
        trip = t.trips[rows[index]]
        work += trip[col.WORK]
        nights |= trip[col.NIGHTS]
        away |= trip[col.AWAY]
        detour += trip[col.DETOUR] - t.trips[trip[col.SLOT], col.DETOUR]
        kept += trip[col.HOLDER] == crew
    cost = weights[DETOUR] * detour / 10 + weights[OVERTIME] * max(0, work - own[col.NORM]) / 60
    cost += weights[HOURS] * ((work - own[col.FAIR_WORK]) / 60) ** 2
    if weights[NIGHTS]:
        cost += weights[NIGHTS] * (count_bits(nights) - own[col.FAIR_NIGHTS] / 100) ** 2
    cost += weights[WISH] * count_bits(away & own[col.WISHES]) + weights[MOVE] * (count - kept)
    return cost + (weights[TOUCH] if kept != count or kept != own[col.HELD] else 0.0)
