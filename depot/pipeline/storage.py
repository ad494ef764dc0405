"""A plan as one compressed JSON file, with its format version."""

import gzip
import zlib

from pydantic import BaseModel, ValidationError

from depot.pipeline.plan import PLAN_FORMAT, Plan
from rostering.findings import Finding, PlanningError


class _Version(BaseModel):
    format: int


class _StoredPlan(_Version, ser_json_inf_nan="constants"):
    plan: Plan


def dump_plan(plan: Plan) -> bytes:
    stored = _StoredPlan(format=PLAN_FORMAT, plan=plan)
    return gzip.compress(stored.model_dump_json().encode(), compresslevel=5, mtime=0)


def load_plan(data: bytes) -> Plan:
    try:
        text = gzip.decompress(data)
        version = _Version.model_validate_json(text).format
        if version > PLAN_FORMAT:
            raise PlanningError([Finding("plan_format_newer", limit=PLAN_FORMAT, actual=version)])
        return _StoredPlan.model_validate_json(text).plan
    except (gzip.BadGzipFile, EOFError, zlib.error, ValidationError) as error:
        raise PlanningError([Finding("plan_unreadable")]) from error
