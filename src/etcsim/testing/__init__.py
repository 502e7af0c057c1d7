"""What the pytest fixture `etcsim_run` is, and what it returns."""

from etcsim.testing.runner import Runner, RunResult

__all__ = ["RunResult", "Runner"]
