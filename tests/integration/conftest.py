import pytest

from tests.integration.processes import Machine


@pytest.fixture
async def machine(tmp_path):
    """Starts processes for a test, and ends those that are left."""
    machine = Machine(tmp_path)
    yield machine
    await machine.clear()
