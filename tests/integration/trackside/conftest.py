from functools import cache

import pytest

from tests.integration.trackside.runs import Run
from tests.simulation import CONFIG


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """Runs a file of config/, once for all the tests that look at it."""

    @cache
    def run(name, **options):
        return Run(CONFIG / f"{name}.yaml", tmp_path_factory.mktemp("example"), **options)

    return run
