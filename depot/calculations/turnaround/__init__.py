"""The timetable of a freight task, what forces the fleet, retiming advice and the delay test."""

from depot.calculations.turnaround.delays import DELAY_TEST
from depot.calculations.turnaround.peak import FLEET_PEAK, peak_section
from depot.calculations.turnaround.retiming import RETIMING
from depot.calculations.turnaround.timetable import TASK_TIMETABLE

__all__ = ["CALCULATIONS", "peak_section"]

CALCULATIONS = (TASK_TIMETABLE, FLEET_PEAK, RETIMING, DELAY_TEST)
