"""A scenario as CSV files, in the active language."""

import csv
import io
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from depot.scenario.cells import PlainCell, cell_text, worded_cell
from depot.scenario.files.delimited import defuse_formula
from depot.scenario.headings import find_table, heading_words
from depot.scenario.model import Scenario
from depot.scenario.tables import SETTINGS, TABLES
from depot.scenario.versions import FORMAT_KEY, SCENARIO_FORMAT
from depot.scenario.words import active_language

__all__ = ["write_csv_folder", "write_csv_zip"]


def _rows(scenario: Scenario, table: str, language: str) -> Iterator[list[PlainCell]]:
    if table != "settings":
        columns = TABLES[table].columns.values()
        for row in getattr(scenario, table):
            yield [worded_cell(getattr(row, column.attribute), column, language) for column in columns]
        return
    for column in SETTINGS.values():
        value = getattr(scenario.settings, column.attribute)
        if value != column.default:
            yield [str(heading_words(column)), worded_cell(value, column, language)]
    yield [str(FORMAT_KEY), SCENARIO_FORMAT]


def _file(table: str, rows: Iterable[list[PlainCell]], is_russian: bool) -> bytes:
    """Russian Excel opens a file with a byte-order mark, semicolons and decimal commas."""

    def written(cell: PlainCell) -> str:
        if isinstance(cell, str):
            return defuse_formula(cell)
        return cell_text(cell).replace(".", ",") if is_russian else cell_text(cell)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if is_russian else ",", lineterminator="\n")
    writer.writerow(str(heading_words(column)) for column in TABLES[table].columns.values())
    writer.writerows(map(written, row) for row in rows)
    return text.getvalue().encode("utf-8-sig" if is_russian else "utf-8")


def _files(scenario: Scenario) -> dict[str, bytes]:
    language = active_language()
    return {
        f"{table}.csv": _file(table, _rows(scenario, table, language), language == "ru")
        for table in TABLES
        if getattr(scenario, table)
    }


def write_csv_folder(scenario: Scenario, folder: Path | str) -> None:
    """A file for each table that has rows. The folder's CSV files of the other tables would be read back
    with them, so each is renamed to end in `.bak`.
    """
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    files = _files(scenario)
    for path in list(folder.glob("*.csv")):
        if path.name not in files and find_table(path.stem):
            path.replace(path.with_name(path.name + ".bak"))
    for name, content in files.items():
        (folder / name).write_bytes(content)


def write_csv_zip(scenario: Scenario) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _files(scenario).items():
            archive.writestr(name, content)
    return output.getvalue()
