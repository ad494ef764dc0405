"""The files of a feed, read a row at a time."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import IO

from django.utils.translation import gettext_lazy as _

from depot.language import Text
from depot.limits import MAX_FEED_BYTES, MAX_FEED_ROWS, MAX_FEED_UNZIPPED_BYTES, MAX_REPORTED_ISSUES
from depot.scenario.cells import CellError, Habits, cell_text, code_text
from depot.scenario.cells.times import parse_date
from depot.scenario.files.archive import (
    ZIP_MARK,
    archive_errors,
    check_size,
    members,
    open_archive,
    read_file,
)
from depot.scenario.files.delimited import choose_delimiter
from depot.scenario.files.encoding import SAMPLE_BYTES, detect_encoding, encoding_warnings
from depot.scenario.files.sheet import too_many_rows
from depot.scenario.issues import Issue, ScenarioError, refusal
from depot.scenario.words import worded

__all__ = ["Feed", "Record", "open_feed"]

LONGEST_LINE = 65_536
HEADER_WITHIN_ROWS = 10
_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_WHOLE = re.compile(r"\d{1,9}", re.ASCII)


@lru_cache(maxsize=4096)
def _date(text: str) -> date:
    return parse_date(text, Habits())


@dataclass(slots=True)
class Record:
    """A row of a file. A value at fault is reported to the feed, and comes back as None."""

    feed: "Feed"
    file: str
    number: int
    places: dict[str, int]
    cells: list[str]

    def text(self, name: str) -> str:
        place = self.places.get(name, len(self.cells))
        return self.cells[place].strip(" \t\0\xa0") if place < len(self.cells) else ""

    def fault(self, name: str, template: Text, **values: object) -> None:
        value = cell_text(self.text(name))[:60]
        message = worded(template, value=value, **values) if value else _("A value is needed.")
        self.feed.report(Issue(self.file, self.number, name, message))

    def warn_of_unknown(self, name: str, file: str) -> None:
        """Real feeds have such rows, so they do not stop the import; the first in each file is named."""
        if all(warning.table != self.file or warning.column != name for warning in self.feed.warnings):
            message = _("“{value}” is not in {file}. Rows like this one were left out.")
            text = worded(message, value=cell_text(self.text(name))[:60], file=file)
            self.feed.warnings.append(Issue(self.file, self.number, name, text))

    def whole(self, name: str) -> int | None:
        if found := _WHOLE.fullmatch(text := self.text(name)) or _WHOLE.fullmatch(code_text(text)):
            return int(found[0])
        self.fault(name, _("“{value}” is not a whole number."))
        return None

    def option(self, name: str, allowed: tuple[int, ...]) -> int | None:
        value = self.whole(name)
        if value is not None and value not in allowed:
            self.fault(name, _("“{value}” is not one of: {allowed}."), allowed=allowed)
        return value

    def day(self, name: str) -> date | None:
        if not self.text(name):
            self.fault(name, _("A value is needed."))
            return None
        try:
            return _date(self.text(name))
        except CellError as error:
            self.feed.report(Issue(self.file, self.number, name, error.message))
            return None

    def seconds(self, name: str) -> int | None:
        if found := _TIME.fullmatch(self.text(name)):
            return int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)
        self.fault(name, _("“{value}” is not a time. Write it as HH:MM."))
        return None


def _lines(file: str, text: IO[str]) -> Iterator[str]:
    for line in iter(partial(text.readline, LONGEST_LINE), ""):
        if len(line) == LONGEST_LINE:
            raise csv.Error(file)
        yield line


def _heading(cell: object) -> str:
    return re.sub(r"[ -]", "_", cell_text(cell).lower())


class Feed:
    def __init__(self, name: str, files: dict[str, Callable[[], IO[bytes]]]) -> None:
        self.name, self.files = name, files
        self.errors: list[Issue] = []
        self.warnings: list[Issue] = []

    def report(self, issue: Issue) -> None:
        self.errors.append(issue)
        if len(self.errors) >= MAX_REPORTED_ISSUES:
            self.raise_errors()

    def raise_errors(self) -> None:
        if self.errors:
            raise ScenarioError(self.errors)

    def records(self, file: str, needed: Sequence[str], limit: int = MAX_FEED_ROWS) -> Iterator[Record]:
        """None for a file that is absent or empty. `needed` are the columns that it must have."""
        rows = self._rows(file, needed, limit)
        places = self._header(file, rows, needed)
        width = max(places.values(), default=0) + 1
        for number, cells in rows if places else ():
            if len(cells) > width and any(map(str.strip, cells[width:])):
                self.report(Issue(file, number, message=_("The row has more cells than the header.")))
            else:
                yield Record(self, file, number, places, cells)

    def _header(
        self, file: str, rows: Iterator[tuple[int, list[str]]], needed: Sequence[str]
    ) -> dict[str, int]:
        best: tuple[int, list[str]] | None = None
        for _attempt, (number, cells) in zip(range(HEADER_WITHIN_ROWS), rows, strict=False):
            headings = list(map(_heading, cells))
            missing = [name for name in needed if name not in headings]
            if not missing:
                return {name: place for place, name in enumerate(headings)}
            if best is None or len(missing) < len(best[1]):
                best = number, missing
        for name in best[1] if best else ():
            self.report(Issue(file, best and best[0], name, _("This column is needed, and is missing.")))
        return {}

    def _rows(self, file: str, needed: Sequence[str], limit: int) -> Iterator[tuple[int, list[str]]]:
        if file not in self.files:
            return
        number = 0
        with archive_errors(file), self.files[file]() as start, self.files[file]() as source:
            sample = start.read(SAMPLE_BYTES)
            encoding = detect_encoding(sample)
            self.warnings += encoding_warnings(file, sample, encoding)
            delimiter = choose_delimiter(
                sample.decode(encoding, "replace"), lambda cells: len(set(needed) & set(map(_heading, cells)))
            )
            lines = _lines(file, io.TextIOWrapper(source, encoding, newline=""))
            reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
            try:
                for number, cells in enumerate(reader, 1):
                    if number > limit:
                        raise too_many_rows(file, limit)
                    if reader.line_num > number and any("\n" in cell and delimiter in cell for cell in cells):
                        message = _("A quotation mark opens here and is not closed.")
                        raise ScenarioError([Issue(file, number, message=message)])
                    if "".join(cells).strip(" \t\x1a"):
                        yield number, cells
            except csv.Error:
                message = _("A cell is far too long, or a quotation mark is not closed.")
                raise ScenarioError([Issue(file, number + 1, message=message)]) from None
            except UnicodeError:
                raise refusal(
                    file, _("The text is damaged, or mixes encodings. Save the file again as UTF-8.")
                ) from None


def _zipped_files(name: str, data: bytes) -> dict[str, Callable[[], IO[bytes]]]:
    check_size(name, len(data), MAX_FEED_BYTES)
    if not data.startswith(ZIP_MARK):
        raise refusal(name, _("A GTFS feed is a zip or a folder of .txt files."))
    archive = open_archive(name, data, MAX_FEED_UNZIPPED_BYTES)
    entries = members(archive)
    folders = sorted({str(path.parent) for path, _entry in entries if path.name.lower() == "stop_times.txt"})
    if len(folders) > 1:
        raise refusal(name, _("It holds several feeds: {names}. Import one at a time."), names=folders[:10])
    return {
        path.name.lower(): partial(archive.open, entry)
        for path, entry in entries
        if not folders or path.parent == PurePosixPath(folders[0])
    }


def _open_binary(path: Path) -> IO[bytes]:
    return path.open("rb")


def open_feed(source: Path | bytes, name: str) -> Feed:
    files: dict[str, Callable[[], IO[bytes]]]
    if isinstance(source, Path) and source.is_dir():
        files = {
            path.name.lower(): partial(_open_binary, path) for path in source.iterdir() if path.is_file()
        }
    else:
        files = _zipped_files(
            name, source if isinstance(source, bytes) else read_file(source, MAX_FEED_BYTES)
        )
    missing = [
        file for file in ("stops.txt", "routes.txt", "trips.txt", "stop_times.txt") if file not in files
    ]
    if "calendar.txt" not in files and "calendar_dates.txt" not in files:
        missing.append("calendar.txt")
    if missing:
        raise refusal(name, _("The feed lacks these files: {names}."), names=missing)
    return Feed(name, files)
