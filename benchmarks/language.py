"""The speed of the codec and of shaping: `python benchmarks/language.py [FOLDER]`.

FOLDER holds the recorded telegrams and messages (telegrams.jsonl, radio.jsonl), and is by default
../shared/reference/bits. Figures are CPU time, and the best of 15 rounds unless they are medians.
"""

import json
import random
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from etcsim import eurobalise, language
from etcsim.juridical.writer import GENERAL, RecordWriter
from etcsim.language import Direction, GroupId, Level, Mode, Version, codec, messages, packets

Work = Callable[[], object]
RECORDED = Path(__file__).resolve().parents[2] / "shared" / "reference" / "bits"
GROUP = GroupId(1, 100)


def microseconds(work: Sequence[Work], repeat: int = 1) -> float:
    """For one piece of work, on average."""
    rounds = []
    for _ in range(15):
        start = time.process_time()
        for each in [*work] * repeat:
            each()
        rounds.append(time.process_time() - start)
    return min(rounds) / (len(work) * repeat) * 1e6


def recorded(path: Path) -> list[bytes]:
    rows = map(json.loads, path.read_text().splitlines())
    return [bytes.fromhex(row["hex"]) for row in rows if row["origin"] == "recorded"]


def decode_recorded(folder: Path) -> None:
    """These are of version 1.0, in which only whole telegrams are cached. That is bypassed."""
    telegrams, radio = recorded(folder / "telegrams.jsonl"), recorded(folder / "radio.jsonl")
    version = Version(1, 0)
    typed: list[Work] = [partial(codec.decode_group.__wrapped__, (each,)) for each in telegrams]
    typed += [partial(language.decode_track_message, each, version) for each in radio]
    raw: list[Work] = [partial(language.inspect_telegram, each) for each in telegrams]
    raw += [partial(language.inspect_message, each, version) for each in radio]
    print(f"{len(telegrams)} recorded telegrams and {len(radio)} messages, without a cache")
    print(f"  decode_*, to objects       {1e6 / microseconds(typed):9,.0f} a second")
    print(f"  inspect_*, to variables    {1e6 / microseconds(raw):9,.0f} a second")


def authority(end_m: float) -> messages.MovementAuthority:
    """With ten gradients, five speeds and five linked groups, all of which depend on the end."""
    gradients = tuple(packets.Gradient(n * 300, n * 7 % 15 - 7) for n in range(10))
    speeds = tuple(packets.LineSpeed(n * 600, 30 + n) for n in range(5))
    links = tuple(packets.Link(GroupId(1, 101 + n), end_m - 2500 + n * 500) for n in range(5))
    return messages.MovementAuthority(
        packets.RadioAuthority((packets.Section(end_m),), packets.DangerPoint(end_m + 50)),
        time_ms=120_000,
        lrbg=GROUP,
        packets=(
            packets.GradientProfile(gradients, end_m + 50),
            packets.SpeedProfile(speeds, end_m + 50),
            packets.Linking(links),
        ),
    )


def traffic() -> None:
    nominal = Direction.NOMINAL
    position = packets.PositionReport(
        Mode.FS, Level.TWO, GROUP, 812.3, nominal, nominal, 18.2, 18.2, 44.4, nominal
    )
    report = messages.TrainPositionReport(time_ms=120_000, engine=7, position=position)
    request = messages.AuthorityRequest(
        messages.RequestReason.APPROACHING_END, time_ms=120_000, engine=7, position=position
    )
    print("The traffic of a run            encode    decode")
    for name, message in (("136", report), ("132", request)):
        encode = partial(language.encode_message, message)
        decode = partial(language.decode_train_message, encode())
        _row(f"message {name}", microseconds([encode], 500), microseconds([decode], 500))
    described = authority(3100)
    for name, each in (("3", replace(described, packets=())), ("3, four packets", described)):
        encode = partial(language.encode_message, each)
        decode = partial(language.decode_track_message, encode())
        _row(f"message {name}", microseconds([encode], 100), microseconds([decode], 100))
    writer = RecordWriter(7)
    writer.set_state(Version(2, 0), Level.TWO, Mode.FS)

    def record() -> bytes:
        writer.set_time(120_000)
        writer.set_speed(44.4)
        writer.set_position(GROUP, 812.3, 1, 1, 18.2, 18.2)
        return writer.record(GENERAL)

    print(f"  {'a juridical record':26}{microseconds([record], 500):7.1f} us")


def _row(name: str, encode_us: float, decode_us: float) -> None:
    print(f"  {name:26}{encode_us:7.1f} us{decode_us:7.1f} us")


def shaping() -> None:
    draw = random.Random(1)
    shape_ms, unshape_ms = [], []
    for _ in range(101):
        user = draw.randbytes(104)
        start = time.process_time()
        shaped = eurobalise.shape(user)
        middle = time.process_time()
        eurobalise.unshape(shaped.data)
        shape_ms.append((middle - start) * 1000)
        unshape_ms.append((time.process_time() - middle) * 1000)
    print("101 random long telegrams       median   longest")
    for name, times in (("shape", shape_ms), ("unshape", unshape_ms)):
        print(f"  {name:26}{statistics.median(times):7.1f} ms{max(times):7.1f} ms")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else RECORDED
    if (folder / "telegrams.jsonl").is_file():
        decode_recorded(folder)
    else:
        print(f"The recorded telegrams are left out: there is no {folder / 'telegrams.jsonl'}")
    traffic()
    shaping()
