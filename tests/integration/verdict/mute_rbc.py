from etcsim.federation.core import NEVER


class Mute:
    """An RBC that never answers."""

    def __init__(self, assignment):
        pass

    def advance(self, until_ms, inbox):
        return []

    def next_wake_ms(self):
        return NEVER

    def finish(self, end_ms, *, complete):
        pass
