"""Each oversized file is refused by a process that has little memory and processor time."""

import io
import subprocess
import sys
import zipfile

import pytest

from depot import limits
from depot.scenario import scenario_from_tables
from tests.depot.scenario.feeds import FEED, feed_with
from tests.depot.scenario.samples import refusal_lines, workbook_with, zipped

pytest.importorskip("resource")

CAPPED_READER = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (800 << 20, 800 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from datetime import date
from depot.scenario import ScenarioError, read_scenario
from depot.scenario.gtfs import import_gtfs
for path in sys.argv[1:]:
    try:
        import_gtfs(path, date(2027, 3, 1)) if path.endswith(".gtfs") else read_scenario(path)
        print("accepted")
    except ScenarioError as error:
        print(error.issues[0])
"""
ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><office:body><office:spreadsheet>
<table:table table:name="trains"><table:table-row table:number-rows-repeated="1000000">
<table:table-cell table:number-columns-repeated="90" office:value-type="float" office:value="1"/>
</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"""


def workbook_parts():
    with zipfile.ZipFile(io.BytesIO(workbook_with())) as book:
        return {name: book.read(name) for name in book.namelist()}


def with_stray_cell(place, row):
    parts = workbook_parts()
    stray = f'<row r="{row}"><c r="{place}{row}"><v>1</v></c></row></sheetData>'.encode()
    parts["xl/worksheets/sheet2.xml"] = parts["xl/worksheets/sheet2.xml"].replace(b"</sheetData>", stray)
    return zipped(parts)


def with_understated_size(archive, size):
    return archive.replace(size.to_bytes(4, "little"), (100).to_bytes(4, "little"))


def oversized_files():
    filler = bytes(limits.MAX_UNZIPPED_BYTES + 1)
    bomb = zipped({"trains.csv": filler})
    ods = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<m/>"}
    every_second = FEED["frequencies"] + "shuttle,00:00:00,900:00:00,1\n"
    return [
        ("large.xlsx", bytes(limits.MAX_UPLOAD_BYTES + 1), "larger than 20 MB"),
        ("bomb.zip", bomb, "Unzipped, it is larger than 100 MB"),
        ("liar.zip", with_understated_size(bomb, len(filler)), "damaged"),
        ("bzip.zip", zipped({"trains.csv": "x"}, zipfile.ZIP_BZIP2), "unusual compression"),
        ("bomb.xlsx", zipped({**workbook_parts(), "xl/sharedStrings.xml": filler}), "Unzipped, it is larger"),
        ("files.zip", zipped({f"{n}.csv": "" for n in range(1001)}), "more than 1,000 files"),
        ("sheets.zip", zipped({f"{n}.csv": "a" for n in range(101)}), "more than 100 sheets"),
        ("rows.zip", zipped({"stations.csv": "code\n" + "A\n" * 2_000_000}), "more than 100,000 rows"),
        ("wide.zip", zipped({"stations.csv": "code,name" + "," * 15_000_000}), "more than 3,000,000 cells"),
        ("cell.zip", zipped({"stations.csv": "code\n" + "A" * 15_000_000}), "far too long"),
        (
            "settings.zip",
            zipped({"settings.csv": "key,value\n" + "a,1\n" * 9000, "stations.csv": "code\nA"}),
            "500",
        ),
        ("far.xlsx", with_stray_cell("F", 1_000_000), "reaches cell F1000000"),
        ("corner.xlsx", with_stray_cell("XFD", 1_048_576), "stations: It spans too many cells"),
        ("repeated.ods", zipped({**ods, "content.xml": ODS}), "spans too many cells"),
        ("headway.gtfs", feed_with(frequencies=every_second), "more than 100,000 rows"),
        ("line.gtfs", feed_with(stop_times=FEED["stop_times"] + "x" * 30_000_000), "far too long"),
    ]


def test_oversized_files_are_refused_within_a_cap_on_memory_and_time(tmp_path):
    files = oversized_files()
    for name, data, _cause in files:
        (tmp_path / name).write_bytes(data)
    command = [sys.executable, "-c", CAPPED_READER, *(tmp_path / name for name, _data, _cause in files)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    lines = zip(files, done.stdout.splitlines(), strict=True)
    assert [(name, line) for (name, _data, cause), line in lines if cause not in line] == []


def test_tables_from_a_program_have_the_same_limits():
    rows = [{"code": "A"}] * (limits.MAX_TABLE_ROWS + 1)
    assert refusal_lines(scenario_from_tables, {"stations": rows}) == [
        "stations: There are more than 100,000 rows."
    ]
    deep = []
    for _ in range(5000):
        deep = [deep]
    assert "One value is needed" in refusal_lines(scenario_from_tables, {"stations": [{"code": deep}]})[0]
