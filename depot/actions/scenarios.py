"""Creating, editing, copying and deleting scenarios. Reading a file comes first, and saves nothing."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from depot.access import require_role
from depot.jobs.queue import finish
from depot.models import Depot, Job, Role, ScenarioRecord
from depot.models.depots import name_of
from depot.refusals import Conflict
from depot.scenario import Change, Scenario, apply_changes
from depot.store import locked, record_history, reloaded
from depot.store.scenarios import add_scenario, drop_unused_contents, revise_scenario, with_settings


def create_scenario(user: User, depot: Depot, scenario: Scenario, name: str = "") -> ScenarioRecord:
    require_role(user, depot, Role.PLANNER)
    if name:
        scenario = with_settings(scenario, name=name)
    with locked(depot.pk):
        return add_scenario(
            user,
            depot.pk,
            scenario,
            lambda: _("Scenario “{name}” created.").format(name=scenario.settings.name),
        )


def copy_scenario(
    user: User, record: ScenarioRecord, name: str = "", changes: Sequence[Change] = ()
) -> ScenarioRecord:
    """A variant: the same tables under another name, with `changes`."""
    require_role(user, record.depot_id, Role.PLANNER)
    with locked(record.depot_id):
        source = reloaded(record)
        name = name or _("{name} (copy)").format(name=source.name)
        return add_scenario(
            user,
            source.depot_id,
            with_settings(apply_changes(source.scenario, changes), name=name[:200]),
            lambda: _("Scenario “{name}” copied from “{source}”.").format(name=name, source=source),
            copied_from=source,
        )


def edit_scenario(
    user: User, record: ScenarioRecord, changes: Sequence[Change], revision: int
) -> ScenarioRecord:
    """`revision` is the one that the user saw; if the scenario has moved on, this raises `Conflict`."""
    require_role(user, record.depot_id, Role.PLANNER)
    edited = apply_changes(_at_revision(record, revision).scenario, changes)
    return replace_scenario(user, record, edited, revision)


def replace_scenario(user: User, record: ScenarioRecord, scenario: Scenario, revision: int) -> ScenarioRecord:
    """Put in all the tables at once, as from an export that was edited in Excel."""
    require_role(user, record.depot_id, Role.PLANNER)
    with locked(record.depot_id):
        current = _at_revision(record, revision)
        revise_scenario(user, current, scenario, lambda: _("Scenario “{name}” edited.").format(name=current))
    return current


def _at_revision(record: ScenarioRecord, revision: int) -> ScenarioRecord:
    current = reloaded(record)
    if current.revision != revision:
        raise Conflict(
            _(
                "{who} has changed the scenario meanwhile, so your edit is not saved. Look, and repeat it."
            ).format(who=name_of(current.updated_by) or _("Oborot"))
        )
    return current


def delete_scenario(user: User, record: ScenarioRecord) -> None:
    """With its schedules and calculations. Its plans stay: each has a copy of its inputs."""
    require_role(user, record.depot_id, Role.PLANNER)
    with locked(record.depot_id):
        current = reloaded(record)
        for job in current.jobs.filter(state__in=Job.UNFINISHED, parent=None):
            finish(job, Job.State.CANCELLED)
        record_history(
            user, current, "scenario_deleted", lambda: _("Scenario “{name}” deleted.").format(name=current)
        )
        current.delete()
        drop_unused_contents(record.depot_id)
