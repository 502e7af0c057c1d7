import pytest

from etcsim.conformance import Bench


@pytest.fixture
def bench():
    return Bench()
