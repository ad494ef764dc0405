"""What pages and the API show. Each function checks the role, and keeps personal data from viewers.

Asking for what does not exist raises `Http404`, and for what the role may not see `PermissionDenied`.
"""

from depot.reading.attention import Trouble, scheduled_troubles
from depot.reading.downloads import (
    Download,
    crew_document,
    crew_download,
    day_document,
    day_download,
    document_download,
    plan_download,
    plan_download_names,
    scenario_download,
)
from depot.reading.plans import (
    compare_plans,
    draw_ahead,
    headlines_of,
    open_plan,
    plan_changes,
    plan_headlines,
    plan_section,
    plan_section_keys,
)
from depot.reading.results import (
    calculation_inputs,
    latest_results,
    result_document,
    result_proposals,
    takes_plan,
)
from depot.reading.scenarios import PERSONAL_TABLES, open_scenario

__all__ = [
    "PERSONAL_TABLES",
    "Download",
    "Trouble",
    "calculation_inputs",
    "compare_plans",
    "crew_document",
    "crew_download",
    "day_document",
    "day_download",
    "document_download",
    "draw_ahead",
    "headlines_of",
    "latest_results",
    "open_plan",
    "open_scenario",
    "plan_changes",
    "plan_download",
    "plan_download_names",
    "plan_headlines",
    "plan_section",
    "plan_section_keys",
    "result_document",
    "result_proposals",
    "scenario_download",
    "scheduled_troubles",
    "takes_plan",
]
