import os
from contextlib import closing

import pytest

from tests.deploy.engine import IMAGE, Project, build_image, connect
from tests.integration.conftest import machine  # noqa: F401


@pytest.fixture(scope="session")
def client():
    with closing(connect()) as client:
        yield client


@pytest.fixture(scope="session")
def image(client, tmp_path_factory):
    own = tmp_path_factory.getbasetemp()
    build_image(own.parent if "PYTEST_XDIST_WORKER" in os.environ else own)
    return IMAGE


@pytest.fixture
async def project(client, image, machine):  # noqa: F811
    project = Project(client, machine)
    yield project
    await machine.clear()
    project.remove()
