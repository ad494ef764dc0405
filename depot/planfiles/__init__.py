"""A plan's files for other programs: written from a plan, and read back from anyone."""

from depot.planfiles.auditing import audit_folder, read_roster
from depot.planfiles.reading import read_turnaround
from depot.planfiles.writing import write_plan_files

__all__ = ["audit_folder", "read_roster", "read_turnaround", "write_plan_files"]
