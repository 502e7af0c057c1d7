"""Each test adds actions, faults and expectations to line.yaml. Clauses are of SUBSET-026."""

import pytest

T1 = {"train": "T1"}
AT_1000_M = T1 | {"passes_m": 1000}
STOP = T1 | {"kind": "stop_train", "hold_s": 40, "when": AT_1000_M}


@pytest.fixture
def run(etcsim_run):
    """Runs the line with these additions. Each of them concerns T1."""

    def with_additions(**sections):
        settings = {key: [T1 | entry for entry in entries] for key, entries in sections.items()}
        return etcsim_run("line.yaml", settings=settings)

    return with_additions


async def test_start_of_mission_leads_to_full_supervision(run):
    """5.4"""
    result = await run(
        expect=[
            {"after": {"nid_message": 129}, "then": {"nid_message": 8}, "within_s": 3},
            {"eventually": {"mode": "FS"}, "within_s": 60},
            {"never": {"speed_above_kmh": 100}},
        ]
    )
    assert result.passed


async def test_an_emergency_stop_is_acknowledged_within_two_seconds(run):
    """3.10.1.4"""
    answer = {"after": {"nid_message": 16}, "then": {"nid_message": 147}, "within_s": 2}
    assert (await run(actions=[STOP], expect=[answer, {"trips": 1}])).passed


async def test_the_rbc_repeats_an_emergency_stop_that_is_lost(run):
    lost = {"kind": "message", "nid_message": 16, "do": "drop"}
    again = {"after": {"event": "message_lost"}, "then": {"mode": "TR"}, "within_s": 10}
    assert (await run(actions=[STOP], faults=[lost], expect=[again])).passed


async def test_a_conditional_stop_ahead_holds_the_train_without_a_trip(run):
    """3.10.2.2"""
    stop = {"kind": "conditional_stop", "at_m": 2000, "hold_s": 100, "when": AT_1000_M}
    held = {"after": {"nid_message": 15}, "never": {"passes_m": 2000}, "within_s": 99}
    assert (await run(actions=[stop], expect=[held, {"trips": 0}])).passed


async def test_a_lost_authority_is_sent_again(run):
    lost = {"kind": "message", "nid_message": 3, "do": "drop"}
    again = {"after": {"event": "message_lost"}, "then": {"nid_message": 3}, "within_s": 10}
    assert (await run(faults=[lost], expect=[again])).passed


async def test_a_corrupt_message_is_reported_to_the_rbc(run):
    """3.16.3.1.1.2"""
    corrupt = {"kind": "message", "nid_message": 3, "do": "corrupt"}
    report = {"eventually": {"nid_message": 136, "M_ERROR": 3}}
    assert (await run(faults=[corrupt], expect=[report])).passed


async def test_a_message_that_comes_twice_is_out_of_sequence(run):
    """3.16.3.3.3"""
    twice = {"kind": "message", "nid_message": 3, "do": "duplicate"}
    report = {"eventually": {"nid_message": 136, "M_ERROR": 4}}
    assert (await run(faults=[twice], expect=[report])).passed


async def test_a_text_from_the_rbc_is_shown(run):
    """3.12.3"""
    text = {"NID_MESSAGE": 24, "packets": [{"NID_PACKET": 72, "X_TEXT": "Hello"}]}
    send = {"kind": "send", "message": text, "when": AT_1000_M}
    assert (await run(actions=[send], expect=[{"eventually": {"text": "Hello"}}])).passed


async def test_a_trip_lasts_until_the_driver_acknowledges_it(run):
    """4.6.3 [7]"""
    asleep = {"kind": "driver_ignores", "what": "trip", "when": T1 | {"mode": "TR"}, "for_s": 60}
    waits = {"after": {"mode": "TR"}, "never": {"mode": "PT"}, "within_s": 60}
    result = await run(actions=[STOP], faults=[asleep], expect=[waits])
    assert result.passed


async def test_the_handover_survives_a_slow_link_between_the_rbcs(run):
    """3.15.1"""
    slow = {"kind": "message", "nid_message": 221, "do": "delay", "delay_s": 3, "count": "all"}
    taken_over = {"after": {"nid_message": 221}, "then": {"nid_message": 222}}
    assert (await run(faults=[slow], expect=[taken_over, {"service_brakes": 0}])).passed


async def test_the_monitor_sees_a_speed_profile_that_was_altered(run):
    faster = {"kind": "message", "nid_message": 3, "do": "set", "set": {"V_STATIC": 32}}
    [first, *_] = (await run(faults=[faster])).violations
    assert (first.at_fault, first.culprit) == ("fault", "message")


@pytest.mark.parametrize(
    ("expectation", "said"),
    [
        ({"eventually": {"mode": "TR"}}, "it never happened: its modes were SB, SR, FS"),
        ({"never": {"mode": "FS"}}, "it happened at"),
        ({"after": {"mode": "SR"}, "then": {"mode": "FS"}, "within_s": 1}, "{mode: FS} only at"),
        ({"after": {"nid_message": 16}, "then": {"mode": "TR"}}, "16} never happened"),
    ],
)
async def test_a_false_expectation_fails_and_says_why(run, expectation, said):
    result = await run(expect=[expectation])
    assert not result.passed
    assert said in result.expectations[0].detail
