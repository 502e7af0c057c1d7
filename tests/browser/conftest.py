"""Real Chromium. Any console error, dialog or request to another place fails the test."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from etcsim.recording import Recording
from etcsim.views.live.server import LiveView
from tests.integration.processes import need
from tests.simulation import simulate

JUNCTION = Path(__file__).with_name("junction.yaml")
RECKLESS = "</script>\"&'2"
PATIENCE_MS = 60_000
"""Only a failing test waits this long, or one on a very busy machine."""

NETWORK_CHANGED = "net::ERR_NETWORK_CHANGED"
"""Chromium drops its requests whenever a container starts or stops, as other tests make one do."""
REFUSED = "status of 422"
"""Chromium logs the refusal of a command, which the page shows."""


@pytest.fixture(scope="module")
def browser():
    """For one module only: Playwright keeps an event loop running, which async tests trip on."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    need(chromium, "Chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(PATIENCE_MS)
    faults = []
    own = ("file:", "data:", "http://127.0.0.1:")
    page.on("console", lambda it: it.type in ("error", "warning") and faults.append(it.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda it: it.url.startswith(own) or faults.append(it.url))
    yield page
    page.close()
    assert [it for it in faults if NETWORK_CHANGED not in it and REFUSED not in it] == []


@pytest.fixture(scope="session")
def junction_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("junction")
    simulate(JUNCTION, folder)
    return folder


@pytest.fixture
def junction(junction_folder):
    """The recording of junction.yaml."""
    with Recording(junction_folder) as recording:
        yield recording


@pytest.fixture
def replay(page):
    """Opens the live view's page on a recording."""
    views = []

    def open_(path, link=""):
        views.append(LiveView(path, "127.0.0.1", 0))
        views[-1].start()
        return open_view(page, views[-1].port, link)

    yield open_
    page.goto("about:blank")
    for view in views:
        view.stop()


def open_view(page, port, link=""):
    dropped = []
    page.on("requestfailed", lambda request: dropped.append(request.failure))
    while True:
        try:
            page.goto(f"http://127.0.0.1:{port}/#{link}")
        except Error:
            if NETWORK_CHANGED not in dropped:
                raise
        if NETWORK_CHANGED not in dropped:
            page.wait_for_selector("body[data-time]")
            return page
        dropped.clear()
        page.goto("about:blank")


def open_file(page, path):
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    return page


def assert_names_are_text(page):
    assert page.locator("body :is(img, i:not(.key i), u, b b)").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
