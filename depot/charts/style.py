"""What all charts have in common."""

import re

# The PDF takes this font from matplotlib's own files; Verdana has nearly its widths.
FONT_FAMILY = "'DejaVu Sans', Verdana, sans-serif"
# In SVG units. At one scale, these fill a portrait and a landscape A4 page.
NARROW_WIDTH = 720
WIDE_WIDTH = 1100
WIDE_PAGE_HEIGHT = 650

INK = "#1f2937"
MUTED = "#6b7280"
GRID = "#d9dde3"
BLUE = "#1d4f91"
RED = "#b42318"
GREEN = "#2e7d32"
AMBER = "#b26a00"
PURPLE = "#6b3fa0"
TEAL = "#00796b"
PALE_BLUE = "#c5d8f1"
PALE_RED = "#f6cfca"
PALE_GREEN = "#d5ebd3"
PALE_AMBER = "#fbe3b3"
PALE_PURPLE = "#e1d5f0"
PALE_GREY = "#eceef1"

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """Without the characters that XML cannot hold, even escaped."""
    return _NOT_XML.sub("", str(text))


def id_prefix(key: str) -> str:
    """Charts share a page, so each one's ids start with its key."""
    return "c-" + re.sub(r"[^A-Za-z0-9_-]", lambda sign: f"{ord(sign[0]):x}", key)
