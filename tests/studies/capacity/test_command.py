"""`etcsim capacity`, as a user calls it."""

import csv
import json
from xml.etree import ElementTree

import pytest
import yaml

from tests.studies.capacity.lines import plain, train
from tests.studies.test_variants import etcsim

WORDS = "capacity", "line.yaml", "--from", "A", "--to", "C"


@pytest.mark.slow
def test_it_prints_each_pair_and_writes_a_report_with_its_tables(tmp_path):
    trains = [train("<IC>", 60), train("RB", 90, "ABC")]
    (tmp_path / "line.yaml").write_text(yaml.safe_dump(plain(trains)))
    done = etcsim(tmp_path, *WORDS, "--level", "1", "--json", "--out", "out")
    figures = json.loads(done.stdout)
    pairs = {(it["leader"], it["follower"]): it for it in figures["headways"]}
    assert set(pairs) == {(a, b) for a in ("<IC>", "RB") for b in ("<IC>", "RB")}
    assert pairs["RB", "RB"]["critical"].startswith("main/")
    assert [it["follower"] for it in figures["conflicts"]] == ["RB"]

    out = tmp_path / "out"
    with (out / "stairways.csv").open() as file:
        steps = [row for row in csv.DictReader(file) if row["train"] == "RB"]
    parts = "setting_s", "approach_s", "running_s", "clearing_s", "release_s"
    lengths_s = [sum(float(step[part]) for part in parts) for step in steps]
    assert lengths_s == pytest.approx(
        [float(step["to_s"]) - float(step["from_s"]) for step in steps], abs=0.4
    )
    assert max(lengths_s) == pytest.approx(pairs["RB", "RB"]["headway_s"], abs=0.4)
    picture = ElementTree.parse(out / "compressed.svg")
    labels = [it.text for it in picture.iterfind(".//{*}text")]
    assert labels[-3:] == ["<IC>", "RB", "<IC> again"]
    assert "<IC>" not in (out / "report.html").read_text(encoding="utf-8")

    (out / "capacity.json").unlink()
    refused = etcsim(tmp_path, *WORDS, "--out", "out")
    assert (refused.returncode, "choose another --out" in refused.stderr) == (2, True)
    table = etcsim(tmp_path, *WORDS, "--window", "0", "00:01:10").stdout
    assert "1 train path takes" in table and "RB" not in table
