"""`etcsim run --ui`, with the page in control of the run."""

import re
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from etcsim.recording import Recording, read_summary
from tests.browser.conftest import JUNCTION, PATIENCE_MS, open_view
from tests.browser.test_replay import shows
from tests.integration.processes import free_port, recorded_s

pytestmark = pytest.mark.browser


@pytest.fixture(params=[["--inline"], []], ids=["inline", "services"])
def watched(request, page, tmp_path):
    """The process of a run that the page is open on."""
    port = free_port()
    command = [sys.executable, "-m", "etcsim", "run", JUNCTION, "--ui", str(port), *request.param]
    process = subprocess.Popen([*command, "--timeout=90", f"--out={tmp_path / 'run'}"])
    try:
        while not recorded_s(tmp_path / "run"):
            assert process.poll() is None
            time.sleep(0.1)
        open_view(page, port)
        yield process
        with socket.create_server(("127.0.0.1", port)):
            pass  # The port has been given back.
    finally:
        process.terminate()
        process.wait()


def settled_s(page):
    """The second shown once the records that were under way have all come in."""
    seconds = []
    while len(seconds) < 10 or len(set(seconds[-10:])) > 1:
        seconds.append(int(page.get_attribute("body", "data-time")))
        page.wait_for_timeout(150)
        assert len(seconds) < 300, "the run does not pause"
    return seconds[-1]


def test_pausing_stepping_and_hurrying_keep_the_digest(watched, page, tmp_path, junction):
    expect(page.locator("#state")).to_have_text("Live")
    page.select_option("#factor", "10")
    expect(page.locator("body")).to_have_attribute("data-time", re.compile(r"^[2-9]\d$"))
    page.click("#play")
    expect(page.locator("#play")).to_have_text("Play")
    t_s = settled_s(page)
    page.click("#step")
    shows(page, t_s + 1)
    assert settled_s(page) == t_s + 1
    with Recording(tmp_path / "run") as recording:
        query = "SELECT estimated_kmh FROM samples WHERE train = 'RB1' AND t_s = ?"
        [(kmh,)] = recording.query(query, t_s + 1)
    assert int(page.text_content("#speed-digital")) == pytest.approx(kmh, abs=0.5)

    page.fill("#slider", "5")
    expect(page.locator("#state")).to_have_text("Looking back")
    page.click("#now")
    shows(page, t_s + 1)

    page.select_option("#factor", "max")
    page.click("#play")
    expect(page.locator("#state")).to_contain_text("Ended")
    assert watched.wait(PATIENCE_MS / 1000) == 1  # The reckless driver's trip was not expected.
    assert read_summary(tmp_path / "run").digest == junction.fact("digest")
