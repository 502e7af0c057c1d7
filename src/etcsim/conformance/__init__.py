"""A laboratory for on-board units, and the SUBSET-076 test cases that run in it."""

from etcsim.conformance.laboratory.bench import Bench
from etcsim.conformance.laboratory.rig import BenchError
from etcsim.conformance.laboratory.starts import COMBINATIONS

__all__ = ["COMBINATIONS", "Bench", "BenchError"]
