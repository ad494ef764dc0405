"""A plan in the making, as Python code handles it."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from rostering.jit import jit, jitable
from rostering.turnaround.duties import Duty
from rostering.turnaround.ledger import book, draft_link, draft_natural_link, exchange, overrun
from rostering.turnaround.model import Model
from rostering.turnaround.records import (
    ANCHOR,
    DEAD,
    FAULTS,
    FLEET,
    HAUL,
    LIGHT,
    LINK,
    NONE,
    PLAIN,
    SKIPPED,
    UNHAULED,
    Ints,
    Ledger,
    Record,
    Score,
    Tables,
)

NATURAL = -2  # in place of a mode: with a servicing if that costs nothing
MAX_DRAFTS = 128
MAX_PLAIN_DUTIES = 3000  # so few are linked sooner than numba starts

Step = tuple[int, int, int, int]  # a duty, the one that follows it, the pool and the mode


class Linking:
    def __init__(self, model: Model, ledger: Ledger) -> None:
        self.model = model
        self.tables = model.tables
        self.ledger = ledger
        self.links = ledger.links

    @classmethod
    def of(cls, model: Model, steps: Iterable[Step], waits: Ints | None = None) -> "Linking":
        """Duties with no step are left undone."""
        tables, count = model.tables, len(model.duties)
        timed = tables.duties["arrival"][tables.duties["kind"] != ANCHOR]
        minutes = model.period or int(timed.max(initial=0)) + 1
        ledger = Ledger(
            links=np.zeros(count, dtype=LINK),
            previous=np.zeros(count, dtype=np.int64),
            totals=np.zeros(FAULTS + 1, dtype=np.int64),
            fleets=np.zeros(len(tables.caps), dtype=np.int64),
            occupied=np.zeros((len(tables.berths), minutes if tables.berths.any() else 1), dtype=np.int64),
            crewed=np.zeros((len(tables.run_sizes), 2), dtype=np.int64),
            drafts=np.zeros(MAX_DRAFTS + 1, dtype=LINK),
            visits=np.zeros(count + 1, dtype=np.int64),
        )
        ledger.totals[UNHAULED] = len(tables.run_sizes)
        linking = cls(model, ledger)
        given = {step[0]: step for step in steps}
        table = np.array([given.get(duty) or linking.idle_step(duty) for duty in range(count)], np.int64)
        fill = _fill_compiled if count > MAX_PLAIN_DUTIES else _fill
        missing = fill(tables, ledger, table, np.zeros(count, np.int64) if waits is None else waits.copy())
        if missing != NONE:
            raise AssertionError(f"no such link: {given[missing]}")
        return linking

    def copy(self) -> "Linking":
        return Linking(self.model, Ledger(*(array.copy() for array in self.ledger)))

    @property
    def score(self) -> Score:
        return Score(*(int(self.ledger.totals[total]) for total in (UNHAULED, FLEET, LIGHT)))

    @property
    def faults(self) -> int:
        return int(self.ledger.totals[FAULTS])

    def idle_step(self, duty: int) -> Step:
        record = self.model.duties[duty]
        return (duty, duty, record.pools[0], PLAIN) if record.kind == ANCHOR else (duty, duty, 0, SKIPPED)

    def draft(self, steps: list[Step]) -> bool:
        """Make the links ready for `exchange`, if they all exist."""
        drafts = self.ledger.drafts
        return len(steps) <= MAX_DRAFTS and all(
            _draft(self.tables, drafts[i], step, 0) for i, step in enumerate(steps)
        )

    def exchange(self, count: int) -> None:
        exchange(self.tables, self.ledger, count)

    def attempt(self, steps: list[Step], is_acceptable: Callable[[], bool]) -> bool:
        """Make the change, and keep it if the plan is then acceptable."""
        if not self.draft(steps):
            return False
        self.exchange(len(steps))
        if is_acceptable():
            return True
        self.exchange(len(steps))
        return False

    def is_within_fleet(self) -> bool:
        """Whether the caps hold, and each train has all of its locomotives or none."""
        crewed = self.ledger.crewed
        whole = (crewed[:, HAUL] == self.tables.run_sizes) | (crewed[:, HAUL] + crewed[:, DEAD] == 0)
        return bool(whole.all() and (self.ledger.fleets <= self.tables.caps).all())

    def undone(self, kind: int) -> list[Duty]:
        skipped = (self.links["mode"] == SKIPPED) & (self.tables.duties["kind"] == kind)
        return [self.model.duties[index] for index in np.flatnonzero(skipped)]

    def step(self, duty: int) -> Step:
        return self.links[duty].item()[:4]

    def steps(self) -> list[Step]:
        return self.links[["duty", "next", "pool", "mode"]].tolist()

    def rotations(self) -> Iterator[list[int]]:
        """The duties of each cycle, or of each working locomotive from its anchor on."""
        following = self.links["next"].tolist()
        anchors = (self.tables.duties["kind"] == ANCHOR).tolist()
        done = (self.links["mode"] == SKIPPED).tolist()
        for first in range(len(following)):
            if done[first] or not (self.model.period or anchors[first]):
                continue
            duties = [first]
            while (duty := following[duties[-1]]) != first and not anchors[duty]:
                duties.append(duty)
                done[duty] = True
            if len(duties) > anchors[first]:
                yield duties


@jitable
def _draft(tables: Tables, link: Record, step: Step | Ints, wait: int) -> bool:
    if step[3] == NATURAL:
        return draft_natural_link(tables, link, step[0], step[1], step[2])
    return draft_link(tables, link, step[0], step[1], step[2], step[3], wait)


@jitable
def _fill(tables: Tables, ledger: Ledger, steps: Ints, waits: Ints) -> int:
    """An empty ledger, from a step for each duty. Returns a duty whose link does not exist, or NONE."""
    for duty in range(len(steps)):
        link = ledger.links[duty]
        if not _draft(tables, link, steps[duty], waits[duty]):
            return duty
        book(tables, ledger, link, 1)
        ledger.previous[link["next"]] = duty
    if tables.rules[0]["service_min"]:
        ledger.visits[-1] += 1
        for duty in range(len(steps)):
            ledger.totals[FAULTS] += overrun(tables, ledger, duty)
    return NONE


@jit
def _fill_compiled(tables: Tables, ledger: Ledger, steps: Ints, waits: Ints) -> int:
    return _fill(tables, ledger, steps, waits)
