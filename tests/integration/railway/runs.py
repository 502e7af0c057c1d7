"""One whole run, and what its recording says of a train."""

from etcsim.recording import Recording
from tests.railway.layouts import plan_of
from tests.simulation import simulate


class Run:
    def __init__(self, document, out, missed=0, *, arrives=True):
        self.plan = plan_of(document)
        self.summary = simulate(document, out)
        self._out = out
        assert self.summary.violations == []
        if arrives:
            assert ["missed its stop" in each for each in self.summary.warnings] == [True] * missed

    def train(self, name="T1"):
        return self.summary.train(name)

    def interventions(self, name="T1"):
        """Trips, emergency brakes and service brakes."""
        train = self.train(name)
        return train.trips, train.emergency_brakes, train.service_brakes

    def events(self, *kinds, train="T1"):
        with Recording(self._out) as recording:
            return recording.events(*kinds, train=train)

    def values(self, column, from_m=0, to_m=1e9, *, train="T1", track="main"):
        """A column of the samples whose front end lay between two places. There must be some."""
        with Recording(self._out) as recording:
            rows = recording.query(
                f"SELECT {column} FROM samples WHERE train = ? AND track = ?"
                " AND position_m BETWEEN ? AND ? ORDER BY t_s",
                *(train, track, from_m, to_m),
            )
        assert rows
        return [row[0] if len(row) == 1 else row for row in rows]
