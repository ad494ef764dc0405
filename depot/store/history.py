"""The change history."""

from collections.abc import Callable
from typing import TypeAlias

from django.contrib.auth.models import User

from depot.language import in_each_language
from depot.models import Depot, HistoryEntry, Job, PlanRecord, ScenarioRecord, Schedule
from depot.models.depots import name_of

Words: TypeAlias = Callable[[], str]  # called once in each language

_SUBJECT_TYPES = {
    Depot: "depot",
    ScenarioRecord: "scenario",
    PlanRecord: "plan",
    Job: "job",
    Schedule: "schedule",
}


def record_history(
    user: User | None,
    subject: Depot | ScenarioRecord | PlanRecord | Job | Schedule,
    action: str,
    words: Words,
    details: Callable[[], list[str]] = list,
) -> None:
    HistoryEntry.objects.create(
        depot_id=subject.pk if isinstance(subject, Depot) else subject.depot_id,
        user=user,
        user_name=name_of(user),
        action=action,
        subject_type=_SUBJECT_TYPES[subject._meta.model],
        subject_id=subject.pk,
        texts=in_each_language(words),
        worded_details=in_each_language(details),
    )
