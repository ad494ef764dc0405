"""Nears the optimum of a linear program by primal-dual steps, reflected and anchored after Halpern.

It is rough, but goes on from where it was when columns come and go, which HiGHS in scipy cannot.
"""

import numpy as np
from scipy.sparse import csr_array

from rostering.jit import jit
from rostering.turnaround.program import Floats
from rostering.turnaround.records import Ints

LEAST_WEIGHT = 0.05  # of a column that is not in use


def approach(
    columns: csr_array,
    costs: Floats,
    totals: Floats,
    ceilings: Floats,
    x: Floats,
    y: Floats,
    steps: int,
    pace: float,
) -> tuple[Floats, Floats]:
    """For the least `costs @ x` with `x @ columns == totals` and `x >= 0`; `y` are the duals.

    A row may fall short at the price of its ceiling. Every entry of `columns` is 1 or -1.
    A higher `pace` makes the steps of `y` longer, and those of `x` shorter.
    """
    # Columns in use take long steps, and the many idle ones then do not shorten those of their rows.
    sizes, weights = np.diff(columns.indptr), x + LEAST_WEIGHT
    loads = np.bincount(columns.indices, np.repeat(weights, sizes), len(y))
    primal = np.stack([x, x, x, weights / sizes / pace, costs])
    dual = np.stack([y, y, y, pace / np.maximum(loads, LEAST_WEIGHT), totals, ceilings, totals])
    _iterate(
        columns.indptr.astype(np.uint32), columns.indices.astype(np.uint32), columns.data, primal, dual, steps
    )
    return primal[0], dual[0]


@jit
def _iterate(first: Ints, rows: Ints, signs: Floats, primal: Floats, dual: Floats, steps: int) -> None:
    x_out, x, x_anchor, x_step, costs = primal[0], primal[1], primal[2], primal[3], primal[4]
    y_out, y, y_anchor, y_step = dual[0], dual[1], dual[2], dual[3]
    totals, ceilings, short = dual[4], dual[5], dual[6]
    for step in range(steps):
        pull = 1 / (step + 2)
        for column in range(len(x)):
            reduced = costs[column]
            for entry in range(first[column], first[column + 1]):
                reduced -= signs[entry] * y[rows[entry]]
            x_out[column] = max(0.0, x[column] - x_step[column] * reduced)
            reflected = 2 * x_out[column] - x[column]
            x[column] = reflected + pull * (x_anchor[column] - reflected)
            if reflected != 0:
                for entry in range(first[column], first[column + 1]):
                    short[rows[entry]] -= signs[entry] * reflected
        for row in range(len(y)):
            y_out[row] = min(ceilings[row], y[row] + y_step[row] * short[row])
            reflected = 2 * y_out[row] - y[row]
            y[row] = reflected + pull * (y_anchor[row] - reflected)
            short[row] = totals[row]
