"""The settings of the Unfold theme."""

from typing import Any

from django.templatetags.static import static
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

__all__ = ["UNFOLD"]

_static = lazy(static, str)

UNFOLD: dict[str, Any] = {
    "SITE_TITLE": _("Oborot"),
    "SITE_HEADER": _("Oborot"),
    "SITE_SUBHEADER": _("Depot planning"),
    "SITE_URL": None,
    "SITE_ICON": _static("oborot/icon.svg"),
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": _static("oborot/icon.svg")}],
    "SHOW_HISTORY": False,
    "SHOW_VIEW_ON_SITE": False,
    # Charts are drawn once for the page and for paper, so the page is light too.
    "THEME": "light",
    "STYLES": [_static(f"oborot/{name}.css") for name in ("layout", "controls", "document")],
    "SCRIPTS": [
        _static(f"oborot/{name}.js") for name in ("forms", "uploads", "downloads", "tables", "charts", "jobs")
    ],
    "SIDEBAR": {"navigation": "depot.admin.navigation.sidebar"},
    "COLORS": {
        "primary": {
            "50": "#eef5fc",
            "100": "#d9e8f8",
            "200": "#b6d2f0",
            "300": "#85b3e3",
            "400": "#508fd2",
            "500": "#2b71bd",
            "600": "#1b5aa0",
            "700": "#174982",
            "800": "#163e6b",
            "900": "#163559",
            "950": "#0e213a",
        }
    },
}
