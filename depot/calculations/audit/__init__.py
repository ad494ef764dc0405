"""The compliance report, the timesheet and the forecast of the fleet."""

from depot.calculations.audit.compliance import COMPLIANCE, ROSTER_CHECK, compliance_section
from depot.calculations.audit.forecast import FLEET_FORECAST
from depot.calculations.audit.payroll import TIMESHEET, payroll_section, review_timesheet

__all__ = ["CALCULATIONS", "compliance_section", "payroll_section", "review_timesheet"]

CALCULATIONS = (COMPLIANCE, ROSTER_CHECK, TIMESHEET, FLEET_FORECAST)
