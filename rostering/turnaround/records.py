"""The arrays that the solvers share, compiled or not.

A *duty* is anything that one locomotive does from start to end without choice: hauling a train, pushing it
over a leg, travelling dead in it, a repair. A *link* leads from each duty to the next, by one of the *ways*
between their stations. In an open horizon an *anchor* stands for a locomotive: its work starts at its own
anchor and ends at any. So every plan is a permutation of the duties.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Records = np.ndarray
Record = Any  # one item of such an array

NEVER = 10**8  # minutes: the time that an impossible way needs, and the ends of an open horizon
NO_LIMIT = 2**40
NONE = -1

HAUL, DEAD, REPAIR, ANCHOR = range(4)  # kinds of duty
PLAIN = 0  # the mode of a link with no servicing; mode m is serviced at the m-th servicing station
SKIPPED = -1  # the mode of a duty that nobody does

UNHAULED, FLEET, LIGHT, CHANGES, TIGHTNESS, FAULTS = range(6)  # a plan's totals


def record_type(names: str, integer: type = np.int64) -> np.dtype:
    return np.dtype([(name, integer) for name in names.split()])


# `origin` is a column of the table of ways and `destination` a row. `minutes` and `metres` count towards
# servicing. `pinned` and `approved` are duties to follow this one; `forbids` is a row of `forbidden`.
DUTY = record_type(
    "kind origin destination departure arrival minutes metres run train pinned approved forbids"
)

# `need` is the least time from arrival to departure. A way that `resets` the servicing counters is
# split into what comes before and after; any other has its whole distance in `before_m`. `site` is the
# servicing station, if its berths are limited. A plain way names the `handy` mode, which adds least to it.
WAY = record_type("need light resets before_min before_m after_min after_m site handy", np.int32)

# `wait` passes before the berth is taken; `gap` is the time from the arrival to the departure.
LINK = record_type(
    "duty next pool mode wait locomotives light gap slack resets before_min before_m after_min after_m site"
)

POOL = record_type("table series")  # locomotives that can stand in for each other
RULES = record_type("period service_min interval_min interval_m metres_per_fault")  # period 0: open horizon


class Tables(NamedTuple):
    """A problem as numbers."""

    duties: Records
    ways: Records  # by table, row, column and mode
    pools: Records
    allowed: NDArray[np.bool_]  # by duty and pool
    forbidden: NDArray[np.bool_]  # by `forbids` and `train`
    caps: Ints  # by series
    berths: Ints  # by site
    run_sizes: Ints  # the locomotives that each run of a train needs
    rules: Records  # one record


class Ledger(NamedTuple):
    """A plan, with running totals."""

    links: Records  # by the duty that they leave
    previous: Ints
    totals: Ints
    fleets: Ints  # by series
    occupied: Ints  # berths, by site and minute
    crewed: Ints  # by run: its hauling locomotives, and its dead ones
    drafts: Records  # links about to be tried
    visits: Ints  # when each duty was last counted; the last item is the clock


class Score(NamedTuple):
    """Compared in this order."""

    unhauled: int
    fleet: int
    light_min: int
