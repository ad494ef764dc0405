"""The blocks of a document. Text is already in the reader's language; numbers stay numbers.

A `key` is English and stable, for programs. Documents are stored as JSON, so a new field needs a default.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Cell: TypeAlias = str | bool | int | float | None


@dataclass(frozen=True)
class Step:
    """One line of working: `symbol` = `formula` = the formula with `values` put in = `result` `unit`."""

    key: str
    title: str
    symbol: str
    formula: str
    values: dict[str, float]
    result: float
    unit: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class Figure:
    key: str
    title: str
    value: Cell
    unit: str = ""
    digits: int | None = None
    remark: str = ""
    working: tuple[Step, ...] = ()


@dataclass(frozen=True)
class Figures:
    figures: tuple[Figure, ...]
    title: str = ""
    block: Literal["figures"] = "figures"


@dataclass(frozen=True)
class Column:
    """`clock` and `duration` cells hold minutes; `date` and `moment` cells hold ISO text."""

    key: str
    title: str
    kind: Literal["text", "number", "clock", "duration", "date", "moment"] = "number"
    unit: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class Table:
    key: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    totals: tuple[Cell, ...] = ()
    marked_rows: tuple[int, ...] = ()  # those that deserve the reader's eye
    block: Literal["table"] = "table"


@dataclass(frozen=True)
class Chart:
    key: str
    title: str
    svg: str
    block: Literal["chart"] = "chart"


@dataclass(frozen=True)
class Workings:
    steps: tuple[Step, ...]
    title: str = ""
    block: Literal["workings"] = "workings"


@dataclass(frozen=True)
class Note:
    text: str
    level: Literal["info", "good", "warning", "error"] = "info"
    block: Literal["note"] = "note"


Block: TypeAlias = Figures | Table | Chart | Workings | Note


@dataclass(frozen=True)
class Section:
    """A chapter of the PDF, and a sheet of the workbook."""

    key: str
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Document:
    title: str
    sections: tuple[Section, ...]
    subtitle: str = ""
