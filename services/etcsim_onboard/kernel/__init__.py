"""The ETCS kernel. It knows only what comes through `etcsim.ports`."""

from etcsim_onboard.kernel.cycle import Kernel

__all__ = ["Kernel"]
