"""Dynamic programming over cells and speeds, for the least of work plus time at a price.

In each cell the driver cruises, coasts or uses full power; braking happens only where the flat-out curve
forces it. Speeds are shares of the flat-out speed, which no run can pass. Work is per unit of mass.
"""

import math

from traction.arrays import Floats
from traction.jit import helper, jit
from traction.motion.stepping import COAST, POWER, STALL_M_S, acceleration_at, free_step

ROLLING, REGENERATION = 3, 4  # rows of the table: minus the resistance under power; the regenerative brake
SPEED_LEVELS = 81
CHOICES = 3
SWITCH_S = 2.0  # a change of regime must save as much as this time is worth, or the card would chatter
STALL_PENALTY = 20.0


@helper
def _cell_cost(
    table: Floats, speed: float, e: float, top: float, length_m: float, grade: float, prices: Floats
) -> tuple[float, float]:
    """The cost of crossing a cell from `speed` to `e`, or to `top` if that is lower; and the speed after."""
    stalls = e < STALL_M_S**2 / 2 and e < top
    after = min(max(e, STALL_M_S**2 / 2), top)
    next_speed = math.sqrt(2 * after)
    middle, gain = math.sqrt(after + speed**2 / 2), (after - speed**2 / 2) / length_m
    traction = max(0.0, gain - acceleration_at(table, ROLLING, middle, grade, 0.0))
    braking = max(0.0, acceleration_at(table, COAST, middle, grade, 0.0) - gain)
    recovered = min(braking, acceleration_at(table, REGENERATION, middle, 0.0, 0.0))
    seconds = 2 * length_m / max(speed + next_speed, STALL_M_S)
    if stalls:
        seconds = STALL_PENALTY * length_m / STALL_M_S
    return (traction - prices[1] * recovered) * length_m + prices[0] * seconds, next_speed


@helper
def _weigh_choices(
    cells: Floats,
    cell: int,
    table: Floats,
    aims: Floats,
    prices: Floats,
    later: Floats,
    speed: float,
    out: Floats,
) -> None:
    """For each choice, the cost from here to the end in `out[0]`, and the next speed in `out[1]`."""
    length_m, grade, top_speed = cells[0, cell], cells[1, cell], cells[3, cell]
    e = speed**2 / 2
    coasted = free_step(
        table, COAST, e, acceleration_at(table, COAST, speed, grade, 0.0), length_m, grade, 0.0
    )
    powered = free_step(
        table, POWER, e, acceleration_at(table, POWER, speed, grade, 0.0), length_m, grade, 0.0
    )
    for choice in range(CHOICES):
        reached = max(coasted, min(aims[choice], powered))
        cost, next_speed = _cell_cost(table, speed, reached, top_speed**2 / 2, length_m, grade, prices)
        place = next_speed / max(top_speed, 1e-9) * (SPEED_LEVELS - 1)
        level = min(int(place), SPEED_LEVELS - 2)
        rest = later[level, choice] + (later[level + 1, choice] - later[level, choice]) * (place - level)
        out[0, choice], out[1, choice] = cost + rest, next_speed


@jit
def choose_regimes(
    cells: Floats, table: Floats, aims: Floats, prices: Floats, costs: Floats, out: Floats, chosen: Floats
) -> None:
    """Fill `chosen` with each cell's aim, as v²/2.

    The rows of `cells` are the length, the grade, and the flat-out speed at the start and the end. `prices`
    are those of a second and of regenerated work. `costs` is zeroed room, edges × speed levels × choices,
    and `out` is room for two rows of choices.
    """
    count, switch = cells.shape[1], SWITCH_S * prices[0]
    for cell in range(count - 1, -1, -1):
        for level in range(SPEED_LEVELS):
            speed = cells[2, cell] * level / (SPEED_LEVELS - 1)
            _weigh_choices(cells, cell, table, aims, prices, costs[cell + 1], speed, out)
            switched = min(out[0, 0], out[0, 1], out[0, 2]) + switch
            for choice in range(CHOICES):
                costs[cell, level, choice] = min(out[0, choice], switched)
    speed, current = cells[2, 0], 0
    for cell in range(count):
        _weigh_choices(cells, cell, table, aims, prices, costs[cell + 1], speed, out)
        out[0, current] -= switch
        for choice in range(CHOICES):
            if out[0, choice] < out[0, current]:
                current = choice
        chosen[cell], speed = aims[current], out[1, current]
