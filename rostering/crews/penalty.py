"""Compiled: how far a crew's month is from lawful, and how far from fair."""

import numpy as np

from rostering.crews import tables as col
from rostering.crews.tables import Tables
from rostering.data.timetable import DAY_MIN
from rostering.jit import jit, jitable

# The weights of `unfairness`.
HOURS, OVERTIME, NIGHTS, WISH, DETOUR, TOUCH, MOVE, LONG_GAP, OVERDUE = range(9)
# A breach costs a step on top of its size, or the search would settle for many small ones.
REST_STEP_MIN, LONG_RUN_STEP_MIN, MISSING_DAY_STEP_MIN, NIGHT_STEP_MIN = 25, 100, 280, 60
DAY_OFF_DISCOUNT = 4  # while a missing day off weighs little, days off can pass between crews
LONGEST_GAP_MIN = 4 * DAY_MIN  # that earns more than a shorter one
FAR_MIN = 2 * DAY_MIN
BARRED_MIN = 10**7


@jitable
def _count_bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@jitable
def _free_days(t: Tables, crew: int, start: int, end: int) -> tuple[int, int, int]:
    """Whole days from `start` to `end` clear of absences; minutes short of one more; minutes absent."""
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


@jitable
def _stepped(excess_min: int, step_min: int) -> int:
    return excess_min + step_min if excess_min > 0 else 0


@jitable
def _nights_breach_min(t: Tables, nights: int) -> int:
    if t.rules[col.BY_TRIPS]:
        return 0
    for _ in range(t.rules[col.MAX_NIGHTS]):
        nights &= nights >> 1
    return NIGHT_STEP_MIN * _count_bits(nights)


@jitable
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
    own, month, max_run = t.crews[crew], t.rules[col.MONTH], t.rules[col.MAX_RUN]
    home, rested, earliest, began = own[col.HOME], own[col.RESTED], own[col.EARLIEST], own[col.BEGAN]
    nights, night_trips = own[col.PAST_NIGHTS], own[col.NIGHT_TRIPS]
    breach = day_off_breach = work = days_off = split_on = 0
    # What the gaps nearest to giving one more day off lack: three in the month, and one in this run of work.
    least = second = third = split_lack = FAR_MIN
    for index in range(count + 1):
        on = t.trips[rows[index], col.ON] if index < count else month
        days, lack, absent = _free_days(t, crew, max(rested, 0), min(on, month))
        if index == 0 or index == count:
            lack = FAR_MIN  # no exchange moves the month's edge, so a near miss there leads nowhere
        elif on - home < t.rules[col.MIN_GAP]:
            days, lack = 0, max(0 if days else lack, t.rules[col.MIN_GAP] - (on - home))
        days_off += days
        least, second, third = min(least, lack), min(second, max(least, lack)), min(third, max(second, lack))
        if index == count:
            break
        if days or absent >= DAY_MIN or (index == 0 and on - rested >= DAY_MIN):
            began, split_lack = on, FAR_MIN
        elif lack <= split_lack:
            split_lack, split_on = lack, on
        trip = t.trips[rows[index]]
        breach += _stepped(earliest - on, REST_STEP_MIN) + BARRED_MIN * _is_barred(t, crew, rows[index])
        debt = max(0, min(rested - earliest, rested - on)) if earliest != col.LONG_AGO else 0
        home, began = trip[col.OFF], min(began, on)
        if home - began - max_run > split_lack:
            day_off_breach += LONG_RUN_STEP_MIN + split_lack
            began, split_lack = max(began, split_on), FAR_MIN
        day_off_breach += _stepped(home - began - max_run, LONG_RUN_STEP_MIN)
        rested = home + trip[col.HOME_REST] + debt
        earliest = rested if debt else rested - trip[col.CUT]
        work += trip[col.WORK]
        nights |= trip[col.NIGHTS]
        night_trips = (0 if days else night_trips) + 1 if trip[col.NIGHTS] else 0
        breach += NIGHT_STEP_MIN * t.rules[col.BY_TRIPS] * (night_trips > t.rules[col.MAX_NIGHTS])
    short = own[col.DAYS_OWED] - days_off
    if short > 0:
        day_off_breach += (
            MISSING_DAY_STEP_MIN * short + least + second * (short > 1) + third * max(0, short - 2)
        )
    breach += day_off_breach // DAY_OFF_DISCOUNT + _nights_breach_min(t, nights)
    return max(0, breach + _stepped(work - own[col.MAX_WORK], REST_STEP_MIN) - own[col.EXCUSED])


@jit
def unfairness(t: Tables, weights: np.ndarray, crew: int, rows: np.ndarray, count: int) -> float:
    own = t.crews[crew]
    work = nights = away = detour = kept = squared_gaps = 0
    rested, began = max(0, own[col.RESTED]), own[col.BEGAN]
    for index in range(count):
        trip = t.trips[rows[index]]
        work += trip[col.WORK]
        nights |= trip[col.NIGHTS]
        away |= trip[col.AWAY]
        detour += trip[col.DETOUR]
        kept += trip[col.HOLDER] == crew
        squared_gaps += min(max(0, trip[col.ON] - rested), LONGEST_GAP_MIN) ** 2
        began = trip[col.ON] if trip[col.ON] - rested >= DAY_MIN else began
        rested = trip[col.OFF] + trip[col.HOME_REST]
    squared_gaps += min(max(0, t.rules[col.MONTH] - rested), LONGEST_GAP_MIN) ** 2
    cost = weights[DETOUR] * detour / 10 + weights[OVERTIME] * max(0, work - own[col.NORM]) / 60
    cost += weights[HOURS] * ((work - own[col.FAIR_WORK]) / 60) ** 2
    cost -= weights[LONG_GAP] * squared_gaps / DAY_MIN**2
    if t.rules[col.MONTH] - rested < DAY_MIN and t.rules[col.MONTH] - began > t.rules[col.MAX_RUN]:
        cost += weights[OVERDUE]
    if weights[NIGHTS]:
        cost += weights[NIGHTS] * (_count_bits(nights) - own[col.FAIR_NIGHTS] / 100) ** 2
    cost += weights[WISH] * _count_bits(away & own[col.WISHES]) + weights[MOVE] * (count - kept)
    return cost + (weights[TOUCH] if kept != count or kept != own[col.HELD] else 0.0)
