"""A finished run, and what tests ask of its recording."""

from collections import namedtuple

from etcsim.language.codec import decode_track_message
from etcsim.recording import Recording
from tests.simulation import simulate

Sample = namedtuple("Sample", "t_s track position_m speed_kmh permitted_kmh mode level authority_m")


class Run:
    def __init__(self, scenario, out, **options):
        self.summary = simulate(scenario, out, **options)
        self._out = out

    def query(self, sql, *parameters):
        with Recording(self._out) as recording:
            return recording.query(sql, *parameters)

    def events(self, *kinds, train=None):
        with Recording(self._out) as recording:
            return recording.events(*kinds, train=train)

    def samples(self, train):
        sql = f"SELECT {', '.join(Sample._fields)} FROM samples WHERE train = ? ORDER BY t_s"
        return [Sample(*row) for row in self.query(sql, train)]

    def between(self, train, from_m, to_m):
        """The samples of a train between two places, of which there must be some."""
        samples = [each for each in self.samples(train) if from_m <= each.position_m <= to_m]
        assert samples
        return samples

    def received(self, train, kind):
        """A train's radio messages of one kind."""
        sql = "SELECT data FROM messages WHERE channel = 'radio' AND receiver = ? ORDER BY id"
        messages = (decode_track_message(data) for (data,) in self.query(sql, train))
        return [message for message in messages if isinstance(message, kind)]

    def numbers(self, sender, receiver):
        """The NID_MESSAGE of each message from one party to another."""
        sql = "SELECT data FROM messages WHERE sender = ? AND receiver = ? ORDER BY id"
        return [data[0] for (data,) in self.query(sql, sender, receiver)]

    def arrived_s(self, train):
        return self.summary.train(train).arrived_s

    def assert_safe_arrivals(self):
        assert self.summary.violations == []
        assert [train.held_by for train in self.summary.trains if train.arrived_s is None] == []

    def assert_undisturbed(self):
        self.assert_safe_arrivals()
        assert self.events("trip", "emergency_brake", "service_brake") == []
