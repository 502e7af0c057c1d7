"""`etcsim trace` on runs, on their captures, and on captures that are packed by hand."""

import gzip
import shutil
import struct
import subprocess
from pathlib import Path
from random import Random

import pytest

from etcsim.euroradio import ale
from etcsim.recording import Recording
from tests.integration.processes import need
from tests.language.bits import message
from tests.views.export.test_capture import RELEASED_RUN, run  # noqa: F401
from tests.views.trace.reading import traced

MESSAGES = [message(146, (7, 24), (number, 32)) for number in range(4)]
FRAMES = [ale.pack(ale.Frame(3, n, b"\x0a" + each + bytes(8))) for n, each in enumerate(MESSAGES)]
STREAM, SIZE = b"".join(FRAMES), len(FRAMES[0])


def ipv4(protocol, payload):
    head = struct.pack(">BxH4xBB2x", 0x45, 20 + len(payload), 64, protocol)
    return head + bytes([192, 0, 2, 1, 192, 0, 2, 2]) + payload


def ipv6(protocol, payload):
    return struct.pack(">B3xHBB", 0x60, len(payload), protocol, 64) + (1).to_bytes(16) * 2 + payload


def udp(data, port=50040, ip=ipv4):
    return ip(17, struct.pack(">HHH2x", 40000, port, 8 + len(data)) + data)


def tcp(start, end, stream=STREAM):
    """The sequence numbers wrap round within the stream."""
    head = struct.pack(">HHI4xBB6x", 40000, 7911, (start - 40) % 2**32, 5 << 4, 16)
    return ipv4(6, head + stream[start:end])


def pcap(packets, link_type=101, order="<"):
    file = struct.pack(f"{order}IHH8xII", 0xA1B2C3D4, 2, 4, 65535, link_type)
    for second, packet in enumerate(packets):
        times = 1_700_000_000 + second, 250_000
        file += struct.pack(f"{order}IIII", *times, len(packet), len(packet)) + packet
    return file


def messages(rows):
    return [bytes.fromhex(row["hex"]) for row in rows if row["channel"] in ("radio", "balise")]


def timed(rows):
    return [
        (it["t_s"], it["hex"], it["fields"]) for it in rows if it["channel"] in ("radio", "balise")
    ]


@pytest.mark.slow
def test_an_exported_capture_reads_back_to_the_messages_of_its_run(etcsim, run):  # noqa: F811
    etcsim("export", run, "--pcap", "run.pcap")
    (of_run, _), (captured, warnings) = traced(etcsim, run), traced(etcsim, Path("run.pcap"))
    with Recording(run) as recording:
        recorded = [data for (data,) in recording.rows("select data from messages order by id")]
    assert messages(captured) == recorded and timed(captured) == timed(of_run) and not warnings
    frames = [row["message"][:3] for row in captured if row["channel"] == "euroradio"]
    assert frames[:4] == ["AU1", "AU2", "AU3", "AR:"]


@pytest.mark.slow
def test_a_capture_reads_the_same_as_wireshark_saves_it(etcsim, run):  # noqa: F811
    need(shutil.which("editcap") and shutil.which("tshark"), "tshark")
    etcsim("export", run, "--pcap", "run.pcap")
    expected = traced(etcsim, Path("run.pcap"))
    source = "run.pcap"
    for form in ("pcapng", "nsecpcap", "pcapng"):
        subprocess.run(["editcap", "-F", form, source, f"{source}.{form}"], check=True)
        source = f"{source}.{form}"
        assert traced(etcsim, Path(source)) == expected
    content = Path(source).read_bytes()
    assert traced(etcsim, gzip.compress(content)) == expected

    middle = len(content) // 2
    rows, warnings = traced(etcsim, content[:middle] + content[middle + 7 : -9])
    assert len(rows) >= len(expected[0]) - 3 and "no whole packet" in warnings[0]

    subprocess.run(["tshark", "-n", "-r", source, "-Y", "tcp", "-w", "tcp.pcapng"], check=True)
    radio = [row for row in expected[0] if row["channel"] == "radio"]
    assert sorted(messages(traced(etcsim, Path("tcp.pcapng"))[0])) == sorted(messages(radio))


@pytest.mark.slow
def test_a_run_of_the_released_version_and_its_exports_are_traced(etcsim, tmp_path):
    folder = shutil.copytree(RELEASED_RUN, tmp_path / "run")
    rows, warnings = traced(etcsim, folder)
    assert not warnings and {"event", "radio", "balise"} <= {row["channel"] for row in rows}
    assert [row["t_s"] for row in rows] == sorted(row["t_s"] for row in rows)
    etcsim("export", folder, "--out", "out")
    assert timed(traced(etcsim, Path("out/messages.csv"))[0]) == timed(rows)
    file = min(Path("out").glob("*.jru"))
    records, warnings = traced(etcsim, file)
    assert bytes.fromhex("".join(row["hex"] for row in records)) == file.read_bytes()
    assert not warnings


@pytest.mark.parametrize(
    ("link_type", "header", "ip", "order"),
    [
        (1, bytes(12) + b"\x08\x00", ipv4, "<"),
        (1, bytes(12) + b"\x81\x00\x00\x05\x86\xdd", ipv6, ">"),
        (0, b"\x02\0\0\0", ipv4, "<"),
        (113, bytes(14) + b"\x08\x00", ipv4, "<"),
        (276, b"\x08\x00" + bytes(18), ipv4, "<"),
    ],
)
def test_a_datagram_is_found_on_any_usual_link(etcsim, link_type, header, ip, order):
    packets = [header + udp(MESSAGES[0], port, ip) + bytes(4) for port in (50040, 53)]
    [row], [warning] = traced(etcsim, pcap(packets, link_type, order))
    assert (messages([row]), row["time"]) == (MESSAGES[:1], "2023-11-14T22:13:20.250000Z")
    assert "skipped 1 of 2 packets" in warning


def test_tcp_may_cut_repeat_and_reorder_frames(etcsim):
    cuts = (0, 5), (50, 90), (5, 50), (5, 60), (90, len(STREAM))
    rows, warnings = traced(etcsim, pcap([tcp(*cut) for cut in cuts]))
    assert (messages(rows), warnings) == (MESSAGES, [])


def test_frames_are_found_again_after_a_gap_or_a_bad_header(etcsim):
    rows, warnings = traced(etcsim, pcap([tcp(0, SIZE + 4), tcp(SIZE + 9, len(STREAM))]))
    assert messages(rows) == MESSAGES[:1] + MESSAGES[2:]
    assert "packet 2: the capture lacks 5 bytes" in warnings[1]
    spoilt = STREAM[: SIZE + 3] + b"\xff" + STREAM[SIZE + 4 :]
    rows, [warning] = traced(etcsim, pcap([tcp(0, len(STREAM), spoilt)]))
    assert messages(rows) == MESSAGES[:1] + MESSAGES[2:] and f"{SIZE} bytes are no" in warning


def test_packets_are_found_again_after_damage(etcsim):
    file = pcap([udp(each) for each in MESSAGES])
    second = 24 + (len(file) - 24) // 4
    rows, [warning] = traced(etcsim, file[:second] + b"\xff" * 16 + file[second + 16 :])
    assert messages(rows) == MESSAGES[:1] + MESSAGES[2:] and f"byte {second}:" in warning
    assert messages(traced(etcsim, file[:-3])[0]) == MESSAGES[:3]


def test_no_damage_makes_it_fail(etcsim):
    random = Random(1)
    file = pcap([udp(MESSAGES[0]), udp(b""), udp(b"", 50030), tcp(0, 50), tcp(50, len(STREAM))])
    for _ in range(25):
        spoilt = bytearray(file[: random.randint(len(file) // 2, len(file))])
        for _ in range(6):
            spoilt[random.randrange(4, len(spoilt))] = random.randrange(256)
        Path("spoilt").write_bytes(spoilt)
        code, out, err = etcsim("trace", "spoilt")
        assert (code, bool(out)) in ((0, True), (2, False)) and err
