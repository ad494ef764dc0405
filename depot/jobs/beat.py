"""Keeps django-celery-beat's periodic tasks in step with the schedules, which are all that users see."""

from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver
from django_celery_beat.models import CrontabSchedule, PeriodicTask

from depot.models import Schedule


@receiver(post_save, sender=Schedule)
def mirror_schedule(instance: Schedule, **_signal: Any) -> None:
    when = {
        "minute": str(instance.time.minute),
        "hour": str(instance.time.hour),
        "day_of_month": str(instance.day_of_month) if instance.kind == Schedule.Kind.NEXT_MONTH else "*",
        "timezone": instance.timezone,
    }
    crontab = CrontabSchedule.objects.filter(**when).first() or CrontabSchedule.objects.create(**when)
    PeriodicTask.objects.update_or_create(
        name=_task_name(instance),
        defaults={"task": "oborot.run_due_schedules", "crontab": crontab, "enabled": instance.enabled},
    )


@receiver(post_delete, sender=Schedule)
def drop_schedule(instance: Schedule, **_signal: Any) -> None:
    for task in PeriodicTask.objects.filter(name=_task_name(instance)):
        task.delete()


def _task_name(schedule: Schedule) -> str:
    return f"schedule-{schedule.pk}"
