"""The rears of trains that have come apart."""

from collections.abc import Mapping
from typing import Any

from etcsim.recording.records import BodyRecord
from etcsim.units import KMH
from etcsim.wire.v1.recording_pb2 import Body
from etcsim_recorder.monitor.trace import Trace


class PartedRears:
    """Each has a trace, as a train has, which no authority leads on."""

    def __init__(self, lengths_m: Mapping[str, float]) -> None:
        self._lengths_m = lengths_m
        self.traces: dict[str, Trace] = {}

    def follow(self, t_ms: int, train: str, front: Trace | None, detail: dict[str, Any]) -> None:
        """Take a `parted_rear` event. `front` is what is left of the train, while that is there."""
        name, body = f"{train} (parted)", Body(run_m=detail["run_m"])
        for track, from_m, to_m, down in detail["stretches"]:
            body.stretches.add(track=track, from_m=from_m, to_m=to_m, down=down)
        if not body.stretches:
            self.traces.pop(name, None)
            return
        if name not in self.traces and front is not None:
            rear = self.traces[name] = Trace(name, front.stock, t_ms, body.run_m)
            rear.length_m = 0.0
            for stretch in body.stretches:
                rear.length_m += abs(stretch.to_m - stretch.from_m)
            front.length_m = float(detail["front_length_m"])
        rear = self.traces[name]
        rear.t_ms, rear.speed_ms = t_ms, detail["speed_kmh"] * KMH
        rear.run_m = rear.reach_m = body.run_m
        rear.follow(BodyRecord(body), self._lengths_m)

    def stand_until(self, t_ms: int) -> None:
        """One that stands sends no word, but is still there."""
        for rear in self.traces.values():
            if not rear.speed_ms:
                rear.t_ms = max(rear.t_ms, t_ms)
