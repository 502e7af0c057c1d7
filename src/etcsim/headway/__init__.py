"""The least headway at which one train follows another unhindered, measured by simulation."""

from etcsim.headway.bottleneck import Bottleneck
from etcsim.headway.measurement import Headway, measure_headway

__all__ = ["Bottleneck", "Headway", "measure_headway"]
