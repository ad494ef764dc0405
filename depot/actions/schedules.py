"""Setting up planning that starts by itself."""

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from depot.access import require_role
from depot.actions.jobs import queueing
from depot.jobs.schedules import start_scheduled_job
from depot.models import Job, Role, Schedule
from depot.refusals import Refused
from depot.store import locked, record_history, reloaded


def save_schedule(user: User, schedule: Schedule) -> Schedule:
    """Takes a new or changed instance with its `scenario` set, as a form's `save(commit=False)` gives."""
    depot_id = schedule.scenario.depot_id
    require_role(user, depot_id, Role.PLANNER)
    with locked(depot_id):
        if schedule.pk and reloaded(schedule).depot_id != depot_id:
            raise Refused(_("A schedule cannot move to another depot."))
        schedule.depot_id, schedule.updated_by = depot_id, user
        schedule.timezone = str(reloaded(schedule.scenario).scenario.settings.timezone)
        try:
            schedule.clean_fields()
        except ValidationError as error:
            raise Refused(" ".join(error.messages)) from None
        schedule.time = schedule.time.replace(second=0, microsecond=0)
        schedule.next_run_at = schedule.run_after(timezone.now()) if schedule.enabled else None
        schedule.save()
        record_history(user, schedule, "schedule_saved", lambda: _saved(schedule))
    return schedule


def _saved(schedule: Schedule) -> str:
    text = _("Schedule saved: {schedule}.") if schedule.enabled else _("Schedule switched off: {schedule}.")
    return text.format(schedule=schedule)


def delete_schedule(user: User, schedule: Schedule) -> None:
    require_role(user, schedule.depot_id, Role.PLANNER)
    with locked(schedule.depot_id):
        current = reloaded(schedule)
        record_history(
            user,
            current,
            "schedule_deleted",
            lambda: _("Schedule deleted: {schedule}.").format(schedule=current),
        )
        current.delete()


def run_schedule_now(user: User, schedule: Schedule) -> Job:
    """An extra run, which leaves the next one where it is."""
    with queueing(user, schedule.depot_id):
        return start_scheduled_job(reloaded(schedule), timezone.now(), user)
