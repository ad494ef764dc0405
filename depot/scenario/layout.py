"""Finds the table in a sheet: its header, its columns, and the rows that hold data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.limits import MAX_TABLE_COLUMNS, MAX_TABLE_ROWS
from depot.scenario.cells import cell_text, is_blank
from depot.scenario.files.sheet import Sheet, column_letters, too_many_rows
from depot.scenario.headings import Heading, headings_of
from depot.scenario.names import with_suggestion
from depot.scenario.report import Report
from depot.scenario.tables import SETTINGS_NOTES
from depot.scenario.tables.base import Column, Row, columns_of
from depot.scenario.units import find_unit
from depot.scenario.words import Words, worded

__all__ = ["RawTable", "find_header", "match_headings", "table_in_sheet"]

HEADER_WITHIN_ROWS = 30
_NOTES = {text for words in SETTINGS_NOTES for text in (words.en, words.ru)}
_TOTAL = re.compile(r"(итого?|всего|общий итог|сумма|(sub|grand )?totals?|sum)( по .+|\b(.*))", re.IGNORECASE)
_RULE = re.compile(r"[-–—]+|[=_`*]{3,}")  # a line drawn across the table
_FIGURE = re.compile(r"[-−+\d .,:]+|#VALUE!")


@dataclass
class RawTable:
    """Each row's number and its cells by column name. `factors` convert from the headings' units."""

    rows: list[tuple[int | None, dict[str, object]]] = field(default_factory=list)
    factors: dict[str, float | None] = field(default_factory=dict)
    decimal_mark: str = ""
    missing: frozenset[str] = frozenset()  # columns whose absence or fault is already reported


def find_header(sheet: Sheet, model: type[Row]) -> tuple[int, int]:
    """The index of the first row that names the most columns, and how many it names."""
    headings = headings_of(model)
    counts = [headings.count(cells[:MAX_TABLE_COLUMNS]) for _number, cells in sheet.rows[:HEADER_WITHIN_ROWS]]
    most = max(counts, default=0)
    return counts.index(most) if counts else 0, most


def _called(column: Column) -> Words:
    """What a message calls a column that the file does not name."""
    return Words(column.name, f"«{column.label.ru}»")


def match_headings(
    table: str, model: type[Row], row: int | None, texts: Sequence[str], report: Report
) -> tuple[dict[int, Heading], frozenset[str]]:
    """The column at each position, and the names of the columns reported as missing or at fault."""
    headings = headings_of(model)
    for name, column in columns_of(model).items():
        report.spellings.setdefault((table, name), _called(column))
    found = {place: headings.find(text) for place, text in enumerate(texts) if text}
    taken: dict[str, tuple[int, Heading]] = {}
    faulty = set()
    for place, heading in sorted(found.items(), key=lambda item: item[1] is None or item[1].loose):
        text = texts[place]
        if heading is None or (heading.loose and heading.column.name in taken):
            spelling, meant = headings.nearest(text) or (None, None)
            misspelt = meant is not None and meant.name not in taken
            if meant and misspelt:
                faulty.add(meant.name)
            message = with_suggestion(_("There is no such column."), text, spelling if misspelt else None)
            report.unknown(table, row, text[:60], message, misspelt=misspelt)
        elif heading.fault:
            faulty.add(heading.column.name)
            report.error(table, row, heading.column.name, heading.fault)
        elif heading.column.name in taken:
            first = texts[taken[heading.column.name][0]]
            message = _("The column is given twice: as “{first}” and as “{second}”.")
            report.error(table, row, heading.column.name, worded(message, first=first, second=text))
        else:
            taken[heading.column.name] = place, heading
            report.spellings[table, heading.column.name] = text
    for name, column in columns_of(model).items():
        if not column.required or name in taken or name in faulty:
            continue
        if column.stand_in in taken and not report.strict:
            place, _heading = taken.pop(column.stand_in)
            taken[name] = place, Heading(column)
            report.spellings[table, name] = texts[place]
        else:
            faulty.add(name)
            report.error(table, row, name, _("This column is needed, and is missing."))
    return dict(taken.values()), frozenset(faulty - taken.keys())


def _header_texts(sheet: Sheet, model: type[Row], index: int) -> tuple[list[str], int]:
    """The headings, and the index of the first row after them. They may stand in two rows."""

    def texts_at(at: int) -> list[str]:
        cells = sheet.rows[at][1] if 0 <= at < len(sheet.rows) else []
        return [cell_text(cell) for cell in cells[:MAX_TABLE_COLUMNS]]

    headings = headings_of(model)
    header, below = texts_at(index), texts_at(index + 1)
    pairs = list(zip(header, below + [""] * len(header), strict=False))
    units = [(top, low) for top, low in pairs if low not in (top, "") and not _RULE.fullmatch(low)]
    has_unit = [(found := headings.find(top)) is not None and bool(found.column.unit) for top, _low in units]
    if any(has_unit) and all(find_unit(low) for _top, low in units):
        return [f"{top} ({low})" if (top, low) in units else top for top, low in pairs], index + 2
    for upper in (index, index - 1):
        joined = _joined(texts_at(upper), texts_at(upper + 1), model)
        if headings.count(joined) > headings.count(header):
            return joined, upper + 2
    return header, index + 1


def _joined(upper: list[str], lower: list[str], model: type[Row]) -> list[str]:
    """`Время` over `отправления` and `прибытия`, beside headings that are merged down."""
    headings, joined, group = headings_of(model), [], ""
    for top, low in zip(upper + [""] * len(lower), lower, strict=False):
        group = top or group
        if top and low and top != low and headings.find(top) and not headings.find(f"{top} {low}"):
            return []  # the lower row holds data
        names = (f"{group} {low}", low) if low and low != top else (top,)
        joined.append(next((name for name in names if headings.find(name)), names[-1]))
    return joined


def _not_data(texts: list[str], lacks_required: bool, stands_apart: bool) -> "Text | None":
    """Why a row, given by its filled cells, is not one of the table's."""
    label = _TOTAL.match(texts[0])
    is_bare_sum = label and not (label[4] or "").strip(" :") and all(map(_FIGURE.fullmatch, texts[1:]))
    if is_bare_sum or (lacks_required and any(map(_TOTAL.match, texts[:2]))):
        return _("This is a totals row. It was left out.")
    is_remark = len(texts) == 1 and " " in texts[0] and stands_apart
    if is_remark or (texts[0].startswith("# ") and (lacks_required or len(texts) == 1)):
        return _("This is a remark. It was left out.")
    return None


def _data_rows(
    table: str, sheet: Sheet, start: int, header: list[str], places: dict[int, Heading], report: Report
) -> Iterator[tuple[int, list[object]]]:
    required = [place for place, heading in places.items() if heading.column.required]
    own_header = [text for text in header if text]
    before = sheet.rows[start - 1][0] if start else 0
    for position, (number, cells) in enumerate(sheet.rows[start:]):
        texts = [text for text in map(cell_text, cells) if text]
        is_numbering = position == 0 and len(texts) > 3 and texts == [str(n + 1) for n in range(len(texts))]
        if (
            all(map(_RULE.fullmatch, texts))
            or texts == own_header
            or (is_numbering and len(texts) == len(own_header))
        ):
            continue
        lacks_required = any(place >= len(cells) or is_blank(cells[place]) for place in required)
        stands_apart = number > before + 1 and position > 0 and len(own_header) > 1
        if reason := _not_data(texts, lacks_required, stands_apart):
            report.warn(table, number, "", reason)
            continue
        before = number
        yield number, cells


def _report_stray_cells(
    table: str, sheet: Sheet, header: list[str], rows: list[tuple[int, list[object]]], report: Report
) -> None:
    width = max((place + 1 for place, text in enumerate(header) if text), default=0)
    first_rows: dict[int, int] = {}
    for number, cells in rows:
        stray = [
            place
            for place, cell in enumerate(cells)
            if (place >= width or not header[place]) and not is_blank(cell)
        ]
        if stray and sheet.delimiter and stray[-1] >= len(header):
            message = _(
                "The row has more cells than the header. Put quotes round a value that holds “{mark}”."
            )
            report.error(table, number, "", worded(message, mark=sheet.delimiter.replace("\t", "⇥")))
        else:
            first_rows.update({place: number for place in stray if place not in first_rows})
    for place, number in first_rows.items():
        report.warn(table, number, column_letters(place), _("This column has no heading. It was left out."))


def table_in_sheet(table: str, model: type[Row], sheet: Sheet, report: Report) -> RawTable:
    report.warnings.extend(sheet.warnings)
    index, named = find_header(sheet, model)
    is_empty = all(is_blank(cell) for _number, cells in sheet.rows for cell in cells)
    if sheet.faults or is_empty or not named:
        for fault in sheet.faults:
            report.error(table, fault.row, "", fault.message)
        if not is_empty:
            needed = [_called(column) for column in columns_of(model).values() if column.required]
            message = worded(_("No header was found. It must name the columns: {names}."), names=needed)
            report.error(table, sheet.rows[0][0], "", message)
        if sheet.faults or not is_empty:
            report.give_up(table)
        elif sheet.delimiter:
            report.warn(table, None, "", _("It is empty."))
        return RawTable()
    header, start = _header_texts(sheet, model, index)
    asked = ["" if table == "settings" and text in _NOTES else text for text in header]
    places, missing = match_headings(table, model, sheet.rows[index][0], asked, report)
    rows = list(_data_rows(table, sheet, start, header, places, report))
    if len(rows) > MAX_TABLE_ROWS:
        report.extend(too_many_rows(table).issues)
        report.give_up(table)
        return RawTable()
    _report_stray_cells(table, sheet, header, rows, report)
    raw = RawTable([], {heading.column.name: heading.factor for heading in places.values()}, missing=missing)
    raw.decimal_mark = "," if sheet.delimiter == ";" else ""
    for number, cells in rows:
        named_cells = {
            heading.column.name: cells[place] for place, heading in places.items() if place < len(cells)
        }
        if not all(map(is_blank, named_cells.values())):
            raw.rows.append((number, named_cells))
    return raw
