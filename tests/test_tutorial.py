"""Types the commands of docs/tutorial.md, and looks for the output that it promises."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from etcsim.recording import Recording
from etcsim.views.report.incidents import incidents

TUTORIAL = Path(__file__).resolve().parents[1] / "docs" / "tutorial.md"
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", TUTORIAL.read_text(), re.MULTILINE | re.DOTALL)


def lines_without_figures(text):
    """Clauses stay, since the tutorial explains them."""
    figure = r"(\([\d.]+(?: \[\d+\])?\))|\b\d[\d,.]*"
    masked = re.sub(figure, lambda match: match[1] or "#", text)
    return {" ".join(line.split()) for line in masked.splitlines()}


def replay(command, **options):
    with subprocess.Popen(command.split(), stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            with build_opener(ProxyHandler({})).open(f"{address}api/troubles") as response:
                assert b"service brake" in response.read()
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


@pytest.mark.slow
def test_the_tutorial_s_commands_do_what_it_says(tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}}
    install, *steps = BLOCKS
    assert "pip install ." in install[1]  # It is done: this test runs in an installation.
    assert {language for language, _ in steps} == {"sh", "text", "report"}
    output = ""
    for language, block in steps:
        if block.startswith("etcsim replay"):
            replay(block, **options)
        elif language == "sh":
            done = subprocess.run(["sh", "-ec", block], capture_output=True, text=True, **options)
            assert done.returncode == 0, done.stderr
            output = done.stdout
        else:
            if language == "report":
                with Recording(tmp_path / "reckless") as recording:
                    output = "\n".join(it["text"] for it in incidents(recording)[0])
            assert lines_without_figures(block) <= lines_without_figures(output), output
