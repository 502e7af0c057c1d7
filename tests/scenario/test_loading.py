import json
import subprocess
import sys

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from etcsim.scenario import Scenario
from etcsim.scenario.loading import load_scenario
from tests.scenario.samples import LINE, SAVED_AS, edited, load, refusal, written


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_as_people_save_it_gives_the_same_scenario(tmp_path, form):
    assert load(tmp_path, SAVED_AS[form](LINE)) == load(tmp_path, LINE)


def test_a_guessed_code_page_is_said_to_be_one(tmp_path):
    warnings = []
    load_scenario(written(tmp_path, LINE.encode("cp1252")), warn=warnings.append)
    assert warnings == [
        f"{tmp_path}/line.yaml:2: warning: the file is not UTF-8, and was read as Windows-1252"
    ]


def test_mixed_encodings_are_not_guessed_at(tmp_path):
    [message] = refusal(load, tmp_path, LINE.encode() + "# Genève\n".encode("cp1252"))
    assert message.startswith("line.yaml:18: byte 0xE8 is not UTF-8")


def test_json_gives_the_same_scenario_and_has_lines(tmp_path):
    text = json.dumps(yaml.safe_load(LINE), indent="\t")
    assert load(tmp_path, text) == load(tmp_path, LINE)
    line = text.split("6000")[0].count("\n") + 1
    assert refusal(load, tmp_path, text.replace("6000", "true")) == [
        f'line.yaml:{line}: tracks.0.length_m is "true": expected a number'
    ]


@pytest.mark.parametrize("name", ["0815", "010", "NO", "1e3", "1.10", "0x1F", "Null", "2024-01-02"])
def test_identifiers_stay_as_typed(tmp_path, name):
    scenario = load(tmp_path, edited(LINE, {"IC1": name, "Bern": name, "emu": name}))
    [train] = scenario.trains
    assert (train.id, train.stock, train.stops[1].stop) == (name, name, name)


@pytest.mark.parametrize(
    ("typed", "seconds"), [("08:15:30", 29730), ("010", 10), ("0:00:01.5", 1.5)]
)
def test_times(tmp_path, typed, seconds):
    scenario = load(tmp_path, edited(LINE, {"depart_s: 0": f"depart_s: {typed}"}))
    assert scenario.trains[0].depart_s == seconds


def test_spaced_signals_stop_short_of_the_end_of_the_track(tmp_path):
    [track] = load(tmp_path, edited(LINE, {"1500": "2000, direction: both"})).tracks
    assert [(signal.id, signal.at_m, signal.direction) for signal in track.signals] == [
        ("main-1", 2000, "up"),
        ("main-1d", 2000, "down"),
        ("main-2", 4000, "up"),
        ("main-2d", 4000, "down"),
    ]


def test_a_repeated_train_keeps_its_timings(tmp_path):
    entry = "stops: [A, {stop: Bern, depart_s: 300}, A], repeat: {count: 2, every_s: 180}"
    trains = load(tmp_path, edited(LINE, {"stops: [A, Bern]": entry})).trains
    assert [(t.id, t.depart_s, t.stops[1].depart_s) for t in trains] == [
        ("IC1-1", 0, 300),
        ("IC1-2", 180, 480),
    ]


def test_anchors_and_merge_keys(tmp_path):
    text = edited(
        LINE, {"  emu:": "  emu: &emu", "trains:": "  long: {<<: *emu, length_m: 300}\ntrains:"}
    )
    long = load(tmp_path, text).rolling_stock["long"]
    assert (long.length_m, long.mass_t) == (300, 280)


def test_a_section_that_is_commented_out_is_empty(tmp_path):
    assert load(tmp_path, LINE + "faults:\n#  - {kind: train_stall, train: IC1}\n").faults == ()


def test_every_example_survives_the_trip_to_a_service(request):
    examples = list((request.config.rootpath / "config").glob("*.yaml"))
    assert examples
    for path in examples:
        scenario = load_scenario(path)
        assert Scenario.model_validate_json(scenario.model_dump_json()) == scenario


def test_a_service_needs_no_file_reader_to_take_a_scenario():
    code = "import sys, etcsim.scenario; sys.exit(bool({'yaml', 'openpyxl'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.yaml: cannot be read: No such file"):
        load_scenario(tmp_path / "gone.yaml")


def test_an_error_of_engineering_is_traced_through_repeats_to_its_line(tmp_path):
    island = (
        "  - {id: island, length_m: 900, speeds: [{from_m: 0, kmh: 40}],"
        " stops: [{id: X, at_m: 500}]}\n"
    )
    text = edited(
        LINE,
        {
            "rolling_stock:": island + "rolling_stock:",
            "depart_s: 0": "repeat: {count: 3, every_s: 60}",
        },
    )
    text += "  - {id: Lost, stock: emu, stops: [A, X]}\n"
    with pytest.raises(InputError, match=r'line\.yaml:19: train "Lost" cannot reach stop "X"'):
        load_plan(written(tmp_path, text))


def warnings_of(folder, text, **options):
    warnings = []
    load_plan(written(folder, text), warn=warnings.append, **options)
    return "\n".join(warnings).replace(f"{folder}/", "")


def test_a_sound_scenario_gets_no_warning(tmp_path):
    assert warnings_of(tmp_path, LINE) == ""


@pytest.mark.parametrize(
    ("permille", "cannot"), [(-200, "stop"), (-35, None), (90, None), (92, "start")]
)
def test_a_gradient_that_is_too_steep_for_a_train_gets_a_warning(tmp_path, permille, cannot):
    """250 kN lift 280 t on 91 per mille."""
    steep = f"    gradients: [{{from_m: 0, permille: {permille}}}]\n    stops:"
    warnings = warnings_of(tmp_path, edited(LINE, {"    stops:": steep}), level=3)
    expected = f'line.yaml:8: warning: "emu" cannot {cannot} on the mean gradient of {permille} per'
    assert warnings.startswith(expected) if cannot else warnings == ""


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"length_m: 150": "length_m: 800", "6000": "700", "5500": "650"},
            '17: train "IC1" is 800 m long, but stop "A" is on track "main", which has only 700 m',
        ),
        (
            {
                "signals: {every_m: 1500}": "balise_groups: [{id: G2, at_m: 2800}, "
                "{id: G1, at_m: 1000, linking: [{to: G2, distance_m: 1500}]}]"
            },
            '7: balise group "G1" links to "G2" at 1500 m, but "G2" lies 1800 m from it',
        ),
    ],
)
def test_an_impossible_layout_is_refused_with_its_line(tmp_path, changes, expected):
    assert refusal(warnings_of, tmp_path, edited(LINE, changes)) == [f"line.yaml:{expected}"]


def test_what_cannot_take_effect_gets_a_warning(tmp_path):
    text = LINE + "max_duration_s: 600\nfaults:\n  - {kind: radio_outage, from_s: 700}\n"
    assert warnings_of(tmp_path, text, level=1).splitlines() == [
        "line.yaml:20: warning: the fault begins at 700 s, but max_duration_s is 600",
        "line.yaml:20: warning: radio_outage has no effect without Level 2 or 3",
    ]
