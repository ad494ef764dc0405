"""What the settings name: how bodies are parsed and lists are paged."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import parsers
from rest_framework.exceptions import ParseError
from rest_framework.pagination import PageNumberPagination
from rest_framework.utils import json


class JSONParser(parsers.JSONParser):
    def parse(self, *arguments: Any, **options: Any) -> Any:
        try:
            data = super().parse(*arguments, **options)
            json.dumps(data, ensure_ascii=False).encode()  # half of a surrogate pair cannot be stored
        except (RecursionError, ValueError):
            raise ParseError(_("The JSON is nested too deeply, or holds an impossible value.")) from None
        return data


class Pages(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 1000
