"""The scenario format: its model, its checks, and importers of other formats."""

from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import Problem, ScenarioError

__all__ = ["Problem", "Scenario", "ScenarioError"]
