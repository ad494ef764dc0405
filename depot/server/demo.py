"""Loads the demo depot, once for an installation."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from depot import actions
from depot.demo import demo_scenario
from depot.models import Depot, HistoryEntry, Job, ScenarioRecord
from depot.store import record_history


@transaction.atomic
def load_demo() -> None:
    """The history outlives the depot, so a demo that was deleted does not come back."""
    user = User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first()
    if user is None or HistoryEntry.objects.filter(action=HistoryEntry.DEMO_LOADED).exists():
        return
    scenario = demo_scenario()
    name = scenario.settings.name
    depot = Depot.objects.filter(name=name).first() or actions.create_depot(user, name)
    record = actions.create_scenario(user, depot, scenario)
    record_history(
        None,
        record,
        HistoryEntry.DEMO_LOADED,
        lambda: _("The demo was loaded. Its places and people are fictional."),
    )
    actions.start_plan(user, record)


def first_demo_job() -> Job | None:
    """The job that plans the demo, until the demo's studies have been started."""
    loaded = HistoryEntry.objects.filter(action=HistoryEntry.DEMO_LOADED).values("subject_id")
    record = ScenarioRecord.objects.filter(pk__in=loaded, revision=1).first()
    jobs = list(record.jobs.all()[:2]) if record else []
    return jobs[0] if len(jobs) == 1 else None


def start_demo_studies(job: Job) -> None:
    """After the plan, which some of them need."""
    if job.plan and job.created_by and job.scenario:
        actions.run_saved_studies(job.created_by, job.scenario)
