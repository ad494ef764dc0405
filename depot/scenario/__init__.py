"""A depot's scenario: its tables, and the ways in and out of files."""

from depot.scenario.changes import Change, apply_changes
from depot.scenario.differences import Difference, diff_scenarios
from depot.scenario.export_csv import write_csv_folder, write_csv_zip
from depot.scenario.export_workbook import blank_workbook, write_workbook
from depot.scenario.issues import Issue, ScenarioError
from depot.scenario.model import Scenario
from depot.scenario.plain import (
    dump_scenario,
    load_scenario,
    plain_row,
    scenario_from_tables,
    scenario_to_tables,
)
from depot.scenario.reading import LooseTable, read_scenario, read_table, read_upload
from depot.scenario.tables import SETTINGS, TABLES, Settings
from depot.scenario.tables.base import Row, column
from depot.scenario.versions import SCENARIO_FORMAT
from depot.scenario.words import worded

__all__ = [
    "SCENARIO_FORMAT",
    "SETTINGS",
    "TABLES",
    "Change",
    "Difference",
    "Issue",
    "LooseTable",
    "Row",
    "Scenario",
    "ScenarioError",
    "Settings",
    "apply_changes",
    "blank_workbook",
    "column",
    "diff_scenarios",
    "dump_scenario",
    "load_scenario",
    "plain_row",
    "read_scenario",
    "read_table",
    "read_upload",
    "scenario_from_tables",
    "scenario_to_tables",
    "worded",
    "write_csv_folder",
    "write_csv_zip",
    "write_workbook",
]
