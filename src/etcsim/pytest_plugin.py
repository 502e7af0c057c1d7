"""Gives pytest the fixture `etcsim_run`. Every pytest session loads this, so it imports little."""

from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from etcsim.testing import Runner


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("etcsim")
    group.addoption(
        "--etcsim-runtime",
        choices=("inline", "processes", "containers"),
        default="inline",
        help="How etcsim_run runs a scenario unless the test says. Default: inline.",
    )
    group.addoption(
        "--etcsim-image", default="etcsim", help="The image for containers. Default: etcsim."
    )


@pytest.fixture
def etcsim_run(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> "Runner":
    """Runs a scenario: `result = await etcsim_run("scenario.yaml")`."""
    from etcsim.testing import Runner

    return Runner(
        beside=request.path.parent,
        results=tmp_path_factory.mktemp("etcsim"),
        runtime=request.config.getoption("--etcsim-runtime"),
        image=request.config.getoption("--etcsim-image"),
    )
