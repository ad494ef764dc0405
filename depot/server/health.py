"""Routes for a monitor. They need no account, and tell nothing but yes or no."""

import os
from datetime import timedelta

from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from django_celery_beat.models import PeriodicTask
from redis import Redis, RedisError


@require_safe
@never_cache
def health(_request: HttpRequest) -> JsonResponse:
    """The process answers."""
    return JsonResponse({"status": "ok"})


@require_safe
@never_cache
def ready(_request: HttpRequest) -> JsonResponse:
    """The site can take work. Beat is only reported, since it starts after the site."""
    try:
        database, beat = True, is_beat_alive()
    except DatabaseError:
        database = beat = False
    broker = _is_broker_alive()
    is_ready = database and broker
    checks = {"status": "ok" if is_ready else "failing", "database": database, "broker": broker, "beat": beat}
    return JsonResponse(checks, status=200 if is_ready else 503)


def is_beat_alive() -> bool:
    lately = timezone.now() - timedelta(seconds=settings.JOB_ORPHAN_S + 10)
    return PeriodicTask.objects.filter(name="sweep", last_run_at__gte=lately).exists()


def _is_broker_alive() -> bool:
    if not settings.REDIS_URL:
        return os.access(settings.DATA_DIR, os.W_OK)
    try:
        with Redis.from_url(settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2) as redis:
            return bool(redis.ping())
    except RedisError:
        return False
