"""What every request passes through: limits on rate and size, and a plain word when the database fails."""

import logging
from collections.abc import Callable
from time import time

from django.core.cache import cache
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from rest_framework.authtoken.models import Token

from depot import limits

logger = logging.getLogger(__name__)

UNGUARDED_PATHS = ("/health/", "/ready/")
# Nothing comes from another host. The theme's scripts need the two unsafe sources.
CONTENT_POLICY = (
    "default-src 'self' data: blob: 'unsafe-inline'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'"
)


class GuardMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path in UNGUARDED_PATHS:
            return self.get_response(request)
        try:
            refusal = _refuse_content(request) or _refuse_rate(request)
        except (OperationalError, InterfaceError) as error:
            refusal = self.process_exception(request, error)
        response = refusal or self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_POLICY)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError | InterfaceError):
            return None
        logger.error("The database failed on %s: %s", request.path, error)
        text = _("The database is out of reach, or its disk is full. Nothing was saved. Try again later.")
        return _refusal(request, 503, text)


def _refuse_content(request: HttpRequest) -> HttpResponse | None:
    if "\0" in request.path or "%00" in request.META.get(
        "QUERY_STRING", ""
    ):  # PostgreSQL cannot search for it
        return _refusal(request, 400, _("The address holds a character that is not allowed."))
    # Only a GTFS feed may be this large; the readers hold other files to their own limits.
    limit = (
        limits.MAX_FEED_BYTES if request.content_type == "multipart/form-data" else limits.MAX_UPLOAD_BYTES
    )
    length = request.META.get("CONTENT_LENGTH") or ""
    if str(length).isdigit() and int(length) > limit:
        text = _("The request is larger than {limit} MB.").format(limit=limit // limits.MEGABYTE)
        return _refusal(request, 413, text)
    return None


def _refuse_rate(request: HttpRequest) -> HttpResponse | None:
    user_id = request.user.pk or _token_owner(request)
    limit = limits.MAX_REQUESTS_PER_MIN if user_id else limits.MAX_ANONYMOUS_REQUESTS_PER_MIN
    minute, second = divmod(int(time()), 60)
    key = f"requests:{user_id or request.META.get('REMOTE_ADDR')}:{minute}"
    if cache.add(key, 1, timeout=120) or cache.incr(key) <= limit:
        return None
    text = _("More than {limit} requests a minute. Try again in {seconds} s.")
    response = _refusal(request, 429, text.format(limit=limit, seconds=60 - second))
    response["Retry-After"] = 60 - second
    return response


def _token_owner(request: HttpRequest) -> int | None:
    scheme, _space, key = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "token" or not key.isalnum():
        return None
    return Token.objects.filter(key=key).values_list("user_id", flat=True).first()


def _refusal(request: HttpRequest, status: int, text: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text, "errors": [text]}, status=status)
    return HttpResponse(text, "text/plain; charset=utf-8", status=status)
