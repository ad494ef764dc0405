import pytest
from django.utils import timezone

from depot import actions
from depot.admin.frame import url
from depot.models import PlanRecord
from tests.depot.document.reading import open_workbook, page_text, pdf_pages


def printed(reader, record, name):
    return [page_text(page) for page in pdf_pages(download(reader, record, name).content)]


def download(reader, record, name):
    return reader.client.get(url("plan_download", record.pk, name))


def test_the_note_says_whether_its_version_is_approved(reader, approver, plan_record):
    draft = printed(reader, plan_record, "plan.pdf")
    actions.approve_plan(approver, plan_record, None)
    approved = printed(reader, plan_record, "plan.pdf")

    assert all("Version 1, a draft: not approved" in page for page in draft)
    stamp = f"Version 1, approved on {timezone.localdate()} by {PlanRecord.objects.get().approver_name}"
    assert all(stamp in page for page in approved)


def test_every_sheet_of_a_superseded_plan_says_so(reader, plan_record):
    PlanRecord.objects.update(approved_at=timezone.now())
    pk, crew = plan_record.pk, plan_record.plan.roster.crews[0].code
    texts = [
        *printed(reader, plan_record, "wall-a3.pdf"),
        open_workbook(download(reader, plan_record, "plan.xlsx").content).worksheets[0]["A2"].value,
        reader.open(url("plan_day", pk), day="2027-03-05", sheet="call-sheet").text,
        reader.open(url("plan_day", pk), day="2027-03-05", sheet="issue-plan").text,
        reader.open(url("plan_crew", pk), crew=crew).text,
    ]

    assert all("Version 1, superseded" in text for text in texts)


def test_a_file_is_named_after_its_plan(reader, plan_record):
    assert "csv_Small_depot_2027-03_v1.zip" in download(reader, plan_record, "csv.zip")["Content-Disposition"]


@pytest.mark.parametrize("name", ["roster-a4.pdf", "roster-a3.pdf"])
def test_the_roster_prints_alone_and_not_for_a_viewer(reader, as_user, viewer, plan_record, name):
    (sheet,) = printed(reader, plan_record, name)

    assert url("plan_download", plan_record.pk, name) in reader.open(url("plan_print", plan_record.pk)).links
    assert "Тестов Иван 1" in sheet
    assert "Version 1, a draft" in sheet
    assert download(as_user(viewer), plan_record, name).status_code == 404
