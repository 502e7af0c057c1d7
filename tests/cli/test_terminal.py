"""What `etcsim run` shows, on a terminal and off one."""

import os
import pty
import re
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.integration.processes import SHORT_RUN

pytestmark = pytest.mark.slow

RUN = [sys.executable, "-m", "etcsim", "run", SHORT_RUN]


@pytest.mark.parametrize("runtime", ["--inline", "--workers=2"])
def test_a_terminal_gets_a_bar_with_simulated_time_and_trains_arrived(runtime, tmp_path):
    screen, device = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    words = [*RUN, runtime, "--realtime=100", "--set=trains.1.depart_s=150"]
    shown = b""
    with subprocess.Popen(words, stdout=device, stderr=device, cwd=tmp_path, env=environment):
        os.close(device)
        with suppress(OSError):  # That is how a terminal ends.
            while chunk := os.read(screen, 65536):
                shown += chunk
    os.close(screen)
    assert re.search(rb"\d\d s simulated, 0 of 2 trains arrived", shown)
    assert re.search(rb"\d\d\d s simulated, 1 of 2 trains arrived", shown)
    assert shown.endswith(b"Results  runs/short_run-1/report.html\r\n")


def test_off_a_terminal_there_is_only_the_table_and_the_report_s_path(tmp_path):
    words = [*RUN, "--inline", "--set=name=Zürich"]
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    run = subprocess.run(words, capture_output=True, text=True, cwd=tmp_path, env=ascii_only)
    assert (run.returncode, run.stderr) == (0, "")
    lines = run.stdout.splitlines()
    assert lines[0].startswith("Z\\xfcrich: ")
    assert [line.split()[0] for line in lines[2:5]] == ["train", "A", "B"]
    assert lines[-4:-2] == ["No safety violation.", "Expectations met: 1 of 1."]
    assert (tmp_path / lines[-1].split()[1]).is_file()
