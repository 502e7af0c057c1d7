"""CI says which evidence it could not run, and takes no other skip."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

NEEDS_REFERENCE = "def test_it(reference): pass"
EXPECTED_TO_FAIL = "import pytest\n@pytest.mark.xfail\ndef test_it(): assert False"


@pytest.mark.parametrize(
    ("folder", "test", "passes", "said"),
    [
        ("elsewhere", NEEDS_REFERENCE, True, "1 of tests/test_it.py"),
        ("shared/reference", NEEDS_REFERENCE, True, "1 passed"),
        ("shared/spec", NEEDS_REFERENCE, False, "may not be skipped"),
        ("shared", "import pytest\npytest.importorskip('absent')", False, "may not be skipped"),
        ("shared", EXPECTED_TO_FAIL, True, "1 xfailed"),
    ],
)
def test_a_skip_in_ci(tmp_path, folder, test, passes, said):
    (tmp_path / folder).mkdir(parents=True)
    tests = tmp_path / "checkout/tests"
    tests.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("conftest.py"), tests)
    (tests / "test_it.py").write_text(test)
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "tests"],
        cwd=tests.parent,
        env=os.environ | {"ETCSIM_REQUIRE_ALL": "1", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode == 0) == passes, done.stdout
    assert said in done.stdout
