"""Who may do what. Crew names and absences are personal data, for planners and approvers only."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from depot.models import Depot, Membership, Role
from depot.models.depots import Visitor

__all__ = ["has_role", "may_see_personal_data", "require_administrator", "require_role", "role_in"]


def role_in(user: Visitor, depot: Depot | int) -> Role | None:
    """An administrator is an approver everywhere."""
    if not isinstance(user, User) or not user.is_active:
        return None
    if user.is_superuser:
        return Role.APPROVER
    role = Membership.objects.filter(user=user, depot=depot).values_list("role", flat=True).first()
    return Role(role) if role else None


def has_role(user: Visitor, depot: Depot | int, role: Role) -> bool:
    return role_in(user, depot) in role.and_above


def may_see_personal_data(user: Visitor, depot: Depot | int) -> bool:
    return has_role(user, depot, Role.PLANNER)


def require_role(user: Visitor, depot: Depot | int, role: Role) -> None:
    if not has_role(user, depot, role):
        raise PermissionDenied(_("This needs the role “{role}” in this depot.").format(role=role.label))


def require_administrator(user: Visitor) -> None:
    if not (user.is_active and user.is_superuser):
        raise PermissionDenied(_("Only an administrator may do this."))
