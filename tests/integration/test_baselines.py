"""Trains of SRS 3.4.0 and 3.6.0 on one line."""

from pathlib import Path

import pytest
import yaml

from etcsim.juridical import decode_record, split_records
from etcsim.language.inspection import inspect_message, inspect_telegram
from etcsim.recording import read_summary

pytestmark = pytest.mark.slow
MIXED = Path(__file__).parents[2] / "config/mixed.yaml"


@pytest.fixture
def fleet(tmp_path):
    """One train of each of the line's two services. S stays at 3.4.0, and IC is the run's."""
    scenario = yaml.safe_load(MIXED.read_text())
    scenario["trains"][1]["baseline"] = "3.4.0"
    for train in scenario["trains"]:
        del train["repeat"]
    scenario["expect"] = [{"train": train["id"], "trips": 0} for train in scenario["trains"]]
    (file := tmp_path / "fleet.yaml").write_text(yaml.safe_dump(scenario))
    return file


async def as_processes(machine, command, *words):
    if command == "run":
        process = await machine.etcsim("run", *words, f"--out={machine.out}")
        assert await process.exit_code() == 0, process.errors
    else:
        redis = f"--redis={(await machine.redis()).url}"
        recorder = await machine.etcsim("serve", "recorder", f"--out={machine.out}", redis)
        for service in ("onboard", "rbc", "leu", "interlocking"):
            await machine.etcsim("serve", service, redis)
        process = await machine.etcsim("start", *words, redis)
        assert [await process.exit_code(), await recorder.exit_code()] == [0, 0], process.errors
    return read_summary(machine.out)


@pytest.mark.parametrize(
    ("version", "euroradio", "command"),
    [("2.0", False, "start"), ("2.0", True, "run"), ("2.1", False, "run"), ("2.1", True, "run")],
)
async def test_both_baselines_share_a_line_of_every_level(
    etcsim_run, machine, fleet, version, euroradio, command
):
    settings = {"engineering.system_version": version, "radio.euroradio": euroradio}
    result = await etcsim_run(fleet, runtime="inline", settings=settings | {"baseline": "3.6.0"})
    assert result.passed
    words = [f"--set={key}={str(value).lower()}" for key, value in settings.items()]
    spread = await as_processes(machine, command, fleet, "--baseline=3.6.0", *words)
    assert spread.digest == result.digest and all(train.arrived_s for train in spread.trains)

    with result.recording() as recording:
        rows = recording.query("SELECT train, data FROM juridical")
        assert bool(list(recording.events("euroradio"))) == euroradio
    operated = {
        train: str(decode_record(next(split_records(data))).header.version)
        for train, data in dict(rows).items()
    }
    assert operated == {"IC": "2.1", "S": "2.0"}
    records = (record for _, data in rows for record in split_records(data))
    carried = {(each[0], decode_record(each).event.data) for each in records if each[0] in (6, 10)}
    on_balises = {inspect_telegram(bits)["M_VERSION"] for kind, bits in carried if kind == 6}
    assert on_balises == {32 if version == "2.0" else 33}
    established = [bits for kind, bits in carried if kind == 10 and bits[0] == 159]
    packets = {inspect_message(bits)["NID_PACKET"] for bits in established}
    assert packets == ({3} if version == "2.0" else {2, 3})
