"""What every kind of cell starts from: its cleaned text, and the habits of the table around it."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Literal

from depot.language import Text
from depot.scenario.words import worded

__all__ = ["CellError", "Habits", "cell_text", "code_text", "is_blank"]

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]"
)
_SURROGATES = re.compile("[\ud800-\udfff]")
_GROUPED_CODE = re.compile(r"[1-9]\d{0,2}([ .,]\d{3})+", re.ASCII)
_EXPONENT_CODE = re.compile(r"\d([.,]\d{1,9})?E\+0\d", re.ASCII)
_WHOLE_CODE = re.compile(r"(\d+|\d{1,3}(?: \d{3})+)[.,]0+", re.ASCII)
SHOWN_CHARACTERS = 60


class CellError(ValueError):
    def __init__(self, template: Text, cell: object = "", **values: object) -> None:
        """The template names the cell's content as `{value}`."""
        super().__init__()
        text = cell_text(cell)
        shown = text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + "…"
        self.message = worded(template, value=shown, **values)


@dataclass(frozen=True)
class Habits:
    """How a table writes the cells that are clear, which settles those that are not. Empty: no telling."""

    decimal_mark: Literal["", ",", "."] = ""
    bare_times: Literal["", "dotted", "fractions"] = ""
    slashed_dates: Literal["", "day_first", "month_first"] = ""


def cell_text(cell: object) -> str:
    """One line, without invisible characters or doubled spaces. A whole number has no `.0`."""
    if isinstance(cell, str):
        if not cell.isprintable():
            cell = _SURROGATES.sub("\ufffd", _INVISIBLE.sub("", cell))
        return " ".join(unicodedata.normalize("NFC", cell).split())
    if cell is None:
        return ""
    if isinstance(cell, float):
        return format(Decimal(repr(float(cell))), "f").removesuffix(".0")
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, date | time):
        return cell.isoformat()
    return cell_text(str(cell))


def code_text(cell: object) -> str:
    """A code that a spreadsheet took for a number, without its formatting: `2001.0`, `2 001`, `2.001E+03`."""
    text = cell_text(cell)
    if _EXPONENT_CODE.fullmatch(text) and (number := Decimal(text.replace(",", "."))) % 1 == 0:
        return str(int(number))
    if _GROUPED_CODE.fullmatch(text):
        return re.sub("[ .,]", "", text)
    whole = _WHOLE_CODE.fullmatch(text)
    return whole[1].replace(" ", "") if whole else text


def is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell or not cell_text(cell)
    return cell is None or (isinstance(cell, list | tuple) and not cell)
