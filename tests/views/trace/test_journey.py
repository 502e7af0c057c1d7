"""`etcsim report` and `etcsim replay` on a juridical file."""

import shutil
from collections import Counter
from pathlib import Path

import pytest

from etcsim import juridical
from etcsim.juridical import events
from etcsim.language import Level, Mode
from etcsim.recording import Recording
from etcsim.views.live.frames import frame
from etcsim.views.trace.journey import as_run
from tests.views.export.test_capture import RELEASED_RUN

DAY_S = 86_400
NOON_S = 9000 * DAY_S + DAY_S // 2


def record(t_s, speed_ms, event=None, mode=Mode.FS):
    header = juridical.Header((NOON_S + t_s) * 1000, 7, Level.TWO, mode, speed_ms=speed_ms)
    return juridical.encode_record(header, event or events.General())


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "unit.jru"
    records = [
        record(0, 0, events.SpeedMonitoring(0, 0, permitted_speed_ms=25)),
        record(10, 20, events.TextDisplay("<b>Stop</b>", shown=True)),
        bytes(50),
        record(15, 20, events.Switched(events.Switch.EMERGENCY_BRAKE, True), Mode.TR),
        record(20, 0, mode=Mode.TR),
        record(-5 * DAY_S, 0, mode=Mode.TR),
    ]
    path.write_bytes(b"".join(records))
    return path


def test_the_display_follows_the_records(file):
    warnings = []
    with as_run(file, warnings.append) as folder, Recording(folder) as recording:
        early, late = (frame(recording, t_s, "engine 7", only_its_log=False) for t_s in (5, 15))
        assert recording.query("select max(t_s), max(run_m) from samples") == [(20, 250)]
    keys = "speed_kmh", "run_m", "permitted_kmh", "mode", "level", "monitoring", "brake"
    assert [early["dmi"][key] for key in keys] == [36, 25, 90, "FS", "2", "CSM", ""]
    assert [late["dmi"][key] for key in keys] == [72, 200, 90, "TR", "2", "CSM", "emergency"]
    assert (early["dmi"]["texts"], late["dmi"]["texts"]) == ([], [[10, "<b>Stop</b>", False]])
    assert len(warnings) == 2 and "50 bytes" in warnings[0] and "clock's jump" in warnings[1]
    assert not folder.exists()


def test_the_report_claims_no_safety(etcsim, file):
    code, out, err = etcsim("report", file)
    assert (code, out, err.count("warning")) == (0, f"{file}.html\n", 2)
    page = Path(f"{file}.html").read_text()
    assert "safety is not judged" in page and "2024-08-22T12:00:00.000Z is at 0 s" in page
    assert "no violation" not in page.lower() and "<b>Stop" not in page


@pytest.mark.slow
def test_the_file_of_a_run_tells_what_the_run_recorded(etcsim, tmp_path):
    run = shutil.copytree(RELEASED_RUN, tmp_path / "run")
    etcsim("export", run, "--train", "IC")
    samples = "select t_ms, speed_kmh, run_m, mode from samples where train = ? and t_s > 1"
    messages = "select data from messages where ? in (sender, receiver)"
    with Recording(run) as truth, as_run(run / "export/IC.jru", pytest.fail) as folder:
        true = {t_ms: rest for t_ms, *rest in truth.query(samples, "IC")}
        with Recording(folder) as told:
            train = told.layout.trains[0].id
            heard, recorded = (
                Counter(it.query(messages, name)) for it, name in ((told, train), (truth, "IC"))
            )
            # The unit records what it sent, and the run only what the radio did not lose.
            lost = [it for it in truth.events("message_lost") if it.detail["sender"] == "IC"]
            assert recorded <= heard and (heard - recorded).total() == len(lost)
            for kind in ("trip", "emergency_brake"):
                assert [it.t_s for it in told.events(kind)] == [
                    it.t_s for it in truth.events(kind, train="IC")
                ]
            pairs = [(true[t], it) for t, *it in told.query(samples, train) if t in true]
    assert len(pairs) >= len(true) - 5
    for (speed_kmh, run_m, mode), (told_kmh, told_m, told_mode) in pairs:
        # The speed is the odometer's, in whole km/h, and is known only every 5 s.
        assert told_kmh == pytest.approx(speed_kmh, abs=6) and told_mode == mode
        assert told_m == pytest.approx(run_m, rel=0.03, abs=10)
