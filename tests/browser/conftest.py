"""Chromium on a real `oborot serve`, with its real worker."""

import shutil

import pytest
from django.utils import translation

from tests.processes import Installation

PATIENCE_MS = 180_000  # a first plan compiles the solvers


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("site")) as installation:
        installation.serve("--workers", "1")
        yield installation


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def language():
    return "en"


@pytest.fixture
def page(chromium, site, language):
    """At the sign-in page. The test fails on any console error, or any request to another host."""
    address = f"http://127.0.0.1:{site.port}"
    context = chromium.new_context(base_url=address, locale=language, viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    faults = []

    def refuse(route):
        faults.append(f"a request to {route.request.url}")
        route.abort()

    context.route(lambda url: not url.startswith(f"{address}/"), refuse)
    page = context.new_page()
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/")
    translation.activate(language)
    yield page
    context.close()
    assert faults == []


@pytest.fixture
def workbook(tmp_path, small_scenario):
    from depot.scenario import write_workbook

    path = tmp_path / "depot.xlsx"
    path.write_bytes(write_workbook(small_scenario))
    return path
