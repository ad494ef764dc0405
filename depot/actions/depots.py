"""Depots, their members, and API tokens."""

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from rest_framework.authtoken.models import Token

from depot.access import require_administrator
from depot.models import Depot, Membership, Role
from depot.refusals import Refused
from depot.store import locked, record_history, reloaded


@transaction.atomic
def create_depot(user: User, name: str) -> Depot:
    require_administrator(user)
    depot = _save_as(Depot(), name)
    record_history(user, depot, "depot_created", lambda: _("Depot “{name}” created.").format(name=depot))
    return depot


def rename_depot(user: User, depot: Depot, name: str) -> Depot:
    require_administrator(user)
    with locked(depot.pk):
        renamed = _save_as(reloaded(depot), name)
        record_history(
            user,
            renamed,
            "depot_renamed",
            lambda: _("Depot “{old}” renamed “{name}”.").format(old=depot, name=renamed),
        )
    return renamed


def _save_as(depot: Depot, name: str) -> Depot:
    depot.name = " ".join(name.replace("\0", "").split())
    if not 0 < len(depot.name) <= 200:
        raise Refused(_("A depot needs a name of up to 200 characters."))
    try:
        depot.save()
    except IntegrityError:
        raise Refused(_("There is already a depot named “{name}”.").format(name=depot)) from None
    return depot


def delete_depot(user: User, depot: Depot) -> None:
    """With all its scenarios and plans. Its history stays, for administrators."""
    require_administrator(user)
    with locked(depot.pk):
        record_history(user, depot, "depot_deleted", lambda: _("Depot “{name}” deleted.").format(name=depot))
        reloaded(depot).delete()


def set_role(user: User, depot: Depot, member: User, role: Role | str) -> Membership:
    require_administrator(user)
    with locked(depot.pk):
        membership, _created = Membership.objects.update_or_create(
            depot=depot, user=member, defaults={"role": Role(role)}
        )
        record_history(
            user,
            depot,
            "role_set",
            lambda: _("{member} now has the role “{role}”.").format(member=member, role=Role(role).label),
        )
    return membership


def remove_member(user: User, depot: Depot, member: User) -> None:
    require_administrator(user)
    with locked(depot.pk):
        if Membership.objects.filter(depot=depot, user=member).delete()[0]:
            record_history(
                user, depot, "role_removed", lambda: _("{member} no longer has access.").format(member=member)
            )


@transaction.atomic
def issue_token(user: User) -> str:
    """A new API token, in place of the user's old one."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    revoke_token(user)
    return Token.objects.create(user=user).key


def revoke_token(user: User) -> None:
    Token.objects.filter(user=user).delete()
