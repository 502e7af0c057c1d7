"""Messages that a scenario sends, and faults of single messages."""

import pytest

from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from etcsim.scenario.model.message_fault import MessageFault
from tests.integration.verdict.careless_rbcs import Greedy
from tests.scripting.lines import HELLO, TWO_RBCS, Run, line, written

IN_FS = {"train": "T", "mode": "FS"}
EURORADIO = pytest.mark.parametrize("euroradio", [False, True])


def send(message, at_s=30):
    return {"kind": "send", "train": "T", "at_s": at_s, "message": message}


def fault(number, do, **keys):
    return {"kind": "message", "train": "T", "nid_message": number, "do": do, **keys}


def causes(run, kind):
    return [each["cause"] for each in run.events(kind)]


@EURORADIO
def test_a_sent_text_is_shown_and_the_session_goes_on(euroradio, tmp_path):
    actions = [send(HELLO | {"M_ACK": 1}), send(HELLO, at_s=1)]
    run = Run(tmp_path, line(45, actions=actions, radio={"euroradio": euroradio}))
    [(sent_s, received_s, injected)] = [it for it in run.messages(24) if it[2]]
    assert (sent_s, received_s, injected) == (30, 30.5, "send")
    assert [(it["t_s"], it["text"]) for it in run.events("text") if it["t_s"] > 30] == [
        (30.5, "Hello")
    ]
    assert 30.5 in [it[0] for it in run.messages(146)]
    assert not run.events("rejected")
    assert "actions[1] sent no message to or from T: it" in run.summary.warnings[-1]


def test_hex_is_sent_as_it_is_and_in_the_direction_of_its_number(tmp_path):
    run = Run(tmp_path, line(35, actions=[send("18 00 40"), send("88 00 40")]))
    query = "SELECT sender, hex(data) FROM messages WHERE injected = 'send'"
    assert run.rows(query) == [("T", "880040"), ("rbc", "180040")]
    assert sorted(run.rows("SELECT source FROM events WHERE kind = 'rejected'")) == [
        ("T",),
        ("rbc",),
    ]


def test_every_message_has_the_times_at_which_it_was_sent_and_received(tmp_path):
    latency = {"radio_ms": 800, "rbc_ms": 300}
    run = Run(
        tmp_path, line(40, TWO_RBCS, latency=latency, radio={"jitter_ms": 0, "bit_rate_bps": 8000})
    )
    query = "SELECT channel, sender = 'T', bits, t_s, sent_s, received_s FROM messages"
    found = run.rows(query)
    assert {row[:2] for row in found} == {("balise", 0), ("rbc", 0), ("radio", 0), ("radio", 1)}
    for channel, from_train, bits, t_s, sent_s, received_s in found:
        assert t_s == (sent_s if from_train or channel == "rbc" else received_s)
        least_s = {"balise": 0, "rbc": 0.3, "radio": 0.8 + bits / 8000}[channel]
        assert -0.002 < received_s - sent_s - least_s < (0.3 if channel == "radio" else 0.002)


@EURORADIO
def test_the_nth_message_alone_is_dropped(euroradio, tmp_path):
    radio = {"euroradio": euroradio, "jitter_ms": 0, "bit_rate_bps": 64_000}
    plain = Run(tmp_path / "plain", line(60, radio=radio)).messages(136)
    run = Run(tmp_path / "run", line(60, radio=radio, faults=[fault(136, "drop", nth=2)]))
    assert [it[0] for it in run.messages(136)] == [it[0] for it in plain[:1] + plain[2:]]
    [lost] = run.events("message_lost")
    assert (lost["t_s"], lost["message"], lost["command"]) == (plain[1][0], 136, "faults[0]")


@pytest.mark.parametrize(
    ("keys", "struck"),
    [
        ({}, [1]),
        ({"to_s": 9}, [1, 2, 3, 4]),
        ({"nth": 2, "to_s": 9}, [2]),
        ({"nth": 2, "count": 2}, [2, 3]),
        ({"nth": 3, "count": "all"}, [3, 4]),
    ],
)
def test_which_messages_a_fault_strikes(keys, struck):
    assert list(filter(MessageFault(**fault(3, "drop", **keys)).strikes, range(1, 5))) == struck


@pytest.mark.parametrize("number", [8, 129, 201])
def test_a_delayed_message_keeps_the_time_at_which_it_was_sent(number, tmp_path):
    run = Run(tmp_path, line(45, TWO_RBCS, faults=[fault(number, "delay", delay_s=1.5)]))
    [(sent_s, received_s, _)] = [it for it in run.messages(number) if it[2] == "delay"]
    assert 2 <= round(received_s - sent_s, 3) < 2.6


def test_a_duplicate_is_out_of_sequence_and_a_corrupt_message_is_inconsistent(tmp_path):
    """SUBSET-026 3.16.3.3.3, 3.16.3.1.1"""
    run = Run(tmp_path, line(45, faults=[fault(8, "duplicate"), fault(3, "corrupt")]))
    assert [it[2] for it in run.messages(8)] == [None, "duplicate"]
    twice, damaged = causes(run, "rejected")
    assert "time stamp" in twice and "L_MESSAGE" in damaged
    assert "FS" in run.summary.train("T").modes  # The RBC has repeated the authority.


def test_a_message_between_rbcs_is_dropped_on_the_link(tmp_path):
    run = Run(tmp_path, line(45, TWO_RBCS, faults=[fault(201, "drop", rbc="west")]))
    [lost] = run.events("message_lost")
    assert (lost["sender"], lost["receiver"], lost["train"]) == ("west", "east", "T")
    assert not [it for it in run.messages(201) + run.messages(205) if it[0] <= lost["t_s"] + 1]


def test_a_message_is_sent_from_one_rbc_to_another(tmp_path):
    """SUBSET-039 5.1.1: a message with M_ACK is acknowledged, with its time stamp."""
    between = {"from_rbc": "west", "rbc": "east", "at_s": 30}
    actions = [send({"NID_MESSAGE": 204, "M_ACK": 1}) | between, send("CC 00 40") | between]
    document = line(35, TWO_RBCS, actions=actions)
    run = Run(tmp_path / "one", document)
    assert [it[:3] for it in run.messages(204)][:2] == [(30, 30, "send")] * 2
    assert (30, 3000) in [(it[0], it[3]) for it in run.messages(205, "T_RBCACK")]
    assert run.rows("SELECT source FROM events WHERE kind = 'rejected'") == [("east",)]
    assert Run(tmp_path / "two", document, rbc_workers=2).summary.digest == run.summary.digest


def test_a_fault_that_meets_no_message_is_warned_of(tmp_path):
    faults = [fault(16, "drop"), fault(3, "set", set={"V_TSR": 1})]
    assert Run(tmp_path, line(30, faults=faults)).summary.warnings[-2:] == [
        "faults[0] found no message 16 to drop",
        "faults[1] found no message 3 to alter",
    ]


@pytest.mark.parametrize(
    ("keys", "culprit"),
    [
        ({"faults": [fault(3, "set", set={"L_ENDSECTION": 30_000})]}, "message"),
        ({"faults": [fault(3, "set", set={"V_STATIC": 32})]}, "message"),
        (
            {
                "actions": [
                    send({"NID_MESSAGE": 3, "packets": [{"NID_PACKET": 15, "L_ENDSECTION": 9000}]})
                ]
            },
            "send",
        ),
    ],
)
def test_a_violation_in_an_injected_message_is_not_the_rbcs(keys, culprit, tmp_path):
    run = Run(tmp_path, line(40, **keys))
    [(row,)] = run.rows("SELECT id FROM messages WHERE injected IS NOT NULL")
    blamed = {(it.at_fault, it.culprit, it.message_id) for it in run.summary.violations}
    assert blamed == {("fault", culprit, row)}


@pytest.mark.parametrize(
    "keys", [{"do": "drop"}, {"do": "corrupt"}, {"do": "delay", "delay_s": 60}]
)
def test_an_emergency_stop_that_is_struck_excuses_the_rbc(keys, tmp_path):
    stop = {"kind": "stop_train", "train": "T", "at_s": 30}
    run = Run(tmp_path, line(70, actions=[stop], faults=[fault(16, count="all", **keys)]))
    assert (run.summary.train("T").trips, run.summary.violations) == (0, [])


@pytest.mark.parametrize("number", [24, 6])
def test_a_stamp_from_the_future_that_shuts_the_rbc_out_is_not_its_fault(number, tmp_path):
    """SUBSET-026 3.16.3.3.3"""
    stop = {"kind": "stop_train", "train": "T", "at_s": 40}
    run = Run(tmp_path, line(60, actions=[send({"NID_MESSAGE": number, "T_TRAIN": 12_000}), stop]))
    assert [(it.kind, it.at_fault, it.culprit) for it in run.summary.violations] == [
        ("emergency_stop_not_sent", "fault", "send")
    ]


def test_a_careless_rbc_is_still_at_fault_beside_injected_messages(tmp_path):
    """Its authority goes too far and too fast. That it is also delayed changes nothing."""
    faults = [fault(3, "delay", delay_s=2), fault(136, "duplicate")]
    document = line(40, actions=[send(HELLO, at_s=15)], faults=faults)
    document["actions"].append({"kind": "cancel_route", "signal": "main-2", "at_s": 0})
    run = Run(tmp_path, document, cores={"rbc": Greedy})
    assert len(run.events("injected")) == 3
    assert {(it.kind, it.at_fault) for it in run.summary.violations} == {
        ("authority_beyond_route", "rbc"),
        ("track_misdescribed", "rbc"),
    }


@pytest.mark.slow
def test_an_rbc_that_is_told_a_false_length_is_not_at_fault(tmp_path):
    """In moving block it lets U run up to where it believes the rear of T to be."""
    stall = {"kind": "train_stall", "train": "T", "when": {"train": "T", "passes_m": 1700}}
    faults = [
        fault(129, "set", set={"L_TRAIN": 10}),
        fault(136, "set", set={"L_TRAININT": 10}, count="all"),
        stall,
    ]
    document = line(200, [{"from_m": 0, "level": 3}], faults=faults)
    document["trains"].append({"id": "U", "stock": "stock", "stops": ["A", "C"]})
    violations = Run(tmp_path, document).summary.violations
    assert {(it.at_fault, it.culprit) for it in violations} == {("fault", "message")}


def test_a_conditional_stop_halts_the_train_short_of_its_place_until_it_is_revoked(tmp_path):
    """SUBSET-026 3.10.2.2"""
    stop = {"kind": "conditional_stop", "train": "T", "at_m": 1500, "hold_s": 100, "when": IN_FS}
    run = Run(tmp_path, line(160, actions=[stop]))
    [(revoked_s, *_)] = run.messages(18)
    query = "SELECT position_m, speed_kmh FROM samples WHERE t_s = ?"
    [(at_m, kmh)] = run.rows(query, int(revoked_s))
    assert 1400 < at_m < 1500 and kmh < 1
    assert [it[-1] for it in run.messages(147, "Q_EMERGENCYSTOP")] == [0]
    assert run.rows(query, 159)[0][0] > 1500
    assert run.summary.passed and not run.summary.train("T").trips


@pytest.mark.parametrize(("what", "brakes"), [("level", 1), ("text", 0)])
def test_a_level_transition_that_the_driver_ignores_brakes_the_train(what, brakes, tmp_path):
    """SUBSET-026 5.10.4.2"""
    levels = [{"from_m": 0, "level": 1}, {"from_m": 1500, "level": 0}]
    run = Run(
        tmp_path, line(90, levels, faults=[{"kind": "driver_ignores", "train": "T", "what": what}])
    )
    assert run.summary.train("T").service_brakes == brakes


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"actions": [send("18 0G")]}, "not a hexadecimal digit"),
        ({"actions": [send({"NID_MESSAGE": 17})]}, "message 17 is unknown"),
        ({"actions": [send({"NID_MESSAGE": 16, "NID_EN": 1})]}, 'did you mean "NID_EM"'),
        ({"actions": [send({"NID_MESSAGE": 3})]}, "must carry a packet"),
        ({"actions": [send({"NID_MESSAGE": 201})]}, "between two RBCs"),
        ({"actions": [send([1])]}, "expected keys"),
        ({"faults": [fault(3, "delay")]}, "needs delay_s"),
        ({"faults": [fault(3, "set", set={"V_TRAIN": 1})]}, 'no variable "V_TRAIN"'),
        ({"faults": [fault(3, "drop", train=None)]}, "give the train"),
        ({"faults": [fault(3, "drop", rbc="north")]}, 'unknown RBC "north"'),
    ],
)
def test_a_wrong_message_is_refused_at_load(keys, complaint, tmp_path):
    with pytest.raises(InputError, match=rf"line.yaml:\d+: .*{complaint}"):
        load_plan(written(line(**keys), tmp_path))
