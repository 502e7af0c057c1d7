import pytest

from tests.scenario.samples import LINE, edited, load, refusal


@pytest.mark.parametrize("key", ["trains.IC1.depart_s", "trains.0.depart_s", "trains[0].depart_s"])
def test_an_entry_goes_by_its_id_or_its_index(tmp_path, key):
    assert load(tmp_path, LINE, settings=[f"{key}=00:01:30"]).trains[0].depart_s == 90


def test_a_setting_may_add_a_section_or_give_a_whole_one(tmp_path):
    settings = ["radio.loss=0.1", "faults=[{kind: train_stall, train: IC1}]"]
    scenario = load(tmp_path, LINE, settings=settings, seed=7)
    assert (scenario.radio.loss, scenario.faults[0].kind, scenario.seed) == (0.1, "train_stall", 7)


def test_a_name_with_dots_can_be_addressed(tmp_path):
    scenario = load(tmp_path, edited(LINE, {"IC1": "IC.1"}), settings=["trains.IC.1.depart_s=5"])
    assert scenario.trains[0].depart_s == 5


def test_a_setting_changes_only_one_use_of_an_alias(tmp_path):
    text = edited(LINE, {"  emu:": "  emu: &emu", "trains:": "  twin: *emu\ntrains:"})
    fleet = load(tmp_path, text, settings=["rolling_stock.twin.brakes.percent=90"]).rolling_stock
    assert (fleet["emu"].brakes.percent, fleet["twin"].brakes.percent) == (150, 90)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("seed", "expected KEY=VALUE"),
        ("radoi.loss=0.1", 'unknown key "radoi"; did you mean "radio"?'),
        ("radio.loss=2", 'radio.loss is "2": must be at most 1'),
        ("trains.IC2.depart_s=1", 'trains has no entry "IC2"; did you mean "IC1"?'),
        ("name.first=x", "name is a single value"),
    ],
)
def test_a_bad_setting_is_blamed_and_not_the_file(tmp_path, setting, cause):
    [message] = refusal(load, tmp_path, LINE, settings=[setting])
    assert message.startswith(f"--set {setting}: {cause}")


def areas(folder, levels, level):
    text = edited(LINE, {"    signals:": f"    levels: {levels}\n    signals:"})
    return [(s.from_m, s.level, s.rbc) for s in load(folder, text, level=level).tracks[0].levels]


def test_another_level_keeps_the_areas_of_a_line_run_by_radio(tmp_path):
    levels = "[{from_m: 0, level: 2, rbc: west}, {from_m: 3000, level: 2, rbc: east}]"
    assert areas(tmp_path, levels, 3) == [(0, "3", "west"), (3000, "3", "east")]
    assert [area[:2] for area in areas(tmp_path, levels, 1)] == [(0, "1")]


def test_a_mixed_line_goes_to_one_rbc(tmp_path):
    levels = "[{from_m: 0, level: NTC}, {from_m: 3000, level: 2, rbc: east}]"
    assert areas(tmp_path, levels, 2) == [(0, "2", "east")]
