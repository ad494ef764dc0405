"""The sidebar. It offers only what the user's roles allow."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from depot.admin.frame import Visit
from depot.models import Depot, Role

__all__ = ["plans_somewhere", "require_planner", "sidebar"]


def plans_somewhere(request: Visit) -> bool:
    return request.user.is_superuser or Depot.objects.visible_to(request.user, Role.PLANNER).exists()


def require_planner(request: Visit) -> None:
    if not plans_somewhere(request):
        raise PermissionDenied(_("This page is for planners."))


def _item(title: str, icon: str, name: str) -> dict[str, Any]:
    return {"title": title, "icon": icon, "link": reverse(f"admin:{name}")}


def _mark_active(items: list[dict[str, Any]], path: str) -> None:
    """A calculation's form lies under its scenario's address, and its result under one of its own."""
    if "/calculations/" in path or path.startswith("/results/"):
        path = reverse("admin:calculations")
    for item in items:
        item["active"] = path == item["link"] or (item["link"] != "/" and path.startswith(item["link"]))


def sidebar(request: Visit) -> list[dict[str, Any]]:
    work = [
        _item(_("Home page"), "home", "index"),
        _item(_("Scenarios"), "table_chart", "scenarios"),
        _item(_("Plans"), "view_timeline", "plans"),
    ]
    watch = [_item(_("Jobs"), "pending_actions", "jobs")]
    if plans_somewhere(request):
        work.append(_item(_("Calculations"), "calculate", "calculations"))
        watch.append(_item(_("Scheduled runs"), "event_repeat", "schedules"))
        watch.append(_item(pgettext("menu", "History"), "history", "history"))
    groups: list[dict[str, Any]] = [{"items": work}, {"items": watch, "separator": True}]
    if request.user.is_superuser:
        administration = [
            _item(_("Depots and roles"), "warehouse", "depots"),
            _item(_("User accounts"), "group", "auth_user_changelist"),
        ]
        groups.append({"items": administration, "separator": True})
    _mark_active([item for group in groups for item in group["items"]], request.path)
    return groups
