"""The Celery application: `celery -A depot.celery worker`, and `beat`."""

import os

from celery import Celery
from django.conf import settings

if not settings.configured:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")
# Django's checks would load every page into each worker.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("oborot")
app.config_from_object("django.conf:settings", namespace="CELERY")
