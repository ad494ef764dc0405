"""Tokens, depots, their members and their history."""

from typing import Any

from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, serializers
from rest_framework.authtoken.models import Token
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from depot import actions
from depot.access import require_administrator
from depot.api.base import Plain, Rows, Views
from depot.api.records import HistorySerializer, Record
from depot.models import Depot, HistoryEntry, Role


class CredentialsSerializer(Plain):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(trim_whitespace=False, max_length=1000)


class TokenSerializer(Plain):
    token = serializers.CharField()


class RoleInDepotSerializer(Plain):
    depot = serializers.IntegerField(source="depot_id")
    role = serializers.ChoiceField(Role.choices)


class AccountSerializer(Plain):
    username = serializers.CharField()
    is_administrator = serializers.BooleanField(source="is_superuser")
    roles = RoleInDepotSerializer(source="memberships", many=True)


class AccountViews(Views):
    pagination_class = None

    @extend_schema(responses=AccountSerializer)
    @action(detail=False)
    def me(self, _request: Request) -> Response:
        """The user, with their roles."""
        return self.show(AccountSerializer, self.user)

    @extend_schema(request=CredentialsSerializer, responses=TokenSerializer)
    @action(["post"], detail=False, permission_classes=[AllowAny], authentication_classes=[])
    def token(self, request: Request) -> Response:
        """The user's token, made if there is none. Wrong passwords count as on the sign-in page."""
        user = authenticate(request._request, **self.valid(CredentialsSerializer))
        if getattr(request._request, "axes_locked_out", False):
            request._request.axes_locked_out = False  # type: ignore[attr-defined]  # answer in JSON, not HTML
            raise exceptions.Throttled(detail=_("Too many wrong passwords. Try again in 15 minutes."))
        if not isinstance(user, User):
            raise exceptions.ValidationError(
                _("The user name or the password is wrong. Both are case-sensitive.")
            )
        return Response({"token": Token.objects.get_or_create(user=user)[0].key})

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=False, url_path="token/revoke")
    def revoke(self, _request: Request) -> Response:
        """Make the user's token invalid."""
        actions.revoke_token(self.user)
        return Response(status=204)


class DepotSerializer(Record):
    class Meta:
        model = Depot
        fields = ("id", "name", "created_at")


class DepotNameSerializer(Plain):
    name = serializers.CharField(max_length=200)


class MemberSerializer(Plain):
    username = serializers.CharField(source="user.username")
    role = serializers.ChoiceField(Role.choices)


class DepotViews(Rows):
    """Depots. Only an administrator changes them."""

    queryset = Depot.objects.all()
    serializer_class = DepotSerializer
    filterset_fields = {"name": ["exact", "icontains"]}

    @extend_schema(request=DepotNameSerializer)
    def create(self, _request: Request) -> Response:
        require_administrator(self.user)
        return self.show(
            DepotSerializer, actions.create_depot(self.user, **self.valid(DepotNameSerializer)), 201
        )

    @extend_schema(request=DepotNameSerializer)
    def update(self, _request: Request, **_path: Any) -> Response:
        depot = actions.rename_depot(self.user, self._administered(), **self.valid(DepotNameSerializer))
        return self.show(DepotSerializer, depot)

    def destroy(self, _request: Request, **_path: Any) -> Response:
        """Delete the depot, with all its scenarios and plans."""
        actions.delete_depot(self.user, self._administered())
        return Response(status=204)

    @extend_schema(responses=MemberSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def members(self, _request: Request, **_path: Any) -> Response:
        """Who has which role."""
        return self.show(MemberSerializer, self.row(Role.APPROVER).memberships.select_related("user"))

    @extend_schema(request=MemberSerializer, responses=MemberSerializer)
    @members.mapping.post
    def set_role(self, _request: Request, **_path: Any) -> Response:
        """Give an existing user a role, in place of any other."""
        depot, body = self._administered(), self.valid(MemberSerializer)
        member = get_object_or_404(User, **body["user"])
        return self.show(MemberSerializer, actions.set_role(self.user, depot, member, body["role"]))

    @extend_schema(parameters=[OpenApiParameter("username", str, "path")])
    @action(["delete"], detail=True, url_path="members/(?P<username>[^/]+)")
    def remove_member(self, _request: Request, username: str, **_path: Any) -> Response:
        """Take away a user's role."""
        actions.remove_member(self.user, self._administered(), get_object_or_404(User, username=username))
        return Response(status=204)

    def _administered(self) -> Depot:
        depot = self.get_object()
        require_administrator(self.user)
        return depot


class HistoryViews(Rows):
    """Who changed what, newest first."""

    queryset = HistoryEntry.objects.all()
    serializer_class = HistorySerializer
    filterset_fields = ["depot", "action", "subject_type", "subject_id"]
