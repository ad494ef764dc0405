"""The planning chain as plain functions, called alike by the command and by jobs."""

from depot.pipeline.adjust import next_handover, reassign_trip, replan
from depot.pipeline.plan import PLAN_FORMAT, Plan, PlanOptions
from depot.pipeline.run import plan_depot
from depot.pipeline.storage import dump_plan, load_plan

__all__ = [
    "PLAN_FORMAT",
    "Plan",
    "PlanOptions",
    "dump_plan",
    "load_plan",
    "next_handover",
    "plan_depot",
    "reassign_trip",
    "replan",
]
