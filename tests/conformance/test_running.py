"""Each kind of expectation can pass and can fail, and a failure says what was seen."""

import re
from pathlib import Path

import pytest

from etcsim.conformance.cases.reading import read_case
from etcsim.conformance.cases.running import run_case
from etcsim_onboard.kernel import Kernel

TRIP = """
- drive: {kmh: 36}
- radio: {NID_MESSAGE: 3, packets: [{NID_PACKET: 15, L_ENDSECTION: 300}]}
"""
"""The min safe front end is 13 m in rear, so the trip comes at 313 m (SUBSET-026 4.6.3 [16])."""
GROUP = "- drive: {kmh: 20}\n- balises: {at_m: 50, NID_BG: 2, telegrams: [{}, {}]}\n"


@pytest.fixture
def failure_of(write_case):
    def run(steps, unit=None, end="end: {level: L2}\n"):
        head = f"format: 1\nname: own\ncombinations: {{L2: [FS]}}\n{end}"
        case = read_case(write_case(steps, head), pytest.fail)
        return run_case(case, *case.combinations[0], unit).failure

    return run


@pytest.mark.parametrize(
    ("step", "failure"),
    [
        ("dmi: {mode: TR}, at_m: 313 +- 0.1", None),
        ("dmi: {mode: TR}, at_m: 310 +- 2", "DMI mode TR at 310 +- 2 m; saw mode TR at 314.0 m"),
        ("dmi: {mode: TR}, at_m: 316 +- 2", "DMI mode TR at 316 +- 2 m; saw mode TR at 313."),
        ("dmi: {mode: SR}, at_m: 313 +- 2", "DMI mode SR at 313 +- 2 m; saw mode TR at 813.0 m"),
        ("dmi: {mode: [FS, OS]}", None),
        ("dmi: {mode: TR}", "DMI mode TR; saw mode FS at "),
        ("dmi: {mode: TR}, within_s: 60", None),
        ("dmi: {mode: TR}, never: true, within_s: 10", None),
        ("dmi: {mode: TR}, never: true, within_s: 60", "DMI anything but mode TR; saw mode TR"),
        ("dmi: {text: Hello there}", 'DMI text "Hello there"; saw text '),
        ("tiu: {emergency_brake: true}", "TIU emergency_brake true; saw emergency_brake false"),
        ("jru: {NID_MESSAGE_JRU: 1, M_MODE: 7}, at_m: 313 +- 0.1", None),
        ("jru: {NID_MESSAGE_JRU: 9, L_ENDSECTION: 300}", None),
        ("jru: {NID_MESSAGE_JRU: 9, L_ENDSECTION: 301}", "301; saw L_ENDSECTION 300"),
        ("jru: {NID_MESSAGE_JRU: 6}", "JRU NID_MESSAGE_JRU 6; saw no message 6"),
        ("rtm: {NID_MESSAGE: 136, M_MODE: 7}, within_s: 60", None),
        ("rtm: {NID_MESSAGE: 150}", "RTM NID_MESSAGE 150; saw no message 150"),
    ],
)
def test_expectations(failure_of, step, failure):
    found = failure_of(f"{TRIP}- {{step: 7, says: Look, {step}}}")
    if failure is None:
        assert found is None
    else:
        assert found.startswith("step 7 (Look): expected ")
        assert failure in found.replace("NID_MESSAGE_JRU 9, ", "")


def test_a_case_ends_in_its_starting_mode_unless_it_says_otherwise(failure_of):
    failure = failure_of(f"{TRIP}- {{dmi: {{mode: TR}}, within_s: 60}}", end="")
    assert failure.startswith("at the end: expected DMI level L2, mode FS; saw level L2, mode TR")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("drive: {to_m: 100}", "cannot reach 100 m: it is at 20.0 m, standing"),
        ("drive: {kmh: -10, to_m: 100}", "moving away from it"),
        ("balises: {at_m: 50, NID_BG: 2, telegrams: [{}]}", "not moving towards the group at 50 m"),
    ],
)
def test_a_place_that_the_train_would_never_reach_ends_the_case(failure_of, step, cause):
    failure = failure_of(f"- {{step: 1, dmi: {{mode: FS}}}}\n- {step}")
    assert re.match(r"line \d+, after step 1: ", failure)
    assert cause in failure


class Altered:
    """The kernel, with something done to it after each cycle."""

    def __init__(self, configuration, alter):
        self._kernel, self._alter = Kernel(configuration), alter

    def __getattr__(self, name):
        return getattr(self._kernel, name)

    def cycle(self, now_ms, odometry):
        self._kernel.cycle(now_ms, odometry)
        self._alter(self._kernel)


def altered(alter):
    return lambda configuration: Altered(configuration, alter)


def test_a_telegram_that_is_recorded_wrongly_is_noticed(failure_of):
    def flip_a_bit(kernel):
        for index, record in enumerate(kernel.juridical_records):
            if record[0] == 6:
                kernel.juridical_records[index] = (
                    record[:43] + bytes([record[43] ^ 1]) + record[44:]
                )

    steps = f"{GROUP}- jru: {{NID_MESSAGE_JRU: 6, content: as_sent}}"
    assert failure_of(steps) is None
    assert "telegram 1 of 2 as it was sent" in failure_of(steps, altered(flip_a_bit))


def test_a_record_that_cannot_be_decoded_fails_the_case(failure_of):
    garble = altered(lambda kernel: kernel.juridical_records.append(b"\x14\x00"))
    assert "cannot be decoded" in failure_of("- jru: {NID_MESSAGE_JRU: 20, V_PERM: 3}", garble)


def test_a_unit_that_does_not_reach_the_starting_mode_fails(failure_of):
    mute = altered(lambda kernel: kernel.radio_requests.clear())
    assert failure_of("- dmi: {mode: FS}", mute) == (
        "on the way to the starting mode: Start of Mission does not get past 'waiting'"
    )


def test_the_documented_example_passes():
    case = read_case(Path("docs/examples/conformance-case.yaml"), pytest.fail)
    assert [run_case(case, *each).failure for each in case.combinations] == [None, None]
