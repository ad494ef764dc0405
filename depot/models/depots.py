"""Depots, and who may do what in each."""

from typing import Any, Self, TypeAlias, TypeVar

from django.contrib.auth.models import AnonymousUser, User
from django.db import models
from django.utils.translation import gettext_lazy as _

Visitor: TypeAlias = User | AnonymousUser
M = TypeVar("M", bound=models.Model)


class Role(models.TextChoices):
    """Each role may do all that those before it may."""

    VIEWER = "viewer", _("Viewer")
    PLANNER = "planner", _("Planner")
    APPROVER = "approver", _("Approver")

    @property
    def and_above(self) -> list["Role"]:
        return list(Role)[list(Role).index(self) :]


class DepotRows(models.QuerySet[M]):
    """Rows that belong to a depot. A model's `DEPOT_KEY` says which, and `READER` who may see them."""

    def visible_to(self, user: Visitor, role: Role | None = None) -> Self:
        """The rows of the depots in which `user` has at least `role`."""
        if not isinstance(user, User) or not user.is_active:
            return self.none()
        if user.is_superuser:
            return self.all()
        roles = (role or getattr(self.model, "READER", Role.VIEWER)).and_above
        depots = Membership.objects.filter(user=user, role__in=roles).values("depot_id")
        return self.filter(**{f"{getattr(self.model, 'DEPOT_KEY', 'depot_id')}__in": depots})


def user_link(verbose_name: Any) -> "models.ForeignKey[User | None, User | None]":
    """Who did something. The record outlives the account."""
    return models.ForeignKey(
        "auth.User", models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=verbose_name
    )


def name_of(user: User | None) -> str:
    return (user.get_full_name() or user.get_username()) if user else ""


class Depot(models.Model):
    DEPOT_KEY = "pk"

    name = models.CharField(_("name"), max_length=200, unique=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["name"]
        verbose_name = _("depot")
        verbose_name_plural = _("depots")

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    READER = Role.APPROVER

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="memberships", verbose_name=_("depot"))
    user = models.ForeignKey("auth.User", models.CASCADE, related_name="memberships", verbose_name=_("user"))
    role = models.CharField(_("role"), max_length=10, choices=Role)

    objects = DepotRows.as_manager()

    class Meta:
        ordering = ["depot_id", "id"]
        constraints = [models.UniqueConstraint(fields=["depot", "user"], name="one_role_in_a_depot")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"
