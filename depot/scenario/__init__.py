"""A depot's scenario: its tables, and the ways in and out of files."""

from depot.scenario.issues import Issue, ScenarioError
from depot.scenario.model import Scenario
from depot.scenario.tables import SETTINGS, TABLES, Settings
from depot.scenario.words import worded

__all__ = ["SETTINGS", "TABLES", "Issue", "Scenario", "ScenarioError", "Settings", "worded"]
