"""Runs for tests: whole ones by the fixture `etcsim_run`, and stepped ones by `Simulation`."""

from etcsim.testing.runner import Runner, RunResult
from etcsim.testing.simulation import NotReachedError, Simulation, TrainState

__all__ = ["NotReachedError", "RunResult", "Runner", "Simulation", "TrainState"]
