"""`etcsim conform`, as a user runs it."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

COMMAND = (sys.executable, "-m", "etcsim", "conform")


def conform(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


def verdicts_in(file):
    tests = ElementTree.parse(file).iter("testcase")
    return {test.get("name"): [child.tag for child in test] for test in tests}


@pytest.mark.slow
def test_with_no_path_all_shipped_cases_run(tmp_path):
    done = conform("--junit", "out/verdicts.xml", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("246 of 246 combinations passed\n")
    verdicts = verdicts_in(tmp_path / "out/verdicts.xml")
    assert len(verdicts) == 246
    assert "3130237.4[L2-FS]" in verdicts
    assert not any(verdicts.values())


def test_a_failed_case_names_the_step_and_exits_with_1(write_case, tmp_path):
    case = write_case('- {step: 3, says: "Bell \\a", dmi: {mode: OS}}')
    done = conform(case, "--junit", tmp_path / "verdicts.xml")
    assert done.returncode == 1
    assert "own[L2-FS] step 3 (Bell \\x07): expected DMI mode OS; saw mode FS" in done.stdout
    assert verdicts_in(tmp_path / "verdicts.xml") == {"own[L2-FS]": ["failure"]}


def test_a_bad_file_exits_with_2_before_anything_runs(write_case):
    case = write_case("- dmi: {mode: XX}")
    done = conform("3130237.4", case)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"{case}:5: ")


@pytest.mark.slow
def test_the_own_unit_can_be_served_and_its_loss_exits_with_3(tmp_path):
    command = [*COMMAND, "--serve", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().split()[-1]
            done = conform("docs/examples/conformance-case.yaml", "--device", address)
        finally:
            server.terminate()
    assert (done.returncode, done.stderr, server.returncode) == (0, "", 0)
    assert done.stdout.endswith("2 of 2 combinations passed\n")

    done = conform("9990502", "--device", address, "--junit", tmp_path / "verdicts.xml")
    assert done.returncode == 3
    assert done.stderr.startswith(f"the device at {address} failed: UNAVAILABLE")
    assert verdicts_in(tmp_path / "verdicts.xml") == {"9990502.1[L1-FS]": ["error"]}
