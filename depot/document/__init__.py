"""A result as blocks of worded content. Pages, the workbook, the PDF and the API all show the same blocks."""

from depot.document.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Figure,
    Figures,
    Note,
    Section,
    Step,
    Table,
    Workings,
)
from depot.document.formats import (
    fill_formula,
    format_cell,
    format_figure,
    format_formula,
    format_heading,
    format_result,
    format_step,
    format_value,
)
from depot.document.storage import dump_document, load_document

__all__ = [
    "Block",
    "Cell",
    "Chart",
    "Column",
    "Document",
    "Figure",
    "Figures",
    "Note",
    "Section",
    "Step",
    "Table",
    "Workings",
    "dump_document",
    "fill_formula",
    "format_cell",
    "format_figure",
    "format_formula",
    "format_heading",
    "format_result",
    "format_step",
    "format_value",
    "load_document",
]
