"""The compiled loops of a run.

The state is e = v²/2, whose slope along the line is the acceleration. A step is the midpoint rule, bounded
in distance, time and change of speed, and cut where it meets a limit or a braking curve. Holding a speed
takes one step however far it goes. Units are metres and seconds, and grades come as accelerations.
"""

import math

from traction.arrays import Floats
from traction.jit import helper, jit

TABLE_STEP_KMH = 0.25
TABLE_ROWS_PER_M_S = 3.6 / TABLE_STEP_KMH
# Modes. The first three are also the rows of the table of accelerations.
POWER, COAST, BRAKE, HOLD, RETARD, STAND = range(6)
DONE, FULL, FAILED = range(3)

SAME_E = 1e-7
LEAST_HOLD_M = 0.01
STALL_M_S, STALL_M_S2 = 1 / 3.6, 1e-4
LEAST_HELD_M_S = 10 / 3.6  # brakes that hold a train only below this do not hold it
RELEASE_S = 30.0  # of free running between two applications; the rules' descent margins follow from it
LEAST_CYCLE_M_S = 8 / 3.6
SECONDS_PER_STEP_M, SPEED_PER_STEP_M = 0.07, 0.005


@jit
def lower_limits(limits: Floats, edges_m: Floats, starts_m: Floats, ends_m: Floats, speeds: Floats) -> None:
    """Bring each cell's limit down to that of every span that covers it."""
    for span in range(speeds.size):
        low, high = 0, limits.size
        while low < high:
            middle = (low + high) // 2
            if edges_m[middle] < starts_m[span]:
                low = middle + 1
            else:
                high = middle
        while low < limits.size and edges_m[low] < ends_m[span]:
            limits[low] = min(limits[low], speeds[span])
            low += 1


@helper
def acceleration_at(table: Floats, mode: int, speed: float, grade: float, least_deceleration: float) -> float:
    place = speed * TABLE_ROWS_PER_M_S
    row = min(int(place), table.shape[1] - 2)
    level = table[mode, row] + (table[mode, row + 1] - table[mode, row]) * (place - row)
    return min(level - grade, -least_deceleration) if mode == BRAKE else level - grade


@helper
def free_step(
    table: Floats, mode: int, e: float, gain: float, length_m: float, grade: float, least_deceleration: float
) -> float:
    """e after a step, by the midpoint rule. `gain` is the acceleration at its start."""
    halfway = math.sqrt(max(0.0, 2 * e + gain * length_m))
    return e + length_m * acceleration_at(table, mode, halfway, grade, least_deceleration)


@helper
def _step_length(speed: float, acceleration: float, step_m: float) -> float:
    # Near rest the forces change most for each metre, so the speed may change least.
    change = SPEED_PER_STEP_M * step_m * min(1.0, 0.1 + 0.3 * speed)
    if acceleration < 0:
        change = min(change, speed / 2)
    seconds = SECONDS_PER_STEP_M * step_m
    if abs(acceleration) * seconds > change:
        seconds = change / abs(acceleration)
    return max(1e-6, min(step_m, (speed + acceleration * seconds / 2) * seconds))


@helper
def _hold_length(spare: float, spare_per_m: float, rest_m: float) -> float:
    """How far a spare acceleration lasts."""
    if spare + spare_per_m * rest_m >= 0:
        return rest_m
    return min(rest_m, max(LEAST_HOLD_M, -spare / spare_per_m))


@helper
def _slowing_mode(table: Floats, high_e: float, low_e: float, grade: float, preparation: Floats) -> int:
    """Coasting, where it is as short as braking with its preparation distance. A stop is always braked."""
    if preparation[0] == 0 or grade <= 0 or not 0 < low_e < high_e - SAME_E:
        return BRAKE
    high, middle = math.sqrt(2 * high_e), math.sqrt(high_e + low_e)
    coasting = -acceleration_at(table, COAST, middle, grade, 0.0)
    braking = -acceleration_at(table, BRAKE, middle, grade, 0.0)
    preparation_s = preparation[0] - preparation[1] * grade / (braking - coasting)
    return COAST if (high_e - low_e) * (1 / coasting - 1 / braking) <= high * preparation_s else BRAKE


@jit
def brake_backwards(
    edges_m: Floats,
    grades: Floats,
    limits_e: Floats,
    caps_e: Floats,
    preparation: Floats,
    table: Floats,
    least_deceleration: float,
    step_m: float,
    pieces: Floats,
) -> tuple[int, int, float]:
    """Fill `pieces` from its end with the highest e from which every limit ahead can be kept.

    A piece is its start, its end, e at each, its cell and its mode. Returns the outcome, the first row
    and the place.
    """
    row, e, low_e = pieces.shape[0], math.inf, 0.0  # `low_e` is where the slowing in hand ends
    for cell in range(limits_e.size - 1, -1, -1):
        start_m, x, limit = edges_m[cell], edges_m[cell + 1], limits_e[cell]
        bend = (grades[1, cell] - grades[0, cell]) / (x - start_m)
        if min(limit, caps_e[cell + 1]) <= e + SAME_E:
            e = low_e = min(e, limit, caps_e[cell + 1])
        while x > start_m:
            speed, grade = math.sqrt(2 * e), grades[0, cell] + bend * (x - start_m)
            mode = _slowing_mode(table, limit, low_e, grade, preparation)
            slowing = -acceleration_at(table, mode, speed, grade, least_deceleration)
            if slowing <= 0 and speed < LEAST_HELD_M_S:
                return FAILED, row, x
            if e >= limit - SAME_E and slowing >= 0:
                step = _hold_length(slowing, -bend if least_deceleration < 0 else 0.0, x - start_m)
                e = before = low_e = limit
            else:
                step = min(_step_length(speed, slowing, step_m), x - start_m)
                middle_grade = grade - bend * step / 2
                before = free_step(table, mode, e, -slowing, -step, middle_grade, least_deceleration)
                if before <= 0:
                    return FAILED, row, x
                if before > limit and e < limit - SAME_E:
                    step *= (limit - e) / (before - e)
                before = min(before, limit)
            if row == 0:
                return FULL, row, x
            row -= 1
            previous_m = x - step if step < x - start_m - 1e-9 else start_m
            pieces[row, 0], pieces[row, 1], pieces[row, 2], pieces[row, 3] = previous_m, x, before, e
            pieces[row, 4], pieces[row, 5] = cell, mode
            x, e = previous_m, before
    return DONE, row, 0.0


@helper
def _choose_mode(e: float, aim: float, at_limit: bool, push: float, roll: float) -> int:
    """`push` and `roll` are the accelerations under power and coasting."""
    if at_limit and roll > 0:
        return RETARD
    if e > aim + SAME_E:
        return COAST
    if push < 0 or (not at_limit and e < aim - SAME_E):
        return POWER
    return HOLD if roll <= 0 and e > 0 else COAST


@helper
def _record(trace: Floats, count: int, x: float, speed: float, time_s: float, mode: int, grade: float) -> int:
    trace[0, count], trace[1, count], trace[2, count] = x, speed, time_s
    trace[3, count], trace[4, count] = mode, grade
    return count + 1


@helper
def _cycle_release_e(speed: float, roll: float) -> float:
    """The e down to which one application brakes, on a descent that is run in cycles."""
    return max(speed - max(LEAST_CYCLE_M_S, roll * RELEASE_S), speed / 2) ** 2 / 2


@helper
def _step_towards(
    table: Floats,
    mode: int,
    speed: float,
    e: float,
    aim: float,
    grade: float,
    bend: float,
    longest_m: float,
    least_deceleration: float,
    step_m: float,
) -> tuple[float, float]:
    """The length of a free step, which is cut at `aim`, and e after it. That is 0 if the train stalls."""
    gain = acceleration_at(table, mode, speed, grade, least_deceleration)
    if speed < STALL_M_S and gain < STALL_M_S2 and mode != BRAKE:
        return 0.0, 0.0
    step = min(longest_m, _step_length(speed, gain, step_m))
    after = free_step(table, mode, e, gain, step, grade + bend * step / 2, least_deceleration)
    if after > 0 and (e - aim) * (after - aim) < 0 and abs(e - aim) > SAME_E:
        return step * (aim - e) / (after - e), aim
    return step, after


@helper
def _cut_at_ceiling(e: float, after: float, step: float, top: float, slope: float) -> tuple[float, float]:
    excess = after - (top + slope * step)
    if excess <= SAME_E:
        return step, after
    if e < top - SAME_E:
        step *= (top - e) / (top - e + excess)
    return step, max(0.0, top + slope * step)


@helper
def _stand(trace: Floats, count: int, dwell_s: float) -> int:
    if dwell_s <= 0:
        return count
    last = count - 1
    return _record(trace, count, trace[0, last], trace[1, last], trace[2, last] + dwell_s, STAND, 0.0)


@jit
def drive_forwards(
    edges_m: Floats,
    grades: Floats,
    orders: Floats,
    dwells_s: Floats,
    pieces: Floats,
    table: Floats,
    least_deceleration: float,
    step_m: float,
    e: float,
    trace: Floats,
) -> tuple[int, int]:
    """Drive under the ceiling of `pieces`, and return the outcome and the number of points in `trace`.

    The rows of `orders` give each cell the e up to which power is used, the speed to brake off on entering
    it, and whether it is run in cycles. A point is its position, speed and time, then the mode and the mean
    grade of the step that led to it.
    """
    x, speed, time_s = 0.0, math.sqrt(2 * e), 0.0
    count = _record(trace, 0, x, speed, time_s, STAND, 0.0)
    release_e, cycle_top, entered = math.inf, 0.0, -1  # `cycle_top` is 0 outside a cycle
    for piece in range(pieces.shape[0]):
        start_m, end_m, cell = pieces[piece, 0], pieces[piece, 1], int(pieces[piece, 4])
        if end_m <= start_m:
            continue
        slope = (pieces[piece, 3] - pieces[piece, 2]) / (end_m - start_m)
        bend = (grades[1, cell] - grades[0, cell]) / (edges_m[cell + 1] - edges_m[cell])
        if cell != entered:
            entered, count, time_s = cell, _stand(trace, count, dwells_s[cell]), time_s + dwells_s[cell]
            if orders[1, cell] > 0:
                release_e = max(speed - orders[1, cell], speed / 3) ** 2 / 2
        while x < end_m:
            if count + 2 >= trace.shape[1]:
                return FULL, count
            grade = grades[0, cell] + bend * (x - edges_m[cell])
            top = pieces[piece, 2] + slope * (x - start_m)
            at_top, step = e >= top - SAME_E, end_m - x
            push = acceleration_at(table, POWER, speed, grade, least_deceleration)
            roll = acceleration_at(table, COAST, speed, grade, least_deceleration)
            descends = orders[2, cell] > 0 and roll > 0
            if cycle_top > 0 and (not descends or top > cycle_top + SAME_E or (at_top and slope != 0)):
                release_e, cycle_top = math.inf, 0.0
            aim = 0.0 if cycle_top > 0 else orders[0, cell]
            mode = _choose_mode(e, aim, at_top and slope == 0, push, roll)
            if mode == RETARD and descends:
                release_e, cycle_top = _cycle_release_e(speed, roll), top
            if e <= release_e + SAME_E:
                release_e = math.inf
            else:
                mode, aim = BRAKE, release_e

            if at_top and slope != 0:
                mode = int(pieces[piece, 5]) if slope < roll - STALL_M_S2 else COAST
                after = pieces[piece, 3]
            elif mode == HOLD:
                step, after = _hold_length(push if bend > 0 else -roll, -abs(bend), step), e
            elif mode == RETARD:
                step, after = _hold_length(roll, -bend, step), e
            else:
                step, after = _step_towards(
                    table, mode, speed, e, aim, grade, bend, step, least_deceleration, step_m
                )
                if after <= 0:
                    return FAILED, count

            step, after = _cut_at_ceiling(e, after, step, top, slope)
            next_speed = math.sqrt(2 * after)
            time_s += 2 * step / (speed + next_speed)
            x, e, speed = (x + step if step < end_m - x - 1e-9 else end_m), after, next_speed
            count = _record(trace, count, x, speed, time_s, mode, grade + bend * step / 2)
    return DONE, _stand(trace, count, dwells_s[-1])
