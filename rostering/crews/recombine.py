"""The exact step of a repair: CP-SAT picks the cheapest set of crews' months that fit together."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from threading import Event, Thread
from typing import TYPE_CHECKING

from rostering.crews.board import Board, Month
from rostering.crews.tables import NOBODY
from rostering.stop import Stop

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar

OPEN_COST = 10**5  # of a trip with no crew
MAX_OFFERS = 6000
MAX_WORK_UNITS = 1.0  # CP-SAT's own count, about a second each, so that a seed gives the same repair
WATCH_S = 0.1


class MonthPool:
    """Lawful months that the board's crews could work, with their costs under its present weights.

    The board has checked each against the rules, so the model needs to know none of them.
    """

    def __init__(self, board: Board) -> None:
        self._board = board
        self._costs: dict[tuple[int, frozenset[int]], float] = {}

    def add_seated(self) -> None:
        for crew, month in enumerate(self._board.months()):
            if month.is_lawful:
                self._costs[crew, month.slots] = month.cost

    def add_offers(self, slots: Iterable[int]) -> None:
        """Months in which a crew takes one of these slots, or in turn a slot that is given up for one."""
        months, queue, found = self._board.months(), list(slots), 0
        queued = {NOBODY, *queue}
        for slot in queue:
            for offer in self._board.offers(slot):
                own = months[offer.crew]
                self._costs[offer.crew, own.slots - {offer.given_up} | {slot}] = own.cost + offer.cost
                found += 1
                if offer.given_up not in queued:
                    queued.add(offer.given_up)
                    queue.append(offer.given_up)
            if found > MAX_OFFERS:
                return

    def seat_best(self, stop: Stop) -> bool:
        """Whether some of the months, taken together, did better than the board. It must be lawful."""
        from ortools.sat.python import cp_model

        model, seated = cp_model.CpModel(), self._board.months()
        choices = {key: model.new_bool_var("") for key in self._costs if key[1] != seated[key[0]].slots}
        self._constrain(model, choices, seated)
        solver = cp_model.CpSolver()
        status = _solve(solver, model, stop)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE) or solver.objective_value >= 0:
            return False
        self._board.give(dict(key for key, choice in choices.items() if solver.value(choice)))
        return True

    def _constrain(
        self, model: "CpModel", choices: Mapping[tuple[int, frozenset[int]], "IntVar"], seated: list[Month]
    ) -> None:
        """A crew has one month. A trip that one crew gives up another takes, and an open one may be taken."""
        open_slots, rises = set(self._board.slots_to_fill()), []
        by_crew, takers, givers = defaultdict(list), defaultdict(list), defaultdict(list)
        for (crew, slots), choice in choices.items():
            own = seated[crew]
            model.add_hint(choice, 0)
            by_crew[crew].append(choice)
            for slot in slots - own.slots:
                takers[slot].append(choice)
            for slot in own.slots - slots:
                givers[slot].append(choice)
            rise = round(self._costs[crew, slots] - own.cost) - OPEN_COST * len(slots & open_slots)
            rises.append(rise * choice)
        for alternatives in by_crew.values():
            model.add_at_most_one(alternatives)
        for slot in sorted(takers.keys() | givers.keys()):
            if slot in open_slots:
                model.add_at_most_one(takers[slot])
            else:
                model.add(sum(takers[slot]) == sum(givers[slot]))
        model.minimize(sum(rises))


def _solve(solver: "CpSolver", model: "CpModel", stop: Stop) -> object:
    settings = solver.parameters
    settings.num_workers, settings.max_deterministic_time = 1, MAX_WORK_UNITS
    settings.catch_sigint_signal = False
    # The linear relaxation is nearly whole, so the effort goes there and not into presolve.
    settings.linearization_level, settings.add_lp_constraints_lazily = 2, False
    settings.cp_model_presolve, settings.cp_model_probing_level, settings.symmetry_level = False, 0, 0
    ended = Event()

    def watch() -> None:
        while not ended.wait(WATCH_S):
            if stop.is_due():
                solver.stop_search()

    Thread(target=watch, daemon=True).start()
    try:
        return solver.solve(model)
    finally:
        ended.set()
