"""Files to download."""

import io
import re
import tempfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from depot import reports
from depot.access import require_role
from depot.document import Document, Section
from depot.document.pdf import render_pdf
from depot.document.workbook import render_workbook
from depot.language import format_date
from depot.models import CalculationResult, PlanRecord, Role, ScenarioRecord
from depot.models.depots import Visitor
from depot.planfiles import write_plan_files
from depot.reading.plans import kept_file, open_plan, plans_by_name, sees_crews
from depot.reading.results import latest_results, result_document
from depot.reading.scenarios import open_scenario
from depot.scenario import write_csv_zip, write_workbook

CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
    "zip": "application/zip",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "ics": "text/calendar; charset=utf-8",
}
WALL_SHEETS = {"wall-a3.pdf": "A3", "wall-a1.pdf": "A1"}
ROSTER_SHEETS = {"roster-a4.pdf": "A4", "roster-a3.pdf": "A3"}
PLAIN_FILES = ("summary.json", "trains.csv", "turnaround.csv", "roster.csv")


@dataclass(frozen=True)
class Download:
    stem: str  # may be a user's text
    suffix: str
    content: bytes

    @property
    def name(self) -> str:
        """Safe as a file name on any system, and in a header."""
        return f"{safe_stem(self.stem)}.{self.suffix}"

    def response(self) -> HttpResponse:
        headers = {"Content-Disposition": content_disposition_header(True, self.name) or "attachment"}
        return HttpResponse(self.content, content_type=CONTENT_TYPES[self.suffix], headers=headers)


def safe_stem(text: str) -> str:
    stem = re.sub(r"[^\w-]+", "_", text).strip("_-")[:80] or "oborot"
    is_device = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)  # on Windows
    return f"{stem}_" if is_device else stem


def _stamp(record: PlanRecord) -> str:
    """On paper, nothing else tells a draft from the plan in force."""
    if record.approved_at is None:
        return _("Version {version}, a draft: not approved").format(version=record.version)
    if record.is_current:
        text = _("Version {version}, approved on {day} by {name}")
    else:
        text = _("Version {version}, superseded: no longer in force")
    day = format_date(timezone.localdate(record.approved_at))
    return text.format(version=record.version, day=day, name=record.approver_name)


def _stamped(document: Document, record: PlanRecord) -> Document:
    return replace(document, subtitle=". ".join(filter(None, (document.subtitle, _stamp(record)))))


def plan_download_names(user: Visitor, record: PlanRecord) -> list[str]:
    names = ["plan.xlsx", "plan.pdf", *WALL_SHEETS, "csv.zip", "scenario.xlsx", *PLAIN_FILES, "calendars.zip"]
    has_crews = sees_crews(user, record) and bool(record.summary["crews"])
    if has_crews:
        return [*names, *ROSTER_SHEETS]
    return [name for name in names if name not in ("roster.csv", "calendars.zip")]


def plan_download(
    user: Visitor, record: PlanRecord, name: str, variants: Sequence[PlanRecord] = ()
) -> Download:
    """`name` is one of `plan_download_names`. The wall sheets set the plan beside `variants`."""
    if name not in plan_download_names(user, record):
        raise Http404
    stem, suffix = name.split(".")
    return Download(stem, suffix, _plan_file(user, record, name, variants))


def _plan_file(user: Visitor, record: PlanRecord, name: str, variants: Sequence[PlanRecord]) -> bytes:
    plan, stamp = open_plan(user, record), _stamp(record)
    if name in ("plan.xlsx", "plan.pdf"):
        render = reports.plan_workbook if name == "plan.xlsx" else reports.plan_pdf
        results = latest_results(user, record)
        return kept_file(
            record,
            f"{name}/{sees_crews(user, record)}",
            str([stamp, *((result.pk, result.created_at.isoformat()) for result in results)]),
            lambda: render(plan, _result_sections(user, results), stamp),
        )
    if name in WALL_SHEETS:
        records = [record, *(variant for variant in variants if variant != record)]
        whole = all([sees_crews(user, each) for each in records])  # noqa: C419 - each must be checked
        return reports.wall_sheets(
            plan, WALL_SHEETS[name], plans_by_name(records, whole) if records[1:] else None, stamp
        )
    if name in ROSTER_SHEETS:
        return reports.roster_sheets(plan, ROSTER_SHEETS[name], stamp)
    if name == "scenario.xlsx":
        return write_workbook(plan.scenario)
    if name == "calendars.zip":
        crews = enumerate((crew.code for crew in plan.roster.crews) if plan.roster else (), start=1)
        return _zipped(
            {f"{n:03}_{safe_stem(code)}.ics": reports.crew_calendar(plan, code) for n, code in crews}
        )
    files = _plain_files(record)
    files = {file: files[file] for file in plan_download_names(user, record) if file in files}
    return _zipped(files) if name == "csv.zip" else files[name]


def _result_sections(user: Visitor, results: Sequence[CalculationResult]) -> tuple[Section, ...]:
    return tuple(
        replace(section, key=f"{result.calculation}-{result.pk}-{section.key}")
        for result in results
        for section in result_document(user, result).sections
    )


def day_download(user: Visitor, record: PlanRecord, sheet: str, day: date, suffix: str) -> Download:
    """`sheet` is `call-sheet`, for the crews, or `issue-plan`, for the locomotives."""
    return document_download(day_document(user, record, sheet, day), suffix, f"{sheet}-{day}")


def day_document(user: Visitor, record: PlanRecord, sheet: str, day: date) -> Document:
    if sheet == "call-sheet":
        require_role(user, record.depot_id, Role.PLANNER)
        return _stamped(reports.call_sheet(record.plan, day), record)
    if sheet == "issue-plan":
        return _stamped(reports.issue_plan(open_plan(user, record), day), record)
    raise Http404


def crew_download(user: Visitor, record: PlanRecord, crew: str, suffix: str) -> Download:
    """A crew's month as `ics`, `pdf` or `xlsx`."""
    require_role(user, record.depot_id, Role.PLANNER)
    stem = f"{crew}-{record.month}"
    if suffix == "ics":
        return Download(stem, suffix, reports.crew_calendar(record.plan, crew))
    return document_download(crew_document(user, record, crew), suffix, stem)


def crew_document(user: Visitor, record: PlanRecord, crew: str) -> Document:
    require_role(user, record.depot_id, Role.PLANNER)
    return _stamped(reports.crew_month(record.plan, crew), record)


def document_download(document: Document, suffix: str, stem: str = "") -> Download:
    """Any document, a calculation's or a comparison, as `xlsx` or `pdf`."""
    if suffix not in ("xlsx", "pdf"):
        raise Http404
    content = render_workbook(document) if suffix == "xlsx" else render_pdf(document)
    return Download(stem or document.title, suffix, content)


def scenario_download(user: Visitor, record: ScenarioRecord, suffix: str) -> Download:
    """A workbook (`xlsx`) or CSV files (`zip`), which import back unchanged."""
    scenario = open_scenario(user, record)
    if suffix == "xlsx":
        return Download(record.name, suffix, write_workbook(scenario))
    if suffix == "zip":
        return Download(record.name, suffix, write_csv_zip(scenario))
    raise Http404


def _plain_files(record: PlanRecord) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        write_plan_files(record.plan, Path(folder))
        return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
