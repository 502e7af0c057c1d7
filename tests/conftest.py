from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")


def _beside_the_checkout(name):
    folder = Path(__file__).resolve().parents[2] / "shared" / name
    if not folder.is_dir():
        pytest.skip(f"third-party material is not distributed with etcsim: no ../shared/{name}")
    return folder


@pytest.fixture(scope="session")
def reference():
    """The folder of third-party reference data."""
    return _beside_the_checkout("reference")


@pytest.fixture(scope="session")
def spec():
    """The folder of specification texts."""
    return _beside_the_checkout("spec")
