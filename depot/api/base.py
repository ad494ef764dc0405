"""What the API's views share."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse
from rest_framework import mixins, serializers, viewsets
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.response import Response

from depot.access import require_role
from depot.document import Document, dump_document
from depot.models import Depot, Role

FILE = {(200, "application/octet-stream"): OpenApiResponse(OpenApiTypes.BINARY, "The file.")}


class Plain(serializers.Serializer[Any]):
    """A body that is no model."""

    def to_internal_value(self, data: Any) -> Any:
        """A misspelt field is never passed over in silence."""
        refuse_unknown_fields(self, data)
        return super().to_internal_value(data)


def refuse_unknown_fields(serializer: serializers.Serializer[Any], data: Any) -> None:
    names = list(data) if isinstance(data, dict) else []
    unknown = [name for name in names if name not in serializer.fields and name != "csrfmiddlewaretoken"]
    if unknown:
        message = _("There is no such parameter. Choose from: {choices}.")
        raise serializers.ValidationError(
            {name: [message.format(choices=", ".join(serializer.fields))] for name in unknown}
        )


class Visible(serializers.PrimaryKeyRelatedField[Any]):
    """A row of one of the user's depots; any other is said not to exist."""

    def __init__(self, **options: Any) -> None:
        super().__init__(pk_field=serializers.IntegerField(), **options)

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.visible_to(self.context["request"].user)


class SectionSerializer(Plain):
    key = serializers.CharField()
    title = serializers.CharField()
    blocks = serializers.ListField(
        child=serializers.DictField(), help_text="Each has `block`: figures, table, chart, workings or note."
    )


class DocumentSerializer(Plain):
    format = serializers.IntegerField()
    title = serializers.CharField()
    subtitle = serializers.CharField()
    sections = SectionSerializer(many=True)


class AnyAccept(DefaultContentNegotiation):
    """A client that asks for a PDF gets the file, or a refusal in JSON, rather than a 406."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Views(viewsets.GenericViewSet[Any]):
    content_negotiation_class = AnyAccept

    @property
    def user(self) -> User:
        assert isinstance(self.request.user, User), "the default permission lets nobody else in"
        return self.request.user

    def valid(self, serializer: type[serializers.BaseSerializer[Any]], data: Any = None) -> dict[str, Any]:
        checked = serializer(
            data=self.request.data if data is None else data, context={"request": self.request}
        )
        checked.is_valid(raise_exception=True)
        return checked.validated_data

    def show(
        self, serializer: type[serializers.BaseSerializer[Any]], value: Any, status: int = 200
    ) -> Response:
        many = isinstance(value, list | tuple | QuerySet)
        return Response(serializer(value, many=many, context={"request": self.request}).data, status)


class Rows(mixins.ListModelMixin, mixins.RetrieveModelMixin, Views):
    """The rows of the user's depots. Those of other depots are not found."""

    lookup_value_regex = r"[0-9]{1,18}"

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.visible_to(self.request.user)

    def filter_queryset(self, queryset: Any) -> Any:
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def row(self, role: Role) -> Any:
        """The row in the address. The role is checked before the body is read."""
        row = self.get_object()
        require_role(self.user, row if isinstance(row, Depot) else row.depot_id, role)
        return row


def document_response(document: Document) -> Response:
    return Response(dump_document(document))
