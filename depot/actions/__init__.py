"""Everything that a user can change. Each action checks the role, takes the depot's lock and logs itself.

An action raises `PermissionDenied`, `Refused` (with `Conflict` and `TooBusy`), or one of
`depot.wording.errors.INPUT_ERRORS`; it has then changed nothing.
"""

from depot.actions.adjustments import (
    forbid_link,
    pin_link,
    pin_trip,
    reassign_trip,
    release_link,
    replan,
    report_sickness,
)
from depot.actions.calculations import (
    apply_proposal,
    cost_proposal,
    run_saved_studies,
    start_calculation,
    try_proposal,
)
from depot.actions.depots import (
    create_depot,
    delete_depot,
    issue_token,
    remove_member,
    rename_depot,
    revoke_token,
    set_role,
)
from depot.actions.jobs import cancel_job, dismiss_job, stop_job
from depot.actions.plans import approve_plan, delete_plan, plan_days, plan_next_month, start_plan
from depot.actions.scenarios import (
    copy_scenario,
    create_scenario,
    delete_scenario,
    edit_scenario,
    replace_scenario,
)
from depot.actions.schedules import delete_schedule, run_schedule_now, save_schedule
from depot.refusals import Conflict, Refused, TooBusy

__all__ = [
    "Conflict",
    "Refused",
    "TooBusy",
    "apply_proposal",
    "approve_plan",
    "cancel_job",
    "copy_scenario",
    "cost_proposal",
    "create_depot",
    "create_scenario",
    "delete_depot",
    "delete_plan",
    "delete_scenario",
    "delete_schedule",
    "dismiss_job",
    "edit_scenario",
    "forbid_link",
    "issue_token",
    "pin_link",
    "pin_trip",
    "plan_days",
    "plan_next_month",
    "reassign_trip",
    "release_link",
    "remove_member",
    "rename_depot",
    "replace_scenario",
    "replan",
    "report_sickness",
    "revoke_token",
    "run_saved_studies",
    "run_schedule_now",
    "save_schedule",
    "set_role",
    "start_calculation",
    "start_plan",
    "stop_job",
    "try_proposal",
]
