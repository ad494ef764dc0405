"""What the home page must point out."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef

from depot.models import Job
from depot.models.depots import Visitor


@dataclass(frozen=True)
class Trouble:
    job: Job
    text: str  # safe for any role


def scheduled_troubles(user: Visitor) -> list[Trouble]:
    """Each schedule's last run, if it failed or left work undone, until it is dismissed or followed."""
    ended = Job.objects.filter(state__in=(Job.State.DONE, Job.State.FAILED), schedule__isnull=False)
    later = ended.filter(schedule=OuterRef("schedule"), kind=OuterRef("kind"), pk__gt=OuterRef("pk"))
    last_runs = ended.visible_to(user).filter(~Exists(later), dismissed=False)
    return [
        Trouble(job, text)
        for job in last_runs.select_related("depot", "plan", "schedule")
        if (text := job.trouble)
    ]
