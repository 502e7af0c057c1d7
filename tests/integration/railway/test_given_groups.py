"""Whole runs over balise groups whose content the scenario gives."""

import csv
from itertools import groupby

import pytest

from etcsim.railway.engineering.writing_out import plan_text
from etcsim.railway.loading import load_plan
from etcsim.recording import Recording
from tests.integration.railway.runs import Run
from tests.railway.layouts import plain_line, scenario, track
from tests.simulation import CONFIG, simulate

pytestmark = pytest.mark.slow


def consistency_errors(run):
    return [it.detail for it in run.events("rejected") if " 3.16." in it.detail["clause"]]


def read_telegrams(out):
    with Recording(out) as recording:
        return recording.query("SELECT sender, data FROM messages WHERE channel = 'balise'")


@pytest.mark.parametrize("name", ["own-balises", "features"])
def test_the_plan_keeps_groups_and_features_and_gives_the_same_run(name, tmp_path):
    source, plan = CONFIG / f"{name}.yaml", tmp_path / "plan.yaml"
    plan.write_text(plan_text(load_plan(source, level=1 if name == "features" else None).scenario))
    first = simulate(source, tmp_path / "a", level=1 if name == "features" else None)
    assert simulate(plan, tmp_path / "b").digest == first.digest
    assert plan_text(load_plan(plan, warn=pytest.fail).scenario) == plan.read_text()


def test_a_level_one_authority_beside_level_two_raises_no_alarm(tmp_path):
    """The unit rejects it (SUBSET-026 4.8.3), though it leads past a signal at stop."""
    overlay = {"NID_PACKET": 12, "V_MAIN": 24, "L_ENDSECTION": 5000}
    groups = [{"id": "L1", "at_m": 700, "packets": [overlay]}]
    stop = {"kind": "cancel_route", "at_s": 0, "signal": "S2", "hold_s": 100}
    document = plain_line(level=2, track_keys={"balise_groups": groups}, actions=[stop])
    assert Run(document, tmp_path).interventions() == (0, 0, 0)


def test_a_given_authority_past_a_signal_at_stop_is_a_violation(tmp_path):
    far = {"NID_PACKET": 12, "V_MAIN": 24, "L_ENDSECTION": 3000}
    groups = [{"id": "Bold", "at_m": 700, "packets": [far]}]
    stop = {"kind": "cancel_route", "at_s": 0, "signal": "S2", "hold_s": 100}
    document = plain_line(track_keys={"balise_groups": groups}, actions=[stop], max_duration_s=60)
    found = simulate(document, tmp_path).violations[0]
    assert (found.kind, found.culprit) == ("authority_beyond_route", "Bold")


def test_national_values_from_a_given_group_raise_no_alarm(tmp_path):
    values = {"NID_PACKET": 3, "V_NVUNFIT": 24}
    groups = [{"id": "NV", "at_m": 700, "packets": [values]}]
    document = plain_line(level=0, track_keys={"balise_groups": groups})
    run = Run(document | {"national_values": {"V_NVUNFIT": 60}}, tmp_path)
    assert max(run.values("speed_kmh")) > 110


def test_a_telegram_that_is_meant_to_be_faulty_reaches_the_train_as_it_is(tmp_path):
    broken = ["A0027F80203200000000", "A0127F8020327FC0"]
    groups = [
        {
            "id": "Bad",
            "at_m": 1500,
            "telegrams": broken,
            "faulty": True,
            "reaction": "service_brake",
        }
    ]
    document = plain_line(level=2, track_keys={"balise_groups": groups})
    run = Run(document, tmp_path)
    assert [
        data.hex().upper() for name, data in read_telegrams(tmp_path) if name == "Bad"
    ] == broken
    assert run.interventions() == (0, 0, 1)


LEAD_IN_M = 400
MISPLACED = {"asd-ut-092": 9689}
"""The recording has this balise 196 m before the other of its group, where the rest have 3 or 4."""


def amsterdam_to_utrecht(reference, misplaced):
    """The recorded groups alone, with the borders where the recorded orders put them."""
    with (reference / "lines/amsterdam-utrecht/run-2013-08-07.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["medium"] == "Balise"]
    groups = []
    for number, balises in groupby(rows, key=lambda row: row["nid_bg"]):
        first, second = balises
        first_m, second_m = (
            misplaced.get(it["id"], int(it["distance_m"])) for it in (first, second)
        )
        groups.append(
            {
                "id": number,
                "at_m": LEAD_IN_M + first_m,
                "spacing_m": second_m - first_m,
                "telegrams": [first["hex"], second["hex"]],
            }
        )
    levels = [(0, "ntc"), (LEAD_IN_M + 2782 + 801, 2), (LEAD_IN_M + 31_978 + 13, "ntc")]
    line = track("main", 35_500, kmh=140, stops={"Amsterdam": 300, "Utrecht": 35_200})
    line["levels"] = [{"from_m": from_m, "level": level} for from_m, level in levels]
    line |= {"balise_groups": groups, "signals": {"every_m": 1500}}
    engineering = {"add_balise_groups": False, "nid_c": 426, "nid_rbc": {"rbc": 1}}
    return scenario([line], ["Amsterdam", "Utrecht"], engineering=engineering), rows


def test_the_recorded_telegrams_from_amsterdam_to_utrecht_are_read_in_a_whole_run(
    reference, tmp_path
):
    document, rows = amsterdam_to_utrecht(reference, MISPLACED)
    run = Run(document, tmp_path)
    assert run.plan.warnings == ()
    assert len(rows) == 206
    assert read_telegrams(tmp_path) == [(row["nid_bg"], bytes.fromhex(row["hex"])) for row in rows]
    assert (consistency_errors(run), run.interventions()) == ([], (0, 0, 0))
    assert [level for level, _ in groupby(run.values("level", 310))] == ["NTC", "2", "NTC"]
    # Of the five groups with a text, 372 and 406 have it for this direction.
    assert [it.detail["cause"] for it in run.events("text")].count("from the trackside") == 2


def test_the_flaw_of_that_recording_is_warned_of_and_is_its_only_error(reference, tmp_path):
    document, _ = amsterdam_to_utrecht(reference, {})
    run = Run(document | {"max_duration_s": 400}, tmp_path, arrives=False)
    assert ["382" in each.message and "196 m" in each.message for each in run.plan.warnings] == [
        True
    ]
    assert {each["subject"] for each in consistency_errors(run)} == {"balise group 426-382"}
