"""Filters for the lists. Ids are plain numbers, so that a filter tells nothing about other depots."""

from typing import Any

from django import forms
from django.db.models import BigIntegerField, ForeignKey
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field


@extend_schema_field(int)
class IdFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, min_value=0, max_value=BigIntegerField.MAX_BIGINT, **options)


class IdFilterSet(filters.FilterSet):
    FILTER_DEFAULTS = filters.FilterSet.FILTER_DEFAULTS | {
        kind: {"filter_class": IdFilter} for kind in (ForeignKey, BigIntegerField)
    }


class Filters(filters.DjangoFilterBackend):
    filterset_base = IdFilterSet
