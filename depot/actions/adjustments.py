"""Adjusting a plan. Each adjustment makes a new version, and leaves the old one as it is.

A pin, a ban or a sickness is also written into the scenario once its version is made, so later plans keep it.
"""

from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from depot import pipeline
from depot.access import require_role
from depot.actions.jobs import queueing
from depot.jobs.edits import RowEdit
from depot.jobs.orders import queue_replan
from depot.language import format_date, in_each_language
from depot.models import Job, PlanRecord, Role
from depot.refusals import Refused
from depot.store import Words, locked, reloaded
from depot.store.plans import add_plan
from depot.store.scenarios import month_after
from rostering.data.crews import CrewProblem
from rostering.data.roster import Roster
from rostering.findings import Finding, PlanningError


def pin_link(user: User, record: PlanRecord, arriving: str, departing: str, day: int | None = None) -> Job:
    """The locomotive of train `arriving` hauls `departing` next. `day` counts from 1; None is every day."""
    link = {"arriving": arriving, "departing": departing, "day": day}
    rivals = [{"kind": "pin", "day": day, end: link[end]} for end in ("arriving", "departing")]
    edit = RowEdit(table="links", drop=[link, *rivals], add=link | {"kind": "pin"})
    return _adjust(user, record, [edit], lambda: _("Link {arriving} → {departing} pinned.").format(**link))


def forbid_link(user: User, record: PlanRecord, arriving: str, departing: str, day: int | None = None) -> Job:
    link = {"arriving": arriving, "departing": departing, "day": day}
    edit = RowEdit(table="links", drop=[link], add=link | {"kind": "forbid"})
    return _adjust(user, record, [edit], lambda: _("Link {arriving} → {departing} forbidden.").format(**link))


def release_link(
    user: User, record: PlanRecord, arriving: str, departing: str, day: int | None = None
) -> Job:
    """Take back a pin or a ban."""
    require_role(user, record.depot_id, Role.PLANNER)
    link = {"arriving": arriving, "departing": departing, "day": day}
    if (arriving, departing, day) not in {
        (row.arriving, row.departing, row.day) for row in record.plan.scenario.links
    }:
        raise Refused(_("Link {arriving} → {departing} is neither pinned nor forbidden.").format(**link))
    edit = RowEdit(table="links", drop=[link], add=None)
    return _adjust(user, record, [edit], lambda: _("Link {arriving} → {departing} released.").format(**link))


def report_sickness(
    user: User, record: PlanRecord, crew: str, first_day: date, last_day: date, start: time | None = None
) -> Job:
    """The crew is off from `start` on `first_day` to the end of `last_day`. What came before stays."""
    require_role(user, record.depot_id, Role.PLANNER)
    _roster, problem = _crews_of(record, crew)
    if last_day < first_day:
        raise Refused(_("The sickness ends before it starts."))
    if last_day < problem.month or first_day >= month_after(problem.month) + timedelta(days=1):
        raise Refused(_("These days are outside the plan's month."))
    since = datetime.combine(first_day, start or time())
    absence = {"crew": crew, "first_day": str(first_day), "last_day": str(last_day), "kind": "sickness"}
    pins = [{"crew": crew, "day": str(pin.day)} for pin in problem.pins if first_day <= pin.day <= last_day]
    return _adjust(
        user,
        record,
        [
            RowEdit(table="absences", drop=[absence], add=absence | {"start": f"{since:%H:%M}"}),
            RowEdit(table="pinned_trips", drop=pins, add=None),
        ],
        lambda: _("Crew {crew} is sick from {first} to {last}.").format(
            crew=crew, first=format_date(first_day), last=format_date(last_day)
        ),
        since,
    )


def pin_trip(user: User, record: PlanRecord, trip: str, crew: str) -> Job:
    """Give a trip to a crew for good, and move as few other trips as make that lawful."""
    require_role(user, record.depot_id, Role.PLANNER)
    roster, problem = _crews_of(record, crew)
    trips = (*roster.trips, *(item.trip for item in roster.uncovered))
    legs = [leg for each in trips if each.code == trip for leg in each.legs if leg.role == "drive"]
    if not legs:
        raise PlanningError([Finding("no_such_trip_in_plan", trip)])
    trains = [
        {"number": leg.number, "day": str(problem.month + timedelta(minutes=leg.departure_min))}
        for leg in legs
    ]
    edit = RowEdit(table="pinned_trips", drop=trains, add=trains[0] | {"crew": crew})
    return _adjust(
        user, record, [edit], lambda: _("Trip {trip} pinned to crew {crew}.").format(trip=trip, crew=crew)
    )


def _crews_of(record: PlanRecord, crew: str) -> tuple[Roster, CrewProblem]:
    roster, problem = record.plan.roster, record.plan.crew_problem
    if roster is None or problem is None or crew not in {member.code for member in roster.crews}:
        raise PlanningError([Finding("no_such_crew_in_plan", crew)])
    return roster, problem


def replan(user: User, record: PlanRecord, since: datetime | None = None) -> Job:
    """Bring the plan up to its scenario, around its pins and with as few changes as can be.

    The roster stays as it is before `since`, on the depot's clock: by default now, if the month is running.
    """
    if since is not None and abs(since.year - int(record.month[:4])) > 1:
        raise Refused(_("These days are outside the plan's month."))
    return _adjust(user, record, [], lambda: _("Replanned from the scenario."), since)


def _adjust(
    user: User, record: PlanRecord, edits: list[RowEdit], reason: Words, since: datetime | None = None
) -> Job:
    with queueing(user, record.depot_id):
        base = reloaded(record)
        zone = ZoneInfo(base.plan.scenario.settings.timezone)
        now = timezone.now()
        if since is None and f"{now.astimezone(zone):%Y-%m}" == base.month:
            since = now
        if since is not None and since.tzinfo is not None:
            since = since.astimezone(zone).replace(tzinfo=None)
        return queue_replan(user, base, reason, since, edits)


def reassign_trip(user: User, record: PlanRecord, trip: str, crew: str) -> PlanRecord:
    """Give one trip to a crew, at once. The new version holds the auditor's verdict."""
    require_role(user, record.depot_id, Role.PLANNER)
    plan = pipeline.reassign_trip(record.plan, trip, crew)
    with locked(record.depot_id):
        base = reloaded(record)
        return add_plan(
            user,
            base.depot_id,
            base.scenario,
            plan,
            in_each_language(lambda: _("Trip {trip} given to crew {crew}.").format(trip=trip, crew=crew)),
            parent=base,
            handover_from=base.handover_from,
            overrides=base.overrides,
            scenario_fingerprint=base.scenario_fingerprint,
        )
