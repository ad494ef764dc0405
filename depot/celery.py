"""The Celery application: `celery -A depot.celery worker`, and `beat`."""

import logging
import os
from collections.abc import Iterable

from celery import Celery
from django.conf import settings
from django.db import transaction
from kombu.exceptions import KombuError

logger = logging.getLogger(__name__)

if not settings.configured:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")
# Django's checks would load every page into each worker.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("oborot")
app.config_from_object("django.conf:settings", namespace="CELERY")


def send_on_commit(task: str, row_ids: Iterable[int]) -> None:
    """Tell the workers, once the rows are there for them to see.

    A broker that is down is no error here: the sweep wakes the workers again.
    """

    def send() -> None:
        try:
            for row_id in row_ids:
                app.send_task(task, args=[row_id], retry=False)
        except (KombuError, OSError) as error:
            logger.warning("The broker did not take %s: %s", task, error)

    transaction.on_commit(send, robust=True)
