"""Trips, crews and rules as the arrays that the compiled search reads."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rostering.crews.journeys import Chain, is_workable, needs_of, time_taken_min
from rostering.crews.month import CrewTerms, is_qualified, month_min
from rostering.crews.schedule import allowed_cut_min
from rostering.crews.sheet import Duty, measure_duty, night_days, rest_points, trip_sheet
from rostering.data.crews import CrewProblem
from rostering.data.roster import Trip
from rostering.data.timetable import DAY_MIN

# A slot is a trip's start, and slots are in order of sign-on. A row is a slot with one of its returns:
# slot × ROWS_PER_SLOT + PAIRED + how many returns after the pairing's own it comes. Rows sort as slots do.
ROWS_PER_SLOT, PAIRED = 16, 8
ON, OFF, WORK, HOME_REST, CUT, NIGHTS, AWAY, NEEDS, RETURN, DETOUR, HOLDER = range(11)
HOME, RESTED, EARLIEST, BEGAN, PAST_NIGHTS, NIGHT_TRIPS, DAYS_OWED, MAX_WORK = range(8)
NORM, FAIR_WORK, FAIR_NIGHTS, WISHES, ABSENCES, HELD, EXCUSED = range(8, 15)
MONTH, MIN_GAP, MAX_RUN, MAX_NIGHTS, BY_TRIPS = range(5)
NOBODY = -1
FIRST_DAY_BIT = 16  # sets of days are bit masks, with room for the end of the month before
LONG_AGO = -(10**9)


class Tables(NamedTuple):
    trips: np.ndarray  # row × column; a row with no work is not a lawful trip
    crews: np.ndarray  # crew × column
    absences: np.ndarray  # crew × absence × (start, end)
    qualified: np.ndarray  # crew × needs
    rules: np.ndarray


def day_mask(days: Iterable[int]) -> int:
    return sum(1 << (day + FIRST_DAY_BIT) for day in set(days) if 0 <= day + FIRST_DAY_BIT < 62)


class TripRows:
    """One base's trips. Those not in `settled` may exchange their returns with their neighbours."""

    def __init__(self, problem: CrewProblem, trips: Iterable[Trip], settled: Collection[str]) -> None:
        self._problem, self._places = problem, rest_points(problem)
        worked = sorted(((trip_sheet(problem, trip), trip) for trip in trips), key=lambda p: p[0].sign_on_min)
        self.trips = [trip for _, trip in worked]
        self.paired = np.arange(len(worked)) * ROWS_PER_SLOT + PAIRED
        self.table = np.zeros((len(worked) * ROWS_PER_SLOT, HOLDER + 1), dtype=np.int64)
        self.needs: dict[frozenset[tuple[str, str, str]], tuple[int, Chain]] = {}
        self._other_legs: dict[int, Chain] = {}
        for row, (sheet, _) in zip(self.paired.tolist(), worked, strict=True):
            self._describe(row, sheet.trip.legs, measure_duty(problem.rules, self._places, sheet.trip.legs))
        first_rank = 0
        for group in self._turning_groups(settled):
            self._add_returns(group, first_rank)
            first_rank += len(group)
        self.table[:, DETOUR] -= self.table[self.paired, DETOUR].repeat(ROWS_PER_SLOT)

    def trip(self, row: int, crew: str) -> Trip:
        trip = self.trips[row // ROWS_PER_SLOT]
        return replace(trip, legs=self._other_legs.get(row, trip.legs), crew=crew)

    def _describe(self, row: int, legs: Chain, duty: Duty) -> None:
        rules, on, off = self._problem.rules, legs[0].sign_on_min, legs[-1].sign_off_min
        nights = day_mask(night_days(rules, legs, duty.stretches))
        away = day_mask(range(on // DAY_MIN, (off - 1) // DAY_MIN + 1))
        needs, _ = self.needs.setdefault(needs_of(legs), (len(self.needs), legs))
        detour = round(10 * (time_taken_min(rules, duty) + duty.over_rest_min))  # in tenths of a minute
        rest = (duty.home_rest_min, allowed_cut_min(rules, duty.home_rest_min))
        self.table[row] = (on, off, duty.work_min, *rest, nights, away, needs, NOBODY, detour, NOBODY)

    def _turning_groups(self, settled: Collection[str]) -> list[list[tuple[int, int]]]:
        """By turnaround point, in order of return: each slot with the index of its return's first leg."""
        groups = defaultdict(list)
        for slot, trip in enumerate(self.trips):
            legs, turn = trip.legs, len(trip.legs) // 2
            if turn and trip.code not in settled and all(leg.role == "drive" for leg in legs):
                groups[legs[turn].origin].append((legs[turn].sign_on_min, slot, turn))
        return [[(slot, turn) for _, slot, turn in sorted(group)] for group in groups.values()]

    def _add_returns(self, group: Sequence[tuple[int, int]], first_rank: int) -> None:
        rules, daily = self._problem.rules, len(group) * DAY_MIN // month_min(self._problem)
        reach = min(PAIRED - 1, 3 + daily // 12)
        for place, (slot, turn) in enumerate(group):
            head = self.trips[slot].legs[:turn]
            # Giving up a rest would turn the wait into work, and so raise the month's hours.
            stretches = len(measure_duty(rules, self._places, self.trips[slot].legs).stretches)
            for other in range(max(0, place - reach), min(len(group), place + reach + 1)):
                tail = self.trips[group[other][0]].legs[group[other][1] :]
                row = slot * ROWS_PER_SLOT + PAIRED + other - place
                if other != place and head[-1].sign_off_min <= tail[0].sign_on_min:
                    duty = measure_duty(rules, self._places, head + tail)
                    if len(duty.stretches) >= stretches and is_workable(rules, head + tail, duty):
                        self._describe(row, head + tail, duty)
                        self._other_legs[row] = head + tail
                self.table[row, RETURN] = first_rank + other


def build_tables(
    problem: CrewProblem, rows: TripRows, terms: Sequence[CrewTerms], held: Mapping[str, int]
) -> Tables:
    """`held` is how many trips each crew had before a repair."""
    rules, slots = problem.rules, rows.table[rows.paired]
    all_norms = max(1, sum(item.norm_min for item in terms))
    work_share = slots[:, WORK].sum() / all_norms
    night_share = sum(mask.bit_count() for mask in slots[:, NIGHTS].tolist()) / all_norms
    crews = np.zeros((len(terms), EXCUSED + 1), dtype=np.int64)
    absences = np.zeros((len(terms), max((len(t.absences) for t in terms), default=0) + 1, 2), dtype=np.int64)
    qualified = np.zeros((len(terms), len(rows.needs)), dtype=np.bool_)
    for index, item in enumerate(terms):
        brought = item.brought
        cut = 0 if brought.rest_debt_min else allowed_cut_min(rules, brought.rested_min - brought.home_min)
        earliest = LONG_AGO if item.is_fresh else brought.rested_min - cut
        crews[index, :NORM] = (
            *(brought.home_min, brought.rested_min, earliest, brought.day_off_end_min),
            *(
                day_mask(brought.night_days),
                brought.night_trips_running,
                item.days_off_owed,
                item.max_work_min,
            ),
        )
        crews[index, NORM:EXCUSED] = (
            *(item.norm_min, round(work_share * item.norm_min), round(100 * night_share * item.norm_min)),
            *(day_mask(item.wished_days), len(item.absences), held.get(item.crew.code, 0)),
        )
        absences[index, : len(item.absences)] = np.reshape(item.absences, (-1, 2))
        qualified[index] = [
            all(is_qualified(item.crew, leg) for leg in legs) for _, legs in rows.needs.values()
        ]
    limits = (month_min(problem), rules.min_day_off_gap_min, rules.max_between_days_off_min)
    nights = (min(rules.max_nights_running, 62), rules.night_rule == "trips")
    return Tables(rows.table, crews, absences, qualified, np.array([*limits, *nights], np.int64))
