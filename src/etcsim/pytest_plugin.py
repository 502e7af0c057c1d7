"""Gives pytest its two fixtures. Every pytest session loads this, so it imports little."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from etcsim.testing import Runner, Simulation


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("etcsim")
    group.addoption(
        "--etcsim-runtime",
        choices=("inline", "processes", "containers"),
        default="inline",
        help="How the fixtures run a scenario unless the test says. Default: inline.",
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


@pytest.fixture
def etcsim_simulation(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[Callable[..., "Simulation"]]:
    """Starts a run to step through: `sim = etcsim_simulation("scenario.yaml")`.

    It is closed after the test. Under --etcsim-runtime=containers it runs as processes.
    """
    from etcsim.testing import Simulation
    from etcsim.testing.runner import found, found_classes

    beside = request.path.parent
    is_inline = request.config.getoption("--etcsim-runtime") == "inline"

    def start(scenario: str | Path, **options: Any) -> Simulation:
        options["runtime"] = options.get("runtime") or ("inline" if is_inline else "processes")
        options["out"] = options.get("out") or tmp_path_factory.mktemp("etcsim")
        options |= {key: found_classes(options.get(key), beside) for key in ("cores", "units")}
        return started.enter_context(Simulation(found(scenario, beside), **options))

    with ExitStack() as started:
        yield start
