"""A program written against the released names, arguments, options and protos still works."""

import json
import shutil
import subprocess
import sys
from copy import deepcopy
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.integration.processes import need
from tests.released.surface import breaks, surface

KEPT = Path(__file__).with_name("kept")
PROTO = Path(__file__).parents[2] / "proto"
RELEASED = json.loads((KEPT / "surface.json").read_text())

RUNNER = "etcsim.testing.Runner.__call__"


@pytest.mark.skipif(bool(find_spec("etcsim__mypyc")), reason="compiled code hides its arguments")
def test_all_that_was_public_is_still_there():
    assert breaks(RELEASED, surface()) == []


def test_the_fixture_and_its_options_are_still_there(etcsim_run, pytestconfig):
    assert callable(etcsim_run)
    assert pytestconfig.getoption("--etcsim-runtime") and pytestconfig.getoption("--etcsim-image")


def arguments(now, path=RUNNER):
    return now[path]["arguments"]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda now: now.pop("etcsim.recording.read_summary"), "read_summary is gone"),
        (lambda now: now.pop("etcsim.recording.TrainSummary.held_by"), "held_by is gone"),
        (lambda now: now.pop("command run --junit"), "--junit is gone"),
        (lambda now: now.pop("scenario.faults[weak_brakes].factor"), "factor is gone"),
        (lambda now: arguments(now).pop(), "timeout_s is gone"),
        (lambda now: arguments(now).insert(1, ["x", "positional_or_keyword", "0"]), "has moved"),
        (lambda now: arguments(now).append(["x", "keyword_only"]), "x is new, and required"),
        (lambda now: arguments(now)[-1].pop(), "timeout_s no longer defaults to 30"),
        (lambda now: arguments(now, "command report")[1].pop(), "1 no longer defaults"),
        (lambda now: now["command run --timeout"].update(default="5"), "was 30, and is 5"),
        (lambda now: now["command run --log-level"]["choices"].pop(), "debug is gone"),
        (lambda now: now["etcsim.errors.InputError"]["bases"].clear(), "EtcsimError is gone"),
        (lambda now: now["etcsim.errors.InputError.exit_code"].update(value="4"), "was 2"),
        (lambda now: now["etcsim.federation.core.Core"]["required"].append("x"), "x is new"),
        (lambda now: now["scenario.trains"]["required"].append("category"), "category is new"),
    ],
)
def test_a_break_is_noticed(change, said):
    now = {path: it for path, it in RELEASED.items() if not path.startswith("etcsim.language")}
    released, now = now, deepcopy(now)
    change(now)
    [found] = breaks(released, now)
    assert said in found


def test_an_optional_addition_is_no_break():
    now = deepcopy(RELEASED) | {"command run --new": {}}
    arguments(now).insert(2, ["new", "keyword_only", "None"])
    assert breaks(RELEASED, now) == []


def buf_breaking(proto):
    buf = shutil.which("buf", path=Path(sys.executable).parent) or shutil.which("buf")
    need(buf, "buf")
    command = [buf, "breaking", proto, "--against", KEPT / "proto"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_protos_are_only_added_to():
    done = buf_breaking(PROTO)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_renumbered_field_is_noticed(tmp_path):
    core = shutil.copytree(PROTO, tmp_path / "proto") / "etcsim/wire/v1/core.proto"
    core.write_text(core.read_text().replace("until_ms = 2;", "until_ms = 99;"))
    done = buf_breaking(tmp_path / "proto")
    assert done.returncode != 0
    assert "until_ms" in done.stdout
