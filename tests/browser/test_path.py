"""A planner's whole path, by mouse in each language, and by keyboard alone."""

import re
from datetime import date

import openpyxl
import pytest
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from playwright.sync_api import expect

from depot.language import format_date
from depot.reports import PLAN_SECTIONS

pytestmark = pytest.mark.browser


def control(page, name):
    """The first link or button of that name."""
    return page.get_by_role("link", name=name).or_(page.get_by_role("button", name=name)).first


def open_tab(page, key):
    page.locator(".tabs").get_by_role("link", name=str(PLAN_SECTIONS[key].title), exact=True).click()
    page.wait_for_url(f"**/{key}/")


def expect_version(page, version):
    title = _("{name}, version {version}").format(name="Small depot", version=version)
    expect(page.locator("h1")).to_contain_text(title)
    page.wait_for_load_state()


def download(page, name, folder):
    with page.expect_download() as started:
        control(page, name).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def sign_in(page, site):
    page.fill("[name=username]", "admin")
    page.fill("[name=password]", site.password)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(_("Home page"))


def upload_and_plan(page, workbook, depot):
    control(page, _("Upload a workbook")).click()
    page.wait_for_url("**/upload/")
    page.select_option("[name=depot]", "new")
    page.fill("[name=new_depot]", depot)
    page.set_input_files("[name=file]", workbook)
    control(page, _("Save and plan")).click()
    expect_version(page, 1)
    expect(page.locator("main")).to_contain_text(f"{depot} · ")


def test_upload_plan_download(page, site, workbook, tmp_path):
    sign_in(page, site)
    expect(page.locator("main")).to_contain_text("in three steps")
    upload_and_plan(page, workbook, "First")

    fleet = page.locator("[data-figure=fleet]").first
    expect(fleet.locator(".value")).to_have_text(re.compile(r"^2\b"))
    fleet.click()
    expect(page.get_by_role("dialog")).to_contain_text("=")
    page.keyboard.press("Escape")
    open_tab(page, "turnaround")
    page.locator("[data-train='2001']").first.hover()
    expect(page.locator(".chart-tip")).to_contain_text("06:00")
    open_tab(page, "roster")
    expect(page.locator("svg [data-crew]")).to_have_count(7)

    book = openpyxl.load_workbook(download(page, "Excel", tmp_path))
    assert any("2001" in map(str, row) for sheet in book for row in sheet.values)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_whole_path(page, site, workbook, tmp_path, language):
    sign_in(page, site)
    control(page, _("Upload a workbook")).click()
    page.wait_for_url("**/upload/")
    page.set_input_files("[name=file]", {"name": "a.xlsx", "mimeType": "text/plain", "buffer": b"nothing"})
    expect(page.get_by_role("alert")).to_contain_text(
        _("Nothing is saved. Mend these, and choose the file again:")
    )
    control(page, _("Home page")).click()
    upload_and_plan(page, workbook, language)

    open_tab(page, "turnaround")
    page.locator("[data-train='2001']").first.click()
    control(page, _("Forbid the link")).click()
    expect_version(page, 2)
    expect(page.locator("main")).to_contain_text(
        _("The audit found no rule broken, and all the work is covered.")
    )

    open_tab(page, "roster")
    page.locator("svg [data-trip]").first.click()
    control(page, _("Give the trip")).click()
    expect_version(page, 3)

    open_tab(page, "roster")
    page.locator("svg [data-crew=K2]").click()
    assert b"BEGIN:VEVENT" in download(page, _("Calendar file"), tmp_path).read_bytes()
    control(page, _("Report a sickness")).click()
    page.locator("[data-calendar]").last.fill("2027-03-03")
    expect(page.locator("[name=last_day]")).to_have_value(format_date(date(2027, 3, 3)))
    page.fill("[name=first_day]", "2027-03-02")
    control(page, _("Mend the roster")).click()
    expect_version(page, 4)

    open_tab(page, "crew_trips")
    table = page.locator("[data-table]").first
    table.get_by_role("searchbox").fill("K3")
    expect(table.locator("tbody tr", has_not_text="K3")).to_have_count(0)
    expect(table.locator("tbody tr").first).to_contain_text("K3")

    control(page, _("Approve")).click()
    page.get_by_role("button", name=_("Approve the plan")).click()
    expect(page.locator("h1")).to_contain_text(pgettext("plan", "Approved"))
    assert download(page, _("Note, PDF"), tmp_path).read_bytes().startswith(b"%PDF")
    control(page, pgettext("button", "Call sheet")).click()
    expect(page.locator("main")).to_contain_text("Тестов Иван")

    page.get_by_role("link", name=_("Plans")).first.click()
    for number in (0, 3):
        page.locator("[name=plan]").nth(number).check()
    control(page, _("Compare")).click()
    expect(page.locator("main")).to_contain_text("2001")

    control(page, _("Calculations")).click()
    page.locator("a[href*='/calculations/what-if/']").click()
    variants = tmp_path / "variants.txt"
    variants.write_text("Variant;What;Value\nLonger turns;stations.turn_min;200", encoding="utf-8")
    page.locator("[data-fills]").first.set_input_files(variants)
    expect(page.locator("textarea").first).to_have_value(variants.read_text(encoding="utf-8"))
    page.get_by_role("button", name=_("Calculate"), exact=True).click()
    page.wait_for_url("**/results/*/")
    expect(page.locator("main")).to_contain_text("Longer turns")

    other = "English" if language == "ru" else "Русский"
    control(page, other).click()
    expect(page.locator("html")).to_have_attribute("lang", "en" if language == "ru" else "ru")


def tab_to(page, target):
    expect(target).to_be_visible()
    for _press in range(80):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"the Tab key never reaches {target}")


def press(page, name):
    tab_to(page, control(page, name))
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_by_keyboard_alone(page, site, workbook):
    for name, text in (("username", "admin"), ("password", site.password)):
        tab_to(page, page.locator(f"[name={name}]"))
        page.keyboard.type(text)
    press(page, "Log in")
    press(page, "Upload a workbook")
    # Listening starts a moment after it is asked for, so it is asked for before the keys that lead there.
    with page.expect_file_chooser() as chooser:
        tab_to(page, page.locator("[name=file]"))
        page.keyboard.press("Space")
    chooser.value.set_files(workbook)
    press(page, "Save and plan")
    expect_version(page, 1)

    tab_to(page, page.locator("[data-figure=fleet]").first)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_be_visible()
    page.keyboard.press("Escape")
    press(page, re.compile(f"^{PLAN_SECTIONS['turnaround'].title}$"))
    tab_to(page, page.locator(".canvas").first)
    for _press in range(10):
        if not page.locator(".pointed[data-train]").count():
            page.keyboard.press("ArrowRight")
    expect(page.locator(".chart-tip")).to_contain_text("200")
    page.keyboard.press("Enter")
    press(page, "Pin the link")
    expect_version(page, 2)

    press(page, "Approve")
    press(page, "Approve the plan")
    tab_to(page, control(page, "Note, PDF"))
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert started.value.suggested_filename == "plan_Small_depot_2027-03_v2.pdf"
    press(page, "Sign out")
    expect(page.locator("[name=password]")).to_be_visible()
