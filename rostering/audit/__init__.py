"""Checks a plan against every rule, whoever made it. It shares no logic with the solvers."""

from rostering.audit.roster import audit_roster
from rostering.audit.turnaround import audit_turnaround

__all__ = ["audit_roster", "audit_turnaround"]
