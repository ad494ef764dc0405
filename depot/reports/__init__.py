"""A plan for people: its pages' sections, its workbook and calculation note, and its sheets to print."""

from depot.reports.calendars import crew_calendar
from depot.reports.changes import changes_section
from depot.reports.comparison import compare_plans
from depot.reports.crew_page import crew_month
from depot.reports.daily import call_sheet, issue_plan, plan_days
from depot.reports.headlines import headline_figures
from depot.reports.plan_files import PlanReport, plan_pdf, plan_workbook
from depot.reports.sections import PLAN_SECTIONS, plan_section_keys
from depot.reports.wall import roster_sheets, wall_sheets

__all__ = [
    "PLAN_SECTIONS",
    "PlanReport",
    "call_sheet",
    "changes_section",
    "compare_plans",
    "crew_calendar",
    "crew_month",
    "headline_figures",
    "issue_plan",
    "plan_days",
    "plan_pdf",
    "plan_section_keys",
    "plan_workbook",
    "roster_sheets",
    "wall_sheets",
]
