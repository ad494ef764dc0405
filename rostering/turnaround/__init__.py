"""The locomotive turnaround: the solver, and what can be learned from its plans."""

from rostering.turnaround.changes import LinkChange, Work, changed_links
from rostering.turnaround.connections import Connection, connections, fleet_working
from rostering.turnaround.solve import solve_turnaround

__all__ = [
    "Connection",
    "LinkChange",
    "Work",
    "changed_links",
    "connections",
    "fleet_working",
    "solve_turnaround",
]
