"""One base's crews and trips, as the search moves them."""

import random
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from typing import NamedTuple

import numpy as np

from rostering.crews import tables as col
from rostering.crews.anneal import anneal, fill_open_slots, list_offers
from rostering.crews.month import CrewTerms, crew_terms
from rostering.crews.moves import MAX_TRIPS, MODULUS, State
from rostering.crews.penalty import BARRED_MIN, breach_min, unfairness
from rostering.crews.schedule import lay_out
from rostering.crews.sheet import trip_sheet
from rostering.crews.tables import NOBODY, ROWS_PER_SLOT, TripRows, build_tables
from rostering.data.crews import Crew, CrewProblem
from rostering.data.roster import Trip


@dataclass(frozen=True)
class Weights:
    """The price of each kind of unfairness, in the order of `penalty`'s indices."""

    hours: float = 0.0  # a squared hour off the crew's share
    overtime: float = 0.0  # an hour
    nights: float = 0.0  # a squared night off the crew's share
    wish: float = 0.0
    detour: float = 0.0  # a minute of time or over-rest above the best pairing's
    touch: float = 0.0  # a crew whose month a repair changes
    move: float = 0.0  # a trip that a repair gives to another crew
    long_gap: float = 0.0  # a reward, for a squared day of free time in one piece
    overdue: float = 0.0  # a crew whose day off is due by the month's end, and falls to the next month


@dataclass(frozen=True)
class Run:
    """How to anneal, in the order of `anneal`'s indices. By default no rule may be broken."""

    temperature: float
    breach_price: float = 1e9
    open_price: float = 1e6
    focus_share: float = 0.0
    return_share: float = 0.0
    ends_when_covered: bool = False
    within_share: float = 0.0  # of exchanges in which both crews are in focus


@dataclass(frozen=True)
class Seating:
    """Who works each slot, and with which return."""

    crews: tuple[Crew, ...]
    owners: np.ndarray
    slot_rows: np.ndarray

    def with_crews(self, crews: Sequence[Crew]) -> "Seating":
        """Crews join or leave at the end of the list. The trips of those who leave are open."""
        return Seating(tuple(crews), np.where(self.owners < len(crews), self.owners, NOBODY), self.slot_rows)


class Offer(NamedTuple):
    crew: int
    taken: int
    given_up: int  # a slot, or NOBODY
    cost: float


class Month(NamedTuple):
    """One crew's."""

    slots: frozenset[int]
    cost: float
    is_lawful: bool


class Board:
    """Trips start with the crews that they name. `held` is the crew that had each trip before a repair."""

    def __init__(
        self,
        problem: CrewProblem,
        crews: Sequence[Crew],
        trips: Sequence[Trip],
        settled: Collection[str],
        seed: int,
        held: Mapping[str, str] | None = None,
        keeps_pairing: bool = False,
    ) -> None:
        self.problem, self._random = problem, random.Random(seed)
        self.rows = TripRows(problem, trips, {trip.code for trip in trips} if keeps_pairing else settled)
        self.slots = len(trips)
        self._held = Counter((held or {}).values())
        self._settled = np.array([trip.code in settled for trip in self.rows.trips], dtype=np.bool_)
        self._weights = np.array(astuple(Weights()))
        self._crews: tuple[Crew, ...] | None = None
        index = {crew.code: place for place, crew in enumerate(crews)}
        for row, trip in zip(self.rows.paired, self.rows.trips, strict=True):
            self.rows.table[row, col.HOLDER] = index.get((held or {}).get(trip.code, ""), NOBODY)
        owners = np.array([index.get(trip.crew, NOBODY) for trip in self.rows.trips], dtype=np.int64)
        self.seat(Seating(tuple(crews), owners, self.rows.paired))

    @property
    def crews(self) -> tuple[Crew, ...]:
        return self._crews or ()

    @property
    def open_slots(self) -> int:
        return int((self._state.owners == NOBODY).sum())

    @property
    def hopeless_slots(self) -> int:
        """Open, and no crew is both qualified and present for them."""
        return int((self._state.fixed & (self._state.owners == NOBODY)).sum())

    @property
    def breach_min(self) -> int:
        return int(self._state.breaches.sum())

    @property
    def cost(self) -> float:
        return float(self._state.costs.sum())

    @property
    def spare_work_min(self) -> int:
        """What the crews may work, less what the trips take."""
        work_min = self.rows.table[self.rows.paired, col.WORK].sum()
        return int(self._tables.crews[:, col.MAX_WORK].sum() - work_min)

    def seating(self) -> Seating:
        return Seating(self.crews, self._state.owners.copy(), self._state.slot_rows.copy())

    def months(self) -> list[Month]:
        state = self._state
        slots = state.rows[:, : state.counts.max(initial=0)] // ROWS_PER_SLOT
        columns = (slots, state.counts, state.costs, state.breaches)
        return [
            Month(frozenset(own[:count]), cost, not breach)
            for own, count, cost, breach in zip(*(column.tolist() for column in columns), strict=True)
        ]

    def trips(self) -> list[Trip]:
        """Open trips have no crew."""
        seats = zip(self._state.slot_rows.tolist(), self._state.owners.tolist(), strict=True)
        return [
            self.rows.trip(row, self.crews[owner].code if owner != NOBODY else "") for row, owner in seats
        ]

    def seat(self, seating: Seating) -> None:
        if seating.crews != self._crews:
            self._change_crews(seating)
        crews, ranks = len(seating.crews), self.rows.table[seating.slot_rows, col.RETURN]
        self._state = state = State(
            rows=np.zeros((crews, MAX_TRIPS), dtype=np.int64),
            counts=np.zeros(crews, dtype=np.int64),
            breaches=np.zeros(crews, dtype=np.int64),
            costs=np.zeros(crews),
            owners=seating.owners.copy(),
            slot_rows=seating.slot_rows.copy(),
            return_slots=np.argsort(ranks)[np.count_nonzero(ranks == NOBODY) :].copy(),
            fixed=self._settled | (self._hopeless & (seating.owners == NOBODY)),
            drafts=np.zeros((2, MAX_TRIPS), dtype=np.int64),
            focus=np.zeros((2, max(crews, self.slots)), dtype=np.int64),
            random=np.ones(1, dtype=np.int64),
        )
        for crew in range(crews):
            self._set_month(crew, state.slot_rows[state.owners == crew])

    def weigh(self, weights: Weights) -> None:
        self._weights = np.array(astuple(weights), dtype=np.float64)
        for crew, count in enumerate(self._state.counts):
            self._state.costs[crew] = unfairness(
                self._tables, self._weights, crew, self._state.rows[crew], count
            )

    def anneal(self, run: Run, moves: int) -> None:
        if not moves or (self.slots and self.crews):
            self._state.random[0] = self._random.randrange(1, MODULUS)
            anneal(self._tables, self._state, self._weights, np.array(astuple(run), dtype=np.float64), moves)

    def fill(self) -> None:
        fill_open_slots(self._tables, self._state, self._weights, self._offers)

    def slots_to_fill(self) -> list[int]:
        return np.flatnonzero((self._state.owners == NOBODY) & ~self._state.fixed).tolist()

    def offers(self, slot: int) -> list[Offer]:
        """Each lawful way for a crew to take the slot, if need be in place of one of its trips."""
        found = list_offers(self._tables, self._state, self._weights, slot, np.int64(1), self._offers)
        return [
            Offer(int(crew), slot, int(other), rise) for crew, other, rise in self._offers[:found].tolist()
        ]

    def accept(self, offers: Sequence[Offer]) -> None:
        """Whatever slot one offer gives up, another takes."""
        self.give({offer.crew: [offer.taken] for offer in offers})

    def give(self, slots_by_crew: Mapping[int, Collection[int]]) -> None:
        """Each crew that loses a slot must be among these."""
        state = self._state
        for crew, slots in slots_by_crew.items():
            state.owners[list(slots)] = crew
        for crew in slots_by_crew:
            self._set_month(crew, state.slot_rows[state.owners == crew])

    def open_breaches(self, above_min: int = 0) -> None:
        """Take trips from each crew that breaks a rule, the worst first, until it keeps them all."""
        state = self._state
        for crew in np.flatnonzero(state.breaches > above_min).tolist():
            while state.breaches[crew] > above_min:
                rows = state.rows[crew, : state.counts[crew]].copy()
                slots = rows // ROWS_PER_SLOT
                without = [np.delete(rows, place) for place in range(len(rows))]
                loose = np.flatnonzero(~state.fixed[slots]).tolist()
                place = min(loose, key=lambda place: self._breach(crew, without[place]))
                state.owners[slots[place]] = NOBODY
                state.fixed[slots[place]] = self._hopeless[slots[place]]
                self._set_month(crew, without[place])

    def open_barred(self) -> None:
        """Take from each crew the trips for which it is absent or not qualified."""
        self.open_breaches(BARRED_MIN // 2)

    def _breach(self, crew: int, rows: np.ndarray) -> int:
        return breach_min(self._tables, crew, rows, len(rows))

    def _set_month(self, crew: int, rows: np.ndarray) -> None:
        state = self._state
        state.rows[crew, : len(rows)], state.counts[crew] = rows, len(rows)
        state.breaches[crew] = self._breach(crew, rows)
        state.costs[crew] = unfairness(self._tables, self._weights, crew, rows, len(rows))

    def _change_crews(self, seating: Seating) -> None:
        """What a crew's settled trips break already is excused: no search can mend it."""
        self._crews = seating.crews
        self._offers = np.zeros((len(self.crews) + self.slots, 3))
        settled = [
            np.flatnonzero(self._settled & (seating.owners == crew)) for crew in range(len(self.crews))
        ]
        terms = list(map(self._within_reach, crew_terms(self.problem, self.crews), settled))
        self._tables = tables = build_tables(self.problem, self.rows, terms, self._held)
        for crew, own in enumerate(settled):
            tables.crews[crew, col.EXCUSED] = self._breach(crew, self.rows.paired[own])
        slots = self.rows.table[self.rows.paired]
        able = tables.qualified[:, slots[:, col.NEEDS]]
        for crew, item in enumerate(terms):
            for start, end in item.absences:
                able[crew] &= (slots[:, col.OFF] <= start) | (end <= slots[:, col.ON])
        self._hopeless: np.ndarray = able.sum(axis=0) == 0

    def _within_reach(self, terms: CrewTerms, settled: np.ndarray) -> CrewTerms:
        trips = (replace(self.rows.trips[slot], crew=terms.crew.code) for slot in settled)
        schedule = lay_out(self.problem, terms, [trip_sheet(self.problem, trip) for trip in trips])
        return replace(terms, days_off_owed=min(terms.days_off_owed, len(schedule.days_off)))
