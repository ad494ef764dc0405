"""Depot planning: timetable, turnaround, crews, indicators and the audit. Time is in whole minutes."""
