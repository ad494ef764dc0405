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
]
