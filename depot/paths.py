"""Where the files shipped with the package are."""

from pathlib import Path

__all__ = ["LOCALE_DIR", "PACKAGE_DIR", "TEMPLATES_DIR"]

PACKAGE_DIR = Path(__file__).resolve().parent
LOCALE_DIR = PACKAGE_DIR / "locale"
# A wheel holds the templates inside the package, a checkout beside it.
_PACKED_TEMPLATES = PACKAGE_DIR / "templates"
TEMPLATES_DIR = _PACKED_TEMPLATES if _PACKED_TEMPLATES.is_dir() else PACKAGE_DIR.parent / "templates"
