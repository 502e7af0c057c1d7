# ruff: noqa: E501  (one case to a line)

import copy

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from etcsim.errors import InputError
from etcsim.scenario.loading import ScenarioFile
from etcsim.scenario.reading.document import parse
from tests.scenario.samples import LINE, edited, load, refusal

POINTS = "points: [{id: P, toe: main.end, normal: mian.start, reverse: main.start}]"

EDITS = [
    ("5500", "31500", '8: stop "Bern" is at 31500 m, but track "main" is only 6000 m long'),
    ("length_m: 6000", "lenght_m: 6000", '5: unknown key "lenght_m" in tracks.0; did you mean "length_m"?'),
    ("mass_t", "mass", '12: unknown key "mass" in rolling_stock.emu; did you mean "mass_t"?'),
    ("every_m", "evry_m", '7: unknown key "evry_m" in tracks.0.signals; did you mean "every_m"?'),
    ("percent", "percnt", '15: unknown key "percnt" in rolling_stock.emu.brakes; did you mean "percent"?'),
    ("    mass_t: 280\n", "", "10: rolling_stock.emu.mass_t is missing"),
    ("[A, Bern]", "[A, Brn]", '17: unknown stop "Brn"; did you mean "Bern"?'),
    ("[A, Bern]", "[A]", "17: trains.0.stops: needs 2 or more entries"),
    ("[A, Bern]", "[A, A]", '17: stop "A" follows itself'),
    ("stock: emu", "stock: EMU", '17: unknown rolling stock "EMU"; did you mean "emu"?'),
    ("kmh: 120", "kmh: fast", '6: tracks.0.speeds.0.kmh is "fast": expected a number'),
    ("kmh: 120", "kmh: 120,5", "if it follows a decimal comma, write a point instead"),
    ("mass_t: 280", "mass_t: 280,5", '"280,5": expected a number, with a decimal point and no comma'),
    ("mass_t: 280", "mass_t:", "12: rolling_stock.emu.mass_t has no value: expected a number"),
    ("from_m: 0", "from_m: 10", '6: tracks.0.speeds.0.from_m is "10": the first step must have from_m: 0'),
    ("depart_s: 0", "depart_s: 08:15", "hours and minutes, or minutes and seconds; write HH:MM:SS"),
    ("model: lambda", "model: lamda", 'expected lambda, gamma; did you mean "lambda"?'),
    ("max_speed_kmh: 160", "max_speed_kmh: 250", '15: rolling stock "emu": a maximum speed of 250 km/h is outside'),
    (", max_power_kw: 4000", "", "give either max_force_kn and max_power_kw, or a table of effort"),
    ("format: 1", "format: 2", "1: format is 2, but this version of etcsim reads format 1"),
    ("    mass_t: 280\n", "    mass_t: 280\n" * 2, '13: the key "mass_t" is repeated; it is also on line 12'),
    ("    mass_t", "\tmass_t", "12: not valid YAML: the line is indented with a tab; use spaces"),
    ("at_m: 400}", "at_m: 400", "8: a key must be plain text; is a } missing before it?"),
    ("kmh: 120}]", "kmh: 120}", "that begins on line 6"),
    ("[A, Bern]}", "[A, Bern], repeat: {count: 5, every_s: 90}}\nexpect: [{train: IC1, trips: 0}]", '18: train "IC1" is repeated; name one of IC1-1 to IC1-5'),
    ("depart_s: 0", "nid_engine: 16777214, repeat: {count: 2, every_s: 9}", "would count nid_engine past"),
    ("id: IC1", 'id: "IC\\n1"', "a name cannot hold a line break"),
]  # fmt: skip

ADDITIONS = [
    ("  - {id: IC1, stock: emu, stops: [A, Bern]}", 'train "IC1" is defined twice'),
    (POINTS, 'unknown track "mian"; did you mean "main"?'),
    ("joins: [[main.end, main.end]]", "track end main.end is already taken by a join"),
    ("joins: [[main.end, main]]", "expected a track end, written ID.start or ID.end"),
    ("faults: [{kind: leu_failure, signal: main-4}]", 'unknown signal "main-4"'),
    ("faults: [{kind: train_stall, train: IC1, from_s: 9, to_s: 3}]", "must be after from_s (9)"),
    ("faults: [{kind: train_stall, train: IC1, form_s: 9}]", 'did you mean "from_s"?'),
    ("faults: [{kind: rbc_restart, rbc: east}]", 'unknown RBC "east"; the file has rbc'),
    ("actions: [{kind: revoke_tsr, id: X, at_s: 5}]", 'unknown speed restriction "X"'),
    ("radio: {holes: [{track: main, from_m: 9, to_m: 3}]}", "to_m (3) must be above from_m (9)"),
    ("radio: {holes: [{track: main, from_m: 9, to_m: 7000}]}", "is only 6000 m long"),
    ("latency: {radio_ms: 0}", 'latency.radio_ms is "0": must be at least 1'),
    ("national_values: {V_NVREL: 42}", "must be a multiple of 5"),
    ("national_values: {M_NVKVINT: 0.71}", "must be a multiple of 0.02"),
    ("national_values: {v_nvrel: 40}", 'did you mean "V_NVREL"?'),
    ("national_values: {A_NVP12: 1, A_NVP23: 0.5}", "A_NVP12"),
    ("expect: [{train: IC1}]", "give arrives_by_s, trips"),
    ("---\nname: Another", "a second YAML document begins here"),
]


@pytest.mark.parametrize(("old", "new", "expected"), EDITS)
def test_one_mistake_gets_one_message(tmp_path, old, new, expected):
    [message] = refusal(load, tmp_path, edited(LINE, {old: new}))
    assert expected in message


@pytest.mark.parametrize(("addition", "expected"), ADDITIONS)
def test_a_bad_section_gets_one_message(tmp_path, addition, expected):
    [message] = refusal(load, tmp_path, f"{LINE}{addition}\n")
    assert message.startswith("line.yaml:18: ")
    assert expected in message


def test_mistakes_of_every_kind_are_reported_together_in_the_order_of_the_file(tmp_path):
    changes = {"name:": "nmae:", "kmh: 120": "kmh: 999", "5500": "7000", "stock: emu": "stock: dmu"}
    messages = refusal(load, tmp_path, edited(LINE, changes))
    assert [message.split(":")[1] for message in messages] == ["2", "6", "8", "17"]


def test_a_key_repeated_in_json_is_refused(tmp_path):
    assert refusal(load, tmp_path, '{"format": 1,\n"format": 1}') == [
        'line.yaml:2: the key "format" is repeated; it is also on line 1'
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "line.yaml: the file is empty"),
        ("position,speed\n0,100\n", "`etcsim import` converts other formats"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "this is not text"),
        ('{"format": 1,\n "tracks": [', "line.yaml:2: not valid JSON"),
    ],
)
def test_what_is_no_scenario_is_said_to_be_none(tmp_path, content, expected):
    [message] = refusal(load, tmp_path, content)
    assert expected in message


def paths_in(data, path=()):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield (*path, key)
            yield from paths_in(data[key], (*path, key))


RICH = yaml.safe_load(
    edited(LINE, {"depart_s: 0": "repeat: {count: 2, every_s: 60}"})
    + "faults: [{kind: leu_failure, signal: main-1}]\n"
    + "actions: [{kind: impose_tsr, id: T, at_s: 1, track: main, from_m: 1, to_m: 9, kmh: 40}]\n"
    + "engineering: {release_kmh: 20, nid_rbc: {rbc: 3}}\n"
    + "national_values: {M_NVKVINT: 0.8, M_NVEBCL: 3}\n"
)
ODD_VALUES = [None, "", "x", -1, 0, 1e308, [], {}, [None], [[]], {"id": {}}, True, "main.end"]


@given(
    st.lists(
        st.tuples(st.sampled_from(list(paths_in(RICH))), st.sampled_from(ODD_VALUES)),
        min_size=1,
        max_size=4,
    )
)
def test_any_value_anywhere_is_either_taken_or_refused_with_a_line(changes):
    for (*parents, key), value in changes:
        data = node = copy.deepcopy(RICH)
        for parent in parents:
            node = node[parent]
        node[key] = value
        try:
            ScenarioFile(parse(yaml.dump(data, Dumper=yaml.CSafeDumper), "odd.yaml"))
        except InputError as error:
            assert all(line.split(":")[1].isdigit() for line in str(error).splitlines())
