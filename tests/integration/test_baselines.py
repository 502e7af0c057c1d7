"""Trains of SRS 3.4.0 and 3.6.0 on one line."""

from pathlib import Path

import pytest
import yaml

from etcsim.juridical import decode_record, split_records
from etcsim.language.inspection import inspect_message, inspect_telegram

MIXED = Path(__file__).parents[2] / "config/mixed.yaml"


@pytest.mark.slow
@pytest.mark.parametrize(("version", "euroradio"), [("2.0", False), ("2.1", True)])
async def test_both_baselines_share_a_line_of_every_level(etcsim_run, tmp_path, version, euroradio):
    scenario = yaml.safe_load(MIXED.read_text())
    scenario["trains"][0]["baseline"] = "3.6.0"
    (file := tmp_path / "fleet.yaml").write_text(yaml.safe_dump(scenario))
    settings = {"engineering.system_version": version, "radio.euroradio": euroradio}
    result = await etcsim_run(file, runtime="inline", settings=settings)
    assert result.passed
    with result.recording() as recording:
        rows = recording.query("SELECT train, data FROM juridical")
    operated = {
        train: str(decode_record(next(split_records(data))).header.version)
        for train, data in dict(rows).items()
    }
    assert operated == {"IC-1": "2.1", "IC-2": "2.1", "S-1": "2.0", "S-2": "2.0"}
    records = (record for _, data in rows for record in split_records(data))
    carried = {(each[0], decode_record(each).event.data) for each in records if each[0] in (6, 10)}
    on_balises = {inspect_telegram(bits)["M_VERSION"] for kind, bits in carried if kind == 6}
    assert on_balises == {32 if version == "2.0" else 33}
    established = [bits for kind, bits in carried if kind == 10 and bits[0] == 159]
    packets = {inspect_message(bits)["NID_PACKET"] for bits in established}
    assert packets == ({3} if version == "2.0" else {2, 3})
