# ruff: noqa: E501  (one case to a line)

import pytest

from etcsim.scenario import limits
from tests.scenario.samples import LINE, edited, load, refusal


@pytest.mark.parametrize("value", [".nan", ".inf", "NaN", "-Infinity", "1e999"])
def test_nan_and_infinity_are_refused_by_key(tmp_path, value):
    [message] = refusal(load, tmp_path, edited(LINE, {"6000": value}))
    assert message.startswith(f'line.yaml:5: tracks.0.length_m is "{value}": expected a')


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"6000": "1e15"}, 'tracks.0.length_m is "1e15": must be at most 20,000,000'),
        ({"6000": "2e7", "1500": "50"}, "tracks.0.signals: this makes 399,999 signals; the limit is 50,000"),
        ({"1500": "0.001"}, 'tracks.0.signals.every_m is "0.001": must be at least 50'),
        ({"depart_s: 0": "repeat: {count: 1000000000, every_s: 1}"}, "count is \"1000000000\": must be at most 20,000"),
        ({"depart_s: 0": "repeat: {count: 20000, every_s: 1}", "[A, Bern]": "[" + "A, Bern, " * 30 + "]"},
         "trains.0.stops: this makes 1,200,000 calls; the limit is 1,000,000"),
        ({"format: 1": "max_duration_s: 1e12"}, 'max_duration_s is "1e12": must be at most 1,209,600'),
        ({"IC1": "x" * 500}, "a name may have at most 120 characters"),
    ],
)  # fmt: skip
def test_past_a_limit_the_key_is_named(tmp_path, changes, expected):
    [message] = refusal(load, tmp_path, edited(LINE, changes))
    assert expected in message


def test_the_limit_on_trains_is_on_all_together(tmp_path):
    entry = "  - {{id: {}, stock: emu, stops: [A, Bern], repeat: {{count: 15000, every_s: 9}}}}\n"
    assert refusal(load, tmp_path, LINE + entry.format("X") + entry.format("Y")) == [
        "line.yaml:19: trains.2.repeat: this makes 30,001 trains; the limit is 20,000"
    ]


@pytest.mark.parametrize("start", ["tracks: ", '{"tracks": '])
def test_deep_nesting_is_refused(tmp_path, start):
    [message] = refusal(load, tmp_path, start + "[" * 100_000)
    assert message.startswith("line.yaml:1: ")
    assert message.endswith("nested deeper than the limit of 40")


def test_nesting_is_refused_by_key(tmp_path):
    assert refusal(load, tmp_path, '{"tracks": ' + "[" * 50 + "]" * 50 + "}") == [
        "line.yaml:1: tracks: nested deeper than the limit of 40"
    ]


def test_a_list_past_its_limit_is_not_read_to_its_end(tmp_path):
    text = LINE + "  - T\n" * limits.TRAINS + "  - [never closed"
    assert refusal(load, tmp_path, text) == [
        "line.yaml:20017: trains: the file has more trains than the limit of 20,000"
    ]


def test_aliases_cannot_blow_a_file_up(tmp_path):
    laughs = ["a0: &a0 [x, x, x, x, x, x, x, x, x, x]"]
    laughs += [f"a{n}: &a{n} [{f'*a{n - 1}, ' * 10}]" for n in range(1, 12)]
    [message] = refusal(load, tmp_path, "\n".join(laughs))
    assert message == "line.yaml:6: a5.0: aliases stand for more values than the limit of 200,000"


def test_an_alias_cannot_contain_itself(tmp_path):
    [message] = refusal(load, tmp_path, "tracks: &loop [*loop]")
    assert "the alias *loop has no complete anchor" in message


def test_a_file_over_the_limit_is_not_parsed(tmp_path):
    assert refusal(load, tmp_path, b"#" * (limits.FILE_BYTES + 1)) == [
        "line.yaml: the file is over the limit of 64 MiB"
    ]


def test_a_flood_of_mistakes_is_cut_short(tmp_path):
    trains = "".join(f"  - {{id: T{n}, stock: dmu, stops: [A, Bern]}}\n" for n in range(150))
    messages = refusal(load, tmp_path, LINE + trains)
    assert (len(messages), messages[-1]) == (101, "... and 50 more")
