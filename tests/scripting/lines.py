"""A line that a train runs in two minutes, and what the tests here read from its recording."""

import yaml

from etcsim.recording import Recording
from etcsim.scenario.radio_messages import value_in
from etcsim.testing import Simulation
from tests.onboard.short_line import events, rows, short_line
from tests.simulation import simulate

STOPS = [{"id": "A", "at_m": 950}, {"id": "C", "at_m": 2700}]
TWO_RBCS = [{"from_m": 0, "level": 2, "rbc": "west"}, {"from_m": 2000, "level": 2, "rbc": "east"}]
HELLO = {"NID_MESSAGE": 24, "packets": [{"NID_PACKET": 72, "X_TEXT": "Hello"}]}


def line(until_s=70, levels=None, **keys):
    track = {"length_m": 3000, "stops": STOPS, **({"levels": levels} if levels else {})}
    return short_line(track=track, max_duration_s=until_s, **keys)


def written(document, folder):
    file = folder / "line.yaml"
    file.write_text(yaml.safe_dump(document, sort_keys=False))
    return file


def steer(folder, **options):
    """A run with a trigger, in which a program does something to every service."""
    text = {"kind": "send", "train": "T", "message": HELLO}
    document = line(70, TWO_RBCS, actions=[text | {"when": {"train": "T", "mode": "FS"}}])
    folder.mkdir()
    with Simulation(written(document, folder), out=folder / "out", seed=5, **options) as sim:
        sim.do({"kind": "message", "nid_message": 201, "do": "delay", "delay_s": 0.5})
        sim.run_until({"train": "T", "speed_above_kmh": 30})
        sim.do(
            {
                "kind": "impose_tsr",
                "id": "w",
                "track": "main",
                "from_m": 2000,
                "to_m": 2100,
                "kmh": 40,
            }
        )
        sim.run_for(2.25)
        sim.do(text)
        sim.do(text | {"from_rbc": "east", "rbc": "west", "message": {"NID_MESSAGE": 223}})
        sim.do({"kind": "press", "train": "T", "button": "confirm_integrity"})
        sim.do({"kind": "leu_failure", "signal": "main-2", "for_s": 3})
        sim.run_until({"train": "T", "passes_m": 1100})
        sim.do({"kind": "stop_train", "train": "T"})
        sim.do({"kind": "rbc_restart", "rbc": "east", "after_s": 5, "for_s": 1})
        return sim.finish()


class Run:
    def __init__(self, out, document, **options):
        self.out = out
        self.summary = simulate(document, out, **options)

    def events(self, kind):
        return events(self.out, kind)

    def rows(self, query, *arguments):
        return rows(self.out, query, *arguments)

    def messages(self, number, *variables):
        """When each was sent and received, what injected it, and the values of these variables."""
        with Recording(self.out) as recording:
            query = "SELECT sent_s, received_s, injected, data FROM messages WHERE channel != ?"
            found = recording.query(query, "balise")
        return [
            (*row, *(value_in(data, name) for name in variables))
            for *row, data in found
            if data[0] == number
        ]
