import os
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"
NOT_DISTRIBUTED = "third-party material is not distributed with etcsim"


def _beside_the_checkout(name):
    folder = SHARED / name
    if not folder.is_dir():
        pytest.skip(f"{NOT_DISTRIBUTED}: no ../shared/{name}")
    return folder


@pytest.fixture(scope="session")
def reference():
    """The folder of third-party reference data."""
    return _beside_the_checkout("reference")


@pytest.fixture(scope="session")
def spec():
    """The folder of specification texts."""
    return _beside_the_checkout("spec")


def _refuse_skip(report):
    """Under ETCSIM_REQUIRE_ALL, the one reason to skip is that there is no ../shared at all."""
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("ETCSIM_REQUIRE_ALL"):
        reason = report.longrepr[-1]
        if SHARED.exists() or NOT_DISTRIBUTED not in reason:
            report.outcome = "failed"
            report.longrepr = f"ETCSIM_REQUIRE_ALL is set, so this may not be skipped. {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def pytest_terminal_summary(terminalreporter):
    skipped = terminalreporter.stats.get("skipped", ())
    files = Counter(it.fspath for it in skipped if NOT_DISTRIBUTED in str(it.longrepr))
    if files:
        terminalreporter.section("NOT RUN, for want of ../shared", yellow=True)
        for file, count in sorted(files.items()):
            terminalreporter.line(f"{count:5} of {file}")
