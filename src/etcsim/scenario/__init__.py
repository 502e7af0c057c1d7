"""The scenario format: its model and its checks."""

from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import Problem, ScenarioError

__all__ = ["Problem", "Scenario", "ScenarioError"]
