"""Making, approving and deleting plans."""

from datetime import date

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from depot import limits
from depot.access import require_role
from depot.actions.jobs import queueing
from depot.jobs.orders import queue_days, queue_month, queue_plan
from depot.models import Job, PlanRecord, Role, ScenarioRecord
from depot.models.depots import name_of
from depot.models.schedules import MAX_DAYS_AHEAD
from depot.pipeline import PlanOptions
from depot.refusals import Conflict, Refused
from depot.store import locked, record_history, reloaded
from depot.store.scenarios import with_settings

MAX_SEED = 2**31 - 1


def start_plan(
    user: User, record: ScenarioRecord, options: PlanOptions | None = None, hand_over: bool = True
) -> Job:
    """With `hand_over`, the crews start from where the month before's approved plan, if any, left them."""
    options = options or PlanOptions()
    with queueing(user, record.depot_id):
        _check_options(options)
        current = reloaded(record)
        return queue_plan(
            user, current, lambda: _("Planned from the scenario."), options, hand_over=hand_over
        )


def plan_next_month(user: User, record: PlanRecord) -> Job:
    """The month after a plan in force. Its scenario keeps its own month, so that plan can still be mended."""
    with queueing(user, record.depot_id):
        plan = reloaded(record)
        if not plan.is_current or plan.first_day:
            raise Refused(_("The next month goes on from a month's plan in force. Approve one first."))
        if plan.scenario is None:
            raise Refused(_("This plan's scenario has been deleted."))
        return queue_month(
            user, plan.scenario, lambda: _("Goes on from “{plan}”.").format(plan=plan), plan.next_month
        )


def plan_days(user: User, record: ScenarioRecord, first_day: date, day_count: int) -> Job:
    """A dated plan of the locomotives alone. The scenario keeps its own horizon."""
    with queueing(user, record.depot_id):
        if not 1 <= day_count <= MAX_DAYS_AHEAD:
            raise Refused(_("Plan from 1 to {limit} days.").format(limit=MAX_DAYS_AHEAD))
        with_settings(record.scenario, first_day=str(first_day))  # refuses a date that no calendar has
        return queue_days(user, reloaded(record), lambda: _("The locomotives by date."), first_day, day_count)


def _check_options(options: PlanOptions) -> None:
    if not 0 < options.time_limit_s <= limits.MAX_TIME_LIMIT_S:
        raise Refused(
            _("The time limit must be above 0 and at most {limit} s.").format(limit=limits.MAX_TIME_LIMIT_S)
        )
    if not 0 <= options.seed <= MAX_SEED:
        raise Refused(_("The seed must be from 0 to {limit}.").format(limit=MAX_SEED))


def approve_plan(user: User, record: PlanRecord, replaces: int | None = None) -> PlanRecord:
    """Put the plan in force for its month.

    `replaces` is the id of the plan that the approver saw in force (`record.in_force()`), if any.
    If it is another by now, this raises `Conflict`: nobody's approval is undone unseen.
    """
    require_role(user, record.depot_id, Role.APPROVER)
    with locked(record.depot_id):
        plan = reloaded(record)
        if plan.is_approved:
            raise Conflict(_("{who} has already approved this plan.").format(who=plan.approver_name))
        in_force = plan.in_force()
        if in_force and in_force.pk != replaces:
            raise Conflict(
                _(
                    "Plan “{plan}” (№ {number}), approved by {who}, is in force. Confirm that you replace it."
                ).format(plan=in_force, number=in_force.pk, who=in_force.approver_name)
            )
        if in_force:
            PlanRecord.objects.filter(pk=in_force.pk).update(is_current=False)
        plan.is_current, plan.approved_at = True, timezone.now()
        plan.approved_by, plan.approver_name = user, name_of(user)
        plan.save()
        record_history(
            user,
            plan,
            "plan_approved",
            lambda: _("Plan “{plan}” approved.").format(plan=plan),
            lambda: [_("It replaces “{plan}”.").format(plan=in_force)] if in_force else [],
        )
    return plan


def delete_plan(user: User, record: PlanRecord) -> None:
    require_role(user, record.depot_id, Role.PLANNER)
    with locked(record.depot_id):
        plan = reloaded(record)
        if plan.is_approved:
            raise Refused(_("An approved plan cannot be deleted."))
        if Job.objects.filter(Q(base_plan=plan) | Q(handover_from=plan), state__in=Job.UNFINISHED).exists():
            raise Refused(_("A job is using this plan. Wait for it, or cancel it."))
        record_history(user, plan, "plan_deleted", lambda: _("Plan “{plan}” deleted.").format(plan=plan))
        plan.children.update(parent=plan.parent)
        plan.delete()
