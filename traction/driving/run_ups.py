"""The speed that a train must keep before and on a climb which it gets over only on momentum."""

import math

import numpy as np

from traction.arrays import Floats
from traction.motion import SpeedCurve
from traction.motion.stages import kinetic
from traction.motion.stepping import POWER, acceleration_at, free_step
from traction.units import KMH_PER_M_S

CREST_KMH = 5.0  # left in hand at the top
STEP_M = 25


def run_up_speeds_kmh(flat_out: SpeedCurve) -> Floats:
    """For each cell, the least speed from which full power clears all ahead; 0 where any speed does."""
    course, dynamics = flat_out.course, flat_out.dynamics
    table, crest_e = dynamics.accelerations, kinetic(CREST_KMH)
    grades = (course.start_grades + course.end_grades) / 2 * dynamics.unit_acceleration_m_s2
    lengths_m, tops_e = np.diff(course.edges_m), kinetic(flat_out.speed_at(course.edges_m))
    needed_e = np.full(course.edges_m.size, crest_e)
    for cell in range(course.cell_count - 1, -1, -1):
        e, steps = needed_e[cell + 1], math.ceil(lengths_m[cell] / STEP_M)
        for _ in range(steps):
            gain = acceleration_at(table, POWER, math.sqrt(2 * e), grades[cell], 0.0)
            e = max(crest_e, free_step(table, POWER, e, gain, -lengths_m[cell] / steps, grades[cell], 0.0))
        needed_e[cell] = max(crest_e, min(e, tops_e[cell]))
    highest_e = np.maximum(needed_e[:-1], needed_e[1:])
    return np.where(highest_e > crest_e, np.sqrt(2 * highest_e) * KMH_PER_M_S, 0.0)
