"""`etcsim run --drive`: a train driven by hand at the live view's DMI (ERA_ERTMS_015560 10, 11)."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from etcsim.recording import Recording, read_summary
from tests.browser.conftest import JUNCTION, PATIENCE_MS, assert_names_are_text, open_view
from tests.integration.processes import free_port
from tests.scripting.lines import line, written
from tests.simulation import simulate

pytestmark = pytest.mark.browser

ALONE = ("--set=faults=[]", "--set=expect=[]", "--set=max_duration_s=3000")
ALONE += ("--set=trains.1.depart_s=2900",)


def ask(port, path, body=None, **headers):
    try:
        with urlopen(Request(f"http://127.0.0.1:{port}/api/{path}", body, headers)) as response:
            return response.status, response.read().decode()
    except HTTPError as error:
        with error:
            return error.code, error.read().decode()


@contextmanager
def driven(scenario, out, *options):
    port = free_port()
    command = [sys.executable, "-m", "etcsim", "run", scenario, f"--ui={port}", f"--out={out}"]
    with subprocess.Popen([*command, "--timeout=90", *options]) as process:
        try:
            while process.poll() is None:
                try:
                    ask(port, "railway")
                    break
                except URLError:
                    time.sleep(0.1)
            yield process, port
        finally:
            process.terminate()


class Cab:
    """With ETCSIM_SCREENSHOTS=DIR, it saves each window, to be held against the specification."""

    def __init__(self, page):
        self.page = page
        self.sounds = []
        page.expose_function("heard", lambda name: self.sounds.append(name))
        page.evaluate("dmi.addEventListener('sound', ({detail}) => heard(detail))")

    def button(self, name):
        return self.page.locator("#dmi").get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def window(self, title):
        expect(self.page.locator("#window")).to_have_attribute("data-title", title)
        expect(self.page.locator("#hour-glass")).to_have_count(0)
        self.save(title)

    def mode(self, mode):
        expect(self.page.locator("#mode")).to_have_attribute("data-value", mode)
        self.save(mode)

    def asked_to_acknowledge(self, mode):
        expect(self.page.locator("#announcement")).to_have_attribute("data-value", mode)
        self.save(f"acknowledge {mode}")

    def save(self, name):
        if folder := os.environ.get("ETCSIM_SCREENSHOTS"):
            self.page.screenshot(path=f"{folder}/{re.sub(r'[ /()]', '', name)}.png", full_page=True)


def test_from_start_of_mission_to_a_trip_and_through_its_recovery(page, tmp_path):
    out = tmp_path / "run"
    with driven(JUNCTION, out, "--drive=RB1", "--realtime=10", *ALONE) as (process, port):
        cab = Cab(open_view(page, port))
        cab.window("Driver ID")
        expect(cab.button("Close")).to_have_attribute("aria-disabled", "true")  # 11.7.2.2
        cab.press("4", "7")
        cab.keys("k", "Enter")
        cab.window("Level")
        cab.press("Level 2", "Level")
        cab.window("RBC contact")
        cab.press("Enter RBC data")
        cab.window("RBC data")
        cab.press("Yes")
        cab.window("Main")
        expect(cab.button("Start")).to_have_attribute("aria-disabled", "true")
        cab.press("Train data")
        cab.window("Train data (1/2)")
        cab.keys("Enter", "2", "Enter")
        expect(page.locator("#window")).to_contain_text("++++")  # 10.3.4.2: no train is 2 m long.
        cab.press("1", "6", "0", "Length (m)", "Yes")
        cab.window("Validate train data")
        cab.press("No", "Validate train data")
        cab.window("Train data (1/2)")
        cab.keys("y", "Enter")
        cab.window("Train running number")
        cab.keys(*"8150", "Backspace", "Enter")
        cab.window("Main")
        cab.press("Start")
        cab.asked_to_acknowledge("SR")
        cab.press("Acknowledge")
        cab.mode("SR")
        expect(page.locator("#dmi [data-part=hook]")).to_have_count(0)  # 8.2.2.4.5
        cab.keys("t")
        expect(page.locator("#dmi [data-part=hook]")).to_have_count(1)

        cab.keys("f", "x", "w")
        expect(page.locator("#notch")).to_have_text("Power 20 %")
        cab.mode("FS")
        cab.keys("x")
        page.fill("[name=hold_s]", "20")
        page.click("text=Stop train")
        cab.mode("TR")
        page.fill("#handle", "-5")
        cab.asked_to_acknowledge("TR")
        cab.keys("Space")
        cab.mode("PT")
        cab.keys("m")
        cab.press("Start")  # It is enabled once the emergency stop has been revoked.
        cab.mode("FS")
        page.fill("#handle", "3")
        expect(page.locator("#speed-digital")).to_have_text(re.compile(r"\d\d"))

        page.fill("#handle", "-5")
        page.select_option("[name=route]", "S2>loop.end")
        page.fill("[name=hold_s]", "0")
        page.click("button:text('Off')")
        page.click("text=Cancel route")
        expect(page.locator("#box-answer")).to_contain_text("no route from signal S2")
        expect(page.locator("[data-reading=Authority]")).to_contain_text(re.compile(r"in 1,"))
        page.click("text=Set route")
        expect(page.locator("#box-answer")).to_contain_text("S2>loop.end locked")
        page.fill("[name=to_m]", "99999")
        page.click("text=Impose")
        expect(page.locator("#box-refusal")).to_contain_text("is only 2600 m long")
        page.fill("[name=to_m]", "2500")
        page.click("text=Impose")
        page.click("button:text('Revoke')")
        expect(page.locator("#box-answer")).to_contain_text("TSR 1 revoked")
        assert_names_are_text(page)
        page.click("text=End the run")
        expect(page.locator("#state")).to_contain_text("Ended")
        assert process.wait(PATIENCE_MS / 1000) == 0

    assert {"click", "Sinfo"} <= set(cab.sounds)
    with Recording(out) as recording:
        modes = [event.detail["mode"] for event in recording.events("mode", train="RB1")]
        entered = recording.events("desk")[-1].detail["entered"]
    assert modes == ["SB", "SR", "FS", "TR", "PT", "FS"]
    assert (entered["driver_id"], entered["running_number"]) == ("47k", 815)
    assert entered["train_data"]["length_m"] == 160
    assert simulate(out / "scenario.yaml", tmp_path / "again").digest == read_summary(out).digest


def test_shunting_takes_a_long_press_and_override_a_window(page, tmp_path):
    data = {"driver_id": "1", "level": 1, "train_data": {}, "running_number": 1}
    actions = [{"kind": "enter", "train": "T", "at_s": 3, **data}]
    file = written(line(3000, [{"from_m": 0, "level": 1}], actions=actions), tmp_path)
    with driven(file, tmp_path / "run", "--drive=T", "--realtime=5", "--inline") as (_, port):
        cab = Cab(open_view(page, port))
        cab.window("Main")
        cab.press("Shunting")
        page.wait_for_timeout(500)
        cab.window("Main")
        cab.mode("SB")
        cab.button("Shunting").click(delay=2100)  # 5.3.2.6.6
        cab.mode("SH")
        cab.press("Override")
        cab.window("Override")
        cab.keys("1")
        expect(page.locator("#dmi [data-value=override]")).to_have_count(1)
        cab.keys("v")
        cab.window("Data view")
        cab.keys("Escape", "f", "x", *"www")
        expect(page.locator("#brake")).to_have_count(1)
        assert "S2" in cab.sounds  # The warning came before the brake (7.2.3.3).
        page.goto("about:blank")


def test_bad_commands_are_refused_and_a_run_that_is_broken_off_repeats_up_to_there(tmp_path):
    out, own = tmp_path / "run", {"kind": "drive", "train": "T", "handle": 1}
    document = line(9000)
    document["trains"][0]["depart_s"] = 3600
    with driven(written(document, tmp_path), out, "--drive=T", "--inline") as (process, port):
        deadline_s = time.monotonic() + PATIENCE_MS / 1000
        while json.loads(ask(port, "frame")[1])["t_s"] < 3600:  # Nobody waits the hour.
            assert time.monotonic() < deadline_s
            time.sleep(0.1)
        for body, headers, status, said in [
            (own, {"Origin": "http://elsewhere.example"}, 403, "only its own page"),
            (own, {"Host": "elsewhere.example"}, 403, "only its own page"),
            ([own], {}, 400, "as JSON"),
            ("x" * 70_000, {}, 413, "at most"),
            (own | {"handle": 7}, {}, 422, "handle"),
            (own | {"handle": float("nan")}, {}, 422, "handle"),
            (own | {"train": "X"}, {}, 422, "unknown train"),
            (own | {"kind": "drve"}, {}, 422, "did you mean"),
            (own | {"kind": "\ud800"}, {}, 422, "no kind of action"),
            ({"kind": "cancel_route", "signal": "S9"}, {}, 422, "unknown signal"),
            (own, {}, 200, "at_s"),
        ]:
            answer = ask(port, "command", json.dumps(body).encode(), **headers)
            assert answer[0] == status and said in answer[1]
        process.send_signal(signal.SIGINT)
        process.wait(PATIENCE_MS / 1000)
    kinds = re.findall(r"kind: (\w+)", (out / "scenario.yaml").read_text())
    assert sorted(kinds) == ["drive", "end_run", "manual"]
    again = simulate(out / "scenario.yaml", tmp_path / "again")
    assert again.simulated_s == pytest.approx(read_summary(out).simulated_s, abs=2)
