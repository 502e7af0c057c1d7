"""On-board units with something wrong, for `--unit`."""

import threading

from etcsim_onboard.kernel import Kernel


class Wrapped:
    """etcsim's kernel, with a hook after each cycle."""

    def __init__(self, configuration):
        self.kernel = Kernel(configuration)

    def __getattr__(self, name):
        return getattr(self.kernel, name)

    def cycle(self, now_ms, odometry):
        self.kernel.cycle(now_ms, odometry)
        self.after(now_ms)

    def after(self, now_ms):
        pass


class Brakeless(Wrapped):
    def after(self, now_ms):
        commands = self.kernel.commands
        commands.service_brake = commands.emergency_brake = commands.traction_cut_off = False


class Crashing(Wrapped):
    def after(self, now_ms):
        if now_ms > 5000:
            raise RuntimeError("a wire is loose")


class Hanging(Wrapped):
    released = threading.Event()

    def after(self, now_ms):
        if now_ms > 5000:
            self.released.wait(60)
