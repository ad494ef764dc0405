"""Trains from a freight task, their numbers, and the paths over the sections."""

from rostering.timetable.numbering import Category, find_category
from rostering.timetable.paths import FreightTask, generate_trains, pairs_a_day
from rostering.timetable.routes import Routes
from rostering.timetable.standard_numbers import STANDARD_CATEGORIES

__all__ = [
    "STANDARD_CATEGORIES",
    "Category",
    "FreightTask",
    "Routes",
    "find_category",
    "generate_trains",
    "pairs_a_day",
]
