"""The locomotive turnaround: the solver, and what can be learned from its plans."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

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

# These load numba, OR-Tools and SciPy, which a page that only shows a plan should not wait for.
_SOLVERS = {"RetimingAdvice": "retiming", "advise_retiming": "retiming", "solve_turnaround": "solve"}


def __getattr__(name: str) -> Any:
    if name not in _SOLVERS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_SOLVERS[name]}"), name)
