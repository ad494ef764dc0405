"""The locomotive turnaround: the solver, and what can be learned from its plans."""

from typing import TYPE_CHECKING

from rostering.lazy import lazy_exports
from rostering.turnaround.changes import LinkChange, Work, changed_links
from rostering.turnaround.connections import Connection, connections, fleet_working
from rostering.turnaround.delays import Delays, DelayTest, run_delay_test
from rostering.turnaround.peak import Peak, find_peak

if TYPE_CHECKING:
    from rostering.turnaround.retiming import RetimingAdvice, advise_retiming
    from rostering.turnaround.solve import solve_turnaround

__all__ = [
    "Connection",
    "DelayTest",
    "Delays",
    "LinkChange",
    "Peak",
    "RetimingAdvice",
    "Work",
    "advise_retiming",
    "changed_links",
    "connections",
    "find_peak",
    "fleet_working",
    "run_delay_test",
    "solve_turnaround",
]

__getattr__ = lazy_exports(
    __name__, {"RetimingAdvice": "retiming", "advise_retiming": "retiming", "solve_turnaround": "solve"}
)
