"""Archives, and files that cannot be imported."""

import bz2
import gzip
import io
import lzma
import zipfile

import pytest

from etcsim.scenario import limits
from tests.scenario.samples import imported, refusal

TABLE = b"position,speed\n0,80\n4000,\n"


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped(**{"a/line.csv": data})]


@pytest.mark.parametrize("packed", PACKERS)
def test_a_packed_file_is_read_as_what_it_holds(tmp_path, packed):
    assert imported(tmp_path, packed(TABLE)) == imported(tmp_path, TABLE)


@pytest.mark.parametrize("packed", PACKERS)
def test_the_limit_holds_once_it_is_unpacked(tmp_path, monkeypatch, packed):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    assert refusal(imported, tmp_path, packed(TABLE + b"\n" * 2**20)) == [
        "source: unpacked, the file is over the limit of 1 MiB"
    ]


@pytest.mark.parametrize("packed", PACKERS)
def test_an_archive_that_is_cut_short_is_refused(tmp_path, packed):
    [message] = refusal(imported, tmp_path, packed(TABLE)[:-12])
    assert "file cannot be unpacked" in message


def test_a_name_in_an_archive_is_no_path(tmp_path):
    (folder := tmp_path / "inner").mkdir()
    scenario, _ = imported(folder, zipped(**{"../line.csv": TABLE}))
    assert scenario.name == "source"
    assert sorted(tmp_path.rglob("*")) == [folder, folder / "source"]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (zipped(a="a", b="b"), "a zip archive of a, b; unpack it"),
        (zipped(), "an empty zip archive"),
        (gzip.compress(gzip.compress(TABLE)), "an archive within an archive"),
        (gzip.compress(bytes(257) + b"ustar"), "a tar archive"),
        (b"%PDF-1.7\n\xe2\xe3", "a PDF document"),
        (b'{"type": "FeatureCollection", "features": []}', "GeoJSON"),
    ],
    ids=range(6),
)
def test_what_cannot_be_imported_is_named_with_what_can(tmp_path, content, kind):
    [message] = refusal(imported, tmp_path, content)
    assert message.startswith(f"source: this is {kind}")
    assert "etcsim imports railML 2 and 3, OpenStreetMap" in message
