"""`etcsim export --pcap`, as Wireshark's own reader sees it."""

import shutil
import subprocess
from pathlib import Path

import pytest

from etcsim.recording import Recording
from tests.integration.processes import SHORT_RUN, need
from tests.simulation import simulate

RELEASED_RUN = Path(__file__).parents[2] / "released/kept/run"
FIELDS = (
    *("frame.time_epoch", "ip.src", "ip.dst", "udp.dstport", "udp.payload"),
    *("tcp.stream", "tcp.dstport", "tcp.payload", "ip.checksum.status", "tcp.checksum.status"),
    *("_ws.malformed", "tcp.analysis.flags"),
)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("capture") / "run"
    settings = ["radio.euroradio=true", "max_duration_s=40", "trains.B.depart_s=0"]
    simulate(SHORT_RUN, out, settings=settings)
    return out


def packets(file):
    need(shutil.which("tshark"), "tshark")
    words = ["tshark", "-n", "-r", file, "-T", "fields", *(f"-e{name}" for name in FIELDS)]
    words += ["-oip.check_checksum:true", "-otcp.check_checksum:true"]
    words += ["--disable-protocol=omapi"]  # Which also has port 7911.
    lines = subprocess.run(words, capture_output=True, text=True, check=True).stdout.splitlines()
    return [dict(zip(FIELDS, line.split("\t"), strict=True)) for line in lines]


@pytest.mark.slow
def test_tshark_finds_every_message_and_frame(etcsim, run):
    assert etcsim("export", run, "--pcap", "run.pcap")[:2] == (0, "run.pcap\n")
    assert not (run / "export").exists()
    found = packets("run.pcap")
    assert not [each for each in found if each["_ws.malformed"] or each["tcp.analysis.flags"]]
    assert {each["ip.checksum.status"] for each in found} == {"1"}
    assert {each["tcp.checksum.status"] for each in found if each["tcp.stream"]} == {"1"}

    with Recording(run) as recording:
        messages = recording.query("select t_s, channel, sender, data from messages order by id")
    ports = {"radio": "50040", "balise": "50030"}
    assert [
        (float(each["frame.time_epoch"]), each["udp.dstport"], each["udp.payload"])
        for each in found
        if each["udp.dstport"]
    ] == [(t_s, ports[channel], data.hex()) for t_s, channel, _, data in messages]
    assert {channel for _, channel, _, _ in messages} == {"radio", "balise"}

    to_rbc = [each for each in found if each["tcp.dstport"] == "7911" and each["tcp.payload"]]
    assert {(each["ip.src"], each["ip.dst"]) for each in to_rbc} == {("10.64.0.1", "10.128.0.1")}
    au1, au3, *frames = (bytes.fromhex(each["tcp.payload"]) for each in to_rbc)
    assert (len(au1), len(au3)) == (32, 19)  # SUBSET-098 7.5
    assert [frame[11:-8] for frame in frames] == [data for *_, who, data in messages if who == "A"]


@pytest.mark.slow
def test_a_recording_of_the_released_version_can_be_captured(etcsim, tmp_path):
    run = shutil.copytree(RELEASED_RUN, tmp_path / "run")
    assert etcsim("export", run, "--pcap", "run.pcap")[0] == 0
    assert {each["udp.dstport"] for each in packets("run.pcap")} == {"50030", "50040"}


def test_a_train_that_never_entered_leaves_only_the_header(etcsim, run):
    assert etcsim("export", run, "--pcap", "b.pcap", "--train", "B")[0] == 0
    assert Path("b.pcap").stat().st_size == 24


@pytest.mark.parametrize("name", ["run.sqlite", "."])
def test_the_capture_does_not_replace_the_recording(etcsim, run, name):
    code, _, errors = etcsim("export", run, "--pcap", run / name)
    assert code == 2 and "name a new file" in errors
