"""A juridical file as a recording of one train, so that it can be reported and replayed.

The file knows no railway. The train runs along one made-up track, by the distance that its
recorded speeds add up to. Nothing is judged: the layout's `juridical_start` tells the report so.
"""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

from etcsim import juridical
from etcsim.juridical import events
from etcsim.juridical.contents import user_bits
from etcsim.language import DecodeError, Level, Mode
from etcsim.language.packets import OnboardError
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.telegram import read_header
from etcsim.recording import layout
from etcsim.recording.reader import DATABASE
from etcsim.recording.records import BodyRecord, MessageRecord, SampleRecord, from_wire
from etcsim.recording.writer import RecordingWriter
from etcsim.views.trace.display import RecordedDisplay, in_words
from etcsim.views.trace.found import DAY_S, Found, Skipped
from etcsim.views.trace.juridical import inspect_remembered, read_juridical
from etcsim.views.trace.sources import is_run
from etcsim.wire.v1.recording_pb2 import Body, Sample, Transmission

_TRACK: Final = "the way that it ran"
_SILENCE_MS: Final = 60_000
"""A unit records every 5 s. Nothing is made up for a gap longer than this."""
_RUN_S_DAY: Final = "2000-01-01"
_MONITORING: Final = {"ceiling": "CSM", "pre-indication": "PIM", "target": "TSM", "release": "RSM"}
_STATUS: Final = ("NoS", "IndS", "OvS", "WaS", "IntS")
_BRAKES: Final = {
    events.Switch.EMERGENCY_BRAKE: "emergency",
    events.Switch.SERVICE_BRAKE: "service",
}
_ASLEEP: Final = (Mode.SB, Mode.NP)
_SENT: Final = (events.Way.TO_RBC, events.Way.TO_RIU)


@contextmanager
def as_run(path: Path, warn: Callable[[str], None]) -> Iterator[Path]:
    """For a juridical file, a recording that lasts as long as this. Any other path is kept."""
    try:
        is_other = path.name == DATABASE or not path.is_file() or is_run(path)
        records = [] if is_other else list(read_juridical(path.read_bytes()))
    except OSError:
        records = []
    skipped: list[Skipped] = []
    timed = list(_timed(records, skipped))
    if not timed:
        yield path
        return
    with TemporaryDirectory(prefix="etcsim-") as folder:
        journey = _Journey(Path(folder), *timed[0])
        for each in timed:
            journey.take(*each)
        journey.close(path.name)
        for place, cause in skipped:
            warn(f"{place}: {cause}")
        yield Path(folder)


def _timed(
    records: list[Found | Skipped], skipped: list[Skipped]
) -> Iterator[tuple[int, Found, juridical.Record]]:
    """The sound records of the first engine, on a clock that begins at 0 and never goes back."""
    engine, shift_ms, latest_ms = "", 0, 0
    for found in records:
        if isinstance(found, Skipped):
            skipped.append(found)
            continue
        try:
            record = juridical.decode_record(found.data, found.baseline)
        except DecodeError as error:
            skipped.append(Skipped(found.place, f"the record is left out: {error}"))
            continue
        if found.t_s is None or found.sender != (engine or found.sender):
            cause = "has no time" if found.t_s is None else f"is of {found.sender}"
            skipped.append(Skipped(found.place, f"the record is left out: it {cause}"))
            continue
        stated_ms = round(found.t_s * 1000)
        if not engine:
            # The file of a run keeps the times of that run.
            shift_ms = 0 if found.time.startswith(_RUN_S_DAY) else stated_ms // 1000 * 1000
        elif not 0 <= stated_ms - shift_ms - latest_ms <= DAY_S * 1000:
            shift_ms = stated_ms - latest_ms
            skipped.append(Skipped(found.place, f"the clock's jump to {found.time} is left out"))
        engine, latest_ms = found.sender, stated_ms - shift_ms
        yield latest_ms, found, record


class _Journey:
    """Writes a sample for each whole second. Speeds run straight from record to record."""

    def __init__(self, folder: Path, t_ms: int, found: Found, first: juridical.Record) -> None:
        self._writer = RecordingWriter(folder, {})
        self._train, self._engine = found.sender, first.header.engine
        self._start = f"{found.time} is at {t_ms / 1000:g} s"
        self._t_ms, self._speed_ms, self._run_m = t_ms, first.header.speed_ms, 0.0
        self._length_m = self._max_speed_ms = 0.0
        self._state = Sample(track=_TRACK)
        self._levels: dict[float, str] = {}
        self._brakes: set[str] = set()
        self._groups: dict[str, float] = {}
        self._display = RecordedDisplay(self._state)
        self._body_ms = t_ms
        self._has_departed = False

    def take(self, t_ms: int, found: Found, record: juridical.Record) -> None:
        header, state = record.header, self._state
        self._advance(t_ms, header.speed_ms)
        self._max_speed_ms = max(self._max_speed_ms, header.speed_ms)
        if header.speed_ms and not self._has_departed:
            self._has_departed = True
            self._tell("departed")
        # A header must name a level, also before the driver has entered one.
        is_unknown = not state.level and header.level is Level.ZERO and header.mode in _ASLEEP
        if header.level.label != state.level and not is_unknown:
            state.level = self._levels[self._run_m] = header.level.label
            self._tell("level", level=state.level)
        if header.mode.name != state.mode:
            state.mode = header.mode.name
            self._tell("mode", mode=state.mode)
            if header.mode is Mode.TR:
                self._tell("trip", cause="the unit entered Trip")
        self._take_event(found, record.event)

    def _take_event(self, found: Found, event: events.Event) -> None:
        match event:
            case events.TrainDataEntered():
                self._length_m = event.train.length_m
                self._max_speed_ms = max(self._max_speed_ms, event.train.max_speed_ms)
            case events.SpeedMonitoring():
                self._monitor(found, event)
            case events.Switched() if event.switch in _BRAKES:
                self._brake(_BRAKES[event.switch], event.on)
            case events.RadioMessage():
                unit = "" if event.way in (events.Way.TO_RBC, events.Way.FROM_RBC) else "RIU "
                peer, is_sent = f"{unit}{event.peer}", event.way in _SENT
                ends = (self._train, peer) if is_sent else (peer, self._train)
                self._carry("radio", *ends, event.data)
            case events.BaliseTelegram():
                group = _group_of(event.data)
                self._groups.setdefault(group, self._run_m)
                self._carry("balise", group, self._train, event.data)
            case events.BaliseGroupError():
                self._tell("rejected", subject=f"group {event.group}", cause=_error(event.error))
            case events.RadioError():
                self._tell("radio", subject=f"RBC {event.rbc}", cause=_error(event.error))
            case _:
                self._take_display(event)

    def _take_display(self, event: events.Event) -> None:
        match event:
            case events.TextDisplay():
                text = event.text if isinstance(event.text, str) else in_words(event.text.name)
                self._display.show_text(text, self._t_ms, is_shown=event.shown)
                if event.shown:
                    self._tell("text", text=text, cause="shown to the driver")
            case events.StatusMessagesShown():
                for text in self._display.show_statuses(event.messages, self._t_ms):
                    cause = "system status" if text.startswith("Entering") else "the unit's warning"
                    self._tell("text", text=text, cause=cause)
            case events.SymbolsShown():
                self._display.show_symbols(event.symbols)

    def close(self, name: str) -> None:
        """The track begins where the front end did."""
        self._advance(self._t_ms + 1, self._speed_ms)
        stretch = Body.Stretch(track=_TRACK, from_m=-self._length_m, to_m=0)
        self._writer.body(self._body_ms, self._train, BodyRecord(Body(stretches=[stretch])))
        track = layout.Track(
            id=_TRACK,
            length_m=self._run_m + 100,
            speeds=[],
            gradients=[],
            levels=[(at_m, level.lower(), "") for at_m, level in self._levels.items()],
        )
        train = layout.Train(
            id=self._train,
            stock="",
            length_m=self._length_m,
            max_speed_kmh=round(self._max_speed_ms * 3.6),
            depart_s=0,
            calls=[layout.Call(stop="", dwell_s=0, depart_s=None)],
            nid_engine=self._engine,
        )
        railway = layout.Layout(
            name=name,
            seed=0,
            tracks=[track],
            joins=[],
            points=[],
            crossings=[],
            stops=[],
            signals=[],
            groups=[
                layout.Place(id=it, track=_TRACK, at_m=at_m) for it, at_m in self._groups.items()
            ],
            sections=[],
            trains=[train],
            expectations=[],
            juridical_start=self._start,
        )
        facts = {"layout": railway.model_dump_json(), "simulated_ms": self._t_ms}
        self._writer.commit({**facts, "complete": True, "digest": "", "wall_s": 0})
        self._writer.close()

    def _advance(self, t_ms: int, speed_ms: float) -> None:
        """Samples the seconds before `t_ms`, so that each has seen all records of its instant."""
        state, took_ms = self._state, t_ms - self._t_ms
        if 0 < took_ms <= _SILENCE_MS:
            for second in range(math.ceil(self._t_ms / 1000), math.ceil(t_ms / 1000)):
                gone_ms = second * 1000 - self._t_ms
                now_ms = self._speed_ms + (speed_ms - self._speed_ms) * gone_ms / took_ms
                state.speed_ms = state.estimated_ms = now_ms
                state.run_m = self._run_m + (self._speed_ms + now_ms) / 2 * gone_ms / 1000
                state.position_m = state.run_m
                self._writer.sample(second * 1000, self._train, from_wire(state, SampleRecord()))
                state.ClearField("indications")
            self._run_m += (self._speed_ms + speed_ms) / 2 * took_ms / 1000
        self._t_ms, self._speed_ms = t_ms, speed_ms

    def _monitor(self, found: Found, event: events.SpeedMonitoring) -> None:
        """The codes of M_SDMTYPE differ between the issues of SUBSET-027, but not its words."""
        entries = inspect_remembered(found.data, found.baseline).entries
        words = next(entry.meaning for entry in entries if entry.name == "M_SDMTYPE")
        self._state.monitoring = _MONITORING.get(words.partition(" ")[0], "")
        self._state.status = _STATUS[event.status]
        for name, value in (
            ("permitted_ms", event.permitted_speed_ms),
            ("intervention_ms", event.intervention_speed_ms),
            ("target_ms", event.target_speed_ms),
            ("target_distance_m", event.target_distance_m),
            ("release_ms", event.release_speed_ms),
        ):
            if value is None:
                self._state.ClearField(name)  # type: ignore[arg-type]
            else:
                setattr(self._state, name, value)

    def _brake(self, brake: str, is_on: bool) -> None:
        if is_on and brake not in self._brakes:
            self._tell(f"{brake}_brake", cause="commanded by the unit")
        self._brakes = self._brakes | {brake} if is_on else self._brakes - {brake}
        self._state.brake = next((each for each in _BRAKES.values() if each in self._brakes), "")

    def _carry(self, channel: str, sender: str, receiver: str, data: bytes) -> None:
        bits = user_bits(data)[1] if channel == "balise" else len(data) * 8
        carried = Transmission(
            channel=channel, sender=sender, receiver=receiver, data=data, bits=bits
        )
        self._writer.message(self._t_ms, from_wire(carried, MessageRecord()))

    def _tell(self, kind: str, **detail: str) -> None:
        where = {"track": _TRACK, "position_m": round(self._run_m)}
        self._writer.event(self._t_ms, self._train, kind, json.dumps({**detail, **where}))


def _group_of(telegram: bytes) -> str:
    try:
        header = read_header(Reader(telegram))
    except DecodeError:
        header = {}
    return f"{header['NID_C']}-{header['NID_BG']}" if "NID_BG" in header else "a balise"


def _error(error: OnboardError) -> str:
    return f"the unit recorded an error: {in_words(error.name)}"
