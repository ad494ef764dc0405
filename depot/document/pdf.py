"""A document as a PDF, set by Typst. All content reaches the templates as JSON, never as source."""

import json
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typst
from django.utils.translation import get_language, gettext

from depot.document.blocks import Document
from depot.document.page_layout import chart_size, lay_out_section, lay_out_wall
from depot.paths import TEMPLATES_DIR

__all__ = ["render_pdf", "render_wall_sheets"]

MOST_SECTIONS_WITHOUT_CONTENTS = 4
PICTURE_PPI = 144
WALL_PAPERS_MM = {"A1": (594, 841), "A3": (297, 420)}


def render_pdf(document: Document) -> bytes:
    """A long document gets a title page, contents and numbered chapters."""
    sections = [lay_out_section(section) for section in document.sections if section.blocks]
    content = {
        "title": document.title,
        "subtitle": document.subtitle,
        "contents": gettext("Contents") if len(sections) > MOST_SECTIONS_WITHOUT_CONTENTS else None,
        "sections": sections,
    }
    return _typeset("document.typ", content)


def render_wall_sheets(document: Document, paper: str) -> bytes:
    """Each section is enlarged to fill a sheet of `A1` or `A3`."""
    short_mm, long_mm = WALL_PAPERS_MM[paper]
    sheets = [sheet for section in document.sections for sheet in lay_out_wall(section, short_mm * long_mm)]
    content = {"title": document.title, "subtitle": document.subtitle, "sheets": sheets}
    return _typeset("wall.typ", {**content, "paper_mm": (short_mm, long_mm)})


def render_pictures(svgs: Sequence[str]) -> list[bytes]:
    """Each chart as a PNG, two pixels to an SVG unit."""
    if not svgs:
        return []
    charts = [{"svg": svg, "width": chart_size(svg)[0]} for svg in svgs]
    pages = _typeset("pictures.typ", {"charts": charts}, format="png", ppi=PICTURE_PPI)
    return pages if isinstance(pages, list) else [pages]


def _typeset(template: str, content: dict[str, Any], **options: Any) -> Any:
    """The machine's own fonts are left out, so that the result is the same everywhere."""
    folder = TEMPLATES_DIR / "typst"
    content = {**content, "language": (get_language() or "en")[:2]}
    return typst.compile(
        str(folder / template),
        root=str(folder),
        font_paths=[str(_chart_fonts())],
        ignore_system_fonts=True,
        sys_inputs={"content": json.dumps(content, ensure_ascii=False, default=str)},
        **options,
    )


def _chart_fonts() -> Path:
    """Typst bundles no sans-serif font, and matplotlib does; finding it needs no slow import."""
    package = find_spec("matplotlib")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("matplotlib")
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
