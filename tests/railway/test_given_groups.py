"""Balise groups whose content the scenario gives: their bits, and what `check` says of them."""

import pytest

from etcsim.language import packets as p
from etcsim.language.codec import encode_telegram
from etcsim.language.states import GroupId
from etcsim.language.telegram import Telegram
from etcsim.railway.trackside import Purpose
from etcsim.scenario import ScenarioError
from tests.leu.bench import Bench
from tests.railway.layouts import plain_line, plan_of

EMPTY = ["A0027F8020327FC0", "A0127F8020327FC0"]
"""Group 1/100, with nothing but packet 255."""


def line(*groups, level=2, **keys):
    named = [{"id": f"G{n}", "at_m": 1300 + 100 * n} | each for n, each in enumerate(groups)]
    return plain_line(level=level, track_keys={"balise_groups": named}, **keys)


def packet(number, **variables):
    return {"NID_PACKET": number} | variables


def text(letters):
    return packet(72, X_TEXT="x" * letters)


def telegrams(*each):
    return [encode_telegram(Telegram(GroupId(1, 100), **keys)).hex() for keys in each]


def test_packets_are_shared_out_among_the_balises_under_its_identity():
    group = {"nid_c": 7, "nid_bg": 9, "packets": [text(80), packet(145), text(70) | {"Q_DIR": 0}]}
    first, second = Bench(line(group)).telegrams("G0")
    assert (first.group, first.position, second.position, second.group_size) == ((7, 9), 0, 1, 2)
    assert [len(it.text) for it in (first.packets[0], second.packets[0])] == [80, 70]


def test_infill_has_its_reference_in_each_balise():
    """SUBSET-026 8.4.1.4.4"""
    restrictions = [packet(65, NID_TSR=n) for n in range(10)]
    group = {"packets": [packet(21), packet(136, NID_BG=1), *restrictions]}
    first, second = Bench(line(group)).telegrams("G0")
    assert [type(it) for it in first.packets[:2]] == [p.GradientProfile, p.InfillReference]
    assert isinstance(second.packets[0], p.InfillReference)


def test_telegrams_bring_their_identity_and_orientation():
    group = plan_of(line({"telegrams": EMPTY[::-1], "spacing_m": 4})).groups["G0"]
    assert (group.nid_c, group.nid_bg, group.position.up) == (1, 100, False)
    assert group.balises_m == (1304, 1300)
    assert [data.hex().upper() for data in group.given.message] == EMPTY


def test_linking_leaves_out_a_group_that_is_not_linked():
    bench = Bench(
        line(
            {"packets": [], "nid_bg": 500}, {"packets": [], "nid_bg": 501, "linked": False}, level=1
        )
    )
    bench.show("S1", "S2")
    numbers = [link.group.number for link in bench.packet("S1", p.Linking).links]
    assert 500 in numbers and 501 not in numbers


def test_the_longest_case_of_clear_routes_is_sent():
    def authority(length_m):
        return {"packets": [packet(12, V_MAIN=min(length_m, 20), L_ENDSECTION=length_m)]}

    cases = [
        authority(1220) | {"routes": "S1>S2"},
        authority(2420) | {"routes": ["S1>S2", "S2>S3"]},
    ]
    group = authority(0) | {"at_m": 980, "by_route": cases, "default": {"packets": [packet(254)]}}
    failure = {"kind": "leu_failure", "signal": "S1", "from_s": 100}
    bench = Bench(line(group, level=1, faults=[failure]))
    assert bench.plan.signals["S1"].group == "G0"
    counters = set()
    for signals, end_m in ((["S1"], 0), (["S1", "S2"], 1220), (["S1", "S2", "S3", "S4"], 2420)):
        bench.show(*signals)
        assert bench.packet("G0", p.LevelOneAuthority).end_m == end_m
        counters |= {it.counter for it in bench.telegrams("G0")}
    assert len(counters) == 3
    bench.wait(100)
    assert bench.packets("G0") == [p.DefaultInformation()]


def test_engineering_gives_its_own_duties_to_no_given_group():
    plan = plan_of(line({"at_m": 520, "packets": []}))
    assert [duty.purpose for duty in plan.groups["G0"].duties] == [Purpose.LOCATION]
    assert plan.starts[0].group != "G0"


@pytest.mark.parametrize(
    ("groups", "said"),
    [
        ([{"telegrams": ["A0027F80203200000000"]}], "bit 64, NID_PACKET: packet 0 may only come"),
        ([{"telegrams": ["A0027F8020"]}], "does not decode: bit 35, NID_BG"),
        ([{"telegrams": ["A0Z"]}], "not hex: 'Z', after 2 digits"),
        ([{"telegrams": ["FF" * 128]}], "1024 bits, which is 194 over"),
        ([{"packets": [packet(65, Q_SCALE=3)]}], "does not decode: bit 73, Q_SCALE"),
        ([{"packets": [packet(65, V_TRS=4)]}], 'no V_TRS here; did you mean "V_TSR"'),
        # Packet 72 takes 92 bits and 8 a letter, and a telegram has 772 for packets.
        ([{"packets": [text(100)]}], "892 bits, which is 120 bits over the 772"),
        ([{"packets": [text(80), text(80), text(15)]}], "132 bits over the 1,544"),
        (
            [{"packets": [text(50), text(50), text(40)]}],
            "412 bits, which is 132 bits over what any",
        ),
        ([{"telegrams": EMPTY}, {"telegrams": EMPTY}], '"G0" and "G1" both have NID_BG 100'),
        ([{"packets": [], "by_route": [{"routes": "S1>S3", "packets": []}]}], "unknown route"),
        (
            [{"packets": [], "by_route": [{"routes": ["S1>S2", "S3>S4"], "packets": []}]}],
            "do not follow one another",
        ),
    ],
)
def test_what_cannot_be_sent_is_refused(groups, said):
    with pytest.raises(ScenarioError) as refusal:
        plan_of(line(*groups))
    [problem] = refusal.value.problems
    assert said in problem.message
    assert problem.path[:3] == ("tracks", 0, "balise_groups")


def link(**variables):
    return {"packets": [packet(5, **{"NID_BG": 501, "D_LINK": 100, "Q_LOCACC": 2} | variables)]}


NEXT = {"packets": [], "nid_bg": 501}


@pytest.mark.parametrize(
    ("groups", "said"),
    [
        ([link(), NEXT], None),
        ([link(D_LINK=110), NEXT], "D_LINK 110 m, but that is 100 m"),
        ([link(Q_LINKORIENTATION=0), NEXT], "wrong Q_LINKORIENTATION"),
        ([link(Q_DIR=0), NEXT], "does not lie ahead"),
        ([link(NID_BG=502), NEXT], "which the line lacks"),
        ([link(), NEXT | {"linked": False}], "4.2.4.8.1"),
        ([link() | {"linked": False}, NEXT], "4.2.4.8.2"),
        ([link(D_LINK=200), {"packets": []}, NEXT], 'but not to "G1" before it'),
        ([{"packets": [text(1), text(2)]}], "packet 72 2 times"),
        ([{"packets": [packet(72, L_TEXTDISPLAY=50)]}], "4.2.4.10"),
        ([{"packets": [packet(49)]}], "4.2.4.3"),
        ([{"packets": [packet(80, N_ITER=1, D_MAMODE=5, L_MAMODE=10)]}], "4.2.4.6.1"),
        ([{"packets": [packet(67, N_ITER=5)]}], "6 areas in packet 67; the most is 5"),
        ([{"packets": [packet(136, NID_BG=501), text(1)]}, NEXT], "packet 72 as infill"),
        ([{"packets": [packet(42, Q_RBC=1, NID_RBC=77)]}], "names RBC 1-77"),
        ([{"packets": [], "spacing_m": 13}], "13 m apart"),
        ([{"telegrams": EMPTY[:1]}], "1 balises, but N_TOTAL says 2"),
        ([{"telegrams": [EMPTY[0]] * 2}], "N_PIG 0, 0"),
        ([{"telegrams": EMPTY, "nid_bg": 400}], "but sends 1-100"),
        (
            [
                {
                    "telegrams": telegrams(
                        *({"position": n, "group_size": 2, "counter": n} for n in (0, 1))
                    )
                }
            ],
            "M_MCOUNT",
        ),
        ([{"telegrams": [EMPTY[0]] * 2, "faulty": True}], None),
    ],
)
def test_content_that_breaks_a_rule_is_warned_of(groups, said):
    warnings = [each.message for each in plan_of(line(*groups)).warnings]
    assert [said in each for each in warnings] == ([True] if said else []), warnings


@pytest.mark.parametrize(("at_m", "count"), [(490, 0), (495, 1), (500, 0)])
def test_a_group_under_the_antenna_of_a_starting_train_is_warned_of(at_m, count):
    """The front stands at 500 m, 3 m ahead of the antenna. The balises are 3 m apart."""
    warnings = plan_of(line({"at_m": at_m, "packets": [packet(72, X_TEXT="Hello")]})).warnings
    assert sum("under the antenna" in warning.message for warning in warnings) == count
