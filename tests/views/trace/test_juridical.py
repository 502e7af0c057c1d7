"""`etcsim trace` on juridical files."""

from random import Random

import pytest

from etcsim import juridical
from etcsim.baselines import SRS_3_6_0
from etcsim.language import Level, Mode, Version
from tests.views.trace.reading import traced


def record(second, words="Bern"):
    header = juridical.Header(second * 1000 + 50, 7, Level.TWO, Mode.FS, speed_ms=25)
    return juridical.encode_record(header, juridical.events.TextDisplay(words, shown=True))


RECORDS = [record(second) for second in range(60, 65)]
SIZE = len(RECORDS[0])


def test_a_record_is_a_line_with_its_time_and_state(etcsim, tmp_path):
    (tmp_path / "a.jru").write_bytes(record(61, "Stop\x1b[2J\n"))
    code, out, err = etcsim("trace", "a.jru")
    assert (code, err, out.count("\n")) == (0, "", 1)
    assert out.startswith("2000-01-01T00:01:01.050Z  jru        engine 7")
    assert "'Stop\\x1b[2J\\n', V_TRAIN 90 km/h, M_LEVEL Level 2, M_MODE Full Supervision" in out


def test_records_may_be_the_lines_of_a_log(etcsim):
    rows, _ = traced(etcsim, "\n".join(each.hex() for each in RECORDS))
    assert [(row["channel"], row["t_s"]) for row in rows] == [
        ("jru", second + 0.05) for second in range(60, 65)
    ]


@pytest.mark.parametrize(
    ("third", "warning"),
    [
        (bytes(100), "100 bytes are no whole record"),
        (b"\xff" * 3000, "bytes are"),
        (Random(1).randbytes(500), "bytes are"),
        (RECORDS[2][:20], "20 bytes are no whole record"),
        (RECORDS[2][:1] + b"\x20" + RECORDS[2][2:], f"{SIZE} bytes are no whole record"),
        (b"\x63" + RECORDS[2][1:], "message 99 is unknown"),
    ],
    ids=("zeros", "erased", "noise", "cut", "wrong length", "unknown"),
)
def test_reading_goes_on_after_damage(etcsim, third, warning):
    rows, warnings = traced(etcsim, b"".join([*RECORDS[:2], third, *RECORDS[3:]]))
    sound = [bytes.fromhex(row["hex"]) for row in rows if not row["problems"]]
    assert sound == RECORDS[:2] + RECORDS[3:]
    assert f"byte {2 * SIZE}: " in warnings[0] and warning in warnings[0]


def test_a_unit_of_3_6_0_keeps_its_layouts_on_a_line_of_version_1(etcsim):
    """Code 1 of M_SDMTYPE is target speed monitoring in SUBSET-027 3.3.0, and not before."""
    file = b"".join(
        juridical.encode_record(
            juridical.Header(0, 7, Level.TWO, Mode.FS, version=version),
            juridical.events.SpeedMonitoring(1, 0),
            SRS_3_6_0,
        )
        for version in (Version(2, 1), Version(1, 0))
    )
    rows, warnings = traced(etcsim, file)
    assert ["M_SDMTYPE target speed" in row["summary"] for row in rows] == [True, True]
    assert not warnings


def test_a_file_may_be_cut_at_both_ends(etcsim):
    rows, warnings = traced(etcsim, b"".join(RECORDS)[5:-5])
    assert [bytes.fromhex(row["hex"]) for row in rows] == RECORDS[1:4]
    assert len(warnings) == 2
